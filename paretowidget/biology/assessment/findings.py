"""The verdict on a response and its grounds, each worked out when first asked."""

from __future__ import annotations

import functools
from collections.abc import Mapping
from typing import Literal, Self, TypeAlias

from ..._support.errors import ParetoError
from ...model.problem import Problem, Variable
from .measurements import Measurements, Scale
from .nearest import Nearest, nearest_point
from .program import checked_seconds
from .response import Response, Violation, response_of
from .shuffles import ShuffleTest

Verdict: TypeAlias = Literal["optimal", "improvable", "contradicts signs"]


class Findings:
    """All that an `Assessment` decides, without its sentences."""

    def __init__(self, problem: Problem, measurements: Measurements) -> None:
        self._problem, self._measurements = problem, measurements
        self._response: Response = response_of(problem, measurements)
        aims = {i: problem.objective(problem.variables[i]) for i in self._response.means}
        self._up = [i for i, aim in aims.items() if aim == "maximize"]
        self._down = [i for i, aim in aims.items() if aim == "minimize"]
        self._nearest: Nearest | None = None
        self._searched = -1.0

    @property
    def problem(self) -> Problem:
        return self._problem

    @property
    def measurements(self) -> Measurements:
        return self._measurements

    @functools.cached_property
    def verdict(self) -> Verdict:
        """The first that holds: a violation passes the tolerance, a headroom does, or neither."""
        if self._response.contradicting:
            return "contradicts signs"
        return "improvable" if self._response.exceeds(self.largest_headroom) else "optimal"

    @property
    def bounds(self) -> tuple[float, float]:
        """The readings that were taken for 0 and 1."""
        return self._response.units.off, self._response.units.on

    @property
    def scale(self) -> Scale:
        return self._response.units.scale

    @property
    def tolerance(self) -> float:
        """The largest difference put down to noise: as given, from the replicates, or else 0."""
        return self._response.tolerance

    @property
    def spread(self) -> float | None:
        """The pooled standard deviation of replicates, if there are any."""
        return self._response.spread

    @property
    def missing(self) -> tuple[Variable, ...]:
        """Variables without readings. They are left out, and the order through them is kept."""
        return self._response.missing

    @property
    def replicates(self) -> dict[Variable, tuple[float, ...]]:
        """Every reading on the 0–1 scale; `measurements.replicates` has them as given."""
        return {self._problem.variables[i]: r for i, r in self._response.replicates.items()}

    @functools.cached_property
    def values(self) -> dict[Variable, float]:
        """The mean of each variable's replicates. It can lie outside 0–1."""
        return self._response.named(self._response.means)

    @property
    def violations(self) -> tuple[Violation, ...]:
        """Every pair in the wrong order, joined by an edge or not, the worst first."""
        return self._response.violations

    @property
    def worst_violations(self) -> tuple[Violation, ...]:
        """Of `violations`, the worst for each `high`: at most one a variable, so few and quick."""
        return self._response.worst_violations

    @property
    def contradicting(self) -> frozenset[Variable]:
        """The variables at either end of a violation past the tolerance."""
        return frozenset(self._problem.variables[i] for i in self._response.contradicting)

    @functools.cached_property
    def fit(self) -> dict[Variable, float]:
        """The closest monotone response within the bounds, by least squares on all readings."""
        return self._response.named(self._response.fit)

    @functools.cached_property
    def _best_alone(self) -> dict[int, float]:
        return self._response.closure.best_alone(self._response.fit, self._up, self._down)

    @functools.cached_property
    def headroom(self) -> dict[Variable, float]:
        """How much each objective could gain on `fit` while no other loses.

        Two opponents can claim the same gap, so headrooms do not add up.
        """
        fit = self._response.fit
        return self._response.named({i: abs(x - fit[i]) for i, x in self._best_alone.items()})

    @functools.cached_property
    def shortfall(self) -> dict[Variable, float]:
        """The rest of each objective's distance from its ideal: gaining it costs another."""
        best = self._best_alone
        return self._response.named(best | {i: 1 - best[i] for i in self._up})

    @property
    def largest_headroom(self) -> float:
        return max(self.headroom.values(), default=0.0)

    @property
    def largest_violation(self) -> float:
        return self.worst_violations[0].amount if self.worst_violations else 0.0

    @functools.cached_property
    def dominating(self) -> dict[Variable, float]:
        """A point of the front that is at least as good as `fit` in every objective."""
        response = self._response
        return response.named(response.closure.improved(response.fit, self._up, self._down))

    @functools.cached_property
    def other_scale(self) -> Self | None:
        """The assessment on the log scale if this is linear, or the reverse; None if impossible."""
        scale = "log" if self.scale == "linear" else "linear"
        try:
            return type(self)(self._problem, self._measurements.with_settings(scale=scale))
        except ParetoError:
            return None

    @property
    def depends_on_scale(self) -> bool:
        return self.other_scale is not None and self.other_scale.verdict != self.verdict

    def in_units(self, point: Mapping[Variable, float]) -> dict[Variable, float]:
        """A point, such as `fit` or `nearest().point`, in the data's units."""
        return {variable: self._response.units.reading(x) for variable, x in point.items()}

    def nearest(self, time_limit: float | None = 5.0) -> Nearest:
        """The front point nearest to `values`, by mean absolute distance. Needs scipy.

        The search takes about `time_limit` seconds at most; the result says if it is proven. Ask
        again with a longer limit to search afresh and keep the better of the two. With a limit of
        0, a quick guess comes back without scipy.
        """
        seconds = checked_seconds(time_limit, "time_limit")
        if self._nearest is None or (not self._nearest.proven and seconds > self._searched):
            assessed = self._problem.with_objectives(dict.fromkeys(self.missing, "neutral"))
            self._nearest = nearest_point(
                assessed, self._response, self._up, self._down, seconds, self._nearest
            )
            self._searched = seconds
        return self._nearest

    def shuffle_test(self, shuffles: int = 999, seed: int = 0) -> ShuffleTest:
        """A test of the fit against shuffled objectives. It returns at once; read `p_value`."""
        return ShuffleTest(self._response, self._up, self._down, shuffles, seed)
