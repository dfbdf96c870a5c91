"""The relations at a vertical section, from slope-deflection and statics."""

from __future__ import annotations

import sympy as sp

from ...mechanics.girder import end_moment
from ...work import Work, balance, derives, equation

M, M_other, H, H_other, H_r, M_r, h = sp.symbols("M M_other H H_other H_r M_r h")


@derives("eldemirdash.equal_moments")
def equal_moments(work: Work) -> sp.Expr:
    K_l, K_r, K_v = stiffnesses = sp.symbols("K_l K_r K_v")
    left, own, right = deltas = sp.symbols("delta_l delta delta_r")
    feet = sp.symbols("phi_l phi phi_r")
    tops = [foot + delta for foot, delta in zip(feet, deltas, strict=True)]
    psi_l, psi_r, psi_v = sp.symbols("psi_l psi_r psi_v")

    def joint(chord: list[sp.Expr], other: list[sp.Expr]) -> sp.Expr:
        members = ((K_l, chord[0], psi_l), (K_r, chord[2], psi_r), (K_v, other[1], psi_v))
        return sp.Add(*(end_moment(K, chord[1], far, psi) for K, far, psi in members))

    difference = sp.collect(sp.expand(joint(tops, feet) - joint(feet, tops)), deltas)
    margin = difference.coeff(own) - difference.coeff(left) - difference.coeff(right)
    positive = {K: sp.Dummy(positive=True) for K in stiffnesses}
    if difference.free_symbols - {*stiffnesses, *deltas} or not margin.xreplace(positive).is_positive:
        raise ArithmeticError("the equations of the differences are not diagonally dominant")
    work.step(
        "The posts keep their length, so both chords of a panel drop alike and have one ψ, whatever their "
        "slopes. Let δ be φ = 2Eθ at the top of a post less φ at its foot. Subtract the moment balances of the "
        "two joints: only the δ of the post and of its neighbours remain.",
        equation(difference, 0),
    )
    gap = sp.expand(end_moment(K_r, tops[1], tops[2], psi_r) - end_moment(K_r, feet[1], feet[2], psi_r))
    work.step(
        "Slope-deflection gives the difference between the chords' end moments:", equation(M_other - M, gap)
    )
    text = "The diagonal of the system dominates, so every δ is zero. Between the joints both moments are linear:"
    return balance(work, text, M_other - M - gap.xreplace(dict.fromkeys(deltas, 0)), M_other)


@derives("eldemirdash.opposite_thrusts")
def opposite_thrusts(work: Work) -> sp.Expr:
    return balance(
        work, "Cut both chords. No load or reaction on the part is horizontal:", H + H_other, H_other
    )


@derives("eldemirdash.constant_thrust")
def constant_thrust(work: Work) -> sp.Expr:
    H_2, H_3 = sp.symbols("H_2 H_3")
    return balance(work, "Cut one chord out of a panel. Nothing loads it between its ends:", H_3 - H_2, H_3)


@derives("eldemirdash.redundant_shear")
def redundant_shear(work: Work) -> sp.Expr:
    V_r, V_other = sp.symbols("V_r V_other")
    text = "The redundants cause no reactions, so the vertical forces at a cut balance each other:"
    return balance(work, text, V_r + V_other, V_other)


@derives("eldemirdash.redundant_thrust")
def redundant_thrust(work: Work) -> sp.Expr:
    text = "The redundants cause no reactions, so the horizontal forces at a cut balance each other:"
    return balance(work, text, H_r + H_other, H_other)


@derives("eldemirdash.redundant_moment")
def redundant_moment(work: Work) -> sp.Expr:
    other = work.use("eldemirdash.equal_moments", "The other chord's moment").xreplace({M: M_r})
    text = "The redundants cause no reactions. Take moments about the cut in the lower chord:"
    return balance(work, text, M_r + other - H_r * h, M_r)


@derives("eldemirdash.redundant_moment_ratio")
def redundant_moment_ratio(work: Work) -> sp.Expr:
    M_r2, h_2 = sp.symbols("M_r2 h_2")
    moment = work.use("eldemirdash.redundant_moment", "The moment at any height")
    text = "The thrust is constant along the panel, so the moment at one end fixes it:"
    found = moment.xreplace({H_r: balance(work, text, moment.xreplace({h: h_2}) - M_r2, H_r)})
    work.step("At any other section:", equation(M_r, found))
    return found


@derives("eldemirdash.sloping_chord")
def sloping_chord(work: Work) -> sp.Expr:
    I_u, I_L, length, phi = sp.symbols("I_u I_L l phi")
    text = "Over a panel of length l the sloping chord is l/cos φ long. Equate the two values of I/length:"
    return balance(work, text, I_L / (length / sp.cos(phi)) - I_u / length, I_L)
