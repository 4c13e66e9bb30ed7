"""Inferred objectives as their user meets them, with their sentences and tables."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from ..._support.text import plural
from ...model.problem import Problem, Variable
from ..assessment.demands import Demand, infer_demands
from ..assessment.measurements import Measurements
from ..assessment.response import Response, response_of
from . import display, wording

if TYPE_CHECKING:
    import pandas as pd

_MEANINGS: dict[Demand, str] = {
    "maximize": "must help",
    "minimize": "must hurt",
    "either": "could do either",
    "unexplained": "is not explained by any objectives",
}


class Inference(dict[Variable, Demand]):
    """For each measured variable: "maximize", "minimize", "either" or "unexplained".

    `problem` has objectives that fit. It keeps as many of the given ones as it can, or, if nothing
    was maximised, prefers to maximise where expression is high. As few unexplained variables as
    possible are neutral in it, and those without readings are unchanged.
    `summary`, `method` and `caveats` are sentences, as in an assessment.
    """

    problem: Problem
    measurements: Measurements
    tolerance: float
    missing: tuple[Variable, ...]
    method: tuple[str, ...]
    caveats: tuple[str, ...]

    @property
    def summary(self) -> str:
        counts = Counter(self.values())
        parts = [f"{meaning} in {counts[d]:,}" for d, meaning in _MEANINGS.items() if counts[d]]
        return (
            f"If this response in {plural(len(self), 'environment')} is optimal, expression "
            f"{'; '.join(parts)} (tolerance {self.tolerance:.2g})."
        )

    def report(self) -> str:
        """The result, its method and its caveats in plain text."""
        groups = {demand: [v for v in self if self[v] == demand] for demand in _MEANINGS}
        found = [
            f"Expression {_MEANINGS[demand]} in {wording.environments(self.problem, group, 12)}."
            for demand, group in groups.items()
            if group
        ]
        return display.as_text(
            self.summary, {"Demands": found, "Method": self.method, "Caveats": self.caveats}
        )

    def to_rows(self) -> list[dict[str, object]]:
        """A row for each measured variable, as `pandas.DataFrame` takes them."""
        return [
            {"variable": v, "demand": demand, "in the fitting problem": self.problem.objective(v)}
            for v, demand in self.items()
        ]

    def to_dataframe(self) -> pd.DataFrame:
        """The table of `to_rows`."""
        return display.frame(self.to_rows())

    def _repr_html_(self) -> str:
        table = display.table(self.to_rows(), "Each environment", shown=len(self) <= 16)
        return display.as_html(
            self.summary, {"Method": self.method, "Caveats": self.caveats}, table
        )


class Inferences(dict[Hashable, Inference]):
    """An inference for each group of rows."""

    def to_dataframe(self) -> pd.DataFrame:
        """A row for each measured variable of each group."""
        rows = [{"group": group, **row} for group, one in self.items() for row in one.to_rows()]
        return display.frame(rows)


def infer(problem: Problem, measurements: Measurements, time_limit: float | None) -> Inference:
    response = response_of(problem, measurements)
    demands, fitting = infer_demands(problem, response, time_limit)
    result = Inference(demands)
    result.problem = fitting
    result.measurements, result.tolerance = measurements, response.tolerance
    result.missing, result.method = response.missing, tuple(wording.method(response))
    result.caveats = tuple(_caveats(result, response, len(fitting.neutral.intersection(demands))))
    return result


def _caveats(result: Inference, response: Response, left_out: int) -> Iterator[str]:
    unexplained = sum(demand == "unexplained" for demand in result.values())
    if broken := len(response.contradicting):
        yield (
            f"The response contradicts the signs, so no objectives make it optimal. The {broken:,} "
            "environments in pairs out of order by more than the tolerance count as unexplained; "
            "the rest were inferred from the closest monotone response."
        )
    if unexplained > broken:
        yield (
            "A level between off and on is optimal only where a demand and an opposite one hold "
            "each other at it, and some levels here lack such a partner. The model puts no limit "
            "on steepness, so the slope of a smooth response is unexplained for that reason alone."
        )
    if unexplained > left_out:
        yield (
            f"Of the {unexplained:,} unexplained environments, {left_out:,} must be left without "
            "an objective, and the data do not say which. The fitting problem takes one choice."
        )
    yield from wording.data_caveats(result.problem, response)
    yield (
        "These demands follow only if the response is optimal, at this tolerance and on this "
        "scale. An assessment of the same data against them is no evidence that it is."
    )
