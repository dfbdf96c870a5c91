"""Small linear systems with symbolic coefficients, as derivations set them up."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import sympy as sp

from .field import Field


def solve_linear(equations: Iterable[sp.Basic], unknowns: Sequence[sp.Symbol]) -> dict[sp.Symbol, sp.Expr]:
    """The one solution, factored. Functions, roots and symbolic powers are carried along as they stand."""
    names: dict[sp.Expr, sp.Symbol] = {}

    def hidden(expr: sp.Expr) -> sp.Expr:
        if expr.is_Rational or expr.is_Symbol:
            return expr
        if expr.is_Add or expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer):
            return expr.func(*map(hidden, expr.args))
        if expr.has(*unknowns):
            raise ValueError(f"{expr} is not linear in the unknowns")
        return names.setdefault(expr, sp.Symbol(f"#{len(names)}"))

    residuals = [hidden(e.lhs - e.rhs if isinstance(e, sp.Eq) else sp.S.One * e) for e in equations]

    def job(field: Field) -> list[sp.Expr]:
        ring = field.ring
        indices = [ring.used(field.symbol(unknown.name).num)[0].index for unknown in unknowns]
        rows = []
        for residual in residuals:
            value = field.convert(residual)
            slopes = [value.num.derivative(index) for index in indices]
            if any(poly.degrees()[index] > 0 for poly in (*slopes, value.den) for index in indices):
                raise ValueError(f"{residual} is not linear in the unknowns")
            rows.append([ring.element(p) for p in (*slopes, -value.num.subs(dict.fromkeys(indices, 0)))])
        for column, unknown in enumerate(unknowns):
            usable = [i for i in range(column, len(rows)) if rows[i][column]]
            if not usable:
                raise ValueError(f"the equations do not determine {unknown}")
            best = min(usable, key=lambda i: len(rows[i][column].num) + len(rows[i][column].den))
            rows[column], rows[best] = rows[best], rows[column]
            pivot = rows[column] = [entry / rows[column][column] for entry in rows[column]]
            for i, row in enumerate(rows):
                if i != column and row[column]:
                    rows[i] = [a - row[column] * b for a, b in zip(row, pivot, strict=True)]
        if any(row[-1] for row in rows[len(unknowns) :]):
            raise ValueError("the equations contradict each other")
        return [row[-1].factored() for row in rows[: len(unknowns)]]

    shown = {name: expr for expr, name in names.items()}
    return {unknown: value.xreplace(shown) for unknown, value in zip(unknowns, Field.work(job), strict=True)}
