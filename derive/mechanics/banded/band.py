"""Banded LU with partial pivoting, for one right-hand side or for thousands."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse
from scipy.linalg import lapack
from scipy.sparse.csgraph import reverse_cuthill_mckee

from ....formulas import limits
from ....formulas.errors import LimitError
from .arrays import Floats, Indices

COLUMNS = 96
"""Right-hand sides to solve at a time: the rows being swept then stay in the cache."""

_ROWS = 16
_WIDEST_SWEEP = 64
_FEWEST_SWEPT = 32


def narrow_order(matrix: sparse.csr_array) -> Indices:
    """An order of the unknowns of a symmetric matrix that keeps its entries near the diagonal."""
    return np.asarray(reverse_cuthill_mckee(matrix, symmetric_mode=True), dtype=np.intp)


class Band:
    """The factors of a matrix with a symmetric pattern. If it is singular in float64, solutions are not finite."""

    def __init__(self, matrix: sparse.csr_array) -> None:
        entries = matrix.tocoo()
        self.size: int = matrix.shape[0]
        self.width = width = int(np.abs(entries.row - entries.col).max())
        if (3 * width + 1) * self.size > limits.BAND_ENTRIES:
            raise LimitError(
                f"the frame's band matrix would pass the limit of {limits.BAND_ENTRIES:,} entries: "
                "use fewer members, or fewer at one joint"
            )
        band = np.zeros((3 * width + 1, self.size), order="F")
        band[2 * width + entries.row - entries.col, entries.col] = entries.data
        self._factors, self._pivots, _ = lapack.dgbtrf(band, width, width, overwrite_ab=True)

    def solve(self, columns: Floats) -> Floats:
        if not self._swept(columns.shape[1]):
            return np.asarray(lapack.dgbtrs(self._factors, self.width, self.width, columns, self._pivots)[0])
        work = self._work(columns.shape[1])
        work[: self.size] = columns
        return self._sweep(work, int(np.argmax(columns.any(axis=1))))

    def solve_sparse(self, loads: sparse.csr_array) -> Floats:
        """A column of the solution for each row of `loads`."""
        if not self._swept(loads.shape[0]):
            return self.solve(loads.T.toarray())
        work, entries = self._work(loads.shape[0]), loads.tocoo()
        np.add.at(work, (entries.col, entries.row), entries.data)
        return self._sweep(work, int(entries.col.min(initial=self.size)))

    def _swept(self, count: int) -> bool:
        return count >= _FEWEST_SWEPT and self.width <= _WIDEST_SWEEP

    def _work(self, count: int) -> Floats:
        return np.zeros((-(-self.size // _ROWS) * _ROWS + 2 * self.width, count))

    def _sweep(self, work: Floats, loaded: int) -> Floats:
        """Solve in place. The rows before `loaded` are zero."""
        forward, backward = self._sweeps
        for k in range(max(loaded - self.width, 0) // _ROWS, len(forward)):
            window = work[k * _ROWS : (k + 1) * _ROWS + self.width]
            window[:] = forward[k].dot(window)
        for k in reversed(range(len(backward))):
            window = work[k * _ROWS : (k + 1) * _ROWS + 2 * self.width]
            window[:_ROWS] = backward[k].dot(window)
        return work[: self.size]

    @cached_property
    def _sweeps(self) -> tuple[Floats, Floats]:
        """Forward and back substitution, each multiplied out into one dense matrix for every block of rows.

        LAPACK's band solver takes a row or a column at a time; matrix products are several times faster.
        """
        width, count = self.width, -(-self.size // _ROWS)
        diagonal, blocks = 2 * width, np.arange(count)
        factors = np.zeros((count * _ROWS + diagonal, 3 * width + 1))
        factors[: self.size] = self._factors.T
        factors[self.size :, diagonal] = 1
        pivots = np.concatenate([self._pivots, np.arange(self.size, count * _ROWS)])
        starts = blocks * _ROWS

        forward = np.tile(np.eye(_ROWS + width), (count, 1, 1))
        for i in range(_ROWS):
            swap = pivots[starts + i] - starts
            row = forward[blocks, swap]
            forward[blocks, swap] = forward[:, i]
            forward[:, i] = row
            forward[:, i + 1 : i + 1 + width] -= factors[starts + i, diagonal + 1 :, None] * row[:, None]

        backward = np.tile(np.eye(_ROWS, _ROWS + diagonal), (count, 1, 1))
        right = np.arange(1, diagonal + 1)
        for i in reversed(range(_ROWS)):
            row = np.zeros((count, _ROWS + diagonal))
            row[:, i + right] = factors[starts[:, None] + i + right, diagonal - right]
            backward[:, i, _ROWS:] -= row[:, _ROWS:]
            backward[:, i] -= (row[:, None, i + 1 : _ROWS] @ backward[:, i + 1 :])[:, 0]
            backward[:, i] /= factors[starts + i, diagonal, None]
        return forward, backward
