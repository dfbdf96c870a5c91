"""The panel method without axial strain: Eq. 1 to 3, and the shape that frees a panel of moments."""

import sympy as sp

from ...dimensions import FORCE, LENGTH, MOMENT, ONE
from ...record import Formula
from ...variables import POSITIVE, abbreviation, symbol
from .notation import CORRECTION, END, HINGED_PANEL, MAUGH, PANEL, D, K, L, M, V, alpha, h1, h2, r, s

K1 = symbol("K1", "rigidity factor I/length of the post ab", LENGTH**3, POSITIVE)
K2 = symbol("K2", "rigidity factor I/length of the post dc", LENGTH**3, POSITIVE)
inertia = symbol("I", "second moment of area of the member", LENGTH**4, POSITIVE)
length = symbol("l", "true length of the member", LENGTH, POSITIVE)
m_p = symbol("m_p", "m′: minus the next panel's chord moment at the post dc", MOMENT, latex="m'")
m_pp = symbol("m_pp", "m″: minus the previous panel's chord moment at the post ab", MOMENT, latex="m''")

_NOTATION = MAUGH.unnumbered("Notation")
DEFINITIONS = [
    Formula(f"maugh.{gives.name}", expr, title=title, at=_NOTATION, gives=gives, intent="definition")
    for gives, expr, title in (
        (K, inertia / length, "Rigidity factor of a member"),
        (r, K / K1, "Rigidity of the chords over that of the first post"),
        (s, K / K2, "Rigidity of the chords over that of the second post"),
        (alpha, (h2 - h1) / h1, "Growth in depth over a panel"),
    )
]

denominator = Formula(
    "maugh.D",
    D.value,
    title="Denominator of a panel's primary and secondary moments",
    at=MAUGH.unnumbered("Notation, and under eq. (1)"),
    gives=symbol("D", "denominator of the panel's moments", ONE),
    assumes=PANEL,
    note="The transcription's a is read as α.",
)

PRIMARY = [
    Formula(
        f"maugh.primary_{end}",
        (alpha * M - V * L) / 2 * share / D,
        title=f"Primary moment in both chords at the {post} post",
        at=MAUGH.equation(label),
        gives=END[end],
        assumes=(*PANEL, HINGED_PANEL),
        note="Either chord may slope, or both.",
    )
    for label, end, post, share in (
        ("1a", "ad", "first", 3 + s + alpha * (2 + s)),
        ("1b", "da", "second", 3 + r + alpha),
    )
]

SECONDARY = [
    Formula(
        f"maugh.secondary_{end}_{neighbour}",
        expr,
        title=f"Correction to both chords at the {post} post, for the {neighbour} panel",
        at=MAUGH.equation(label),
        gives=CORRECTION[end],
        assumes=PANEL,
        note="The neighbour's moment acts clockwise on both joints of the shared post.",
    )
    for label, end, post, neighbour, expr in (
        ("2a", "ad", "first", "next", -s * (1 + alpha) / D * m_p),
        ("2b", "da", "second", "next", s * (1 + alpha) ** 2 / D * m_p),
        ("3a", "ad", "first", "previous", r / D * m_pp),
        ("3b", "da", "second", "previous", -r * (1 + alpha) / D * m_pp),
    )
]

far_moment = Formula(
    "maugh.far_moment",
    M + V * L,
    title="Moment of the truss at the second post",
    at=MAUGH.unnumbered("Trusses with chords of equal rigidity"),
    gives=symbol("M_2", "sagging moment of the truss at the post dc", MOMENT),
    assumes=PANEL[2:3],
)

_PROPORTIONS = MAUGH.unnumbered("Effect of truss proportions")
H = abbreviation("H", M / h1, "thrust of the equilibrium polygon")

zero_moment_condition = Formula(
    "maugh.zero_moment_condition",
    sp.Eq(alpha * M - V * L, 0, evaluate=False),
    title="Condition for a panel without primary moments",
    at=_PROPORTIONS,
    gives=V,
    assumes=PANEL,
)
funicular_thrust = Formula(
    "maugh.funicular_thrust",
    H.value,
    title="Chord thrust of a panel without moments",
    at=_PROPORTIONS,
    gives=symbol("H", "horizontal part of the force in each chord", FORCE),
    assumes=PANEL,
)
funicular_slope = Formula(
    "maugh.funicular_slope",
    V / H,
    title="Slope (h2 − h1)/L at which a chord follows the equilibrium polygon",
    at=_PROPORTIONS,
    gives=symbol("tan_theta", "(h2 − h1)/L: slope of one chord against the other", latex=r"\tan\theta"),
    assumes=PANEL,
)
