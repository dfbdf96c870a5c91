"""Certified tables against mpmath with guard digits."""

from decimal import Decimal
from functools import partial

from . import Race, Work, require

GUARD = 20


def ours(size: int, digits: int) -> Work:
    import numpy  # noqa: F401  The first table would import it, and imports are not timed.

    from ordinate import formulas, tables

    beta = formulas.get("pettersson.22")
    beta.expr  # noqa: B018  The peer too has the expression ready.
    axes = {"kL": f"0.1:{size}/10:0.1", "xi": f"0:1:1/{size - 1}"}
    return lambda: [row[-1] for row in tables.tabulate(beta, axes, digits=digits)]


def peer(size: int, digits: int) -> Work:
    import gmpy2  # noqa: F401  Without it mpmath would quietly be slower.
    import mpmath
    import sympy as sp

    from ordinate import formulas

    beta = formulas.get("pettersson.22")
    function = sp.lambdify(beta.symbols, beta.expr, "mpmath", cse=True)
    mpmath.mp.dps = digits + GUARD

    def work() -> list[str]:
        lengths = [mpmath.mpf(i + 1) / 10 for i in range(size)]
        places = [mpmath.mpf(i) / (size - 1) for i in range(size)]
        return [mpmath.nstr(function(kL, xi), digits) for kL in lengths for xi in places]

    return work


def check(own: list[str], other: list[str] | None) -> str:
    if other is None:
        return "not compared"
    differing = sum(Decimal(a) != Decimal(b) for a, b in zip(own, other, strict=True))
    require(not differing, f"{differing} cells differ")
    return "every digit agrees"


RACES = [
    Race(
        f"table-{digits}",
        f"`pettersson.22`, {size} × {size}, {digits:,} digits, as text",
        partial(ours, size, digits),
        {"mpmath": partial(peer, size, digits)},
        check,
        target,
    )
    for size, digits, target in ((100, 50, 10), (30, 1000, 5))
]
