"""Proof that an expression is zero on a whole range, case by case where it is piecewise."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import sympy as sp

from .. import limits
from ..errors import OrdinateError, RangeError
from ..numeric.conditions import SIGNS, truth
from ..numeric.plan import Plan
from ..variables import Variable
from .field import Field
from .point import PointField


def is_zero(expr: sp.Basic, variables: Iterable[Variable] = (), conditions: Iterable[sp.Basic] = ()) -> bool:
    """True only if `expr` is proved to be zero wherever it is defined in the range. False proves nothing."""
    known = tuple(variables)
    pending = [_Case(known, _constraints(known, conditions), {})]
    for _ in range(limits.CASES):
        if not pending:
            return True
        case = pending.pop()
        try:
            if not case.vanishes(Plan(case.branch(expr, {}))):
                return False
        except _Split as split:
            pending += case.split(split.args[0])
        except (OrdinateError, ZeroDivisionError):
            return False
    return False


Constraint = tuple[sp.Expr, frozenset[int]]


def _constraints(variables: Iterable[Variable], conditions: Iterable[sp.Basic]) -> tuple[Constraint, ...]:
    found = []
    for v in variables:
        for end, is_open, side in ((v.range.low, v.range.low_open, 1), (v.range.high, v.range.high_open, -1)):
            if end is not None:
                found.append((v.symbol - sp.Rational(end), frozenset([side] if is_open else [side, 0])))
    parts = [part for condition in conditions for part in sp.And.make_args(condition)]
    return (*found, *((p.lhs - p.rhs, SIGNS[p.rel_op]) for p in parts if p.is_Relational))


class _Split(Exception):
    """The case at hand leaves the sign of this expression open."""


@dataclass(frozen=True)
class _Case:
    """Part of the range: the signs that some expressions may have, and symbols fixed by an equality.

    A case may be kept though it is empty, which can only lose a proof; it is dropped only if it is empty.
    """

    variables: tuple[Variable, ...]
    constraints: tuple[Constraint, ...]
    fixed: dict[sp.Symbol, sp.Expr]

    def branch(self, expr: sp.Basic, seen: dict[sp.Basic, sp.Basic]) -> sp.Basic:
        """The expression as it reads here, with no piecewise, abs, min or max. Raises _Split if that is open.

        The choices are made here, since sympy's rewriting of conditions guesses at constants or trips over them.
        """
        if expr.is_Atom or expr in seen:
            return seen.get(expr, expr)
        if isinstance(expr, sp.Piecewise):
            seen[expr] = self.branch(self._chosen(expr, seen), seen)
            return seen[expr]
        args = tuple(self.branch(arg, seen) for arg in expr.args)
        if isinstance(expr, sp.Abs | sp.Min | sp.Max):
            result, *others = (args[0], -args[0]) if isinstance(expr, sp.Abs) else args
            for other in others:
                if not self._holds(result - other, "<=" if isinstance(expr, sp.Min) else ">="):
                    result = other
        elif args == expr.args:
            result = expr
        else:
            result = expr.func(*args, evaluate=expr.is_Add or expr.is_Mul)
        seen[expr] = result
        return result

    def _chosen(self, cases: sp.Piecewise, seen: dict[sp.Basic, sp.Basic]) -> sp.Basic:
        def holds(relation: sp.Basic) -> bool:
            return self._holds(
                self.branch(relation.lhs, seen) - self.branch(relation.rhs, seen), relation.rel_op
            )

        for value, condition in cases.args:
            if truth(condition, holds):
                return value
        raise RangeError("none of its cases applies")

    def _holds(self, difference: sp.Expr, comparison: str) -> bool:
        wanted = SIGNS[comparison]
        if not difference.free_symbols and not difference.is_Rational:
            return PointField.work(lambda field: field.sign(field.convert(difference))) in wanted
        signs = self.signs(difference)
        if signs & wanted and signs - wanted:
            raise _Split(difference)
        return signs <= wanted

    def split(self, difference: sp.Expr) -> Iterator[_Case]:
        for sign in self.signs(difference):
            case = replace(self, constraints=(*self.constraints, (difference, frozenset([sign]))))
            if sign == 0:
                case = case._with_zero(sp.expand(difference.xreplace(self.fixed)))
            if all(case.signs(constraint) for constraint, _ in case.constraints):
                yield case

    def _with_zero(self, difference: sp.Expr) -> _Case:
        for symbol in sorted(difference.free_symbols, key=str):
            slope = difference.coeff(symbol)
            if slope.is_Rational and slope != 0 and not (difference - slope * symbol).has(symbol):
                new = {symbol: symbol - difference / slope}
                return replace(self, fixed={s: v.xreplace(new) for s, v in self.fixed.items()} | new)
        return self

    def signs(self, difference: sp.Expr) -> frozenset[int]:
        """The signs that an expression may take, judged by the constraints on the same linear form."""
        form, scale, constant = self._linear(difference)
        others = [(self._linear(other), allowed) for other, allowed in self.constraints]
        bounds = [(a, b, allowed) for (f, a, b), allowed in others if f == form]
        if form == 0:
            trials = [sp.S.Zero]
        else:
            roots = sorted({-constant / scale, *(-b / a for a, b, _ in bounds)})
            trials = [roots[0] - 1, *roots, roots[-1] + 1]
            trials += [(a + b) / 2 for a, b in pairwise(roots)]
            if self._is_whole(form):
                trials = [sp.Integer(math.floor(root) + step) for root in roots for step in (-1, 0, 1)]
        feasible = [t for t in trials if all(_sign(a * t + b) in allowed for a, b, allowed in bounds)]
        return frozenset(_sign(scale * t + constant) for t in feasible)

    def _linear(self, difference: sp.Expr) -> tuple[sp.Expr, sp.Rational, sp.Rational]:
        """(form, scale, constant) with difference = scale·form + constant."""
        constant, rest = difference.xreplace(self.fixed).as_coeff_Add(rational=True)
        scale, form = rest.primitive() if rest != 0 else (sp.S.One, rest)
        return (-form, -scale, constant) if form.could_extract_minus_sign() else (form, scale, constant)

    def _is_whole(self, form: sp.Expr) -> bool:
        whole = {v.symbol for v in self.variables if v.range.integer}
        return all(s in whole and c.is_Integer for s, c in form.as_coefficients_dict().items())

    def vanishes(self, plan: Plan) -> bool:
        def job(field: Field) -> bool:
            values: dict[str, Any] = {}
            for name in sorted(plan.symbols):
                values[name] = field.convert(self.fixed.get(sp.Symbol(name), sp.Symbol(name)))
            return not plan.run(field, values)

        return Field.work(job, self.variables)


def _sign(value: sp.Rational) -> int:
    return int(value.p > 0) - int(value.p < 0)
