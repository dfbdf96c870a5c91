"""Sakai's Part II, (25)–(36″): the difference equation of the rotations, and its particular solution."""

import sympy as sp

from ...record import Formula
from . import unknowns as u
from .notation import EQUAL_STIFFNESS, FULL_LOAD, K, P, k, lam, m, n
from .unknowns import (
    INNER_JOINT,
    JOINT,
    LOADED,
    PANEL,
    ROTATION_UNIT,
    SYMMETRIC,
    S_m,
    S_next,
    S_prev,
    a,
    b,
    in_text,
    numbered,
    relation,
)

R = sp.Rational
BEAM = ("Simple supports and equal panels", FULL_LOAD)
PARTICULAR = (*LOADED, "The particular solution alone: the effect of the girder's ends is left out")
_INNER = u.phi_prev - (2 + 6 * k) * u.phi_m + u.phi_next
_FIRST = -(1 + 6 * k) * u.phi_0 + u.phi_1
_LAST = -(1 + 6 * k) * u.phi_n + u.phi_before_n

shears = [
    Formula(
        "sakai.previous_panel_shear",
        (n + 1) / 2 - (m - 1),
        title="Shear in panel m − 1 under full load",
        at=numbered("26a"),
        gives=S_prev,
        multiplier=P,
        assumes=BEAM,
        when=(m >= 2, m <= n + 1),
    ),
    Formula(
        "sakai.panel_shear",
        (n + 1) / 2 - m,
        title="Shear in panel m under full load",
        at=numbered("26b"),
        gives=S_m,
        multiplier=P,
        assumes=BEAM,
        when=PANEL,
    ),
    Formula(
        "sakai.next_panel_shear",
        (n + 1) / 2 - (m + 1),
        title="Shear in panel m + 1 under full load",
        at=numbered("26c"),
        gives=S_next,
        multiplier=P,
        assumes=BEAM,
        when=(m <= n - 1,),
    ),
    Formula(
        "sakai.shear_sum",
        n - 2 * m,
        title="Sum of the shears beside a joint under full load",
        at=in_text("after eq. (26)"),
        gives=u.S_sum,
        multiplier=P,
        assumes=BEAM,
        when=INNER_JOINT,
    ),
    Formula(
        "sakai.shear_mean",
        relation(S_prev + S_next, 2 * S_m),
        at=in_text("before eq. (33)"),
        title="A panel's shear is the mean of its neighbours'",
        gives=S_m,
        assumes=BEAM,
    ),
    Formula(
        "sakai.shear_step",
        S_m - P,
        title="The shear falls by one load at each joint",
        at=in_text("before eq. (75)"),
        gives=S_next,
        assumes=BEAM,
    ),
]

equations = [
    Formula(
        "sakai.difference_equation",
        relation(_INNER, -lam / (2 * K) * (S_m + S_next)),
        title="Difference equation of the joint rotations",
        at=numbered("25"),
        gives=u.phi_m,
        assumes=SYMMETRIC,
    ),
    Formula(
        "sakai.difference_equation_full_load",
        relation(_INNER, -P * lam / (2 * K) * (n - 2 * m)),
        title="Difference equation of the joint rotations under full load",
        at=numbered("25p"),
        gives=u.phi_m,
        assumes=LOADED,
        when=INNER_JOINT,
    ),
    Formula(
        "sakai.left_boundary",
        relation(_FIRST, -u.S_1 * lam / (2 * K)),
        title="Boundary condition at the left end",
        at=numbered("27"),
        gives=u.phi_0,
        assumes=SYMMETRIC,
    ),
    Formula(
        "sakai.left_boundary_full_load",
        relation(_FIRST, -P * lam / (4 * K) * (n - 1)),
        printed=relation(_FIRST, -P * lam / (2 * K) * (n - 1)),
        title="Boundary condition at the left end under full load",
        at=numbered("27p"),
        gives=u.phi_0,
        assumes=LOADED,
        note="The first panel's shear is P(n − 1)/2, so 2K should be 4K, as in (28′) and (43).",
    ),
    Formula(
        "sakai.right_boundary",
        relation(_LAST, -u.S_n * lam / (2 * K)),
        title="Boundary condition at the right end",
        at=numbered("28"),
        gives=u.phi_n,
        assumes=SYMMETRIC,
    ),
    Formula(
        "sakai.right_boundary_full_load",
        relation(_LAST, P * lam / (4 * K) * (n - 1)),
        title="Boundary condition at the right end under full load",
        at=numbered("28p"),
        gives=u.phi_n,
        assumes=LOADED,
    ),
]

_LOAD = P * lam / K * m - P * lam / (2 * K) * n
trial = [
    Formula(f"sakai.particular.{name}", expr, title=title, at=at, gives=gives, assumes=PARTICULAR)
    for name, gives, expr, title, at in (
        ("form", u.phi_m, a * m + b, "Form of the particular solution", numbered("29")),
        (
            "trial",
            b,
            relation(
                a * (m - 1) + b - (2 + 6 * k) * (a * m + b) + a * (m + 1) + b,
                -P * lam / (2 * K) * (n - 2 * m),
            ),
            "The linear trial solution in the difference equation",
            in_text("before eq. (30)"),
        ),
        (
            "slope_condition",
            a,
            relation(-6 * k * a, P * lam / K),
            "Condition on the slope of the particular solution",
            in_text("first line after eq. (30)"),
        ),
        (
            "intercept_condition",
            b,
            relation(6 * k * b, P * lam / (2 * K) * n),
            "Condition on the intercept of the particular solution",
            in_text("second line after eq. (30)"),
        ),
    )
]
collected = Formula(
    "sakai.particular.trial_collected",
    relation(-6 * k * a * m - 6 * k * b, _LOAD),
    printed=relation(-6 * k * a * m - k * b, _LOAD),
    title="The linear trial solution in the difference equation, collected",
    at=numbered("30"),
    gives=b,
    assumes=PARTICULAR,
    note="The factor 6 of kb is missing; the lines that follow have it.",
)
constants = [
    Formula(
        "sakai.particular.slope",
        -1 / (6 * k),
        title="Slope of the particular solution",
        at=numbered("31a"),
        gives=a,
        multiplier=ROTATION_UNIT,
        assumes=PARTICULAR,
    ),
    Formula(
        "sakai.particular.intercept",
        n / (12 * k),
        title="Intercept of the particular solution",
        at=numbered("31b"),
        gives=b,
        multiplier=ROTATION_UNIT,
        assumes=PARTICULAR,
    ),
]

revolution = [
    Formula(
        "sakai.particular.panel_equation",
        relation(
            3 * lam / (12 * k * K) * (S_m + S_prev) + 3 * lam / (12 * k * K) * (S_m + S_next) + 2 * u.psi_m,
            -S_m * lam / (2 * K),
        ),
        title="The particular solution in the panel equation",
        at=in_text("first line after eq. (32″)"),
        gives=u.psi_m,
        assumes=PARTICULAR,
    ),
    Formula(
        "sakai.particular.psi_from_three_shears",
        -lam / (8 * k * K) * (S_prev + 2 * S_m + S_next) - S_m * lam / (4 * K),
        title="Particular solution for the chord revolution, from three panel shears",
        at=in_text("second line after eq. (32″)"),
        gives=u.psi_m,
        assumes=PARTICULAR,
    ),
]

# Each quantity is printed three times: from the shears, in n, m and k, and for k = 1.
_QUANTITIES = (
    (
        "phi",
        u.phi_m,
        "joint rotation",
        ROTATION_UNIT,
        JOINT,
        ("32p", "32", "32pp 40"),
        lam / (12 * k * K) * (S_m + S_next),
        (n - 2 * m) / (12 * k),
        (n - 2 * m) / 12,
    ),
    (
        "psi",
        u.psi_m,
        "chord revolution",
        ROTATION_UNIT,
        PANEL,
        ("33", "33p", "33pp"),
        -S_m * lam / K * (1 / (2 * k) + R(1, 4)),
        -(1 / (2 * k) + R(1, 4)) * ((n + 1) / 2 - m),
        -R(3, 4) * (n / 2 - m + R(1, 2)),
    ),
    (
        "M_l",
        u.M_l,
        "left chord moment",
        P * lam,
        PANEL,
        ("34", "34p", "34pp"),
        lam * (S_prev / (6 * k) - (1 / (4 * k) + R(1, 4)) * S_m + S_next / (12 * k)),
        -(n / 8 - m / 4 - 1 / (12 * k) + R(1, 8)),
        -(n / 8 - m / 4 + R(1, 24)),
    ),
    (
        "M_r",
        u.M_r,
        "right chord moment",
        P * lam,
        PANEL,
        ("35", "35p", "35pp"),
        lam * (S_prev / (12 * k) - (1 / (4 * k) + R(1, 4)) * S_m + S_next / (6 * k)),
        -(n / 8 - m / 4 + 1 / (12 * k) + R(1, 8)),
        -(n / 8 - m / 4 + R(5, 24)),
    ),
    (
        "M_v",
        u.M_v,
        "post moment",
        P * lam,
        JOINT,
        ("36", "36p", "36pp"),
        lam / 4 * (S_m + S_next),
        n / 4 - m / 2,
        n / 4 - m / 2,
    ),
)
particular = [
    formula
    for name, gives, what, unit, when, labels, from_shears, general, equal in _QUANTITIES
    for formula in (
        Formula(
            f"sakai.particular.{name}_from_shears",
            from_shears,
            at=numbered(labels[0]),
            gives=gives,
            title=f"Particular solution for the {what}, from the panel shears",
            assumes=PARTICULAR,
            note="The shears are those of the full load, each P less than the one before.",
        ),
        Formula(
            f"sakai.particular.{name}",
            general,
            at=numbered(labels[1]),
            gives=gives,
            multiplier=unit,
            title=f"Particular solution for the {what}",
            assumes=PARTICULAR,
            when=when,
        ),
        Formula(
            f"sakai.particular.{name}_k1",
            equal,
            at=[numbered(label) for label in labels[2].split()],
            gives=gives,
            multiplier=unit,
            title=f"Particular solution for the {what}, k = 1",
            assumes=(*PARTICULAR, EQUAL_STIFFNESS),
            when=when,
        ),
    )
]
