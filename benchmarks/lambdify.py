"""Stable against plain lambdify of Pettersson's (22) on a million points: python benchmarks/lambdify.py

Times are the processor's, the least of fifteen runs.
"""

import time
import timeit
from collections.abc import Callable
from typing import Any

import numpy as np
import sympy as sp

from ordinate import formulas


def seconds(function: Callable[..., Any], arguments: Any, number: int = 1) -> float:
    times = timeit.repeat(lambda: function(*arguments), timer=time.process_time, number=number, repeat=15)
    return min(times) / number


def main() -> None:
    beta = formulas.get("pettersson.22")
    stable, plain = beta.lambdify(), sp.lambdify(beta.symbols, beta.expr, cse=True)
    random, count, axis = np.random.default_rng(0), 10**6, np.linspace(0, 1, 1000)
    cases = {
        "random, kL up to 10": (random.uniform(0, 10, count), random.random(count)),
        "random, kL from 0.001 to 300": (10 ** random.uniform(-3, 2.5, count), random.random(count)),
        "random kL, one xi": (random.uniform(0, 10, count), 0.3),
        "broadcast grid, kL up to 10": (10 * axis[:, None], axis),
        "broadcast grid, kL up to 50": (50 * axis[:, None], axis),
        "broadcast grid, unsorted axes": (random.uniform(0, 10, (1000, 1)), random.random(1000)),
        "meshgrid, kL up to 10": np.meshgrid(10 * axis, axis),
    }
    print(f"{'points':32} {'plain ms':>9} {'stable ms':>10} {'ratio':>6}")
    for title, arguments in cases.items():
        with np.errstate(all="ignore"):
            peer = seconds(plain, arguments)
        own = seconds(stable, arguments)
        print(f"{title:32} {peer * 1e3:9.1f} {own * 1e3:10.1f} {own / peer:6.2f}", flush=True)
    peer, own = (seconds(function, (2.0, 0.3), 2000) for function in (plain, stable))
    print(f"one point: plain {peer * 1e6:.1f} µs, stable {own * 1e6:.1f} µs")


if __name__ == "__main__":
    main()
