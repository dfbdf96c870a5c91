"""A frame's own loads: the right-hand side, and what they add to the values on a member."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from ..structures import MemberLoad, NodeLoad, PointLoad
from .arrays import Floats, FrameArrays, Indices, number, numbers

_POINTS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


def concentrated(
    frame: FrameArrays, loads: Iterable[MemberLoad], within: tuple[float, float] = (0, np.inf)
) -> tuple[Indices, Floats]:
    """Member numbers, and rows of position, Fx, Fy and M. Line loads are cut down to the stretch `within`.

    A line load becomes three forces at Gauss's points. That is exact, because the load is linear and its
    effects are at most cubic in its position.
    """
    points: list[list[float]] = []
    lines: list[list[float]] = []
    for load in loads:
        if isinstance(load, PointLoad):
            points.append([frame.member[load.member], *map(number, (load.at, load.Fx, load.Fy, load.M))])
        else:
            line = (load.start, load.end - load.start, *load.wx, *load.wy)
            lines.append([frame.member[load.member], *map(number, line)])
    member, start, span, wx0, wx1, wy0, wy1 = np.reshape(lines, (-1, 7)).T[:, :, None]
    low, high = (np.clip((edge - start) / span, 0, 1) for edge in within)
    share, weight = low + (high - low) * (1 + _POINTS) / 2, span * (high - low) * _WEIGHTS / 2
    forces = [weight * (w0 * (1 - share) + w1 * share) for w0, w1 in ((wx0, wx1), (wy0, wy1))]
    gauss = np.reshape(np.broadcast_arrays(member, start + span * share, *forces, 0.0), (5, -1))
    table = np.hstack([np.reshape(points, (-1, 5)).T, gauss])
    return table[0].astype(np.intp), table[1:]


class LoadCase:
    """Each member carries its loads as a simple beam that is held lengthwise at its second end.

    `vector` is the right-hand side. `shear` and `turn` are that beam's shears and rotations, with a column
    for each end, and `thrust` is the sum of the loads along it.
    """

    def __init__(self, frame: FrameArrays) -> None:
        self.vector = vector = np.zeros(frame.size)
        vector[frame.reactions] = -frame.settlement
        for load in frame.frame.loads:
            if isinstance(load, NodeLoad):
                at = 3 * frame.node[load.node]
                vector[at : at + 3] += numbers((load.Fx, load.Fy, load.M))

        on, (a, Fx, Fy, M) = concentrated(
            frame, (w for w in frame.frame.loads if not isinstance(w, NodeLoad))
        )
        L, cos, sin = frame.length[on], frame.cos[on], frame.sin[on]
        b, along, across = L - a, Fx * cos + Fy * sin, Fy * cos - Fx * sin

        def total(*values: Floats) -> Floats:
            return np.column_stack([np.bincount(on, value, len(frame.member)) for value in values])

        self.thrust = total(along)[:, 0]
        self.shear = total(-(across * b + M) / L, (across * a - M) / L)
        self.turn = (
            total(
                M * (3 * b**2 - L**2) - across * a * b * (L + b),
                M * (3 * a**2 - L**2) + across * a * b * (L + a),
            )
            / (6 * frame.EK * frame.length**2)[:, None]
        )

        vector[frame.forces] = -total(along * b / L)[:, 0] * frame.stretch
        vector[frame.forces[:, None] + (1, 2)] = self.turn
        first, second = 3 * frame.ends.T
        for axis, (tangent, normal) in enumerate([(frame.cos, -frame.sin), (frame.sin, frame.cos)]):
            np.add.at(vector, first + axis, -self.shear[:, 0] * normal)
            np.add.at(vector, second + axis, self.shear[:, 1] * normal + self.thrust * tangent)
