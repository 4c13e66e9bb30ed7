"""One function for each table of docs/performance.md."""

import itertools
import time
from collections.abc import Callable, Iterable
from functools import partial
from statistics import geometric_mean
from typing import Any

from paretowidget._support.errors import ParetoError
from paretowidget._support.text import amount
from tests import instances
from tests.instances import Instance, coloured_lattice

from . import solvers
from .measure import Run, measure, peak_megabytes
from .report import Report, duration, memory
from .solvers import Counter, front_of

Family = list[Callable[[], Instance]]
COUNTED = {(12, 12): 5, (14, 14): 3, (16, 16): 3, (5, 5, 5): 2}  # seeds, as in tests/cases
BENSOLVE_CAP = 20
SLICE = 0.015


def _title(levels: tuple[int, ...]) -> str:
    return "×".join(map(str, levels)) if len(levels) > 1 else f"chain of {levels[0]:,}"


def _seeded(levels: tuple[int, ...], seeds: int) -> Family:
    return [partial(coloured_lattice, levels, seed) for seed in range(seeds)]


def _mean(runs: Iterable[Run]) -> float:
    return geometric_mean(run.seconds for run in runs)


def _peak(runs: Iterable[Run]) -> float:
    return max(run.megabytes for run in runs)


def _race(report: Report, baseline: Counter | None, name: str, family: Family, gain: int) -> None:
    ours, theirs = [], []
    for build in family:  # in turns, so that both meet the same load
        ours.append(measure(solvers.count, build))
        if baseline:
            theirs.append(measure(baseline, build))
            report.agree(name, ours[-1].result, theirs[-1].result)
    cells = [name, duration(_mean(ours)), memory(_peak(ours))]
    if not baseline:
        report.row(*cells, "", "", "", report.absent(solvers.NO_BASELINE))
        return
    ratio = _mean(theirs) / _mean(ours)
    verdict = report.target(name, f"{gain}×, 1 GB", ratio >= gain and _peak(ours) < 1000)
    report.row(*cells, duration(_mean(theirs)), memory(_peak(theirs)), f"{ratio:,.1f}×", verdict)


def _shuffled(build: Callable[[], Instance]) -> Instance:
    return instances.shuffled(build(), 0)


def _series_parallel(seed: int) -> Instance:
    return *instances.series_parallel(2000, seed), instances.colouring(2000, seed)


def counting(report: Report, baseline: Counter | None) -> None:
    report.header("Problem", "Time", "Memory", "Baseline", "Its memory", "Faster by", "Target")
    for levels, seeds in COUNTED.items():
        family = _seeded(levels, seeds)
        _race(report, baseline, _title(levels), family, 3)
        relabelled: Family = [partial(_shuffled, build) for build in family]
        _race(report, baseline, f"{_title(levels)}, shuffled", relabelled, 3)
    orders: Family = [partial(_series_parallel, seed) for seed in range(3)]
    _race(report, baseline, "`series_parallel(2000)`", orders, 1)
    _race(report, baseline, "`fan(200)`", [partial(instances.fan, 200)], 10)


def _count_within_budget(instance: Instance) -> tuple[int, int] | None:
    try:
        return solvers.count(instance)
    except ParetoError:
        return None


def largest(report: Report, _: Counter | None) -> None:
    """Square grids, until no seed is counted in a minute."""
    report.header("Grid", "Seed 0", "Seed 1", "Seed 2", "Memory", "Most faces")
    for side in itertools.count(20, 2):
        runs = [measure(_count_within_budget, build, cap=60) for build in _seeded((side, side), 3)]
        times = [
            duration(run.seconds) if run.result else "over 1 GB" if run.megabytes else "over 60 s"
            for run in runs
        ]
        counts = [run.result[0] for run in runs if run.result]
        rest = [memory(_peak(runs)), amount(max(counts))] if counts else ["", ""]
        report.row(_title((side, side)), *times, *rest)
        if not counts:
            return


def vertices(report: Report, _: Counter | None) -> None:
    report.header(
        "Problem", "Time", "Memory", "Dual", "Primal", "Its memory", "Faster by", "Target"
    )
    for levels, is_target in [((5, 5), True), ((32,), True), ((6, 6), False), ((48,), False)]:
        name, family = _title(levels), _seeded(levels, 5 if is_target else 3)
        ours = [measure(solvers.vertices, build) for build in family]
        cells = [name, duration(_mean(ours)), memory(_peak(ours))]
        if not solvers.has_bensolve():
            report.row(*cells, "", "", "", "", report.absent(solvers.NO_BENSOLVE))
            continue
        dual = [solvers.bensolve(build(), "dual", BENSOLVE_CAP) for build in family]
        primal = [solvers.bensolve(b(), "primal", BENSOLVE_CAP) for b in family if is_target]
        for own, other in zip(ours, primal, strict=False):
            report.agree(name, own.result, other.result or own.result)
        for own, other in zip(ours, dual, strict=True):  # the dual adds some dominated points
            report.agree(name, own.result, own.result & (other.result or own.result))
        faster = [
            min(runs, key=lambda r: r.seconds) for runs in zip(dual, primal or dual, strict=True)
        ]
        ratio = _mean(faster) / _mean(ours)
        report.row(
            *cells,
            _capped(dual),
            _capped(primal) if primal else "",
            memory(_peak(faster)) if all(run.result for run in faster) else "",
            f"{'' if all(run.result for run in faster) else 'over '}{ratio:,.0f}×",
            report.target(name, "300×", ratio >= 300) if is_target else "",
        )


def _capped(runs: list[Run]) -> str:
    stopped = sum(run.result is None for run in runs)
    mean = duration(_mean(runs))
    return f"over {mean} ({stopped} of {len(runs)} capped)" if stopped else mean


def _list_faces(instance: Instance) -> tuple[int, float]:
    """Blocks listed, and the growth of memory after the first tenth."""
    faces = iter(front_of(instance))
    blocks = sum(len(face.blocks) for face in itertools.islice(faces, 100_000))
    early = peak_megabytes()
    blocks += sum(len(face.blocks) for face in itertools.islice(faces, 900_000))
    return blocks, peak_megabytes() - early


def listing(report: Report, _: Counter | None) -> None:
    report.header("Work", "Time", "Faces a second", "Memory", "After the first 10⁵", "Target")
    run = measure(_list_faces, partial(coloured_lattice, (12, 12), 2))
    rate, growth = 10**6 / run.seconds, run.result[1]
    verdict = report.target("listing", "100,000 a second, no growth", rate >= 1e5 and growth < 1)
    cells = duration(run.seconds), f"{rate:,.0f}", memory(run.megabytes), f"+{growth:.1f} MB"
    report.row("10⁶ faces of 12×12, seed 2", *cells, verdict)


def long(report: Report, _: Counter | None) -> None:
    report.header("Family", "10,000", "100,000", "Time grows", "Memory", "Memory grows", "Target")
    families: dict[str, Callable[[int], Family]] = {
        "random chains": lambda n: _seeded((n,), 3),
        "`forks`": lambda n: [partial(instances.forks, round(n / 7))] * 3,
    }
    for name, family in families.items():
        pairs = zip(family(10**4), family(10**5), strict=True)
        runs = [measure(solvers.count, build) for pair in pairs for build in pair]
        small, large = runs[::2], runs[1::2]
        slower, larger = _mean(large) / _mean(small), _peak(large) / _peak(small)
        report.row(
            name,
            duration(_mean(small)),
            duration(_mean(large)),
            f"{slower:.1f}×",
            f"{memory(_peak(small))} to {memory(_peak(large))}",
            f"{larger:.1f}×",
            report.target(name, "15×, 5 s", max(slower, larger) <= 15 and _mean(large) <= 5),
        )


def _first_answers(instance: Instance) -> list[Any]:
    front = front_of(instance)
    faces = [face.blocks for face in itertools.islice(front, 100)]
    return [len(part) for part in (front.top, front.bottom, front.ties, faces)]


def wide(report: Report, _: Counter | None) -> None:
    report.header("Problem", "Slowest of 3 seeds", "Memory", "Target")
    for name, levels in {"30×30": (30, 30), "2⁸": (2,) * 8, "50×50": (50, 50)}.items():
        runs = [measure(_first_answers, build) for build in _seeded(levels, 3)]
        report.agree(name, {run.result[-1] for run in runs}, {100})
        slowest = max(run.seconds for run in runs)
        verdict = report.target(name, "1 s", slowest <= 1)
        report.row(name, duration(slowest), memory(_peak(runs)), verdict)


def _slices(instance: Instance, seconds: float) -> tuple[float, int]:
    """The longest slice and the most states, in a count that ends by the time or by the budget."""
    front, longest, states = front_of(instance), 0.0, 0
    end, stopped = time.thread_time() + seconds, False
    while not stopped and (start := time.thread_time()) < end:
        try:
            stopped = front.work(SLICE)
        except ParetoError:
            stopped = True
        states = max(states, front.progress.states)
        longest = max(longest, time.thread_time() - start)
    return longest, states


def slices(report: Report, _: Counter | None) -> None:
    """The largest problems that the widget takes, and one count that runs out of memory."""
    report.header("Problem", "Counted for", "States", "Memory", "Longest slice", "Target")
    counts: dict[str, tuple[Callable[[], Instance], float]] = {
        "100×100": (partial(coloured_lattice, (100, 100), 0), 5),
        "20×20×20": (partial(coloured_lattice, (20, 20, 20), 0), 5),
        "`fan(4999)`": (partial(instances.fan, 4999), 5),
        "`binary_tree(3333)`": (partial(instances.binary_tree, 3333), 5),
        "`two_layers(5000, 10)`": (partial(instances.two_layers, 5000, 10, 0), 5),
        "50×50, to the budget": (partial(coloured_lattice, (50, 50), 0), 1800),
    }
    for name, (build, seconds) in counts.items():
        run = measure(partial(_slices, seconds=seconds), build, cap=2 * seconds)
        longest, states = run.result
        verdict = report.target(name, "200 ms", longest <= 0.2)
        cells = duration(run.seconds), f"{states:,}", memory(run.megabytes), duration(longest)
        report.row(name, *cells, verdict)


ALL = {f.__name__: f for f in (counting, vertices, listing, long, wide, slices, largest)}
