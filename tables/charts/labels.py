"""Finding room for labels: within the axes, never on another label, and off the lines where possible."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.text import Annotation
from numpy.typing import NDArray

from .canvas import INK
from .lettering import AS_MATHS, AS_TEXT

Floats: TypeAlias = NDArray[np.float64]
Point: TypeAlias = tuple[float, float]

_TURNS = np.radians([0, 35, -35, 70, -70, 110, -110, 145, -145, 180])
_GAPS = (2.0, 6.0, 11.0)  # points between a label and what it names
_PAD = 1.0  # points kept free round a label
_PLACES = 60  # tried along a curve


@dataclass(frozen=True)
class Label:
    """Text for the point `at`, best placed in the direction `towards`. A `centred` one may cover its point."""

    text: str
    at: Point
    towards: Point = (0, 1)
    colour: str = INK
    centred: bool = False


class Room:
    """What is taken on some axes, in pixels. Make it once the axes have their final size and limits."""

    def __init__(self, ax: Axes) -> None:
        self.ax, self.point = ax, ax.figure.dpi / 72
        self.boxes: list[Floats] = []
        self.traces = {line: self._trace(line) for line in ax.lines}
        self.ink = np.concatenate([np.empty((0, 2)), *self.traces.values()])

    def place(self, labels: Iterable[Label]) -> int:
        """Place labels in the order of their importance, and count those for which there is no room."""
        return sum(not self._place(label) for label in labels)

    def name_curves(self, lines: Sequence[Line2D], names: Sequence[str]) -> bool:
        """Write on each curve, or right beside it, where no other comes near. Names all of them or none."""
        notes, before = [], len(self.boxes)
        for line, name in zip(lines, names, strict=True):
            note, half = self._note(name, (0, 0), line.get_color(), AS_MATHS)
            notes.append(note)
            others = np.concatenate([np.empty((0, 2)), *(self.traces[o] for o in lines if o is not line)])
            spot = self._on_curve(line, others, half)
            if spot is None:
                for note in notes:
                    note.remove()
                del self.boxes[before:]
                return False
            note.xy = tuple(self.ax.transData.inverted().transform(spot[0]))
            note.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.6})
            self._settle(note, *spot, half)
        return True

    def _place(self, label: Label) -> bool:
        note, half = self._note(label.text, label.at, label.colour, AS_TEXT)
        anchor = self.ax.transData.transform(label.at)
        near = self.ink[_within(self.ink, anchor, 2 * half + (_GAPS[-1] + 2) * self.point)]
        costs = [
            (cost + min(int(_within(near, anchor + offset, half).sum()), 12) * 2, tuple(offset))
            for cost, offset in self._offsets(label, half)
            if self._is_free(anchor + offset, half)
        ]
        if not costs:
            note.remove()
            return False
        offset = np.array(min(costs)[1])
        if _within(near, anchor + offset, half).any():
            note.set_bbox({"facecolor": "white", "edgecolor": "none", "pad": 0.3, "alpha": 0.8})
        self._settle(note, anchor, offset, half)
        return True

    def _offsets(self, label: Label, half: Floats) -> Iterator[tuple[float, Floats]]:
        """Where the label's centre may be, and how much worse each place is than the best."""
        if label.centred:
            yield -1, np.zeros(2)
        for turn in _TURNS:
            angle = np.arctan2(label.towards[1], label.towards[0]) + turn
            way = np.array([np.cos(angle), np.sin(angle)])
            reach = np.min(half / np.maximum(abs(way), 1e-9))
            for gap in _GAPS:
                yield 2 * abs(turn) + gap / 3, way * (reach + gap * self.point)

    def _on_curve(self, line: Line2D, others: Floats, half: Floats) -> tuple[Floats, Floats] | None:
        own = self.traces[line]
        if not len(own):
            return None
        spots = own[np.linspace(0, len(own) - 1, _PLACES).astype(int)]
        sides = (1, -1) if line.get_marker() not in ("None", "", None) else (0, 1, -1)
        offsets = [np.array([0, side * (half[1] + 2 * self.point * (len(sides) == 2))]) for side in sides]
        offsets += [offset + np.array([way * half[0], 0]) for offset in offsets[-2:] for way in (1, -1)]
        for offset in offsets:
            found = []
            for place, spot in enumerate(spots):
                if self._is_free(spot + offset, half):
                    clear = np.min(np.max(abs(others - spot - offset) - half, axis=1), initial=np.inf)
                    apart = np.min(np.hypot(*(others - spot).T), initial=np.inf)
                    if clear > offset.any() * 2 * self.point and apart > 1.5 * self.point:
                        edge = min(*(spot + offset - half - self.ax.bbox.min), 12 * self.point) / 3
                        found.append(
                            (
                                (min(clear, 8 * self.point) + edge) / self.point
                                - abs(place / _PLACES - 0.55),
                                place,
                            )
                        )
            if found:
                return spots[max(found)[1]], offset
        return None

    def _note(self, text: str, at: Point, colour: Any, kind: dict[str, Any]) -> tuple[Annotation, Floats]:
        """A label, and half its size with the space round it."""
        note = self.ax.annotate(
            text, at, (0, 0), textcoords="offset points", ha="center", va="center", annotation_clip=False
        )
        note.set(color=colour, fontsize=7.5, in_layout=False, zorder=10, **kind)
        return note, np.array(note.get_window_extent().size) / 2 + _PAD * self.point

    def _settle(self, note: Annotation, anchor: Floats, offset: Floats, half: Floats) -> None:
        note.set_position((offset[0] / self.point, offset[1] / self.point))
        self.boxes.append(np.concatenate([anchor + offset, half]))

    def _is_free(self, centre: Floats, half: Floats) -> bool:
        frame, boxes = self.ax.bbox, np.reshape(self.boxes, (-1, 4))
        if (centre - half < frame.min).any() or (centre + half > frame.max).any():
            return False
        return not _within(boxes[:, :2], centre, boxes[:, 2:] + half).any()

    def _trace(self, line: Line2D) -> Floats:
        """Points along a line, about a point apart."""
        corners = line.get_transform().transform(np.asarray(line.get_xydata(), dtype=float))
        corners[~np.isfinite(corners).all(axis=1)] = np.nan
        parts = [np.empty((0, 2))]
        for run in np.split(corners, np.flatnonzero(np.isnan(corners[:, 0]))):
            run = run[~np.isnan(run[:, 0])]
            if len(run) < 2 or line.get_linestyle() == "None":
                parts.append(run)
                continue
            along = np.concatenate([[0], np.cumsum(np.hypot(*np.diff(run, axis=0).T))])
            steps = np.linspace(0, along[-1], int(min(along[-1] / self.point, 5000)) + 2)
            parts.append(np.column_stack([np.interp(steps, along, column) for column in run.T]))
        return np.concatenate(parts)


def legend(ax: Axes, lines: Sequence[Line2D], names: Sequence[str], *, below: bool = False) -> None:
    """Outside the axes, so that it hides nothing. The names may hold mathematics."""
    where: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1.01, 1), "ncols": -(-len(lines) // 20)}
    if below:
        where = {"loc": "upper left", "bbox_to_anchor": (0, -0.16)}
    box = ax.legend(
        lines, [f" {name}" for name in names], fontsize=7.5, frameon=False, borderaxespad=0, **where
    )
    for text in box.get_texts():
        text.set(**AS_MATHS)


def _within(points: Floats, centre: Floats, half: Floats) -> NDArray[np.bool_]:
    return np.asarray((abs(points - centre) < half).all(axis=1))
