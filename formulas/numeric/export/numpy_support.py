"""What the code for arrays calls. An exported module gets a copy of each function that it needs.

A value is a scalar, or an array with as many axes as the result. It keeps the length 1 along each axis on which
it does not depend, so that on a grid whatever depends on one symbol is computed once for each value of it.
"""

from typing import Any

import numpy as np


def _in_chunks(function: Any, *values: Any, size: int = 65536) -> Any:
    """The function of broadcast arrays, computed in pieces that stay in the processor's cache."""
    result = np.empty(np.broadcast_shapes(*(x.shape for x in values)))
    whole = [x.reshape((1,) * (result.ndim - x.ndim) + x.shape) if x.size != 1 else x.flat[0] for x in values]
    pending = [(result, whole)] if result.size else []
    while pending:
        target, parts = pending.pop()
        if target.size <= size:
            target[...] = function(*parts)
            continue
        axis = target.shape.index(max(target.shape))
        middle = target.shape[axis] // 2
        for half in (slice(middle, None), slice(middle)):
            at = (slice(None),) * axis + (half,)
            pending.append((target[at], [x[at] if x.ndim and x.shape[axis] > 1 else x for x in parts]))
    return result


def _either(test: Any, yes: Any, no: Any) -> Any:
    """Compute each of two cases, given as (function, *arguments), at its own points alone."""
    count = np.count_nonzero(test)
    if count in (0, np.size(test)):
        function, *values = yes if count else no
        return function(*values)
    result = np.empty(np.broadcast(test, *{np.shape(x): x for x in yes[1:] + no[1:]}.values()).shape)
    if test.size in test.shape:  # The test varies along one axis, and the others stay as they are.
        axis = test.shape.index(test.size)
        for (function, *values), chosen in ((yes, test), (no, ~test)):
            at = chosen.ravel().nonzero()[0]
            parts = [x.take(at, axis) if np.ndim(x) and x.shape[axis] > 1 else x for x in values]
            result[(slice(None),) * axis + (at,)] = function(*parts)
        return result
    test = np.broadcast_to(test, result.shape).ravel()
    for (function, *values), chosen in ((yes, test), (no, ~test)):
        at = chosen.nonzero()[0]
        parts = [np.broadcast_to(x, result.shape).take(at) if np.ndim(x) else x for x in values]
        result.ravel()[at] = function(*parts)
    return result


def _horner(y: Any, *coefficients: float) -> Any:
    """A polynomial of at least two coefficients, the highest power first, without temporary arrays."""
    total = y * coefficients[0]
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= y
    total += coefficients[-1]
    return total
