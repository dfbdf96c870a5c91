"""Which stable form a formula gets.

Hyperbolic formulas are divided into regions. Any other is kept as it is written if a seeded probe finds no
loss of digits and no overflow, and is otherwise computed in double-double arithmetic.
"""

from __future__ import annotations

from fractions import Fraction

import sympy as sp
from flint import arb, fmpq

from ...algebra.series import expand
from ...domain import Domain
from ...errors import OrdinateError
from ...record import Formula
from .effort import Effort
from .forms import Fork, Form, Leaf, without_cases
from .probe import FLOAT_BALLS, FloatPlan, loses_digits
from .regions import by_regions

_LONGEST_LIMIT = 200  # steps of a plan whose limit is sought


def stable_form(formula: Formula, *, doubled: bool = True) -> Form:
    formula._require_function()
    effort = Effort()

    def make(expr: sp.Expr, known: tuple[sp.Basic, ...]) -> Form:
        domain = Domain(formula.variables, (*formula.conditions, *known))

        def otherwise(form: Form | None) -> Form:
            return _with_limits(form or Leaf(expr, doubled), Leaf(expr, doubled), domain, effort)

        hyperbolic = expr.has(sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.coth, sp.sech, sp.csch)
        if hyperbolic and (form := by_regions(expr, domain, otherwise, effort)):
            return form
        leaf = Leaf(expr, doubled and loses_digits(expr, domain, effort))
        return _with_limits(leaf, leaf, domain, effort)

    return without_cases(formula.expr, make)


def _with_limits(form: Form, leaf: Leaf, domain: Domain, effort: Effort) -> Form:
    """A form of the leaf, with the limit wherever that is 0/0 for a symbol that is zero."""
    plan = FloatPlan(leaf.expr)
    if len(plan.steps) > _LONGEST_LIMIT or leaf.expr.has(sp.Min, sp.Max):
        return form
    usual = {name: arb(1.1**-i) for i, name in enumerate(sorted(plan.symbols), 1)}
    for variable in domain.variables:
        if variable.name not in plan.symbols or Fraction(0) not in variable.range:
            continue
        if plan.run(FLOAT_BALLS, usual | {variable.name: arb(0)}).is_finite() or not effort.allows_algebra(
            plan
        ):
            continue
        try:
            limit = expand(plan, variable.name, fmpq(0), domain.variables).terms[0]
            FloatPlan(limit)  # It must be real.
        except (OrdinateError, ZeroDivisionError):
            continue
        form = Fork(sp.Eq(variable.symbol, 0), Leaf(limit, leaf.doubled), form)
    return form
