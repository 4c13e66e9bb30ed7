"""The count of a whole problem: one path counter for each shape, within one memory budget."""

import functools
import math
import threading
import time
from collections.abc import Callable
from typing import Concatenate, ParamSpec, TypeVar

from ..._support.errors import ParetoError
from ..progress import Progress, wait
from .decision_diagram import DecisionDiagram
from .partition import Partition
from .path_count import PathCounter

_P = ParamSpec("_P")
_T = TypeVar("_T")


def _in_turn(
    method: Callable[Concatenate["FaceCounter", _P], _T],
) -> Callable[Concatenate["FaceCounter", _P], _T]:
    """A kernel may answer a widget on one thread while a cell asks the same front on another."""

    @functools.wraps(method)
    def locked(counter: "FaceCounter", /, *args: _P.args, **options: _P.kwargs) -> _T:
        with counter.lock:
            return method(counter, *args, **options)

    return locked


class FaceCounter:
    """The pieces' counts multiply, and their dimensions add."""

    def __init__(self, partition: Partition) -> None:
        self._partition = partition
        self.lock = threading.RLock()
        self.totals: tuple[int, int] | None = None  # count and dimension
        self._counters: dict[DecisionDiagram, PathCounter] = {}
        self._held = 0  # bytes, in all counters
        self._passed = 0  # shapes known to be counted
        self._proven = 1  # a lower bound, which outlives the work that proved it
        self._discarded: list[dict[int, int]] = []  # freeing a gigabyte at once would stall
        self._outgrown = 0  # a budget that was passed, until that is reported

    def _of(self, diagram: DecisionDiagram) -> PathCounter:
        return self._counters.get(diagram) or self._counters.setdefault(
            diagram, PathCounter(diagram)
        )

    def _run(self, paths: PathCounter, deadline: float) -> None:
        budget = self._partition.budget
        if self._held > budget:
            self._outgrown = budget
            self._discard()
        if not self._free(deadline):
            return
        outgrown, self._outgrown = self._outgrown, 0
        if budget <= outgrown:
            raise ParetoError(
                f"Counting stopped at its memory budget of {_size(budget)}, with "
                f"{self.progress()} found. The fixed variables, ties and first faces need no "
                "count. To go further, raise front.memory_budget, which is in bytes."
            )
        before, each = paths.states, paths.bytes_per_state
        try:
            paths.run(deadline, before + (budget - self._held) // each)
        finally:
            self._held += (paths.states - before) * each

    @_in_turn
    def work(self, deadline: float) -> bool:
        """Count until done, or until `time.monotonic()` passes the deadline."""
        if self.totals or not self._partition.prepare(deadline):
            return bool(self.totals)
        shapes = self._partition.copies
        while (place := self._passed) < len(shapes):
            paths = self._of(shapes[place][0])
            if not paths.is_done:
                self._run(paths, deadline)
            self._passed = place + paths.is_done
            if self._passed < len(shapes) and time.monotonic() > deadline:
                return False
        dimension = sum(self._counters[d].dimension * copies for d, copies in shapes)
        self.totals = self._bound(), dimension
        return True

    def count(self) -> tuple[int, int]:
        """The number of faces and the dimension, however long they take."""
        wait(self.work, self.progress)
        assert self.totals
        return self.totals

    def answer(self, diagram: DecisionDiagram, ask: Callable[[PathCounter], _T | None]) -> _T:
        """Count one shape until `ask` has an answer, which it must have once the count is done.

        It is asked in turn with the counting, as another thread may free the memo at any time.
        """
        paths = self._counters.get(diagram)
        found = ask(paths) if paths and paths.is_done else None  # a finished memo is never freed
        if found is not None:
            return found

        def step(deadline: float) -> bool:
            nonlocal found
            with self.lock:
                if (found := ask(paths := self._of(diagram))) is None:
                    self._run(paths, deadline)
            return found is not None

        wait(step, self.progress)
        assert found is not None
        return found

    def _bound(self) -> int:
        counters = self._counters
        shapes = self._partition.copies if counters else []
        return math.prod(counters[d].at_least ** copies for d, copies in shapes if d in counters)

    @_in_turn
    def progress(self) -> Progress:
        states = sum(paths.states for paths in self._counters.values())
        if self.totals:
            return Progress(self.totals[0], states, 1.0)
        self._proven = max(self._proven, self._bound())
        if not self._counters:
            return Progress(self._proven, 0, None)
        # The largest shape is nearly all of the work.
        weights = {d: len(d.conflicts.classes) ** 3 for d, _ in self._partition.copies}
        done = sum(weights[d] * paths.fraction for d, paths in self._counters.items())
        return Progress(self._proven, states, min(done / sum(weights.values()), 0.99))

    @_in_turn
    def release(self, deadline: float) -> bool:
        """Give up an unfinished count. Returns whether its memory was all freed by the deadline."""
        self._discard()
        return self._free(deadline)

    def _discard(self) -> None:
        self._proven = max(self._proven, self._bound())
        unfinished = [paths for paths in self._counters.values() if not paths.is_done]
        finished = {d: paths for d, paths in self._counters.items() if paths.is_done}
        self._held = sum(paths.states * paths.bytes_per_state for paths in finished.values())
        self._counters = finished
        self._discarded += [part for paths in unfinished for part in paths.memo if part]

    def _free(self, deadline: float) -> bool:
        while self._discarded:
            self._discarded.pop().clear()
            if time.monotonic() > deadline:
                break
        return not self._discarded


def _size(budget: int) -> str:
    return f"{budget / 10**6:,.0f} MB" if budget >= 10**7 else f"{budget:,} bytes"
