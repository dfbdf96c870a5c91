"""The modified panel method, with the hinges in the middle of the neighbouring panels."""

from ...dimensions import FORCE, LENGTH, MOMENT
from ...record import Formula
from ...variables import NON_NEGATIVE, POSITIVE, abbreviation, symbol
from .notation import GIRDER, PAPER, D, M_ab, M_ba, V, alpha, h1, h2, length, r, s

PRIMARY = PAPER.unnumbered("section B, primary moments of the modified method")
HINGED = (*GIRDER, "The chords are hinged in the middle of both neighbouring panels")
NEIGHBOURS = (
    "The paper writes l for all three panel lengths; beside V_L or V_R it is read as the neighbour's. "
    "Where there is no neighbour, give its moment and shear as 0."
)

M_L = symbol("M_L", "sagging moment of the loads in the middle of the left neighbour", MOMENT)
V_L = symbol("V_L", "shear of the loads in the left neighbour", FORCE)
l_L = symbol("l_L", "length of the left neighbour", LENGTH, NON_NEGATIVE)
h_n = symbol("h_n", "height in the middle of the left neighbour", LENGTH, POSITIVE)
M_R = symbol("M_R", "sagging moment of the loads in the middle of the right neighbour", MOMENT)
V_R = symbol("V_R", "shear of the loads in the right neighbour", FORCE)
l_R = symbol("l_R", "length of the right neighbour", LENGTH, NON_NEGATIVE)
h_m = symbol("h_m", "height in the middle of the right neighbour", LENGTH, POSITIVE)
M1 = symbol("M1", "sagging moment of a chord in the middle of the left neighbour", MOMENT)
M2 = symbol("M2", "hogging moment of a chord in the middle of the right neighbour", MOMENT)

F = abbreviation("F", (alpha * (M_L + V_L * l_L / 2) - V * length) / (2 * D), "load factor of the panel")
X_L = abbreviation("X_L", M_L / (2 * h_n) * (h1 - h_n) - V_L * l_L / 4, "end moment of the left neighbour")
TAPER = M_R / (2 * h_m) * (h2 - h_m)
X_R = abbreviation("X_R", TAPER + V_R * l_R / 4, "minus the end moment of the right neighbour")

primary_ab = Formula(
    "eldemirdash.modified_primary_ab",
    F * (3 + s + alpha * (2 + s)) - r / D * X_L - s * (1 + alpha) / D * X_R,
    printed=F * (3 + s + alpha * (2 - s) - r / D * X_L - s * (1 + alpha) / D * X_R),
    title="Modified panel method: primary moment at the left end of a chord",
    at=PRIMARY,
    gives=M_ab,
    assumes=HINGED,
    note="The text has α(2 − s) for α(2 + s), and closes that bracket only after the neighbours' terms. "
    f"The worked example has neither slip. {NEIGHBOURS}",
)

primary_ba = Formula(
    "eldemirdash.modified_primary_ba",
    F * (3 + r + alpha) + r * (1 + alpha) / D * X_L + s * (1 + alpha) ** 2 / D * X_R,
    printed=F * (3 + r + alpha)
    + r * (1 + alpha) / D * X_L
    + s * (1 + alpha) ** 2 / D * (TAPER - V_R * l_R / 4),
    title="Modified panel method: primary moment at the right end of a chord",
    at=PRIMARY,
    gives=M_ba,
    assumes=HINGED,
    note=f"The text subtracts V_R·l/4, which the worked example rightly adds. {NEIGHBOURS}",
)

_MISREAD = "The divisor is transcribed as {}, and read as h_n, which the worked example uses."

SECONDARY = [
    Formula(
        f"eldemirdash.modified_secondary_{end}_from_{neighbour}",
        expr,
        title=f"Modified panel method: secondary moment at the {side} end, from the {neighbour} neighbour",
        at=PAPER.unnumbered("section B, secondary moments of the modified method"),
        gives=gives,
        assumes=GIRDER,
        note=note,
    )
    for end, side, gives, neighbour, expr, note in (
        ("ab", "left", M_ab, "left", r / D * h1 / h_n * M1, _MISREAD.format("h")),
        ("ba", "right", M_ba, "left", -r * (1 + alpha) / D * h1 / h_n * M1, _MISREAD.format("b_n")),
        ("ab", "left", M_ab, "right", -s * (1 + alpha) / D * h2 / h_m * M2, ""),
        ("ba", "right", M_ba, "right", s * (1 + alpha) ** 2 / D * h2 / h_m * M2, ""),
    )
]
