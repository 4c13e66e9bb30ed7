"""How unusual a fit is: the same response, with the objectives dealt out again at random."""

import itertools
import math
import operator
import random
import time
from collections.abc import Collection, Iterator, Sequence

from ..._support.errors import ParetoError, brief
from .program import checked_seconds
from .response import ROUNDING, Response


class ShuffleTest:
    """A permutation test of the mean headroom, which works when asked.

    Each shuffle maximises as many environments as the problem does, chosen at random among the
    measured ones that have an objective. If there are no more such choices than shuffles asked
    for, each is tried once and the test is `exact`.

    `observed` is the problem's own mean headroom, and `total` the number of shuffles. Call
    `work(seconds)` until it returns True, or read `p_value`, which finishes the work at once.
    """

    def __init__(
        self, response: Response, up: Sequence[int], down: Sequence[int], shuffles: int, seed: int
    ) -> None:
        try:
            shuffles, seed = operator.index(shuffles), operator.index(seed)
        except TypeError:
            raise ParetoError(
                f"shuffles and seed must be whole numbers, not {brief(shuffles)} and {brief(seed)}."
            ) from None
        if shuffles < 1:
            raise ParetoError(f"shuffles must be 1 or more, not {shuffles}.")
        self._response, self._pool = response, sorted([*up, *down])
        self._headrooms: list[float] = []
        self._random, self._size = random.Random(seed), len(up)
        choices = math.comb(len(self._pool), len(up))
        self.observed = self._mean_headroom(up)
        self.exact = choices <= shuffles
        self.total = min(choices, shuffles)
        self._choices: Iterator[Collection[int]] = itertools.combinations(self._pool, len(up))

    def _mean_headroom(self, up: Collection[int]) -> float:
        fit = self._response.fit
        alone = self._response.closure.best_alone(fit, up, set(self._pool).difference(up))
        return math.fsum(abs(x - fit[i]) for i, x in alone.items()) / max(len(alone), 1)

    def work(self, seconds: float | None = None) -> bool:
        """Shuffle for about this long, and at least once. True when all are done."""
        deadline = time.monotonic() + checked_seconds(seconds, "seconds")
        while self.done < self.total:
            up = next(self._choices) if self.exact else self._random.sample(self._pool, self._size)
            self._headrooms.append(self._mean_headroom(up))
            if time.monotonic() >= deadline:
                break
        return self.done == self.total

    @property
    def done(self) -> int:
        return len(self._headrooms)

    @property
    def headrooms(self) -> tuple[float, ...]:
        """The mean headroom of each shuffle done so far."""
        return tuple(self._headrooms)

    @property
    def as_good(self) -> int:
        """How many of the shuffles done so far left no more headroom than the problem does."""
        return sum(headroom <= self.observed + ROUNDING for headroom in self._headrooms)

    @property
    def p_value(self) -> float:
        """The chance that shuffled objectives fit at least as well."""
        self.work()
        own = 0 if self.exact else 1  # a sample need not hold the problem's own objectives
        return (self.as_good + own) / (self.total + own)

    def __repr__(self) -> str:
        if self.done < self.total:
            return f"<ShuffleTest: {self.done:,} of {self.total:,} done>"
        return f"<ShuffleTest: p = {self.p_value:.3g} from {self.total:,} shuffles>"
