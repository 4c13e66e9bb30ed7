"""Which objectives would make a response optimal.

A pattern of objectives fits when no headroom passes the tolerance. So each maximised variable
needs a minimised one above it within the tolerance, unless it is that close to 1, and likewise
for minimised ones. Being close is not transitive, so the choices hang together: a 0–1 program
finds the patterns that leave the fewest variables without an objective, and what they share.
"""

from __future__ import annotations

import bisect
import time
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from typing import TYPE_CHECKING, Literal, TypeAlias

from ..._support.errors import ParetoError
from ..._support.text import plural
from ...model.order import members
from ...model.problem import OBJECTIVES, Objective, Problem, Variable
from ..report import display, wording
from .measurements import Measurements
from .program import Program, checked_seconds
from .response import ROUNDING, Response, response_of

if TYPE_CHECKING:
    import pandas as pd

Demand: TypeAlias = Literal["maximize", "minimize", "either", "unexplained"]
Choice: TypeAlias = tuple[int, Objective]
_AIMS: tuple[Objective, Objective] = ("maximize", "minimize")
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
    seconds = checked_seconds(time_limit, "time_limit")
    response = response_of(problem, measurements)
    names = problem.variables
    preferred: dict[int, Objective] = {}
    for i, x in response.fit.items():
        stated = problem.objective(names[i])
        unstated = stated == "neutral" or not problem.maximize
        preferred[i] = ("maximize" if x > 0.5 else "minimize") if unstated else stated
    chosen, possible = _patterns(response, preferred, seconds)

    def demand(i: int) -> Demand:
        if (i, "neutral") in possible:
            return "unexplained"
        if (i, "maximize") not in possible:
            return "minimize"
        return "either" if (i, "minimize") in possible else "maximize"

    result = Inference((names[i], demand(i)) for i in response.fit)
    result.problem = problem.with_objectives({names[i]: aim for i, aim in chosen})
    result.measurements, result.tolerance = measurements, response.tolerance
    result.missing, result.method = response.missing, tuple(wording.method(response))
    left_out = sum(aim == "neutral" for _, aim in chosen)
    result.caveats = tuple(_caveats(result, response, left_out))
    return result


def _patterns(
    response: Response, preferred: Mapping[int, Objective], seconds: float
) -> tuple[set[Choice], set[Choice]]:
    """The best pattern that is closest to the preferred one, and every choice in any best one."""
    usable = [i for i in response.fit if i not in response.contradicting]
    fixed: set[Choice] = {(i, "neutral") for i in response.contradicting}
    if not usable:
        return fixed, fixed
    program, columns = _program(response, usable)
    deadline = time.monotonic() + seconds

    def most(gains: Mapping[Choice, float]) -> set[Choice]:
        costs = {columns[choice]: -gain for choice, gain in gains.items()}
        solution = program.minimize(costs, deadline - time.monotonic())
        if not solution.proven or solution.values is None:
            raise ParetoError(
                f"Inferring the objectives did not finish in {seconds:g} s. "
                "Pass a longer time_limit."
            )
        return {choice for choice, column in columns.items() if solution.values[column] > 0.5}

    left_out = sum(aim == "neutral" for _, aim in most({(i, "neutral"): -1 for i in usable}))
    program.at_most({columns[i, "neutral"]: 1 for i in usable}, left_out)
    chosen = most({(i, preferred[i]): 1 for i in usable})
    possible = set(chosen)
    while new := most({choice: 1 for choice in columns if choice not in possible}) - possible:
        possible |= new
    return chosen | fixed, possible | fixed


def _program(response: Response, usable: list[int]) -> tuple[Program, dict[Choice, int]]:
    program = Program("Inferring objectives")
    columns = {(i, aim): program.column(whole=True) for i in usable for aim in OBJECTIVES}
    for i in usable:
        own = [columns[i, aim] for aim in OBJECTIVES]
        program.at_most(dict.fromkeys(own, 1), 1)
        program.at_most(dict.fromkeys(own, -1), -1)
    for aim, opposite in (_AIMS, _AIMS[::-1]):
        for i, opponents, relays in _needs(response, usable, rising=aim == "maximize"):
            terms = [columns[j, opposite] for j in opponents] + [columns[j, aim] for j in relays]
            program.at_most({columns[i, aim]: 1} | dict.fromkeys(terms, -1), 0)
    return program, columns


def _needs(
    response: Response, usable: list[int], *, rising: bool
) -> Iterator[tuple[int, list[int], list[int]]]:
    """Each variable far from its ideal, with those that could hold it back, and relays.

    A relay is a close variable beyond it whose own opponents would all serve it too. Naming the
    relay in their place keeps the program small where the response is flat. Nothing is lost, as no
    best pattern leaves a relay neutral while it has an opponent.
    """
    closure, home, sign = response.closure, response.closure.home, 1 if rising else -1
    ranked = sorted(usable, key=lambda i: (sign * response.fit[i], sign * home[i]))
    heights = [sign * response.fit[i] for i in ranked]
    unions = closure.masks_above if rising else closure.masks_below
    beyond = unions({i: 1 << rank for rank, i in enumerate(ranked)})
    close: dict[int, int] = {}
    for rank, i in enumerate(ranked):
        if response.exceeds(int(rising) - heights[rank]):
            end = bisect.bisect_right(heights, heights[rank] + response.tolerance + ROUNDING)
            close[i] = beyond[home[i]] & ((1 << end) - 1) & ~(1 << rank)
    for i, reach in close.items():
        left, opponents, relays = reach, [], []
        while left:
            opponents.append(j := ranked[next(members(left))])
            left &= left - 1
            if j in close and home[j] != home[i] and not close[j] & ~reach:
                relays.append(j)
                left &= ~close[j]
        yield i, opponents, relays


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
