"""Sakai's Part II, (1)–(24): end moments, and the equilibrium of joints and panels."""

from ...record import Formula
from . import unknowns as u
from .notation import BENDING_ONLY, E, K, k, lam
from .unknowns import GIRDER, SYMMETRIC, in_text, numbered, relation

PRISMATIC = ("A straight member of constant section", BENDING_ONLY)
UNLOADED = (*PRISMATIC, "No load between the ends")

member = [
    Formula(
        "sakai.slope_deflection",
        2 * E * u.K_ab * (2 * u.theta_a + u.theta_b - 3 * u.R_ab) - u.C_ab,
        title="Slope-deflection equation",
        at=numbered("1"),
        gives=u.M_ab,
        assumes=PRISMATIC,
    ),
    Formula(
        "sakai.load_term",
        2 * u.A / u.l_ab**2 * (3 * u.xi - u.l_ab),
        title="Load term of the slope-deflection equation",
        at=in_text("after eq. (1)"),
        gives=u.C_ab,
        assumes=PRISMATIC,
    ),
    Formula(
        "sakai.scaled_rotation",
        2 * E * u.theta_a,
        title="Joint rotation, scaled to a stress",
        at=in_text("before eq. (2)"),
        gives=u.phi_a,
        intent="definition",
        note="Likewise at end B.",
    ),
    Formula(
        "sakai.scaled_revolution",
        -6 * E * u.R_ab,
        title="Member revolution, scaled to a stress",
        at=in_text("before eq. (2)"),
        gives=u.psi_ab,
        intent="definition",
    ),
    Formula(
        "sakai.end_moment",
        u.K_ab * (2 * u.phi_a + u.phi_b + u.psi_ab),
        title="End moment of an unloaded member",
        at=numbered("2"),
        gives=u.M_ab,
        assumes=UNLOADED,
    ),
    Formula(
        "sakai.end_moment_without_sway",
        u.K_ab * (2 * u.phi_a + u.phi_b),
        title="End moment of an unloaded member that does not revolve",
        at=numbered("3"),
        gives=u.M_ab,
        assumes=(*UNLOADED, "No revolution of the member"),
    ),
]

symmetry = [
    Formula(
        "sakai.lower_revolution",
        u.psi_m,
        title="The two chords of a panel revolve alike",
        at=numbered("4"),
        gives=u.psi_lower,
        assumes=GIRDER,
        note="The transcribed subscript is that of a post; the text defines it as the lower chord.",
    ),
    Formula(
        "sakai.post_revolution",
        0,
        title="The posts do not revolve under symmetrical load",
        at=numbered("5"),
        gives=u.psi_post,
        assumes=(*GIRDER, "Symmetrical load"),
    ),
    Formula(
        "sakai.lower_rotation",
        u.phi_m,
        title="The two ends of a post rotate alike",
        at=numbered("6"),
        gives=u.phi_lower,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.lower_moment_right",
        u.M_r,
        title="The two chords have equal moments left of a post",
        at=numbered("7a"),
        gives=u.M_r_lower,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.lower_moment_left",
        u.M_l_next,
        title="The two chords have equal moments right of a post",
        at=numbered("7b"),
        gives=u.M_l_next_lower,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.lower_moment_post",
        u.M_v,
        title="The two ends of a post have equal moments",
        at=numbered("7c"),
        gives=u.M_v_lower,
        assumes=GIRDER,
    ),
]

_REPEATED = in_text("before eq. (34)")
end_moments = [
    Formula(
        f"sakai.{name}",
        expr,
        title=f"Moment at {place}, from the rotations",
        at=at,
        gives=gives,
        assumes=SYMMETRIC,
    )
    for name, gives, expr, place, at in (
        (
            "next_chord_moment_left",
            u.M_l_next,
            K * (2 * u.phi_m + u.phi_next + u.psi_next),
            "the left end of chord m + 1",
            (numbered("8a"), numbered("19a")),
        ),
        (
            "next_chord_moment_right",
            u.M_r_next,
            K * (2 * u.phi_next + u.phi_m + u.psi_next),
            "the right end of chord m + 1",
            (numbered("19b"),),
        ),
        ("post_moment", u.M_v, 3 * k * K * u.phi_m, "the top of post m", (numbered("8b"), _REPEATED)),
        (
            "chord_moment_left",
            u.M_l,
            K * (2 * u.phi_prev + u.phi_m + u.psi_m),
            "the left end of chord m",
            (_REPEATED,),
        ),
        (
            "chord_moment_right",
            u.M_r,
            K * (2 * u.phi_m + u.phi_prev + u.psi_m),
            "the right end of chord m",
            (numbered("8c"), _REPEATED),
        ),
        (
            "first_chord_moment",
            u.M_01,
            K * (2 * u.phi_0 + u.phi_1 + u.psi_1),
            "the left end of the first chord",
            (numbered("11a"),),
        ),
        ("first_post_moment", u.M_0v, 3 * k * K * u.phi_0, "the top of the first post", (numbered("11b"),)),
        (
            "last_chord_moment",
            u.M_nr,
            K * (2 * u.phi_n + u.phi_before_n + u.psi_n),
            "the right end of the last chord",
            (numbered("12a"),),
        ),
        ("last_post_moment", u.M_nv, 3 * k * K * u.phi_n, "the top of the last post", (numbered("12b"),)),
    )
]

joints = [
    Formula(
        "sakai.joint_balance",
        relation(u.M_l_next + u.M_v + u.M_r),
        intent="definition",
        title="Moment equilibrium of an inner joint",
        at=numbered("9"),
        gives=u.M_v,
    ),
    Formula(
        "sakai.first_joint_balance",
        relation(u.M_01 + u.M_0v),
        intent="definition",
        title="Moment equilibrium of the first joint",
        at=numbered("13"),
        gives=u.M_0v,
        note="Here and in (11) the post's moment is transcribed with a bar on both subscripts.",
    ),
    Formula(
        "sakai.last_joint_balance",
        relation(u.M_nr + u.M_nv),
        intent="definition",
        title="Moment equilibrium of the last joint",
        at=numbered("14"),
        gives=u.M_nv,
    ),
    Formula(
        "sakai.joint_equation",
        relation(u.phi_prev + (4 + 3 * k) * u.phi_m + u.phi_next + u.psi_m + u.psi_next),
        title="Equilibrium of an inner joint, in rotations",
        at=numbered("10"),
        gives=u.phi_m,
        assumes=SYMMETRIC,
    ),
    Formula(
        "sakai.first_joint_equation",
        relation((2 + 3 * k) * u.phi_0 + u.phi_1 + u.psi_1),
        title="Equilibrium of the first joint, in rotations",
        at=numbered("15"),
        gives=u.phi_0,
        assumes=SYMMETRIC,
    ),
    Formula(
        "sakai.last_joint_equation",
        relation((2 + 3 * k) * u.phi_n + u.phi_before_n + u.psi_n),
        title="Equilibrium of the last joint, in rotations",
        at=numbered("16"),
        gives=u.phi_n,
        assumes=SYMMETRIC,
    ),
]

panels = [
    Formula(
        "sakai.panel_balance",
        relation(u.M_l_next + u.M_r_next + u.M_l_next_lower + u.M_r_next_lower + u.S_next * lam),
        title="Equilibrium of a panel's four chord moments with its shear",
        at=numbered("17"),
        gives=u.S_next,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.panel_balance_equal_chords",
        relation(2 * (u.M_l_next + u.M_r_next) + u.S_next * lam),
        title="Equilibrium of a panel with equal chords",
        at=numbered("18"),
        gives=u.S_next,
        assumes=GIRDER,
    ),
    *(
        Formula(
            f"sakai.{name}",
            relation(3 * left + 3 * right + 2 * psi, -shear * lam / (2 * K)),
            title=f"Equilibrium of {place}, in rotations",
            at=at,
            gives=psi,
            assumes=GIRDER,
        )
        for name, left, right, psi, shear, place, at in (
            (
                "next_panel_equation",
                u.phi_m,
                u.phi_next,
                u.psi_next,
                u.S_next,
                "panel m + 1",
                (numbered("20"),),
            ),
            (
                "panel_equation",
                u.phi_prev,
                u.phi_m,
                u.psi_m,
                u.S_m,
                "panel m",
                (numbered("21"), in_text("before eq. (61)")),
            ),
            ("first_panel_equation", u.phi_0, u.phi_1, u.psi_1, u.S_1, "the first panel", (numbered("23"),)),
            (
                "last_panel_equation",
                u.phi_before_n,
                u.phi_n,
                u.psi_n,
                u.S_n,
                "the last panel",
                (numbered("24"),),
            ),
        )
    ),
    Formula(
        "sakai.two_panel_equation",
        relation(
            3 * u.phi_prev + 6 * u.phi_m + 3 * u.phi_next + 2 * u.psi_m + 2 * u.psi_next,
            -lam / (2 * K) * (u.S_m + u.S_next),
        ),
        title="Equilibrium of the two panels beside a joint, in rotations",
        at=numbered("22"),
        gives=u.phi_m,
        assumes=GIRDER,
    ),
]
