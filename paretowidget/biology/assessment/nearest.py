"""The point of the front with the least total absolute distance from the measured means."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass

from ...model.order import members
from ...model.problem import Problem, Variable
from ...solver.face import Face
from ...solver.front import solve
from ..closure import Closure, Point
from .program import Program
from .response import ROUNDING, Response

_SOLVER_ROUNDING = 1e-5


@dataclass(frozen=True, repr=False)
class Nearest:
    """A point of the front, on the 0–1 scale, and its mean absolute `distance` from the means.

    If it is `proven` nearest, `bound` equals `distance`; others may be as near. If time ran out,
    the point is still on the front, and the least distance lies between `bound` and `distance`.
    `problem` is the one assessed, in which variables without readings are neutral.
    """

    problem: Problem
    point: dict[Variable, float]
    distance: float
    bound: float
    proven: bool

    @functools.cached_property
    def face(self) -> Face:
        """A maximal face of `problem` that holds the point."""
        return solve(self.problem).face_of(self.point)

    def __repr__(self) -> str:
        if self.proven:
            return f"<Nearest front point: mean distance {self.distance:.3g}>"
        return f"<Front point at {self.distance:.3g}; the nearest is at {self.bound:.3g} or more>"


def nearest_point(
    problem: Problem,
    response: Response,
    up: Sequence[int],
    down: Sequence[int],
    seconds: float,
    earlier: Nearest | None,
) -> Nearest:
    """The result is never worse than an `earlier` one."""
    closure, size = response.closure, len(response.means)
    target = {i: min(max(x, 0.0), 1.0) for i, x in response.means.items()}

    def distance(point: Point) -> float:
        return math.fsum(abs(point[i] - x) for i, x in target.items()) / size

    alone = closure.best_alone(response.fit, up, down)
    lowered = response.fit | {i: alone[i] for i in down}
    halfway = response.fit | {i: (alone[i] + response.fit[i]) / 2 for i in down}
    found = [closure.improved(start, up, down) for start in (response.fit, lowered, halfway)]
    bound = 0.0
    if earlier:
        found.append({problem.index(v): x for v, x in earlier.point.items()})
        bound = earlier.bound
    if seconds and min(map(distance, found)) > ROUNDING:
        program, levels, errors = _program(closure, target, up, down)
        outcome = program.minimize(dict.fromkeys(errors, 1.0), seconds)
        bound = max(bound, outcome.bound / size)
        if outcome.values:
            # The solver's point is within its own tolerances of the front; these put it there.
            rough = {i: min(outcome.values[levels[closure.home[i]]], 1.0) for i in target}
            levelled = closure.greatest_below(rough)
            found.append(closure.improved({i: levelled[closure.home[i]] for i in rough}, up, down))
    best = min(found, key=distance)
    proven = distance(best) <= (bound + _SOLVER_ROUNDING if bound else ROUNDING)
    return Nearest(
        problem, response.named(best), distance(best), distance(best) if proven else bound, proven
    )


def _program(
    closure: Closure, target: Point, up: Sequence[int], down: Sequence[int]
) -> tuple[Program, list[int], list[int]]:
    """On the front, each objective equals one of its closest opponents, or else its own ideal."""
    program, home = Program("Finding the nearest point of the front"), closure.home
    levels = [program.column() for _ in closure.groups]
    for high, low in closure.edges:
        program.at_most({levels[low]: 1, levels[high]: -1}, 0)
    errors = {i: program.column() for i in target}
    for i, x in target.items():
        program.at_most({levels[home[i]]: 1, errors[i]: -1}, x)
        program.at_most({levels[home[i]]: -1, errors[i]: -1}, -x)

    @functools.cache
    def tie(low: int, high: int) -> int:
        tied = program.column(whole=True)
        program.at_most({levels[home[high]]: 1, levels[home[low]]: -1, tied: 1}, 1)
        # Redundant, but it shows the relaxed program what a tie costs.
        gap = max(target[high] - target[low], 0)
        program.at_most({tied: gap, errors[high]: -1, errors[low]: -1}, 0)
        return tied

    for rising, own, others in ((True, up, down), (False, down, up)):
        ranked = sorted(others, key=home.__getitem__, reverse=not rising)
        unions = closure.masks_above if rising else closure.masks_below
        beyond = unions({i: 1 << rank for rank, i in enumerate(ranked)})
        for i in own:
            left, closest = beyond[home[i]], []
            while left:
                closest.append(ranked[next(members(left))])
                left &= ~beyond[home[closest[-1]]]
            if not closest:
                program.at_most({levels[home[i]]: -1 if rising else 1}, -1 if rising else 0)
            elif home[closest[0]] != home[i]:
                program.at_most({tie(i, j) if rising else tie(j, i): -1 for j in closest}, -1)
    return program, levels, list(errors.values())
