"""Equilibrium and compatibility of a frame, solved together for its forces and displacements.

    | 0   Bᵀ | | u |   | joint loads            |
    | B  −F  | | s | = | imposed deformations   |

F holds the flexibilities of members and supports. That of an inextensible member or a rigid support is zero,
which makes its row an exact constraint. Forces are unknowns in their own right, so they are never found as
small differences of large displacements, as they are from a stiffness matrix.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse

from .arrays import EPSILON, Floats, FrameArrays, Indices
from .band import Band, narrow_order

_REFINEMENTS = 8
_PROBES = 3
_MARGIN = 4


def assemble(shape: tuple[int, int], terms: Iterable[tuple[ArrayLike, ...]]) -> sparse.csr_array:
    """The sum of (rows, columns, values) terms, each broadcast."""
    parts = [np.broadcast_arrays(*term) for term in terms]
    rows, columns, values = (np.concatenate([part[i].ravel() for part in parts]) for i in range(3))
    matrix = sparse.csr_array((values.astype(np.float64), (rows, columns)), shape=shape)
    matrix.eliminate_zeros()
    return matrix


class MixedSystem:
    """The factored system without the `dropped` unknowns, which are zero.

    `embedding` takes its own unknowns, which are scaled and reordered, to those of `FrameArrays`. The
    transpose takes right-hand sides the other way.
    """

    def __init__(self, frame: FrameArrays, dropped: Sequence[int]) -> None:
        products, differences = _equations(frame)
        active = np.ones(frame.size, dtype=bool)
        active[3 * np.flatnonzero(~frame.turns) + 2] = False
        active[(frame.forces[:, None] + (1, 2))[frame.hinged]] = False
        active[list(dropped)] = False
        kept = np.flatnonzero(active)
        kept = kept[narrow_order((products @ differences)[kept][:, kept])]

        self.length, self.root_stiffness = _typical(frame.length), _typical(np.sqrt(frame.EK))
        self.embedding = assemble(
            (frame.size, len(kept)), [(kept, np.arange(len(kept)), self._units(frame)[kept])]
        )
        self._products = (self.embedding.T @ products).tocsr()
        self._differences = differences @ self.embedding
        self._band = Band(self._products @ self._differences)

    def _units(self, frame: FrameArrays) -> Floats:
        """Powers of two, so that scaling is exact, which bring the entries of a typical member near 1."""
        movement = np.array([self.length, self.length, 1]) / self.root_stiffness
        nodes, members = (
            np.tile(movement, len(frame.node)),
            np.tile(1 / movement[[0, 2, 2]], len(frame.member)),
        )
        return np.concatenate([nodes, members, 1 / movement[frame.held % 3]])

    def solve(self, loads: Floats, refinements: int = 0) -> Floats:
        solution = self._band.solve(loads)
        for _ in range(refinements):
            solution += self._correction(loads, solution)
        return solution

    def responses(self, loads: sparse.csr_array, refinements: int) -> Floats:
        """A column of the solution for each row of `loads`."""
        if refinements:
            return self.solve(loads.T.toarray(order="C"), refinements)
        return self._band.solve_sparse(loads)

    def _correction(self, loads: Floats, solution: Floats) -> Floats:
        return self._band.solve(loads - self._products @ (self._differences @ solution))

    def refined(self, loads: Floats) -> tuple[Floats, Floats]:
        """The solution for one right-hand side, and columns that are samples of its likely error.

        One sample is the last correction. The others are the effects of errors as large as rounding: at
        random in each equation, and alike in all equal coefficients, since a uniform girder repeats its errors.
        """
        column = loads[:, None]
        solution, previous = self.solve(column), np.inf
        for _ in range(_REFINEMENTS):
            correction = self._correction(column, solution)
            solution += correction
            size = np.abs(correction).sum()
            if not 0 < size < previous / 4:
                break
            previous = size
        terms = self._differences @ solution
        rounding = abs(self._products) @ np.abs(terms) + np.abs(column)
        random = rounding * np.random.default_rng(0).standard_normal((len(loads), _PROBES))
        shaken = self._products.copy()
        shaken.data *= np.cos(1e6 * np.abs(np.frexp(shaken.data)[0]))
        noise = EPSILON * np.hstack([random, shaken @ terms, column])
        return solution[:, 0], _MARGIN * np.hstack([correction, self.solve(noise)])


def _typical(values: Floats) -> float:
    return float(2 ** np.round(np.log2(values).mean()))


def _equations(frame: FrameArrays) -> tuple[sparse.csr_array, sparse.csr_array]:
    """The matrix as a product. The second factor appends each member's relative movement to the unknowns.

    A residual that takes these differences first is free of the rounding of large rigid translations.
    """
    count, N = len(frame.member), frame.forces
    first, second = 3 * frame.ends.T
    moved: Indices = frame.size + 2 * np.arange(count)
    everything = np.arange(frame.size)
    differences: list[tuple[ArrayLike, ...]] = [(everything, everything, 1)]
    products: list[tuple[ArrayLike, ...]] = [
        (N, N, -frame.stretch),
        (frame.reactions, frame.reactions, -frame.give),
        (frame.reactions, frame.held, -1),
        (frame.held, frame.reactions, -1),
    ]
    for axis, (along, across) in enumerate([(frame.cos, -frame.sin), (frame.sin, frame.cos)]):
        differences += [(moved + axis, second + axis, 1), (moved + axis, first + axis, -1)]
        for force, share in ((N, along), (N + 1, across / frame.length), (N + 2, across / frame.length)):
            products += [
                (force, moved + axis, share),
                (second + axis, force, share),
                (first + axis, force, -share),
            ]
    for near, far, node in ((N + 1, N + 2, first), (N + 2, N + 1, second)):
        products += [(near, node + 2, 1), (node + 2, near, 1)]
        products += [(near, near, -1 / (3 * frame.EK)), (near, far, 1 / (6 * frame.EK))]
    extended = frame.size + 2 * count
    return assemble((frame.size, extended), products), assemble((extended, frame.size), differences)
