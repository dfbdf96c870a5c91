"""The Python face of the charts. matplotlib loads only when one is drawn."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..formulas.errors import OrdinateError
from ..formulas.record import Formula

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from ..derive.influence.line import Line
    from ..derive.mechanics.models import Model


def plot(
    thing: Formula | str | Iterable[Formula | str] | Model | os.PathLike[str] | Line | None = None,
    values: Mapping[str, object] | None = None,
    /,
    *,
    ax: Axes | Iterable[Axes] | None = None,
    across: str | None = None,
    log: bool = False,
    log_x: bool = False,
    influence: str | None = None,
    along: str | Sequence[str] | None = None,
    indirect: bool = False,
    show: str | Sequence[str] | None = None,
    method: str | Sequence[str] | None = None,
    cycles: int | None = None,
    figure: str | None = None,
    digits: int | None = None,
    decimals: int | None = None,
    **named: object,
) -> Any:
    """Draw a chart, and give its matplotlib Axes: a list of them if it has several panels.

    Formulas give curves over axes as in `tabulate`. A model, or its file, gives the panels named in `show`,
    the `influence` line of a quantity, or the convergence of each `method`. `figure` names a paper's figure,
    such as "pettersson.10". Values of symbols go by keyword or in a mapping.

    Without `ax` (one Axes a panel) the chart gets a figure of its own, `ax.figure`, unknown to pyplot.
    """
    import numpy as np
    from matplotlib.axes import Axes

    from .charts.choice import Options, chart

    if values is not None and not isinstance(values, Mapping):
        raise OrdinateError("give values by keyword or in a mapping, and several formulas in one list")
    if twice := named.keys() & (values or {}).keys():
        raise OrdinateError(f"{min(twice)} is given twice")
    axes: list[Any] = [] if ax is None else list(np.ravel(np.array(ax, dtype=object)))
    if not all(isinstance(one, Axes) for one in axes):
        raise OrdinateError("ax must be a matplotlib Axes, or a list with one for each panel")
    options = Options(
        across,
        bool(log),
        bool(log_x),
        influence,
        along,
        bool(indirect),
        show,
        method,
        cycles,
        figure,
        digits,
        decimals,
    )
    chosen = chart(thing, {**(values or {}), **named}, options)
    if ax is None:
        axes = chosen.figure().axes
    else:
        chosen.draw(axes)
    return axes[0] if len(axes) == 1 else axes
