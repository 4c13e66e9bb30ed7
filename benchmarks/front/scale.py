"""How far the solver goes: one function for each table."""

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
from .report import check, duration, header, memory, row, title
from .solvers import front_of

Family = list[Callable[[], Instance]]
SLICE = 0.015


def _seeded(levels: tuple[int, ...], seeds: int) -> Family:
    return [partial(coloured_lattice, levels, seed) for seed in range(seeds)]


def _mean(runs: Iterable[Run]) -> float:
    return geometric_mean(run.seconds for run in runs)


def _peak(runs: Iterable[Run]) -> float:
    return max(run.megabytes for run in runs)


def _shuffled(build: Callable[[], Instance]) -> Instance:
    return instances.shuffled(build(), 0)


def _series_parallel(seed: int) -> Instance:
    return *instances.series_parallel(2000, seed), instances.colouring(2000, seed)


def counting() -> None:
    header("Problem", "Time", "Memory")
    grids = [(12, 12), (16, 16), (20, 20), (5, 5, 5), (2,) * 6]
    families = {title(levels): _seeded(levels, 3) for levels in grids}
    families["16×16, shuffled"] = [partial(_shuffled, build) for build in families["16×16"]]
    families["`series_parallel(2000)`"] = [partial(_series_parallel, seed) for seed in range(3)]
    families["`fan(200)`"] = [partial(instances.fan, 200)]
    for name, family in families.items():
        runs = [measure(solvers.count, build) for build in family]
        row(name, duration(_mean(runs)), memory(_peak(runs)))


def _count_within_budget(instance: Instance) -> tuple[int, int] | None:
    try:
        return solvers.count(instance)
    except ParetoError:
        return None


def largest() -> None:
    """Square grids, until no seed is counted in a minute."""
    header("Grid", "Seed 0", "Seed 1", "Seed 2", "Memory", "Most faces")
    for side in itertools.count(24, 2):
        runs = [measure(_count_within_budget, build, cap=60) for build in _seeded((side, side), 3)]
        times = [
            duration(run.seconds) if run.result else "over 1 GB" if run.megabytes else "over 60 s"
            for run in runs
        ]
        counts = [run.result[0] for run in runs if run.result]
        rest = [memory(_peak(runs)), amount(max(counts))] if counts else ["", ""]
        row(title((side, side)), *times, *rest)
        if not counts:
            return


def _list_faces(instance: Instance) -> tuple[int, float]:
    """Blocks listed, and the growth of memory after the first tenth."""
    faces = iter(front_of(instance))
    blocks = sum(len(face.blocks) for face in itertools.islice(faces, 100_000))
    early = peak_megabytes()
    blocks += sum(len(face.blocks) for face in itertools.islice(faces, 900_000))
    return blocks, peak_megabytes() - early


def listing() -> None:
    header("Work", "Time", "Faces a second", "Memory", "After the first 10⁵")
    run = measure(_list_faces, partial(coloured_lattice, (12, 12), 2))
    rate, growth = 10**6 / run.seconds, run.result[1]
    cells = duration(run.seconds), f"{rate:,.0f}", memory(run.megabytes), f"+{growth:.1f} MB"
    row("10⁶ faces of 12×12, seed 2", *cells)


def long() -> None:
    header("Family", "10,000", "100,000", "Time grows", "Memory", "Memory grows")
    families: dict[str, Callable[[int], Family]] = {
        "random chains": lambda n: _seeded((n,), 3),
        "`forks`": lambda n: [partial(instances.forks, round(n / 7))] * 3,
    }
    for name, family in families.items():
        pairs = zip(family(10**4), family(10**5), strict=True)
        runs = [measure(solvers.count, build) for pair in pairs for build in pair]
        small, large = runs[::2], runs[1::2]
        slower, larger = _mean(large) / _mean(small), _peak(large) / _peak(small)
        row(
            name,
            duration(_mean(small)),
            duration(_mean(large)),
            f"{slower:.1f}×",
            f"{memory(_peak(small))} to {memory(_peak(large))}",
            f"{larger:.1f}×",
        )


def _first_answers(instance: Instance) -> list[Any]:
    front = front_of(instance)
    faces = [face.blocks for face in itertools.islice(front, 100)]
    return [len(part) for part in (front.top, front.bottom, front.ties, faces)]


def wide() -> None:
    header("Problem", "Slowest of 3 seeds", "Memory")
    for levels in [(30, 30), (2,) * 8, (50, 50), (100, 100)]:
        runs = [measure(_first_answers, build) for build in _seeded(levels, 3)]
        check(all(run.result[-1] == 100 for run in runs), f"the first faces of {title(levels)}")
        row(title(levels), duration(max(run.seconds for run in runs)), memory(_peak(runs)))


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


def _sliced(builds: dict[str, Callable[[], Instance]], seconds: float) -> None:
    header("Problem", "Counted for", "States", "Memory", "Longest slice")
    for name, build in builds.items():
        run = measure(partial(_slices, seconds=seconds), build, cap=2 * seconds)
        longest, states = run.result
        row(name, duration(run.seconds), f"{states:,}", memory(run.megabytes), duration(longest))


def slices() -> None:
    """The largest problems that the widget takes."""
    builds: dict[str, Callable[[], Instance]] = {
        "100×100": partial(coloured_lattice, (100, 100), 0),
        "20×20×20": partial(coloured_lattice, (20, 20, 20), 0),
        "`fan(4999)`": partial(instances.fan, 4999),
        "`binary_tree(3333)`": partial(instances.binary_tree, 3333),
        "`two_layers(5000, 10)`": partial(instances.two_layers, 5000, 10, 0),
    }
    _sliced(builds, 3)


def budget() -> None:
    """A count that runs until it is out of memory, and then frees that."""
    _sliced({"50×50": partial(coloured_lattice, (50, 50), 0)}, 1800)
