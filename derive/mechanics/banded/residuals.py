"""Residuals that carry about 25 bits more than float64, from ordinary sparse products.

The matrix and the solution are each split into a short head and a tail. Heads multiply and add without any
rounding, and all that involves a tail is small. This is known as Ozaki's splitting.
"""

from __future__ import annotations

import numpy as np
from scipy import sparse

from .arrays import Floats

_BITS = 26
"""Those of a solution's head. The rest of a float is left for the head of the matrix, and for adding up."""


def _head(values: Floats, largest: Floats, bits: int) -> Floats:
    """The values rounded to the last of so many bits of the largest one."""
    shift = np.ldexp(1.5, np.frexp(largest)[1] + 52 - bits)
    head = values + shift
    head -= shift
    return np.asarray(head)


class Residuals:
    """For the sum of a `matrix` without empty rows, and what that has `lost` to rounding."""

    def __init__(self, matrix: sparse.csr_array, lost: sparse.csr_array) -> None:
        counts = np.diff(matrix.indptr)
        largest = np.repeat(np.maximum.reduceat(np.abs(matrix.data), matrix.indptr[:-1]), counts)
        self._heads = -matrix
        self._heads.data = _head(self._heads.data, largest, 52 - _BITS - int(counts.max()).bit_length())
        self._tails = -matrix - self._heads - lost

    def of(self, loads: sparse.coo_array, solution: Floats) -> Floats:
        """What each column of the solution leaves of its row of `loads`."""
        head = _head(solution, np.abs(solution).max(axis=0), _BITS)
        residual: Floats = self._heads @ head
        np.add.at(residual, (loads.col, loads.row), loads.data)
        residual += self._heads @ np.subtract(solution, head, out=head)
        residual += self._tails @ solution
        return residual

    def rounded_terms(self, solution: Floats) -> Floats:
        """The size of what is still rounded in each equation."""
        tail = solution - _head(solution, np.abs(solution).max(axis=0), _BITS)
        return np.asarray(abs(self._heads) @ np.abs(tail) + abs(self._tails) @ np.abs(solution))
