"""The stable lambdify against sympy's plain one, on a million points."""

from functools import partial
from typing import Any

from . import Race, Work, require

LAYOUTS = {"points": "random points", "grid": "a broadcast grid", "unsorted": "a grid with unsorted axes"}


def points(layout: str) -> tuple[Any, Any]:
    import numpy as np

    random = np.random.default_rng(0)
    shapes = (10**6, 10**6) if layout == "points" else ((1000, 1), 1000)
    kL, xi = random.uniform(0, 10, shapes[0]), random.random(shapes[1])
    return (np.sort(kL, axis=0), np.sort(xi)) if layout == "grid" else (kL, xi)


def side(layout: str, stable: bool) -> Work:
    import sympy as sp

    from ordinate import formulas

    beta = formulas.get("pettersson.22")
    function = beta.lambdify() if stable else sp.lambdify(beta.symbols, beta.expr, "numpy", cse=True)
    return partial(function, *points(layout))


def check(layout: str, own: Any, other: Any) -> str:
    import numpy as np

    kL = np.broadcast_to(points(layout)[0], own.shape)
    require(np.isfinite(own).all(), "a value is not finite")
    gap = np.abs(own - other)[kL > 0.5].max()  # Below that, the plain form cancels.
    require(gap < 1e-10, f"they differ by {gap:.0e}")
    return f"within {gap:.0e} for kL > 0.5"


RACES = [
    Race(
        f"lambdify-{layout}",
        f"`pettersson.22` in float64, 10⁶ values, {title}",
        partial(side, layout, True),
        {"`sympy.lambdify`": partial(side, layout, False)},
        partial(check, layout),
        1.5,
        as_time=True,
    )
    for layout, title in LAYOUTS.items()
]
