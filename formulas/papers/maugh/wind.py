"""Wind moments in storeyed frames: the panel method, and the rules of thumb that it is compared with."""

import sympy as sp

from ...dimensions import FORCE, LENGTH, MOMENT, ONE
from ...record import Formula
from ...sources import OWN
from ...variables import NON_NEGATIVE, POSITIVE, abbreviation, symbol, whole
from .notation import BENDING_ONLY, MAUGH, PRISMATIC, E

r = symbol("r", "K of the columns over K of the girder above", ONE, NON_NEGATIVE)
s = symbol("s", "K of the columns over K of the girder below", ONE, NON_NEGATIVE)
K = symbol("K", "rigidity factor I/h of the panel's columns, averaged", LENGTH**3, POSITIVE)
V = symbol("V", "shear taken by the panel", FORCE)
h = symbol("h", "height of the storey", LENGTH, POSITIVE)
Q = symbol("Q", "shear in the whole storey", FORCE)
t = symbol("t", "the inner panel's moment at the top of the shared column", MOMENT)
b = symbol("b", "the inner panel's moment at the bottom of the shared column", MOMENT)
K_1, K_2 = (symbol(f"K_{i}", f"rigidity factor of column {i}", LENGTH**3, POSITIVE) for i in (1, 2))
C_1, C_2 = (symbol(f"C_{i}", f"drift coefficient of panel {i}", LENGTH**-3, POSITIVE) for i in (1, 2))
V_1, V_2 = (symbol(f"V_{i}", f"shear taken by panel {i}", FORCE) for i in (1, 2))
sum_V = symbol("sum_V", "sum of the shears in the panels of a storey", FORCE, latex=r"\sum V")
C_own = symbol("C", "drift coefficient of the panel", LENGTH**-3, POSITIVE)
sum_inverse = symbol("sum_inverse_C", "sum of 1/C over the storey", LENGTH**3, POSITIVE, latex=r"\sum C^{-1}")
n = symbol("n", "number of bays", ONE, whole(1))
K_girder = symbol("K", "rigidity factor of the girder", LENGTH**3, POSITIVE)
sum_K = symbol("sum_K", "sum of K over the girders at the joint", LENGTH**3, POSITIVE, latex=r"\sum K")
sum_M = symbol("sum_M", "sum of the column moments at the joint", MOMENT, latex=r"\sum M")

D = abbreviation("D", 6 + r + s, "denominator of the panel's moments")
C = abbreviation("C", (3 + 2 * r + 2 * s + r * s) / (K * (6 + r + s)), "drift coefficient")
A = abbreviation("A", 1 + 2 * r + 2 * s + 3 * r * s, "denominator of the symmetric part")
S_t = abbreviation("S_t", ((1 + 2 * s) * t - s * b) / (2 * A), "symmetric part at the top")
S_b = abbreviation("S_b", ((1 + 2 * r) * b - r * t) / (2 * A), "symmetric part at the bottom")
T = abbreviation("T", 3 * (b - t) / (2 * D), "antisymmetric part")

_AT = MAUGH.unnumbered("Wind stresses, the panel method")
_FIGURE = MAUGH.unnumbered("Fig. 12c")
_RULES = MAUGH.unnumbered("Wind stresses, steps a) to c)")
_BAY = (PRISMATIC, BENDING_ONLY, "A rectangular panel with equal columns, hinged to the rest of the frame")
_SIGNS = (
    "End moments act on the members and are clockwise-positive. Shear and drift are positive to the right."
)

drift = Formula(
    "maugh.drift",
    h**2 / (12 * E) * C * V,
    title="Drift of one panel of a storey",
    at=_AT,
    gives=symbol("Delta", "movement of the top of the panel against its bottom", LENGTH),
    assumes=_BAY,
    signs=_SIGNS,
)
drift_coefficient = Formula(
    "maugh.drift_coefficient",
    C.value,
    title="Drift coefficient C = 12·E·Δ/(h²·V) of a panel",
    at=_AT,
    gives=C_own,
    assumes=_BAY,
    signs=_SIGNS,
)
average_rigidity = Formula(
    "maugh.average_column_rigidity",
    (K_1 + K_2) / 2,
    title="Rigidity factor used for two unlike columns",
    at=_AT,
    gives=K,
    intent="definition",
    signs=_SIGNS,
)
equal_drift = Formula(
    "maugh.equal_drift",
    sp.Eq(C_1 * V_1, C_2 * V_2, evaluate=False),
    title="Shears of two panels that drift alike",
    at=_AT,
    gives=V_2,
    assumes=_BAY,
    signs=_SIGNS,
)
storey_shear = Formula(
    "maugh.storey_shear",
    sp.Eq(sum_V, Q, evaluate=False),
    title="Horizontal equilibrium of a storey",
    at=_AT,
    gives=sum_V,
    intent="definition",
    signs=_SIGNS,
)
shear_share = Formula(
    "maugh.shear_share",
    Q / (C_own * sum_inverse),
    title="Shear that one panel of a storey takes",
    at=OWN,
    gives=V,
    assumes=_BAY,
    signs=_SIGNS,
)

PRIMARY = [
    Formula(
        f"maugh.wind_{end}",
        -(3 + other) / D * V * h / 2,
        title=f"Primary wind moment at the {end} of a panel's columns",
        at=_AT,
        gives=symbol(name, f"moment at the {end} of each column", MOMENT, latex=latex),
        assumes=_BAY,
        signs=_SIGNS,
    )
    for end, other, name, latex in (("top", s, "m_p", "m'"), ("bottom", r, "m_pp", "m''"))
]

horizontal_denominator = Formula(
    "maugh.horizontal_A",
    A.value,
    title="Denominator A of the horizontal correction",
    at=_FIGURE,
    gives=symbol("A", A.variable.meaning),
    lost=True,
    assumes=_BAY,
    signs=_SIGNS,
)
HORIZONTAL = [
    Formula(
        f"maugh.horizontal_{column}_{end}",
        expr,
        title=f"Horizontal correction at the {end} of the outer panel's {column} column",
        at=_FIGURE,
        gives=symbol("dM", "correction for the first inner panel", MOMENT, latex=r"\Delta M"),
        lost=True,
        assumes=_BAY,
        signs=_SIGNS,
        note="t and b include their vertical corrections.",
    )
    for column, end, expr in (
        ("outer", "top", S_t + T),
        ("outer", "bottom", S_b - T),
        ("shared", "top", T - S_t),
        ("shared", "bottom", -S_b - T),
    )
]

girder_moment = Formula(
    "maugh.girder_moment",
    -K_girder / sum_K * sum_M,
    title="Rule for sharing the column moments at a joint among its girders",
    at=_AT,
    gives=symbol("M_g", "moment on the girder at the joint", MOMENT),
    intent="definition",
    when=(sp.Le(K_girder, sum_K),),
    signs=_SIGNS,
)
COLUMN_SHEARS = [
    Formula(
        f"maugh.{column}_column_shear",
        expr,
        title=f"Rule for the shear in an {column} column",
        at=_RULES,
        gives=symbol("V_c", "shear in the column", FORCE),
        intent="definition",
        signs=_SIGNS,
        note="An exterior column takes half as much as an interior one.",
    )
    for column, expr in (("exterior", Q / (2 * n)), ("interior", Q / n))
]
CONTRAFLEXURE = [
    Formula(
        f"maugh.contraflexure_{name}",
        sp.Rational(share),
        title=f"Rule for the point of contraflexure in {member}, from {end}",
        at=_RULES,
        gives=symbol("xi", f"distance from {end}, over the length of the member"),
        intent="definition",
        signs=_SIGNS,
    )
    for name, share, member, end in (
        ("top_storey", "0.65", "a column of the top storey", "its top"),
        ("bottom_storey", "0.6", "a column of the bottom storey", "its bottom"),
        ("column", "0.5", "a column of any other storey", "either end"),
        ("exterior_girder", "0.55", "an exterior girder", "its outer end"),
        ("interior_girder", "0.5", "an interior girder", "either end"),
    )
]
