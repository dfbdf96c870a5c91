"""Sakai's Part II, (67)–(80): axial forces, shears and deflections from the end moments."""

import sympy as sp

from ...record import Formula
from . import unknowns as u
from .notation import FULL_LOAD, E, P, h, lam, m, n
from .unknowns import GIRDER, JOINT, B_m, B_prev, N_m, N_next, N_v, Q_m, Q_next, in_text, numbered, relation

SUPPORTED = (*GIRDER, "Vertical loads, and simple supports under the end joints of the lower chord")
LOWER = (*SUPPORTED, "Only the lower chord is loaded")
UPPER = (*SUPPORTED, "Only the upper chord is loaded")

_NOTES = dict.fromkeys(
    ("chord_balance", "beam_shear"), "The factor λ is transcribed as part of the shear's subscript."
) | {"chord_shear_from_beam_moments": "The text cites (67) and (70) for this step; it needs (69) and (70)."}

members = [
    Formula(
        f"sakai.{name}", expr, title=title, at=at, gives=gives, assumes=SUPPORTED, note=_NOTES.get(name, "")
    )
    for name, at, gives, expr, title in (
        (
            "chord_forces_opposite",
            numbered("67"),
            N_m,
            -u.N_lower,
            "The two chords of a panel carry opposite axial forces",
        ),
        (
            "section_balance",
            numbered("68"),
            N_m,
            relation(u.M_l + u.M_l_lower, B_prev - N_m * h),
            "Moment equilibrium at a section through the left end of a panel",
        ),
        (
            "left_moment_from_force",
            numbered("69"),
            u.M_l,
            (B_prev - N_m * h) / 2,
            "Left end moment of either chord from the chord force",
        ),
        (
            "force_from_left_moment",
            numbered("69p"),
            N_m,
            (B_prev - 2 * u.M_l) / h,
            "Chord force from the left end moment",
        ),
        (
            "right_moment_from_force",
            numbered("70"),
            u.M_r,
            (N_m * h - B_m) / 2,
            "Right end moment of either chord from the chord force",
        ),
        (
            "force_from_right_moment",
            numbered("70p"),
            N_m,
            (2 * u.M_r + B_m) / h,
            "Chord force from the right end moment",
        ),
        (
            "post_moment_from_forces",
            numbered("71"),
            u.M_v,
            h / 2 * (N_next - N_m),
            "Moment at either end of a post from the chord forces",
        ),
        (
            "chord_balance",
            in_text("after eq. (71)"),
            Q_m,
            relation(Q_m * lam, -(u.M_l + u.M_r)),
            "Moment equilibrium of a chord member",
        ),
        ("upper_chord_shear", numbered("72"), Q_m, u.S_m / 2, "The upper chord takes half the panel shear"),
        (
            "lower_chord_shear",
            numbered("73b"),
            u.Q_lower,
            u.S_m / 2,
            "The lower chord takes half the panel shear",
        ),
        (
            "chord_shear_from_beam_moments",
            numbered("73a"),
            Q_m,
            (B_m - B_prev) / (2 * lam),
            "Chord shear from the simple-beam moments",
        ),
        (
            "beam_shear",
            numbered("74a"),
            u.S_m,
            relation(u.S_m * lam, B_m - B_prev),
            "Panel shear from the simple-beam moments",
        ),
        (
            "post_balance",
            in_text("before the second eq. (74)"),
            u.Q_v,
            relation(u.Q_v * h, -(u.M_v + u.M_v_lower)),
            "Moment equilibrium of a post",
        ),
        ("post_shear_from_moment", numbered("74b"), u.Q_v, -2 / h * u.M_v, "Post shear from its end moment"),
        ("post_shear_from_forces", numbered("74p"), u.Q_v, N_m - N_next, "Post shear from the chord forces"),
    )
]

inner_posts = [
    Formula(
        "sakai.lower_joint_balance",
        relation(-N_v + Q_m - Q_next - P),
        intent="definition",
        title="Vertical equilibrium of a loaded lower joint",
        at=in_text("first line after eq. (74′)"),
        gives=N_v,
        assumes=LOWER,
    ),
    Formula(
        "sakai.post_force_from_chord_shears",
        relation(-N_v, Q_next - Q_m + P),
        title="Axial force of an inner post from the chord shears",
        at=in_text("second line after eq. (74′)"),
        gives=N_v,
        assumes=LOWER,
    ),
    Formula(
        "sakai.post_force_from_panel_shears",
        relation(-N_v, (u.S_next - u.S_m) / 2 + P),
        title="Axial force of an inner post from the panel shears",
        at=in_text("third line after eq. (74′)"),
        gives=N_v,
        assumes=LOWER,
    ),
    Formula(
        "sakai.post_force_lower_load",
        -P / 2,
        title="Axial force of an inner post, lower chord loaded",
        at=numbered("75"),
        gives=N_v,
        assumes=LOWER,
    ),
    Formula(
        "sakai.post_force_upper_load",
        P / 2,
        title="Axial force of an inner post, upper chord loaded",
        at=numbered("76"),
        gives=N_v,
        assumes=UPPER,
    ),
]

_BARRED = "The load is transcribed with the lower joint's bar; it is read as the load on the upper joint."
end_posts = [
    Formula(
        f"sakai.{post}_post_force_{chord}_load",
        expr,
        at=numbered(label),
        gives=gives,
        assumes=assumes,
        title=f"Axial force of the {post} post, {chord} chord loaded",
        note=note,
    )
    for label, post, chord, gives, expr, assumes, note in (
        ("77a", "first", "lower", u.N_0v, (u.R_l - u.P_0) / 2, LOWER, ""),
        ("77b", "last", "lower", u.N_nv, (u.R_r - u.P_n) / 2, LOWER, ""),
        ("78a", "first", "upper", u.N_0v, (u.R_l + u.P_0) / 2, UPPER, _BARRED),
        ("78b", "last", "upper", u.N_nv, (u.R_r + u.P_n) / 2, UPPER, _BARRED),
    )
]

_HALF = sp.Rational(1, 2)
_BEAM = ("Simple supports and equal panels", FULL_LOAD)
beam = [
    Formula(
        "sakai.beam_moment_by_parts",
        _HALF * m * (n - 1) - _HALF * m * (m - 1),
        title="Simple-beam moment under full load: the reaction's part less the loads'",
        at=in_text("before eq. (79)"),
        gives=B_m,
        multiplier=P * lam,
        assumes=_BEAM,
        when=JOINT,
        note="Also printed with the series 1 + 2 + … + (m − 1) in place of m(m − 1)/2.",
    ),
    Formula(
        "sakai.beam_moment",
        _HALF * m * (n - m),
        title="Simple-beam moment under full load",
        at=numbered("79"),
        gives=B_m,
        multiplier=P * lam,
        assumes=_BEAM,
        when=JOINT,
    ),
]

_SUM = "Printed as a sum over panels 1 to m; stored as one step of that sum, which starts from y₀ = 0."
deflections = [
    Formula(
        "sakai.panel_drop",
        u.R_m * lam,
        title="Drop across a panel from the chord's revolution",
        at=in_text("before eq. (80), first form"),
        gives=u.d_m,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.panel_drop_from_psi",
        -u.psi_m * lam / (6 * E),
        title="Drop across a panel from ψ",
        at=in_text("before eq. (80), second form"),
        gives=u.d_m,
        assumes=GIRDER,
    ),
    Formula(
        "sakai.deflection_step",
        u.y_prev + u.d_m,
        title="Deflection as the sum of the panels' drops",
        at=numbered("80a"),
        gives=u.y_m,
        intent="definition",
        note=_SUM,
    ),
    Formula(
        "sakai.deflection_step_from_psi",
        u.y_prev - lam / (6 * E) * u.psi_m,
        title="Deflection from the chords' revolutions",
        at=numbered("80b"),
        gives=u.y_m,
        assumes=GIRDER,
        note=_SUM,
    ),
]
