"""The panel method, which the authors take from Maugh."""

from ...dimensions import LENGTH, MOMENT, ONE
from ...record import Formula
from ...variables import POSITIVE, symbol
from .notation import DENOMINATOR, GIRDER, PAPER, STIFFNESS, D, M, M_ab, M_ba, V, alpha, h1, h2, length, r, s

NOTATION = PAPER.unnumbered("section B, notation")

inertia = symbol("I", "second moment of area of the member", LENGTH**4, POSITIVE)
member = symbol("l", "true length of the member", LENGTH, POSITIVE)
K = symbol("K", "stiffness I/length of a chord", STIFFNESS, POSITIVE)
K1 = symbol("K1", "stiffness of the left post ad", STIFFNESS, POSITIVE)
K2 = symbol("K2", "stiffness of the right post bc", STIFFNESS, POSITIVE)
M1 = symbol("M1", "minus the end moment of the left neighbour's chord at this panel", MOMENT)
M2 = symbol("M2", "minus the end moment of the right neighbour's chord at this panel", MOMENT)

stiffness = Formula(
    "eldemirdash.K",
    inertia / member,
    title="Stiffness of a member",
    at=NOTATION,
    gives=symbol("K", "stiffness of the member", STIFFNESS),
    intent="definition",
    note="The paper writes l, its letter for the panel length. A sloping chord or a post takes its own length.",
)

RATIOS = [
    Formula(
        f"eldemirdash.{ratio.name}",
        expr,
        title=title,
        at=NOTATION,
        gives=ratio,
        intent="definition",
        same_as=(f"maugh.{ratio.name}",),
        note=note,
    )
    for ratio, expr, title, note in (
        (r, K / K1, "Stiffness of a chord over that of the left post", ""),
        (
            s,
            K / K2,
            "Stiffness of a chord over that of the right post",
            "The text names this post cd, for bc.",
        ),
        (alpha, (h2 - h1) / h1, "Growth in height along a panel", ""),
    )
]

denominator = Formula(
    "eldemirdash.D",
    DENOMINATOR,
    title="Denominator of a panel's moments",
    at=NOTATION,
    gives=symbol("D", "denominator of the panel's moments", ONE),
    assumes=GIRDER,
    same_as=("maugh.D",),
)

PRIMARY = [
    Formula(
        f"eldemirdash.primary_{end}",
        (alpha * M - V * length) / (2 * D) * share,
        title=f"Primary moment at the {side} end of a chord",
        at=PAPER.unnumbered("section B, primary moments"),
        gives=gives,
        assumes=(*GIRDER, "The neighbouring chords are hinged to the panel"),
        same_as=(maugh,),
    )
    for end, side, gives, share, maugh in (
        ("ab", "left", M_ab, 3 + s + alpha * (2 + s), "maugh.1a"),
        ("ba", "right", M_ba, 3 + r + alpha, "maugh.1b"),
    )
]

SECONDARY = [
    Formula(
        f"eldemirdash.secondary_{end}_from_{neighbour}",
        expr,
        title=f"Secondary moment at the {side} end of a chord, from the {neighbour} neighbour",
        at=PAPER.unnumbered("section B, secondary moments"),
        gives=gives,
        assumes=GIRDER,
        same_as=(maugh,),
    )
    for end, side, gives, neighbour, expr, maugh in (
        ("ab", "left", M_ab, "left", r / D * M1, "maugh.3a"),
        ("ba", "right", M_ba, "left", -r * (1 + alpha) / D * M1, "maugh.3b"),
        ("ab", "left", M_ab, "right", -s * (1 + alpha) / D * M2, "maugh.2a"),
        ("ba", "right", M_ba, "right", s * (1 + alpha) ** 2 / D * M2, "maugh.2b"),
    )
]
