"""Each signal's sign, from pairs of environments that differ in that signal alone."""

import bisect
from collections.abc import Hashable, Iterator
from typing import Literal, NamedTuple

from ...model.context import Sign
from ...model.problem import Problem, Variable
from .response import INCONCLUSIVE, ROUNDING, Response

Strength = Literal["strong", "weak", "mixed", "untested"]
_FEW_PAIRS = 3


class Support(NamedTuple):
    """The evidence for one signal's sign. Amounts are fractions of the range.

    Attributes
    ----------
    sign : {"+", "-", "0", "?"}
    strength : {"strong", "weak", "mixed", "untested"}
        A "+" or "-" is strong if its largest step is at least twice the tolerance, and three pairs
        show it, or all if there are fewer. A "0" is strong if no step passes half the tolerance,
        in three pairs or more. A "?" is mixed, or untested if the data could not have shown a sign.
    pairs : int
        The pairs of measured environments that differ in this signal alone.
    rises, falls : int
        Those in which expression rises, or falls, with the signal by more than the tolerance.
    largest_rise, largest_fall : float
    rise_between, fall_between : tuple or None
        The two environments that show the largest, the one with less of the signal first.
    """

    sign: Sign
    strength: Strength
    pairs: int
    rises: int
    falls: int
    largest_rise: float
    largest_fall: float
    rise_between: tuple[Variable, Variable] | None
    fall_between: tuple[Variable, Variable] | None


def support_for(problem: Problem, response: Response, axis: int) -> Support:
    """All pairs count, not only neighbours, since steps within the noise can add up."""
    limit, names = response.tolerance + ROUNDING, response.variables
    pairs = rises = falls = 0
    largest: dict[int, tuple[float, tuple[Variable, Variable] | None]]
    largest = {1: (0.0, None), -1: (0.0, None)}
    for series in _titrations(problem, response, axis):
        earlier: list[tuple[float, int]] = []
        for i in series:
            x = response.means[i]
            pairs += len(earlier)
            rises += bisect.bisect_left(earlier, (x - limit,))
            falls += len(earlier) - bisect.bisect_left(earlier, (x + limit,))
            for way, (other, j) in zip((1, -1), earlier[:1] + earlier[-1:], strict=False):
                if way * (x - other) > max(largest[way][0], ROUNDING):
                    largest[way] = way * (x - other), (names[j], names[i])
            bisect.insort(earlier, (x, i))
    (rise, rise_between), (fall, fall_between) = largest.values()
    sign: Sign
    strength: Strength
    if rises and falls:
        sign, strength = "?", "mixed"
    elif rises or falls:
        clear = max(rise, fall) >= 2 * response.tolerance
        sign = "+" if rises else "-"
        strength = "strong" if clear and rises + falls >= min(pairs, _FEW_PAIRS) else "weak"
    elif not pairs or response.tolerance >= INCONCLUSIVE:
        sign, strength = "?", "untested"
    else:
        flat = 2 * max(rise, fall) <= limit and pairs >= _FEW_PAIRS
        sign, strength = "0", "strong" if flat else "weak"
    return Support(sign, strength, pairs, rises, falls, rise, fall, rise_between, fall_between)


def _titrations(problem: Problem, response: Response, axis: int) -> Iterator[list[int]]:
    """The measured environments that share their other levels, by rising level of this signal."""
    rank = {level: k for k, level in enumerate(problem.context.axes[axis].levels)}
    found: dict[tuple[Hashable, ...], list[tuple[int, int]]] = {}
    for i in response.means:
        at = problem.context.coordinates[response.variables[i]]
        found.setdefault((*at[:axis], *at[axis + 1 :]), []).append((rank[at[axis]], i))
    return ([i for _, i in sorted(series)] for series in found.values())
