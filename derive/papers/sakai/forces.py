"""Part II, (67)–(80): free bodies for the axial forces and shears, and the geometry of the deflection.

B stands for the simple-beam moment. An end moment or shear that is clockwise on its member is
anticlockwise on whatever the member is cut from.
"""

import sympy as sp

from ...work import Work, derives, equation
from .steps import arrange, conclude, register, residual, solve_for, state, use, v

n, m = v.n, v.m


@derives("sakai.chord_forces_opposite")
def chord_forces_opposite(work: Work) -> sp.Expr:
    text = "Cut the panel. Only the two chords push sideways on the part to the left:"
    return solve_for(work, [state(work, text, v.N_m + v.N_lower)], v.N_m)


@derives("sakai.section_balance")
def section_balance(work: Work) -> sp.Eq:
    text = (
        "Cut just right of post m − 1 and take clockwise moments on the left part about the lower cut. "
        "The loads and the reaction give the simple-beam moment B; the chords' forces and moments resist it:"
    )
    return state(work, text, v.B_prev - v.N_m * v.h - v.M_l - v.M_l_lower)


def _left_section(work: Work, unknown: sp.Symbol) -> sp.Expr:
    balance = use(work, "section_balance")
    lower = use(work, "lower_moment_left", "The lower chord's moment equals the upper's, in any panel")
    equal = equation(v.M_l_lower, lower.subs(v.M_l_next, v.M_l))
    return solve_for(work, [balance, equal], unknown, v.M_l_lower)


def _right_section(work: Work, unknown: sp.Symbol) -> sp.Expr:
    text = (
        "Cut just left of post m and take clockwise moments on the left part, which includes the two chord "
        "members, about the lower cut. B is the simple-beam moment:"
    )
    balance = state(work, text, v.B_m - v.N_m * v.h + v.M_r + v.M_r_lower)
    equal = equation(v.M_r_lower, use(work, "lower_moment_right", "The lower chord's moment"))
    return solve_for(work, [balance, equal], unknown, v.M_r_lower)


register("left_moment_from_force", _left_section, v.M_l)
register("force_from_left_moment", _left_section, v.N_m)
register("right_moment_from_force", _right_section, v.M_r)
register("force_from_right_moment", _right_section, v.N_m)


def _member(work: Work, first: sp.Symbol, second: sp.Symbol, couple: sp.Expr) -> sp.Eq:
    text = "The member carries no load, so its end moments balance the couple of its end shears:"
    return state(work, text, first + second + couple)


register("chord_balance", _member, v.M_l, v.M_r, v.Q_m * v.lam)
register("post_balance", _member, v.M_v, v.M_v_lower, v.Q_v * v.h)


@derives("sakai.post_shear_from_moment")
def post_shear_from_moment(work: Work) -> sp.Expr:
    balance = use(work, "post_balance")
    equal = equation(v.M_v_lower, use(work, "lower_moment_post", "The moment at the post's foot"))
    return solve_for(work, [balance, equal], v.Q_v, v.M_v_lower)


@derives("sakai.post_shear_from_forces")
def post_shear_from_forces(work: Work) -> sp.Expr:
    text = "Upper joint m is pushed right by chord m, and left by chord m + 1 and by the post's shear:"
    return solve_for(work, [state(work, text, v.N_m - v.N_next - v.Q_v)], v.Q_v)


@derives("sakai.post_moment_from_forces")
def post_moment_from_forces(work: Work) -> sp.Expr:
    shears = [use(work, f"post_shear_from_{source}", "The post's shear") for source in ("moment", "forces")]
    return solve_for(work, [equation(*shears)], v.M_v)


@derives("sakai.chord_shear_from_beam_moments")
def chord_shear_from_beam_moments(work: Work) -> sp.Expr:
    relations = [
        use(work, "chord_balance"),
        equation(v.M_l, use(work, "left_moment_from_force", "The left end moment")),
        equation(v.M_r, use(work, "right_moment_from_force", "The right end moment")),
    ]
    return solve_for(work, relations, v.Q_m, v.M_l, v.M_r)


@derives("sakai.beam_shear")
def beam_shear(work: Work) -> sp.Eq:
    text = "Take clockwise moments on one unloaded panel of the simple beam, B being its sagging moment:"
    return state(work, text, v.B_prev + v.S_m * v.lam - v.B_m)


@derives("sakai.upper_chord_shear")
def upper_chord_shear(work: Work) -> sp.Expr:
    shear = equation(v.Q_m, use(work, "chord_shear_from_beam_moments", "The upper chord's shear"))
    return solve_for(work, [shear, use(work, "beam_shear")], v.Q_m, v.B_m)


@derives("sakai.lower_chord_shear")
def lower_chord_shear(work: Work) -> sp.Expr:
    upper = use(work, "upper_chord_shear", "The upper chord's shear")
    balance = state(work, "The two chords carry the panel's shear:", upper + v.Q_lower - v.S_m)
    return solve_for(work, [balance], v.Q_lower)


def _loaded_joint(work: Work, chord: str, post: sp.Symbol, shears: sp.Expr, load: sp.Symbol) -> sp.Eq:
    """Vertical equilibrium of a joint, `shears` being the upward force of its chord members."""
    pushes = "up" if chord == "upper" else "down"
    text = f"Sum the upward forces on the loaded {chord} joint, which a compressed post pushes {pushes}:"
    return state(work, text, shears + (post if chord == "upper" else -post) - load)


def _half_shears(work: Work, chord: str) -> sp.Expr:
    shear = use(work, f"{chord}_chord_shear", "A chord's shear")
    return shear - shear.subs(v.S_m, v.S_next)


register("post_force_from_chord_shears", _loaded_joint, "lower", v.N_v, v.Q_m - v.Q_next, v.P)


@derives("sakai.post_force_from_panel_shears")
def post_force_from_panel_shears(work: Work) -> sp.Eq:
    balance = _loaded_joint(work, "lower", v.N_v, _half_shears(work, "lower"), v.P)
    return arrange(work, "That is:", residual(balance), ("N",))


def _inner_post(work: Work, chord: str) -> sp.Expr:
    balance = _loaded_joint(work, chord, v.N_v, _half_shears(work, chord), v.P)
    step = equation(v.S_next, use(work, "shear_step", "The shear in the next panel"))
    return solve_for(work, [balance, step], v.N_v, v.S_next)


def _end_post(work: Work, chord: str, post: sp.Symbol, reaction: sp.Symbol, load: sp.Symbol) -> sp.Expr:
    sense = 1 if reaction == v.R_l else -1
    shear = conclude(work, "The shear in the end panel:", "S", sense * (reaction - load))
    share = use(work, "upper_chord_shear", "The upper chord's shear").subs(v.S_m, shear)
    text = "The post holds up the upper end joint against that chord's shear and any load there:"
    balance = state(work, text, post - sense * share - (load if chord == "upper" else 0))
    return solve_for(work, [balance], post)


for _chord in ("lower", "upper"):
    register(f"post_force_{_chord}_load", _inner_post, _chord)
    register(f"first_post_force_{_chord}_load", _end_post, _chord, v.N_0v, v.R_l, v.P_0)
    register(f"last_post_force_{_chord}_load", _end_post, _chord, v.N_nv, v.R_r, v.P_n)


def _beam_moment(work: Work) -> sp.Expr:
    shear = use(work, "panel_shear", "The shear in panel m, over P")
    total = sp.factor(sp.summation(shear.subs(m, v.i), (v.i, 1, m)))
    text = "The moment grows by Sλ in each panel from zero at the support. Sum over panels 1 to m; over Pλ:"
    return conclude(work, text, v.B_m, total)


register("beam_moment", _beam_moment)
register("beam_moment_by_parts", _beam_moment)


@derives("sakai.panel_drop")
def panel_drop(work: Work) -> sp.Expr:
    revolution = equation(v.R_m, v.d_m / v.lam)
    work.step("A small clockwise revolution is the drop of the right end over the length:", revolution)
    return solve_for(work, [revolution], v.d_m)


@derives("sakai.panel_drop_from_psi")
def panel_drop_from_psi(work: Work) -> sp.Expr:
    drop = equation(v.d_m, use(work, "panel_drop", "The drop across the panel"))
    return solve_for(work, [drop, state(work, "By definition:", v.psi_m + 6 * v.E * v.R_m)], v.d_m, v.R_m)


@derives("sakai.deflection_step_from_psi")
def deflection_step_from_psi(work: Work) -> sp.Expr:
    drop = use(work, "panel_drop_from_psi", "The drop across the panel")
    return conclude(work, "Add it to the deflection of the joint before:", v.y_m, v.y_prev + drop)
