"""Time and memory of one float64 load case as a girder grows: python benchmarks/scaling.py [PANELS ...]

Each size runs in a process of its own. Time is processor time from the builder to the last result, and memory
is the growth of the peak resident size over that of the loaded libraries. Needs Linux or macOS.
"""

import resource
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

from ordinate import derive


def peak_megabytes() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


def solve(panels: int) -> int:
    model = derive.girder(
        [4] * panels,
        top=3,
        bottom=0,
        top_EI=3,
        bottom_EI=2,
        post_EI=1,
        top_EA=500,
        bottom_EA=900,
        post_EA=100,
    )
    return derive.factor(model.load(f"L{panels // 3}", Fy=-1), digits=1).results().digits


def measure(panels: int) -> tuple[float, float, int]:
    solve(4)
    memory, start = peak_megabytes(), time.process_time()
    digits = solve(panels)
    return time.process_time() - start, peak_megabytes() - memory, digits


def main() -> None:
    print(f"{'panels':>8} {'seconds':>8} {'ratio':>6} {'MB':>8} {'ratio':>6} {'digits':>6}")
    before = None
    for panels in [int(word) for word in sys.argv[1:]] or [1_000, 10_000, 100_000]:
        with ProcessPoolExecutor(1, get_context("spawn")) as pool:
            seconds, memory, digits = pool.submit(measure, panels).result()
        slower = f"{seconds / before[0]:.1f}" if before else ""
        larger = f"{memory / before[1]:.1f}" if before and before[1] else ""
        print(f"{panels:8,} {seconds:8.2f} {slower:>6} {memory:8.0f} {larger:>6} {digits:6}", flush=True)
        before = seconds, memory


if __name__ == "__main__":
    main()
