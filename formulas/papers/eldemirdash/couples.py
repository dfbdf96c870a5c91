"""The method of elastic couples: one three-term equation for each panel."""

from sympy import Eq

from ...dimensions import FORCE, LENGTH, MOMENT, ONE, STRESS
from ...record import Formula
from ...sources import OWN
from ...variables import NON_NEGATIVE, POSITIVE, abbreviation, symbol
from .notation import GIRDER, PAPER, M, M_ab, M_ba, V, length, r, s

SCHEME = PAPER.unnumbered("section A, Fig. 6 and the scheme of equations")
IN_THRUSTS = (
    "The text keeps only the pattern of the equations; their coefficients stood in Fig. 6. The unknowns here "
    "are the chord thrusts, which fix the paper's redundant moments through M_r = H_r·h/2."
)
FREE_END = "No moment is applied at the end of the girder"

h1 = symbol("h1", "height of the left post; 0 where the chords meet", LENGTH, NON_NEGATIVE)
h2 = symbol("h2", "height of the right post; 0 where the chords meet", LENGTH, NON_NEGATIVE)
H_left = symbol("H_left", "thrust of the panel to the left", FORCE, latex="H_{i-1}")
H = symbol("H", "thrust of the panel: compression of its upper chord, measured horizontally", FORCE)
H_right = symbol("H_right", "thrust of the panel to the right", FORCE, latex="H_{i+1}")

LEFT, RIGHT = -r * h1**2, -s * h2**2
DIAGONAL = 2 * (h1**2 + h1 * h2 + h2**2) + r * h1**2 + s * h2**2
LOAD = (2 * h1 + h2) * M + (h1 + 2 * h2) * (M + V * length)
b_2 = abbreviation("b_2", DIAGONAL, "coefficient of the panel's own thrust, equal to D·h1²")
b_0 = abbreviation("b_0", LOAD, "load term")
HAS_HEIGHT = (h1 + h2 > 0,)

bending = symbol("M", "bending moment in the element", MOMENT)
ds = symbol("ds", "length of the element", LENGTH, POSITIVE)
E = symbol("E", "modulus of elasticity", STRESS, POSITIVE)
inertia = symbol("I", "second moment of area", LENGTH**4, POSITIVE)

elastic_weight = Formula(
    "eldemirdash.elastic_weight",
    bending * ds / (E * inertia),
    title="Elastic weight of an element: the angle by which it bends",
    at=PAPER.unnumbered("section A"),
    gives=symbol("W", "elastic weight", ONE),
    intent="definition",
)

EQUATIONS = [
    Formula(
        f"eldemirdash.couples_{name}",
        Eq(thrusts, b_0, evaluate=False),
        title=f"Balance of the elastic couples in {panel}",
        at=SCHEME,
        gives=H,
        lost=True,
        assumes=(*GIRDER, *more),
        when=HAS_HEIGHT,
        note=IN_THRUSTS,
    )
    for name, panel, thrusts, more in (
        ("first", "the first panel", b_2 * H + RIGHT * H_right, (FREE_END,)),
        ("inner", "an inner panel", LEFT * H_left + b_2 * H + RIGHT * H_right, ()),
        ("last", "the last panel", LEFT * H_left + b_2 * H, (FREE_END,)),
    )
]

COEFFICIENTS = [
    Formula(
        f"eldemirdash.couple_{name}",
        expr,
        title=f"Elastic couples: {meaning}",
        at=OWN,
        gives=symbol(letter, meaning, dimension),
        assumes=GIRDER,
        signs=PAPER.signs,
        note="A term of b_1·H_left + b_2·H + b_3·H_right = b_0, which is eldemirdash.couples_inner.",
    )
    for name, letter, expr, meaning, dimension in (
        ("left", "b_1", LEFT, "coefficient of the left neighbour's thrust", LENGTH**2),
        ("diagonal", "b_2", DIAGONAL, "coefficient of the panel's own thrust", LENGTH**2),
        ("right", "b_3", RIGHT, "coefficient of the right neighbour's thrust", LENGTH**2),
        ("load", "b_0", LOAD, "load term", MOMENT * LENGTH),
    )
]

MOMENTS = [
    Formula(
        f"eldemirdash.moment_{end}",
        expr,
        title=f"Moment at the {side} end of a chord, from the panel's thrust",
        at=OWN,
        gives=gives,
        assumes=GIRDER,
        signs=PAPER.signs,
    )
    for end, side, gives, expr in (
        ("ab", "left", M_ab, (M - H * h1) / 2),
        ("ba", "right", M_ba, (H * h2 - M - V * length) / 2),
    )
]
