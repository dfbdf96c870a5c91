"""Which stable form a formula gets.

Hyperbolic formulas are divided into regions. Any other is kept as it is written if a seeded probe finds no
loss of digits, and is otherwise computed in double-double arithmetic.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import sympy as sp
from flint import fmpq

from ...algebra.series import expand
from ...domain import Domain
from ...errors import OrdinateError
from ...record import Formula
from ...variables import Range
from ..arithmetic import Operators
from ..certify import Evaluator
from ..plan import Plan
from ..rounding import Precision
from .forms import Fork, Form, Leaf, without_cases
from .regions import by_regions

_PROBES = 60
_TOLERANCE = 1e-13


def stable_form(formula: Formula, *, doubled: bool = True) -> Form:
    formula._require_function()

    def make(expr: sp.Expr, known: tuple[sp.Basic, ...]) -> Form:
        domain = Domain(formula.variables, (*formula.conditions, *known))
        if expr.has(sp.exp, sp.sinh, sp.cosh, sp.tanh, sp.coth):
            form = by_regions(expr, domain.variables, domain.conditions, Leaf(expr, doubled))
            if form is not None:
                return form
        leaf = Leaf(expr, doubled and _needs_doubling(expr, domain))
        return _with_limits(leaf, domain)

    return without_cases(formula.expr, make)


def _needs_doubling(expr: sp.Expr, domain: Domain) -> bool:
    powers = [power for power in expr.atoms(sp.Pow) if not power.exp.is_Rational]
    if any(power.base.is_negative for power in powers):
        return False  # A doubled power goes by the logarithm of its base.
    plan, truth = Plan(expr), Evaluator(expr, domain.variables)
    for point in islice(wide_points(domain, seed=0, tries=20 * _PROBES), _PROBES):
        try:
            true = float(truth.rounded({name: Fraction(x) for name, x in point.items()}, Precision(20)))
            if abs(plan.run(_Floats(), point) - true) > _TOLERANCE * abs(true) and abs(true) > 1e-290:
                return True
        except (OrdinateError, ArithmeticError, ValueError, TypeError):
            continue
    return False


def _with_limits(leaf: Leaf, domain: Domain) -> Form:
    """The leaf, with its limit wherever it is 0/0 for a symbol that is zero."""
    form: Form = leaf
    plan = Plan(leaf.expr)
    for variable in domain.variables:
        if variable.name in plan.symbols and Fraction(0) in variable.range and not plan.is_rational:
            try:
                plan.run(
                    _Floats(),
                    {name: (name != variable.name) * 1.1**i for i, name in enumerate(sorted(plan.symbols))},
                )
            except ZeroDivisionError:
                try:
                    limit = expand(plan, variable.name, fmpq(0), domain.variables).terms[0]
                except (OrdinateError, ZeroDivisionError):
                    continue
                form = Fork(sp.Eq(variable.symbol, 0), Leaf(limit), form)
            except (ArithmeticError, ValueError, TypeError):
                continue
    return form


class _Floats(Operators):
    abs, pow, powi = abs, math.pow, math.pow

    def __getattr__(self, name: str) -> Any:
        return getattr(math, name)

    def const(self, value: fmpq) -> float:
        return int(value.p) / int(value.q)

    def pi(self) -> float:
        return math.pi


def wide_points(domain: Domain, seed: int, tries: int = 100_000) -> Iterator[dict[str, float]]:
    """Floats in a domain, from 1e-9 to 1e6 away from the ends of each range, the ends included."""
    generator = random.Random(seed)
    for _ in range(tries if domain.variables else 1):
        point = {variable.name: _draw(variable.range, generator) for variable in domain.variables}
        try:
            if not domain.broken({name: Fraction(x) for name, x in point.items()}):
                yield point
        except OrdinateError:
            continue


def _draw(bounds: Range, generator: random.Random) -> float:
    low, high, kind = bounds.low, bounds.high, generator.random()
    if low is not None and high is not None:
        share = 0.0 if kind < 0.1 else 10 ** generator.uniform(-9, 0) if kind < 0.5 else generator.random()
        x = float(low) + float(high - low) * generator.choice((share, 1 - share))
    else:
        size = 10 ** generator.uniform(-1 if bounds.integer else -9, 6)
        size = 0.0 if kind < 0.05 else size if kind < 0.5 else generator.uniform(0, 12)
        sign = 1 if low is not None else -1 if high is not None else generator.choice((1, -1))
        x = float(low if low is not None else high or 0) + sign * size
    return float(round(x)) if bounds.integer else x
