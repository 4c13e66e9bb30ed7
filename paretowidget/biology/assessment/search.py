"""Searches by mixed-integer programs, run at once or in slices.

scipy's solver cannot be paused, but it takes a time limit and releases the GIL. So a sliced search
either hands its steps to the caller's executor, or keeps each solve shorter than a slice.
"""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Executor, Future, wait
from typing import Generic, TypeVar

from .program import Outcome, Program, checked_seconds

_Result = TypeVar("_Result")
_FIRST_TRY = 0.25  # each further try is four times as long, so a stopped search soon falls idle
_SHORT_SOLVE = 0.05
_MOST_IN_A_SLICE = 300  # variables; with more, the solver overruns a short limit in setting up


class Clock:
    """The time that a search has, and how it may spend it."""

    def __init__(self, seconds: float, first_try: float = math.inf, *, retry: bool = True) -> None:
        self.seconds, self.spent, self.stage = seconds, 0.0, "starting"
        self._first_try, self._retry = first_try, retry

    @property
    def is_hurried(self) -> bool:
        """Whether each solve must end within a slice."""
        return not self._retry

    def allows(self, variables: int) -> bool:
        return self.seconds > 0 and (self._retry or variables <= _MOST_IN_A_SLICE)

    def tries(self, program: Program, costs: Mapping[int, float]) -> Iterator[Outcome]:
        """Ever longer tries at one program, until one is proven or time is up."""
        limit = self._first_try
        while self.spent < self.seconds:
            left, start = self.seconds - self.spent, time.monotonic()
            outcome = program.minimize(costs, min(limit, left))
            self.spent += time.monotonic() - start
            yield outcome
            if outcome.proven or limit >= left or not self._retry:
                return
            limit *= 4


def sliced_clock(seconds: float, executor: Executor | None) -> Clock:
    return Clock(seconds, _FIRST_TRY) if executor else Clock(seconds, _SHORT_SOLVE, retry=False)


class Search(Generic[_Result]):
    """Call `work` until it returns True. To stop, cease calling it.

    `steps` yields each better result, or None. After an interruption it is started afresh.
    """

    def __init__(
        self,
        steps: Callable[[Clock], Iterator[_Result | None]],
        clock: Clock,
        executor: Executor | None = None,
    ) -> None:
        self.result: _Result | None = None
        self.done = False
        self._start, self._clock, self._executor = steps, clock, executor
        self._steps: Iterator[_Result | None] | None = None
        self._running: Future[None] | None = None

    @property
    def progress(self) -> str:
        return "done" if self.done else self._clock.stage

    def work(self, seconds: float | None = None) -> bool:
        """Work, or wait for the executor, for about this long. True when the search has ended."""
        deadline = time.monotonic() + checked_seconds(seconds, "seconds")
        while not self.done:
            if self._executor is None:
                self._step()
            else:
                running = self._running = self._running or self._executor.submit(self._step)
                if wait([running], min(max(deadline - time.monotonic(), 0), 1)).done:
                    self._running = None
                    running.result()
            if time.monotonic() >= deadline:
                break
        return self.done

    def _step(self) -> None:
        # Put back only after a whole step, since an exception ends a generator for good.
        steps, self._steps = self._steps or self._start(self._clock), None
        try:
            found = next(steps)
        except StopIteration:
            self.done = True
        else:
            self.result = self.result if found is None else found
            self._steps = steps

    def __repr__(self) -> str:
        return f"<Search: {self.progress}>"
