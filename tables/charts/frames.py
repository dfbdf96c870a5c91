"""A plane frame in panels: the model, its moment diagram and its deflected shape."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, partial

import numpy as np
from matplotlib.axes import Axes

from ...derive.mechanics.analysis import Analysis
from ...derive.mechanics.structures import ZERO, LineLoad, Member, PlaneFrame, PointLoad
from ...derive.solution import analyse
from ...formulas.numeric.rounding import Precision
from .canvas import BLUE, GREY, INK, WIDTH, Chart, Panel
from .diagrams import Diagram, marks, sampled
from .labels import Label, Room
from .lettering import certified, given
from .sketch import Sketch, stroke, xy

PANELS = USUAL = ("structure", "moment", "deflection")
_STEPS = 24


def frame_chart(frame: PlaneFrame, title: str, show: Sequence[str], precision: Precision) -> Chart:
    """The panels stand side by side if the frame is tall. The structure alone needs no solution."""
    sketch, solved = Sketch(frame, precision), cache(partial(analyse, frame))
    results = {"moment": _moments, "deflection": _deflections}
    panels = [
        partial(_structure, sketch) if name == "structure" else results[name](sketch, solved())
        for name in show
    ]
    border = 8 * sketch.unit
    shape = (sketch.height + border) / (sketch.width + border)
    # Each member needs about an inch for its labels.
    longer = float(np.clip(sketch.size / sketch.typical, 4.2 if shape > 0.6 else WIDTH, 24))
    if shape > 1.2:
        return Chart(title, panels, (max(WIDTH, len(show) * (longer / shape + 0.4)), longer + 0.8), len(show))
    return Chart(title, panels, (max(WIDTH, longer), len(show) * (longer * shape * 0.9 + 0.45) + 0.4))


def _diagram(analysis: Analysis, frame: PlaneFrame, member: Member, kind: str) -> Diagram:
    cuts = [ZERO, member.length]
    for load in frame.loads:
        if isinstance(load, PointLoad | LineLoad) and load.member == member.name:
            cuts += [load.at] if isinstance(load, PointLoad) else [load.start, load.end]
    return Diagram(analysis, kind, member.name, cuts)


def _finished(ax: Axes, sketch: Sketch, heading: str, labels: Sequence[Label]) -> Callable[[], object]:
    """To scale, with the frame in the middle, so that it stands alike in every panel."""
    points = np.array(list(sketch.nodes.values()))
    drawn, border = ax.dataLim.frozen(), 1.2 * sketch.unit
    for values, (low, high), limit in (
        (points.real, drawn.intervalx, ax.set_xlim),
        (points.imag, drawn.intervaly, ax.set_ylim),
    ):
        reach = max(values.min() - low, high - values.max(), 2.8 * sketch.unit) + border
        limit(values.min() - reach, values.max() + reach)
    ax.set_aspect("equal")
    ax.set_axis_off()
    note = ax.annotate(heading, (0.5, 0), (0, -2), xycoords="axes fraction", textcoords="offset points")
    note.set(ha="center", va="top", fontsize=8.5, fontstyle="italic")

    def place() -> None:
        if Room(ax).place(labels):
            ax.annotate(
                "Some labels have no room.", (0.5, 0), (0, -1), xycoords=note, textcoords="offset points"
            ).set(ha="center", va="top", fontsize=6, color=GREY, in_layout=False)

    return place


def _structure(sketch: Sketch, ax: Axes) -> Callable[[], object]:
    sketch.outline(ax)
    labels = [*sketch.loads(ax), *sketch.names()]
    return _finished(ax, sketch, "Structure and loads", labels)


def _moments(sketch: Sketch, analysis: Analysis) -> Panel:
    """A positive moment stretches the side to the right of the way from a member's first node."""
    members = list(sketch.frame.members.values())
    diagrams = [_diagram(analysis, sketch.frame, member, "M") for member in members]
    samples = [sampled(diagram, _STEPS) for diagram in diagrams]
    most = max(abs(moments).max() for _, moments in samples)
    scale = min(2.6 * sketch.unit, 0.3 * sketch.typical) / most if most else 0
    curves = [
        sketch.at(m, s - 1j * scale * moments) for m, (s, moments) in zip(members, samples, strict=True)
    ]
    found = [
        (member, mark) for member, diagram in zip(members, diagrams, strict=True) for mark in marks(diagram)
    ]
    labels: dict[tuple[object, ...], Label] = {}
    for member, mark in sorted(found, key=lambda pair: -abs(pair[1].y)):
        side = -1j * np.sign(mark.y)
        at = sketch.at(member, mark.x - 1j * scale * mark.y)
        text = certified(mark.value if mark.y > 0 else -mark.value, sketch.precision)
        # Where the diagram runs on through a joint, one label serves both members.
        key = (text, *np.round(xy(at / sketch.unit), 3))
        towards = sketch.way(member) * (side + (0 if key in labels else 0.6 * mark.lean))
        labels[key] = Label(text, xy(at), xy(towards), BLUE)

    def draw(ax: Axes) -> Callable[[], object]:
        sketch.outline(ax, INK, 1.2)
        for member, curve in zip(members, curves, strict=True):
            shape = np.array([sketch.nodes[member.first], *curve, sketch.nodes[member.second]])
            ax.fill(shape.real, shape.imag, color=BLUE, alpha=0.15, linewidth=0)
            stroke(ax, shape, BLUE, 0.9, label=f"_moment {member.name}")
        heading = "Bending moment, on the tension side" if most else "Bending moment: none"
        return _finished(ax, sketch, heading, list(labels.values()))

    return draw


def _deflections(sketch: Sketch, analysis: Analysis) -> Panel:
    members = list(sketch.frame.members.values())
    diagrams = [
        [_diagram(analysis, sketch.frame, member, kind) for kind in ("ux", "uy")] for member in members
    ]
    places, moves = [], []
    for pair in diagrams:
        (s, ux), (_, uy) = (sampled(diagram, _STEPS) for diagram in pair)
        places.append(s)
        moves.append(ux + 1j * uy)
    most = max(abs(move).max() for move in moves)
    factor = _round_below(min(2.4 * sketch.unit, 0.3 * sketch.typical) / most) if most else Fraction(1)
    curves = [
        sketch.at(m, s) + float(factor) * move for m, s, move in zip(members, places, moves, strict=True)
    ]
    labels = []
    for part, (kind, axis) in enumerate((("ux", 1 + 0j), ("uy", 1j))):
        sizes = np.array([abs((move / axis).real).max() for move in moves])
        # Between samples a peak is a little higher, so every member that comes close is searched.
        close = np.flatnonzero((sizes > 0) & (sizes >= 0.95 * sizes.max()))
        if peaks := [(mark, i) for i in close for mark in marks(diagrams[i][part])[:1]]:
            mark, i = max(peaks, key=lambda pair: abs(pair[0].y))
            at = complex(np.interp(mark.x, places[i], curves[i]))
            text = f"{kind} = {certified(mark.value, sketch.precision)}"
            labels.append(Label(text, xy(at), xy(axis * np.sign(mark.y)), BLUE))

    def draw(ax: Axes) -> Callable[[], object]:
        sketch.outline(ax, GREY, 0.7)
        for member, curve in zip(members, curves, strict=True):
            stroke(ax, curve, BLUE, 1.5, label=f"_deflection {member.name}", zorder=6)
        for label in labels:
            ax.plot(*label.at, "o", color=BLUE, markersize=3.5, zorder=7)
        heading = (
            f"Deflected shape, displacements × {given(factor)}" if most else "Deflected shape: no movement"
        )
        return _finished(ax, sketch, heading, labels)

    return draw


def _round_below(value: float) -> Fraction:
    """1, 2, 3 or 5 times a power of ten."""
    power = Fraction(10) ** math.floor(math.log10(value))
    return max((step * power for step in (2, 3, 5) if step * power <= value), default=power)
