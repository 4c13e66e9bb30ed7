"""The 4×4 screen against a loop over the baseline solver, in CPU time on one core.

Run as `python benchmarks/screens.py [--baseline DIRECTORY] [--whole-5x5]`.
"""

import argparse
import runpy
import time
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path

from paretowidget.data import screen_5x5
from paretowidget.model.order import indexed_edges, members
from paretowidget.model.problem import Problem, grid
from paretowidget.solver.screens.screening import screen

Table = dict[tuple[int, int], int]
BASELINE = Path(__file__).resolve().parents[2] / "shared" / "baseline"
TARGET = 8


def timed(work: Callable[[], Table]) -> tuple[Table, float]:
    start = time.process_time()
    return work(), time.process_time() - start


def square(side: int, sample: int | None = None) -> Table:
    return screen(grid(side, side), sample=sample, progress=False).table


def baseline_loop(problem: Problem, directory: Path) -> Table:
    summary = runpy.run_path(str(directory / "baseline.py"))["summary"]
    size, edges = len(problem.variables), indexed_edges(problem)
    return Counter(summary(size, edges, list(members(mask))) for mask in range(1 << size))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--baseline", type=Path, default=BASELINE, help="holds baseline.py")
    parser.add_argument("--whole-5x5", action="store_true", help="check the shipped table too")
    options = parser.parse_args()
    table, ours = timed(partial(square, 4))
    print(f"4×4, screen: {ours:.3f} s")
    if (options.baseline / "baseline.py").exists():
        expected, theirs = timed(lambda: baseline_loop(grid(4, 4), options.baseline))
        if table != expected:
            raise SystemExit("The screen and the baseline give different tables.")
        print(f"4×4, baseline loop: {theirs:.1f} s; ratio {theirs / ours:.0f}× (target {TARGET}×)")
    else:
        print(f"4×4, baseline loop: not measured, as {options.baseline} holds no baseline.py")
    for side in (6, 8):
        _, seconds = timed(partial(square, side, 1000))
        print(f"{side}×{side}, sample of 1,000: {seconds:.2f} s")
    if options.whole_5x5:
        table, seconds = timed(partial(square, 5))
        if table != screen_5x5().table:
            raise SystemExit("The shipped 5×5 table differs from this run's.")
        print(f"5×5, screen: {seconds:.0f} s")


if __name__ == "__main__":
    main()
