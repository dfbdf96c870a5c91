"""The numbers of a worksheet: exact rationals where they can be, and otherwise certified on demand."""

from __future__ import annotations

from fractions import Fraction
from functools import cache, cached_property

import sympy as sp
from flint import arb, ctx, fmpq

from ...formulas import limits
from ...formulas.algebra.point import PointField
from ...formulas.algebra.ring import number
from ...formulas.algebra.series import expand
from ...formulas.catalogue import get
from ...formulas.errors import LimitError
from ...formulas.numeric.arithmetic import RATIONALS, rational
from ...formulas.numeric.certify import Evaluator
from ...formulas.numeric.deferred import Deferred
from ...formulas.numeric.plan import Plan


class Figure(Deferred):
    """An irrational intermediate result. It keeps later expressions short, however long the calculation."""

    def __init__(self, expr: sp.Expr) -> None:
        self.expr, self.earlier = expr, tuple(expr.atoms(Figure))
        own = {power.base for power in expr.atoms(sp.Pow) if power.base.is_Rational}
        self.roots: frozenset[sp.Expr] = frozenset(own).union(*(figure.roots for figure in self.earlier))
        self._bits = 0
        self._exact: sp.Expr | None = None
        self._ball = arb("nan")

    @cached_property
    def _plan(self) -> Evaluator:
        return Evaluator(self.expr)

    def ball(self) -> arb:
        pending = [self]  # Earlier figures first, without recursion: a chain may be thousands long.
        while pending:
            figure = pending.pop()
            if figure._bits < ctx.prec:
                if stale := [earlier for earlier in figure.earlier if earlier._bits < ctx.prec]:
                    pending += [figure, *stale]
                else:
                    figure._ball, figure._bits = figure._plan.branch({}).ball({}), ctx.prec
        return self._ball

    def exact(self) -> sp.Expr:
        if len(self.roots) > limits.ROOTS // 2:
            raise LimitError("the closed form would hold too many different square roots")
        pending = [self]
        while pending:
            figure = pending.pop()
            if figure._exact is None:
                if unknown := [earlier for earlier in figure.earlier if earlier._exact is None]:
                    pending += [figure, *unknown]
                else:
                    figure._exact = PointField.work(figure._closed)
        return self._exact

    def _closed(self, field: PointField) -> sp.Expr:
        return field.convert(self.expr).rationalised().expression()


def figure(expr: sp.Expr | int) -> sp.Expr:
    """A result to carry on with: itself if it is a single number, else an atom that stands for it."""
    expr = sp.S.One * expr
    return expr if expr.is_Atom else Figure(expr)


def use(name: str, /, **values: sp.Expr | int) -> sp.Expr:
    """A catalogue formula at these values. Values of symbols that it does not take are ignored."""
    formula, plan = get(name), _rational_plan(name)
    given = {variable.name: sp.S.One * values[variable.name] for variable in formula.variables}
    if all(value.is_Rational for value in given.values()):
        point = {key: Fraction(value.p, value.q) for key, value in given.items()}
        formula._domain.require(point, formula.id)
        if plan is not None:
            return number(plan.run(RATIONALS, {key: rational(value) for key, value in given.items()}))
    symbols = {sp.Symbol(key): value for key, value in given.items()}
    if given.get("kL") == 0:
        return figure(_without_saint_venant(name).xreplace(symbols))
    return figure(formula.expr.xreplace(symbols))


@cache
def _without_saint_venant(name: str) -> sp.Expr:
    """The limit kL → 0 of a coefficient of warping torsion, which as written is 0/0 there."""
    formula = get(name)
    return expand(Plan(formula.expr), "kL", fmpq(0), formula.variables).terms[0]


@cache
def _rational_plan(name: str) -> Plan | None:
    expr = get(name).expr
    plan = None if expr.has(sp.Piecewise) else Plan(expr)
    return plan if plan and plan.is_rational else None


def ball_of(expr: sp.Expr) -> arb:
    """An enclosure of a figure, at the working precision in force."""
    if expr.is_Rational:
        return arb(rational(expr))
    return expr.ball() if isinstance(expr, Deferred) else Evaluator(expr).branch({}).ball({})


def kind_of(key: str) -> str:
    """Figures of one kind, such as all "M.…", have one unit and can be compared in size."""
    return key.partition(".")[0]
