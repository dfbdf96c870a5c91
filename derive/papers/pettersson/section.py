"""The section's constants and the warping equation, from the bending of the two flanges."""

import sympy as sp

from ....formulas.algebra.linear import solve_linear
from ...work import Work, derives, equation

E, J_y1, J_y2, a, h, z, k = sp.symbols("E J_y1 J_y2 a h z k")
C, C_w, M_t, M_fl = sp.symbols("C C_w M_t M_fl")
phi = sp.Function("phi")(z)
phi_z, phi_zz, phi_zzz = sp.symbols("phi_z phi_zz phi_zzz")
NAMED = {phi.diff(z): phi_z, phi.diff(z, 2): phi_zz, phi.diff(z, 3): phi_zzz}


def _flange_moment(work: Work, name: str, arm: sp.Expr, inertia: sp.Symbol) -> sp.Expr:
    work.step(
        f"The section turns about its shear centre, a below the top flange, so the {name} flange moves by x:",
        equation("x", arm * phi),
    )
    moment = (-E * inertia * (arm * phi).diff(z, 2)).xreplace(NAMED)
    work.step("The flange bends in its own plane like a beam, M = −E·J·x″:", equation(M_fl, moment))
    return moment


@derives("pettersson.top_flange_moment")
def top_flange_moment(work: Work) -> sp.Expr:
    return _flange_moment(work, "top", a, J_y1)


@derives("pettersson.bottom_flange_moment")
def bottom_flange_moment(work: Work) -> sp.Expr:
    return _flange_moment(work, "bottom", h - a, J_y2)


@derives("pettersson.shear_centre")
def shear_centre(work: Work) -> sp.Expr:
    balance = equation(top_flange_moment(work), bottom_flange_moment(work))
    work.step("Pure torsion bends the beam as a whole neither way, so the two moments cancel:", balance)
    depth = solve_linear([balance], [a])[a]
    work.step("Solve for the depth of the shear centre:", equation(a, depth))
    return depth


@derives("pettersson.warping_rigidity")
def warping_rigidity(work: Work) -> sp.Expr:
    moment = work.use("pettersson.top_flange_moment", "The moment in either flange")
    depth = work.use("pettersson.shear_centre", "The depth a of the shear centre")
    couple = equation(-C_w * phi_zz, h * moment.subs(a, depth))
    work.step("The two opposite moments, h apart, make the bimoment, which is −C_w·φ″:", couple)
    rigidity = solve_linear([couple], [C_w])[C_w]
    work.step("Solve for the warping rigidity:", equation(C_w, rigidity))
    return rigidity


@derives("pettersson.warping_equation")
def warping_equation(work: Work) -> sp.Eq:
    moment = -C_w * phi.diff(z, 2) / h
    work.step("With C_w as derived for (3), each flange carries the moment:", equation(M_fl, moment))
    shear = moment.diff(z)
    work.step("Its shear force is the gradient of that moment:", equation("V", shear))
    carried = C * phi.diff(z) + shear * h
    work.step("The couple of the two shears adds to the Saint-Venant torque:", equation("T", carried))
    found = equation(M_t, -carried.xreplace(NAMED))
    work.step("Pettersson counts the twisting moment in the opposite sense, M_t = −T:", found)
    return found


def _resisted(work: Work) -> sp.Expr:
    """M_t in terms of the function φ(z)."""
    found = work.use("pettersson.warping_equation", "The warping equation")
    return found.rhs.xreplace({name: derivative for derivative, name in NAMED.items()})


def _characteristic(work: Work, resisted: sp.Expr, rate: sp.Symbol) -> sp.Expr:
    trial = sp.exp(rate * z)
    polynomial = sp.factor(resisted.subs(phi, trial).doit() / trial)
    work.step(f"With no twisting moment, φ = exp({rate}·z) is a solution if:", equation(polynomial, 0))
    return polynomial


@derives("pettersson.decay_rate")
def decay_rate(work: Work) -> sp.Expr:
    polynomial = _characteristic(work, _resisted(work), k)
    square = sp.Symbol("k_squared")
    rate = sp.sqrt(solve_linear([sp.cancel(polynomial / k).subs(k**2, square)], [square])[square])
    work.step("The root k = 0 is a rigid turn. The positive root is:", equation(k, rate))
    return rate


@derives("pettersson.general_twist")
def general_twist(work: Work) -> sp.Expr:
    rate, gradient = sp.symbols("p B")
    resisted = _resisted(work).subs(C_w, C / k**2)
    work.step("Write C_w = C/k²:", equation(M_t, resisted))
    roots = sp.roots(sp.numer(_characteristic(work, resisted, rate)), rate)
    if roots != {0: 1, k: 1, -k: 1}:
        raise ArithmeticError(f"the warping equation has the characteristic roots {roots}")
    shapes = (sp.cosh(k * z), sp.sinh(k * z), 1)
    free = sum(A * shape for A, shape in zip(sp.symbols("A_1:4"), shapes, strict=True))
    work.step("The roots k, −k and 0 give every solution without a twisting moment:", free)
    left_over = sp.expand(resisted.subs(phi, free + gradient * z).doit())
    work.step("Add B·z for the constant twisting moment, and substitute:", equation(M_t, left_over))
    twist = free + solve_linear([left_over - M_t], [gradient])[gradient] * z
    work.step("That fixes B:", equation("phi", twist))
    return twist
