"""Influence ordinates of the uniform Vierendeel girder: one load at joint j of either chord.

Every exponent is non-negative on the branch where it is used, so that no power grows with n.
"""

import sympy as sp

from ...variables import abbreviation
from .notation import j, k, m, n
from .quantities import M_l, M_r, M_v, N, Q, extensions, phi, psi, r, y


def _sides(up_to_load: sp.Expr, beyond: sp.Expr) -> sp.Expr:
    return sp.Piecewise((up_to_load, m <= j), (beyond, True))


S = abbreviation("S", _sides(1 - j / n, -j / n), "shear of the simple beam in panel m, over P")
M_0 = abbreviation(
    "M_0", _sides(m * (n - j) / n, j * (n - m) / n), "moment of the simple beam at joint m, over Pλ"
)
u = abbreviation("u", _sides(r ** (j - m), -(r ** (m - j))), "disturbance from the load at joint m")
v = abbreviation("v", _sides(r ** (j - m), -(r ** (m - j - 1))), "disturbance from the load in panel m")
sign = abbreviation("s", _sides(sp.Integer(1), sp.Integer(-1)), "1 up to the load, −1 beyond it")

a = abbreviation("a", (1 - r) * (1 - j / n) + r ** (j + 1), "disturbance that arises at the left end")
b = abbreviation("b", (1 - r) * j / n + r ** (n - j + 1), "disturbance that arises at the right end")
A = abbreviation("A", (a - b * r ** (n + 1)) / (1 - r ** (2 * n + 2)), "a, with the right end's effect")
B = abbreviation("B", (b - a * r ** (n + 1)) / (1 - r ** (2 * n + 2)), "b, with the left end's effect")

F = abbreviation(
    "F",
    2 * S - u - A * r**m + B * r ** (n - m),
    "12k times the coefficient of φ at joint m, measured from the posts",
)
D = abbreviation(
    "D",
    (1 - r) * (sign * v - A * r ** (m - 1) - B * r ** (n - m)) / (12 * k),
    "fall in the coefficient of φ from joint m − 1 to joint m",
)
c = abbreviation(
    "c",
    (2 - 4 * j / n - r**j + r ** (n - j) + (B - A) * (1 + r**n)) / (24 * k * n),
    "2E times the clockwise sway angle of the posts, over Pλ/K",
)

FORMULAS = extensions(
    "influence",
    {
        phi: F / (12 * k) + c,
        psi: -S / 4 - (4 * S - (1 + r) * (v + A * r ** (m - 1) - B * r ** (n - m))) / (8 * k) - 3 * c,
        M_l: -S / 4 + D / 2,
        M_r: -S / 4 - D / 2,
        M_v: F / 4,
        N: M_0 - S / 2 - D,
        Q: S / 2,
        y: M_0 / 24
        + (4 * M_0 - (1 + r) * (sign * u - r**j + (1 - r**m) * (A - B * r ** (n - m))) / (1 - r)) / (48 * k)
        + c * m / 2,
    },
    case="influence of a load at joint j",
    load="One load P, at joint j of either chord",
    takes=(n, m, j, k),
    when=(j <= n,),
    notes=dict.fromkeys((phi, psi, y), "The true value: the sway of the posts is included."),
)
