"""(2) and (3) from the motion of a rigid arm, and (5) by virtual work."""

from functools import partial

import sympy as sp

from ....formulas.algebra.linear import solve_linear
from ...work import Work, derives, equation
from .areas import BENDING, SYSTEM, m_C, movements, state_bending, x, y

A, C = (sp.Matrix(sp.symbols(f"phi_{joint} Delta_{joint} lambda_{joint}")) for joint in "AC")
RELATIVE = sp.symbols("phi_CA Delta_CA lambda_CA")
L, m, phi = sp.symbols("L m phi")


def relative(index: int, work: Work) -> sp.Expr:
    turn = A[0]
    turned = sp.Matrix([x * sp.cos(turn) + y * sp.sin(turn), y * sp.cos(turn) - x * sp.sin(turn)])
    swing = turned.diff(turn).xreplace({turn: 0}) * turn
    arm = A + sp.Matrix([0, *swing])
    work.step(
        "Fix a rigid arm to A, with its tip at C. It turns clockwise with A, so to first order the tip's "
        "rotation and its horizontal and vertical translations are:",
        *arm,
    )
    found = C[index] - arm[index]
    work.step(
        "The relative displacement is that of C less that of the tip:", equation(RELATIVE[index], found)
    )
    return found


def across_post(index: int, work: Work) -> sp.Expr:
    general = relative(index, work)
    upright = {x: 0, y: L}
    stretch = ((x * (C[1] - A[1]) + y * (C[2] - A[2])) / L).xreplace(upright)
    work.step("For a post x = 0 and y = L, and its length does not change:", equation(stretch, 0))
    found = general.xreplace(upright).xreplace(solve_linear([stretch], [C[2]]))
    work.step("Substitute:", equation(RELATIVE[index], found))
    return found


@derives("beaufoy.moment_at_centre")
def moment_at_centre(work: Work) -> sp.Expr:
    state_bending(work)
    moment = BENDING.xreplace({x: SYSTEM.x, y: SYSTEM.y})
    work.step("At the elastic centre:", equation(m, moment))
    return moment


def induced(index: int, work: Work) -> sp.Expr:
    moved = movements(work, SYSTEM)
    if index == 0:
        known = equation(m, work.use("beaufoy.moment_at_centre", "The moment about the elastic centre"))
    else:
        known = equation(phi, moved[0])
    found = sp.expand(moved[index].xreplace(solve_linear([known], [m_C])))
    work.step(f"Eliminate m_C in favour of {known.lhs}:", equation(RELATIVE[index], found))
    return found


for _index, _name in enumerate(("rotation", "horizontal", "vertical")):
    derives(f"beaufoy.relative_{_name}")(partial(relative, _index))
    derives(f"beaufoy.post_relative_{_name}")(partial(across_post, _index))
    derives(f"beaufoy.induced_{_name}")(partial(induced, _index))
