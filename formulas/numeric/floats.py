"""A formula as a function of floats."""

from __future__ import annotations

import inspect
import math
from fractions import Fraction
from typing import Any

from ..errors import OrdinateError, RangeError, quoted
from ..record import Formula
from .rounding import Precision

_BACKENDS = ("numpy", "math")


def lambdify(formula: Formula, backend: str, outside: str) -> FloatFunction:
    formula._require_function()
    if backend not in _BACKENDS:
        raise OrdinateError(f"the back end must be {' or '.join(_BACKENDS)}, not {quoted(backend)}")
    if outside not in ("raise", "nan"):
        raise OrdinateError(f"outside must be 'raise' or 'nan', not {quoted(outside)}")
    return FloatFunction(formula, backend, outside)


class FloatFunction:
    """Each result is the certified value at the given floats, rounded to a float."""

    def __init__(self, formula: Formula, backend: str, outside: str) -> None:
        self._formula, self._backend, self._outside = formula, backend, outside
        kind = inspect.Parameter.POSITIONAL_OR_KEYWORD
        self.__signature__ = inspect.Signature(
            [inspect.Parameter(v.code_name, kind) for v in formula.variables]
        )
        self.__doc__ = f"{formula.id}: {formula.title}"

    def __call__(self, *args: Any, **named: Any) -> Any:
        names = [variable.name for variable in self._formula.variables]
        if len(args) > len(names) or named.keys() & names[: len(args)]:
            raise OrdinateError(f"{self._formula.id} takes {', '.join(names) or 'no symbol'}, once each")
        values = self._formula._bind(dict(zip(names, args, strict=False)) | named).values()
        if self._backend == "math":
            return self._one(*values)
        import numpy as np

        with np.errstate(all="ignore"):
            return np.vectorize(self._one, otypes=[float])(*values)[()]

    def _one(self, *values: Any) -> float:
        formula = self._formula
        try:
            if not all(map(math.isfinite, values)):
                raise RangeError(f"{formula.id} needs finite numbers")
            point = {v.name: Fraction(float(x)) for v, x in zip(formula.variables, values, strict=True)}
            return float(formula._rounded(point, Precision(20)))
        except RangeError:
            if self._outside == "nan":
                return math.nan
            raise
