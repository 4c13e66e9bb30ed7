"""The estimate of a whole problem: ever wider beams over each shape, and what they add up to."""

import math
import random
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ..estimate import Estimate, exactly
from .beam import FIRST_FAVOURS, Beam
from .decision_diagram import DecisionDiagram
from .partition import Partition
from .piece import Placed

_FIRST_WIDTH, _WIDENING = 4, 1.5
# Wider beams would make long pauses, and longer ones would take over 100 MB.
_MOST_WIDTH, _MOST_ARCS, _BYTES_PER_ARC = 5000, 2 * 10**6, 50

# The error model, which `python -m benchmarks estimates` puts to the test. A sweep's logarithm has
# a variance of its `chance` times a factor that belongs to the shape, and is about this.
_FACTOR, _FACTOR_SPREAD = 0.3, 0.8
# Until the favours have been learnt, a shape unlike a grid is far worse off. So the first sweep has
# this much more variance, of which each further one leaves this share.
_UNLEARNT, _STILL_UNLEARNT = 6.0, 0.45
_RELEVANT = 8  # sweeps that left this many times more to chance than the best are forgotten
_DEVIATIONS = 2.0  # on each side of the interval


class _Findings(NamedTuple):
    """What the sweeps of one shape have shown. Replaced whole, so it is never half updated."""

    beam: Beam  # the latest
    sweeps: tuple[tuple[float, float], ...]  # each one's chance and logarithm of the count
    at_least: int
    dimension_at_least: int
    log_count: float
    variance: float
    place: int  # among the shapes


class Estimator:
    """Gives the same series of estimates for a seed, however its work is cut up or interrupted."""

    def __init__(self, partition: Partition, seed: int) -> None:
        self._partition, self._seed = partition, seed
        self._findings: dict[DecisionDiagram, _Findings] = {}
        self._paused: Iterator[None] | None = None
        self._lock = threading.RLock()
        self.estimate: Estimate | None = None

    def work(self, deadline: float) -> None:
        """Sweep until the estimate is exact, or `time.monotonic()` passes the deadline."""
        if not self._partition.prepare(deadline):
            return
        with self._lock:
            # An interruption spends a generator, so it is kept only across a pause.
            steps, self._paused = self._paused or self._steps(), None
            for _ in steps:
                if time.monotonic() > deadline:
                    self._paused = steps
                    return

    def _steps(self) -> Iterator[None]:
        shapes, findings = self._partition.copies, self._findings
        for diagram, _ in shapes:
            if diagram not in findings:
                yield from self._sweep(diagram)
        while True:
            self.estimate = _combined([(findings[diagram], copies) for diagram, copies in shapes])
            if self.estimate.is_exact:
                return
            yield
            # Sweep where there is most doubt for the work that it takes.
            doubts = {d: findings[d].variance * n**2 / findings[d].beam.arcs for d, n in shapes}
            yield from self._sweep(max(doubts, key=doubts.__getitem__))

    def _sweep(self, diagram: DecisionDiagram) -> Iterator[None]:
        sweeps: tuple[tuple[float, float], ...] = ()
        width, favours, at_least, dimension = _FIRST_WIDTH, FIRST_FAVOURS, 1, 0
        if before := self._findings.get(diagram):
            last, sweeps, at_least, dimension, *_ = before
            width, favours = last.width, last.favours
            most_arcs = min(_MOST_ARCS, self._partition.budget // _BYTES_PER_ARC)
            if width * _WIDENING <= _MOST_WIDTH and last.arcs * _WIDENING <= most_arcs:
                width = int(width * _WIDENING)
        # Shapes must not share their luck, or their errors would add up.
        place = before.place if before else len(self._findings)
        beam = Beam(diagram, width, favours, f"{self._seed} {place} {len(sweeps)}")
        yield from beam.sweep()
        sweeps = (*sweeps, (beam.chance, beam.log_count))
        self._findings[diagram] = _Findings(
            beam,
            sweeps,
            max(at_least, beam.at_least),
            max(dimension, beam.dimension_at_least),
            *_pooled(sweeps),
            place,
        )

    def draw(self, rng: random.Random) -> Iterator[Placed]:
        """The blocks of a nearly uniform face. There must be an estimate."""
        for piece in self._partition.pieces:
            yield from map(piece.placed, self._findings[piece.diagram].beam.draw(rng))


def _pooled(sweeps: Sequence[tuple[float, float]]) -> tuple[float, float]:
    """The likely logarithm of the count, and its variance.

    A sweep is right on average only because it is now and then far too high: if its logarithm is
    normal with variance v, that is typically v/2 too low. So both the scatter of the sweeps and
    their rise as they widen tell the unknown factor, over whose likely values this averages.
    """
    least, exact = min(sweeps)
    if not least:
        return exact, 0.0
    unlearnt = _UNLEARNT * _STILL_UNLEARNT ** (len(sweeps) - 1)
    sweeps = [(chance, x) for chance, x in sweeps if chance <= _RELEVANT * least]
    precision = sum(1 / chance for chance, _ in sweeps)
    fits = []
    for deviation in (step / 4 for step in range(-14, 15)):
        factor = _FACTOR * math.exp(deviation * _FACTOR_SPREAD)
        raised = [(chance, x + factor * chance / 2) for chance, x in sweeps]
        mean = sum(x / chance for chance, x in raised) / precision
        misfit = sum((x - mean) ** 2 / chance for chance, x in raised) / factor
        misfit += (len(sweeps) - 1) * math.log(factor) + deviation**2
        fits.append((misfit, mean, factor / precision))
    best = min(fits)[0]
    odds = [(math.exp((best - misfit) / 2), mean, variance) for misfit, mean, variance in fits]
    total = sum(weight for weight, _, _ in odds)
    centre = sum(weight * mean for weight, mean, _ in odds) / total
    doubt = sum(weight * (variance + (mean - centre) ** 2) for weight, mean, variance in odds)
    return centre, doubt / total + unlearnt


def _combined(shapes: Sequence[tuple[_Findings, int]]) -> Estimate:
    at_least = math.prod(found.at_least**copies for found, copies in shapes)
    dimension = sum(found.dimension_at_least * copies for found, copies in shapes)
    if not any(found.variance for found, _ in shapes):
        return exactly(at_least, dimension)
    centre = sum(found.log_count * copies for found, copies in shapes)
    centre = max(centre, math.log(at_least))
    margin = _DEVIATIONS * math.sqrt(sum(found.variance * copies**2 for found, copies in shapes))
    ends = (centre, round), (centre - margin, math.floor), (centre + margin, math.ceil)
    count, low, high = (max(at_least, _two_digits(x, rounded)) for x, rounded in ends)
    return Estimate(count, low, high, at_least, dimension, False)


def _two_digits(logarithm: float, rounded: Callable[[float], int]) -> int:
    zeros = max(0, math.floor(logarithm / math.log(10)) - 1)
    return rounded(math.exp(logarithm - zeros * math.log(10))) * int(10**zeros)
