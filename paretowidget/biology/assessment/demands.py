"""Which objectives would make a response optimal.

A pattern of objectives fits when no headroom passes the tolerance. So each maximised variable
needs a minimised one above it within the tolerance, unless it is that close to 1, and likewise
for minimised ones. Being close is not transitive, so the choices hang together: a 0–1 program
finds the patterns that leave the fewest variables without an objective, and what they share.
"""

from __future__ import annotations

import bisect
import time
from collections.abc import Iterator, Mapping
from typing import Literal, TypeAlias

from ..._support.errors import ParetoError
from ...model.order import members
from ...model.problem import OBJECTIVES, Objective, Problem, Variable
from .program import Program, checked_seconds
from .response import ROUNDING, Response

Demand: TypeAlias = Literal["maximize", "minimize", "either", "unexplained"]
Choice: TypeAlias = tuple[int, Objective]
_AIMS: tuple[Objective, Objective] = ("maximize", "minimize")


def infer_demands(
    problem: Problem, response: Response, time_limit: float | None
) -> tuple[dict[Variable, Demand], Problem]:
    """Each measured variable's demand, and the problem with objectives that fit."""
    seconds = checked_seconds(time_limit, "time_limit")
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

    fitting = problem.with_objectives({names[i]: aim for i, aim in chosen})
    return {names[i]: demand(i) for i in response.fit}, fitting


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
        outcome = program.minimize(costs, deadline - time.monotonic())
        if not outcome.proven or outcome.values is None:
            raise ParetoError(
                f"Inferring the objectives did not finish in {seconds:g} s. "
                "Pass a longer time_limit."
            )
        return {choice for choice, column in columns.items() if outcome.values[column] > 0.5}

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
