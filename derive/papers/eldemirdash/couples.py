"""The three-term equation, from the condition that a cut panel closes again."""

from __future__ import annotations

from functools import cache, partial

import sympy as sp

from ...work import Step, Work, balance, derives, equation

M, V, length, h1, h2, r, s = sp.symbols("M V l h1 h2 r s")
H_left, H, H_right = THRUSTS = sp.symbols("H_left H H_right")


def _end_moment(work: Work, name: str, sense: int, moment: sp.Expr, height: sp.Expr) -> sp.Expr:
    """`sense` turns a clockwise moment at this end into a sagging one."""
    unknown = sp.Symbol(name)
    other = work.use("eldemirdash.equal_moments", "The other chord's moment").xreplace({M: unknown})
    text = "Cut both chords at this end. Their moments and the couple of the thrust carry the moment of the loads:"
    return balance(work, text, sense * (unknown + other) + H * height - moment, unknown)


@derives("eldemirdash.moment_ab")
def moment_ab(work: Work) -> sp.Expr:
    return _end_moment(work, "M_ab", 1, M, h1)


@derives("eldemirdash.moment_ba")
def moment_ba(work: Work) -> sp.Expr:
    return _end_moment(work, "M_ba", -1, M + V * length, h2)


def _mean_product(moments: tuple[sp.Expr, sp.Expr], arms: tuple[sp.Expr, sp.Expr]) -> sp.Expr:
    """The mean along a member of a linear moment times a linear lever arm."""
    t = sp.Dummy()
    moment, arm = (start + (end - start) * t for start, end in (moments, arms))
    return sp.factor(sp.Poly(moment * arm, t).integrate().eval(1))


@cache
def _couples() -> tuple[sp.Expr, tuple[Step, ...]]:
    """The sum of a panel's elastic couples, times −12EK."""
    work = Work()
    left = work.use("eldemirdash.moment_ab", "The sagging moment at the left end of each chord")
    right = -work.use("eldemirdash.moment_ba", "The hogging moment at the right end")
    posts = [sp.factor(end.xreplace({H: other}) - end) for end, other in ((left, H_left), (right, H_right))]
    work.step(
        "The neighbours' chords follow the same rule with their own thrusts. Each post takes the difference, "
        "at its top and with the opposite curvature at its foot:",
        equation("M_ad", posts[0]),
        equation("M_bc", -posts[1]),
    )
    chords = _mean_product((left, right), (h1, h2))
    upright = [
        ratio * _mean_product((post, -post), (-height, sp.S.Zero))
        for ratio, post, height in zip((r, s), posts, (h1, h2), strict=True)
    ]
    work.step(
        "The panel is a closed ring, so its elastic weights M·ds/EI have no moment about a level axis. Weights "
        "of the two chords pair into couples whose arm is the height, and so do those of each post. Times EK:",
        *map(equation, ("C_chords", "C_ad", "C_bc"), (chords, *upright)),
    )
    return sp.expand(-12 * (chords + sp.Add(*upright))), tuple(work.steps)


def _equation(absent: tuple[sp.Symbol, ...], work: Work) -> sp.Eq:
    total, steps = _couples()
    work.steps += steps
    if absent:
        work.step(
            "At the end of the girder the loads have no moment, and there is no chord beyond the post. "
            "The post's moment is then that of a neighbour without thrust:",
            *(equation(thrust, 0) for thrust in absent),
        )
    thrusts = sp.Add(*(total.coeff(thrust) * thrust for thrust in THRUSTS if thrust not in absent))
    found = equation(thrusts, sp.collect(-total.xreplace(dict.fromkeys(THRUSTS, 0)), [M, V], sp.factor))
    work.step("The couples sum to zero. Multiplied by −12:", found)
    return found


def _term(name: str, thrust: sp.Symbol | None, work: Work) -> sp.Expr:
    relation = work.use("eldemirdash.couples_inner", "The balance of the elastic couples")
    found = relation.rhs if thrust is None else relation.lhs.coeff(thrust)
    work.step("Its right side:" if thrust is None else f"The coefficient of {thrust}:", equation(name, found))
    return found


for _name, _absent in (("first", (H_left,)), ("inner", ()), ("last", (H_right,))):
    derives(f"eldemirdash.couples_{_name}")(partial(_equation, _absent))

for _name, _letter, _thrust in (
    ("left", "b_1", H_left),
    ("diagonal", "b_2", H),
    ("right", "b_3", H_right),
    ("load", "b_0", None),
):
    derives(f"eldemirdash.couple_{_name}")(partial(_term, _letter, _thrust))
