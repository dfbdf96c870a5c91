"""Physical dimensions in force and length, the only two that statics needs."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

import sympy as sp

from .errors import OrdinateError


@dataclass(frozen=True)
class Dimension:
    force: Fraction = Fraction(0)
    length: Fraction = Fraction(0)

    def __mul__(self, other: Dimension) -> Dimension:
        return Dimension(self.force + other.force, self.length + other.length)

    def __truediv__(self, other: Dimension) -> Dimension:
        return self * other**-1

    def __pow__(self, power: int | Fraction) -> Dimension:
        return Dimension(self.force * power, self.length * power)

    def __str__(self) -> str:
        powers = (("force", self.force), ("length", self.length))
        return "·".join(name if p == 1 else f"{name}^{p}" for name, p in powers if p) or "1"


ONE = Dimension()
FORCE = Dimension(force=Fraction(1))
LENGTH = Dimension(length=Fraction(1))
MOMENT = FORCE * LENGTH
STRESS = FORCE / LENGTH**2


class DimensionError(OrdinateError):
    """Quantities of different dimension are added or equated."""


def dimension_of(expr: sp.Basic, known: Mapping[sp.Symbol, Dimension]) -> Dimension | None:
    """The dimension of an expression, or of both sides of an equation. Zero fits any: it gives None."""
    if expr.is_Symbol:
        return known[expr]
    if expr.is_Atom:
        return None if expr == 0 else ONE
    if isinstance(expr, sp.Piecewise):
        return _common(expr, [dimension_of(value, known) for value, _ in expr.args])
    parts = [dimension_of(arg, known) for arg in expr.args]
    if isinstance(expr, sp.Add | sp.Eq | sp.Abs | sp.Min | sp.Max):
        return _common(expr, parts)
    if expr.is_Mul:
        product = ONE
        for part in parts:
            product *= part or ONE
        return product
    if expr.is_Pow and expr.exp.is_Rational:
        return (parts[0] or ONE) ** Fraction(expr.exp.p, expr.exp.q)
    return _common(expr, [ONE, *parts])


def _common(expr: sp.Basic, parts: list[Dimension | None]) -> Dimension | None:
    found = list(dict.fromkeys(part for part in parts if part))
    if len(found) > 1:
        raise DimensionError(f"{expr} mixes the dimensions {' and '.join(map(str, found))}")
    return found[0] if found else None
