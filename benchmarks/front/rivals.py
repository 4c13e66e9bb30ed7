"""Beside what else a user can run: Bensolve, and the paper's listing of the tree's leaves."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median
from typing import Any

from tests.instances import Instance, coloured_lattice

from . import solvers
from .measure import Run, measure
from .report import check, duration, header, row, title

PLOT = Path(__file__).resolve().parents[2] / "docs" / "images" / "performance.png"
CAP, SEEDS = 2, 3
FAMILIES: dict[str, list[tuple[int, ...]]] = {
    "Chains": [(size,) for size in (8, 16, 32, 64, 256, 1000, 10_000)],
    "Square grids": [(side, side) for side in (3, 4, 5, 6, 8, 10, 12, 16, 20, 22)],
}
COUNT, LEAVES = "paretowidget: count", "the paper's tree: leaves"
VERTICES, DUAL, PRIMAL = "paretowidget: vertices", "Bensolve, dual", "Bensolve, primal"
STYLES = {COUNT: "C0o-", LEAVES: "C0^--", VERTICES: "C1o-", DUAL: "C1s--", PRIMAL: "C1x:"}

Method = Callable[[Callable[[], Instance]], Run]
Curves = dict[str, list[tuple[int, float]]]


def _methods() -> dict[str, Method]:
    ours: dict[str, Callable[[Instance], Any]]
    ours = {COUNT: solvers.count, LEAVES: solvers.leaves, VERTICES: solvers.vertices}
    methods: dict[str, Method] = {n: partial(measure, work, cap=CAP) for n, work in ours.items()}
    if solvers.has_bensolve():
        methods[DUAL] = partial(solvers.bensolve, algorithm="dual", cap=CAP)
        methods[PRIMAL] = partial(solvers.bensolve, algorithm="primal", cap=CAP)
    else:
        print("Bensolve is not measured: benpy is missing. See benchmarks/requirements.txt.\n")
    return methods


def _check(found: dict[str, Any], name: str) -> None:
    if COUNT in found and LEAVES in found:
        check(found[COUNT] == found[LEAVES], f"the count of {name}")
    if VERTICES in found and DUAL in found:  # the dual adds some dominated points
        check(found[VERTICES] <= found[DUAL], f"the vertices of {name}")
    if VERTICES in found and PRIMAL in found:
        check(found[VERTICES] == found[PRIMAL], f"the vertices of {name}")


def _race(methods: dict[str, Method], sizes: list[tuple[int, ...]]) -> Curves:
    """Each method's median over the seeds, at each size until that reaches the cap."""
    curves: Curves = {name: [] for name in methods}
    running = dict(methods)
    for levels in sizes:
        times: dict[str, list[float]] = {name: [] for name in running}
        for seed in range(SEEDS):  # in turns, so that all meet the same load
            build = partial(coloured_lattice, levels, seed)
            runs = {name: method(build) for name, method in running.items()}
            _check({n: run.result for n, run in runs.items() if run.result}, title(levels))
            for name, run in runs.items():
                times[name].append(run.seconds)
                if 2 * times[name].count(CAP) > SEEDS:
                    del running[name]
        cells = dict.fromkeys(times, f"over {CAP} s")
        for name in running:
            curves[name].append((build()[0], median(times[name])))
            cells[name] = duration(median(times[name]))
        row(title(levels), *(cells.get(name, "") for name in methods))
    return curves


def compare() -> None:
    from matplotlib.figure import Figure

    methods = _methods()
    header("Problem", *methods)
    panels = {family: _race(methods, sizes) for family, sizes in FAMILIES.items()}
    figure = Figure(figsize=(9, 4), layout="constrained")
    for place, (family, curves) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(1, len(panels), place)
        for name, curve in curves.items():
            sizes, times = [size for size, _ in curve], [seconds for _, seconds in curve]
            axes.plot(sizes, times, STYLES[name], label=name, markersize=4)
        axes.set(title=family, xlabel="objectives", ylabel="CPU seconds")
        axes.set(xscale="log", yscale="log", ylim=(5e-5, 1.5 * CAP))
        axes.grid(alpha=0.3)
    figure.legend(handles=axes.get_lines(), loc="outside lower center", ncols=5, fontsize=8)
    figure.savefig(PLOT, dpi=100)
    print("\nThe plot of this table is in docs/images/performance.png.")
