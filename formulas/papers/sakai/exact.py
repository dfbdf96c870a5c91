"""The fully loaded Vierendeel girder, exactly, for any number of panels and any stiffness of the posts."""

from ...variables import abbreviation
from .notation import FULL_LOAD, k, m, n
from .quantities import M_l, M_r, M_v, N, Q, extensions, phi, psi, r, y

A = abbreviation(
    "A", (3 * k * (n + 1) + 2) * r / ((1 - r) * (1 + r ** (n + 1))), "size of the disturbance at the ends"
)
S = abbreviation("S", (n + 1) / 2 - m, "shear of the simple beam in panel m, over P")
M_0 = abbreviation("M_0", m * (n - m) / 2, "moment of the simple beam at joint m, over Pλ")
F = abbreviation("F", n - 2 * m - A * (r**m - r ** (n - m)), "12k times the coefficient of φ at joint m")
D = abbreviation(
    "D",
    (2 - A * (1 - r) * (r ** (m - 1) + r ** (n - m))) / (12 * k),
    "fall in the coefficient of φ from joint m − 1 to joint m",
)

FORMULAS = extensions(
    "exact",
    {
        phi: F / (12 * k),
        psi: -S / 4 - (4 * S - A * (1 + r) * (r ** (m - 1) - r ** (n - m))) / (8 * k),
        M_l: -S / 4 + D / 2,
        M_r: -S / 4 - D / 2,
        M_v: F / 4,
        N: M_0 - S / 2 - D,
        Q: S / 2,
        y: M_0 / 24 + (4 * M_0 - A * (1 + r) * (1 - r**m) * (1 - r ** (n - m)) / (1 - r)) / (48 * k),
    },
    case="exact under full load",
    load=FULL_LOAD,
    takes=(n, m, k),
    notes=dict.fromkeys(
        (M_l, M_r), "Clockwise-positive: Sakai's practical formulas tabulate the opposite sign."
    ),
)
