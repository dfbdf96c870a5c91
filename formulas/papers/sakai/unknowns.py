"""The symbols of Sakai's Part II, and shorthand for citing it. A bar marks the lower chord."""

import sympy as sp

from ...dimensions import FORCE, LENGTH, MOMENT, ONE, STRESS, Dimension
from ...sources import Citation
from ...variables import POSITIVE, Declared, symbol
from .notation import BENDING_ONLY, EQUAL_STIFFNESS, FULL_LOAD, SAKAI, UNIFORM_GIRDER, K, P, lam, m, n


def numbered(label: str) -> Citation:
    return SAKAI.equation(label, part="II")


def in_text(place: str) -> Citation:
    return SAKAI.unnumbered(f"Part II, {place}")


def relation(left: sp.Expr, right: sp.Expr | int = 0) -> sp.Eq:
    return sp.Eq(left, right, evaluate=False)


GIRDER = (UNIFORM_GIRDER, BENDING_ONLY, "Loads on the joints only")
SYMMETRIC = (*GIRDER, "Symmetrical load, so that the posts do not sway")
LOADED = (UNIFORM_GIRDER, BENDING_ONLY, FULL_LOAD)
EQUAL = (*LOADED, EQUAL_STIFFNESS)

JOINT = (m <= n,)
INNER_JOINT = (m >= 1, m <= n - 1)
PANEL = (m >= 1, m <= n)
ROTATION_UNIT = P * lam / K


def _family(
    letter: str, dimension: Dimension, meaning: str, *members: tuple[str, str, str]
) -> list[Declared]:
    """Symbols that differ by their subscript: (subscript in code, subscript in LaTeX, place)."""
    name = letter.removeprefix("\\").removeprefix("var")
    return [
        symbol(f"{name}_{code}", meaning.format(place), dimension, latex=f"{letter}_{{{tex}}}")
        for code, tex, place in members
    ]


# Any member AB.
K_ab = symbol("K_ab", "stiffness I/length of member AB", LENGTH**3, POSITIVE, latex="K_{ab}")
l_ab = symbol("l_ab", "length of member AB", LENGTH, POSITIVE, latex="l_{ab}")
A = symbol("A", "area of the bending moment diagram of AB as a simple beam", MOMENT * LENGTH)
xi = symbol("xi", "distance of the centroid of that area from end B", LENGTH)
theta_a, theta_b = _family(r"\theta", ONE, "rotation of end {}", ("a", "a", "A"), ("b", "b", "B"))
R_ab, R_m = _family("R", ONE, "revolution of {}", ("ab", "ab", "member AB"), ("m", "m", "chord m"))
C_ab = symbol("C_ab", "load term: minus the fixed-end moment at A", MOMENT, latex="C_{ab}")

phi_a, phi_b, phi_prev, phi_m, phi_next, phi_lower, phi_0, phi_1, phi_before_n, phi_n = _family(
    r"\varphi",
    STRESS,
    "2E times the rotation of {}",
    ("a", "a", "end A"),
    ("b", "b", "end B"),
    ("prev", "m-1", "joint m − 1"),
    ("m", "m", "joint m"),
    ("next", "m+1", "joint m + 1"),
    ("lower", r"\bar{m}", "lower joint m"),
    ("0", "0", "joint 0"),
    ("1", "1", "joint 1"),
    ("before_n", "n-1", "joint n − 1"),
    ("n", "n", "joint n"),
)
psi_ab, psi_m, psi_next, psi_lower, psi_post, psi_1, psi_n = _family(
    r"\psi",
    STRESS,
    "−6E times the revolution of {}",
    ("ab", "ab", "member AB"),
    ("m", "m", "chord m"),
    ("next", "m+1", "chord m + 1"),
    ("lower", r"\bar{m}", "lower chord m"),
    ("post", r"m\bar{m}", "post m"),
    ("1", "1", "chord 1"),
    ("n", "n", "chord n"),
)
S_prev, S_m, S_next, S_1, S_n = _family(
    "S",
    FORCE,
    "simple-beam shear in panel {}",
    ("prev", "m-1", "m − 1"),
    ("m", "m", "m"),
    ("next", "m+1", "m + 1"),
    ("1", "1", "1"),
    ("n", "n", "n"),
)
S_sum = symbol("S_sum", "sum of the shears in panels m and m + 1", FORCE, latex="(S_{m}+S_{m+1})")
B_prev = symbol("B_prev", "simple-beam moment at joint m − 1", MOMENT, latex=r"\mathfrak{M}_{m-1}")
B_m = symbol("B_m", "simple-beam moment at joint m", MOMENT, latex=r"\mathfrak{M}_{m}")

M_ab, M_l, M_r, M_v, M_l_next, M_r_next, M_01, M_0v, M_nr, M_nv = _family(
    "M",
    MOMENT,
    "moment at {}",
    ("ab", "ab", "end A of member AB"),
    ("l", "m.l", "the left end of upper chord m"),
    ("r", "m.r", "the right end of upper chord m"),
    ("v", "m.v", "the top of post m"),
    ("l_next", "m+1.l", "the left end of upper chord m + 1"),
    ("r_next", "m+1.r", "the right end of upper chord m + 1"),
    ("01", "1.l", "the left end of upper chord 1"),
    ("0v", "0.v", "the top of post 0"),
    ("nr", "n.r", "the right end of upper chord n"),
    ("nv", "n.v", "the top of post n"),
)
M_l_lower, M_r_lower, M_v_lower, M_l_next_lower, M_r_next_lower = _family(
    "M",
    MOMENT,
    "moment at {}",
    ("l_lower", r"\bar{m}.l", "the left end of lower chord m"),
    ("r_lower", r"\bar{m}.r", "the right end of lower chord m"),
    ("v_lower", r"\bar{m}.v", "the foot of post m"),
    ("l_next_lower", r"\overline{m+1}.l", "the left end of lower chord m + 1"),
    ("r_next_lower", r"\overline{m+1}.r", "the right end of lower chord m + 1"),
)
N_m, N_next, N_lower, N_v, N_0v, N_nv = _family(
    "N",
    FORCE,
    "compression in {}",
    ("m", "m", "upper chord m"),
    ("next", "m+1", "upper chord m + 1"),
    ("lower", r"\bar{m}", "lower chord m"),
    ("v", "m.v", "post m"),
    ("0v", "0.v", "post 0"),
    ("nv", "n.v", "post n"),
)
Q_m, Q_next, Q_lower, Q_v = _family(
    "Q",
    FORCE,
    "shear in {}",
    ("m", "m", "upper chord m"),
    ("next", "m+1", "upper chord m + 1"),
    ("lower", r"\bar{m}", "lower chord m"),
    ("v", "m.v", "post m"),
)
R_l, R_r = _family("R", FORCE, "upward reaction at the {} support", ("l", "l", "left"), ("r", "r", "right"))
P_0, P_n = _family("P", FORCE, "load on joint {} of the loaded chord", ("0", "0", "0"), ("n", "n", "n"))
y_prev, y_m = _family("y", LENGTH, "deflection of joint {}", ("prev", "m-1", "m − 1"), ("m", "m", "m"))
d_m = symbol("d_m", "deflection of joint m relative to joint m − 1", LENGTH)

# The solution of the difference equation.
a = symbol("a", "change of the particular solution from one joint to the next", STRESS)
b = symbol("b", "particular solution at joint 0", STRESS)
phi_particular = symbol("phi_particular", "particular solution at joint m", STRESS, latex=r"\bar{\varphi}_m")
gamma = symbol("gamma", "root of the characteristic equation", ONE, POSITIVE)
C_1, C_2 = _family("C", STRESS, "constant of the {} end's effect", ("1", "1", "right"), ("2", "2", "left"))
ratio = symbol("ratio", "neglected term over the term that is kept", latex=r"\varepsilon")
