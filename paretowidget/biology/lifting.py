"""The smallest changes of influence that lift a trade-off."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import TypeAlias

from .._support.errors import ParetoError, brief
from .._support.text import plural
from ..model.context import Sign
from ..model.problem import Problem, Variable
from .environments.ordering import masks_below, points_of
from .network.signs import OPPOSITE
from .rewiring import drawn_edges, rewire, wiring_of
from .tradeoffs import Comparison, TradeOffs, bare_order, compare, trade_offs

__all__ = ["Lift", "lifts"]

_Change: TypeAlias = tuple[str, Sign]
_SEARCH_STEPS = 500_000


@dataclass(frozen=True, eq=False)
class Lift:
    """New signs for some signals, the `problem` that they give, and all that they change."""

    changes: dict[str, Sign]
    problem: Problem = field(repr=False)
    comparison: Comparison = field(repr=False)

    @property
    def description(self) -> str:
        verbs = {"+": "activate", "-": "repress"}
        wanted = " and ".join(f"{name} {verbs[sign]}" for name, sign in self.changes.items())
        count = len(self.comparison.appeared)
        cost = plural(count, "other conflict") if count else "no other conflict"
        return f"Make {wanted}: {cost} would appear."


def lifts(problem: Problem, trade_off: Iterable[Variable], most: int = 12) -> list[Lift]:
    """The ways to lift a trade-off that change the fewest signals' influence, `most` at most.

    `trade_off` is a block of a face, a pair, or any variables; every trade-off now among them
    must go. Those that bring the fewest new ones, there or elsewhere, come first. The list is
    empty if no signs would do.
    Removing an influence never lifts a trade-off, and a "?" only hides it, so neither is offered.

    >>> from paretowidget import grid
    >>> p = grid(2, 2, signals=["heat", "salt"], maximize=[(0, 0), (1, 0)])
    >>> [lift.description for lift in lifts(p, [(1, 0), (1, 1)])]
    ['Make salt repress: no other conflict would appear.']
    """
    wiring = wiring_of(problem)
    if isinstance(trade_off, str) or not isinstance(trade_off, Iterable):
        raise ParetoError(f"A trade-off is a list of variables, not {brief(trade_off)}.")
    chosen = [problem.variables[i] for i in sorted({problem.index(v) for v in trade_off})]
    present = trade_offs(problem).among(chosen)
    if not present:
        raise ParetoError(
            "There is no trade-off among these variables: "
            "none that is minimised lies at or above one that is maximised."
        )
    drawn = drawn_edges(problem)
    alone = bare_order(problem, drawn)
    if trade_offs(alone).among(chosen):
        return []
    search = _Search(problem, present, bool(drawn))
    for size in range(1, len(wiring.signals) + 1):
        found = []
        for changes in search.covers(search.pairs, size, (), frozenset()):
            search.spend((len(problem.variables) + len(problem.edges)) // 4 + 100)
            signs, changed = dict(changes), wiring
            for name, sign in changes:
                changed = changed.assume_influence(name, sign)
            after = rewire(problem, changed)
            comparison = compare(problem, after)
            if not comparison.kept.among(chosen):
                ordered = {name: signs[name] for name in wiring.levels if name in signs}
                found.append(Lift(ordered, after, comparison))
            if len(found) >= most:
                break
        if found:
            return sorted(found, key=lambda lift: len(lift.comparison.appeared))
    return []


class _Search:
    """Sets of changes that part every pair. It is a set cover, so the work is capped.

    Pairs are bits: a row for each maximised variable, and in it a bit for each variable. Where the
    user drew edges, signs alone do not say what a change parts, so every set is offered.
    """

    def __init__(self, problem: Problem, present: TradeOffs, drawn: bool) -> None:
        wiring, points = wiring_of(problem), points_of(problem.context)
        rows, width = {} if drawn else present.masks, (len(problem.variables) + 7) // 8

        def packed(masks: Iterable[int]) -> int:
            return int.from_bytes(b"".join(m.to_bytes(width, "little") for m in masks), "little")

        self.steps = 0
        self.spend(len(rows) * width * len(wiring.signals) // 1_000)
        self.pairs = packed(rows.values())
        self.parted: dict[_Change, int] = {}
        for axis, (name, current) in enumerate(wiring.influence.items()):
            ranks = [points[v][axis] if v in points else 0 for v in problem.variables]
            for opposite, sign in OPPOSITE.items():
                if sign != current:
                    # What is below a level under the opposite sign is above it under this one.
                    above = masks_below(ranks, wiring.assume_influence(name, opposite).steps[axis])
                    self.parted[name, sign] = packed(
                        mask & ~above[points[v][axis]] for v, mask in rows.items()
                    )

    def spend(self, steps: int) -> None:
        self.steps += steps
        if self.steps > _SEARCH_STEPS:
            raise ParetoError("There are too many ways to try. Choose fewer variables.")

    def covers(
        self, left: int, size: int, taken: tuple[_Change, ...], tried: frozenset[_Change]
    ) -> Iterator[tuple[_Change, ...]]:
        self.spend(1 + left.bit_length() // 50_000)
        if len(taken) == size:
            if not left:
                yield taken
            return
        pair, names = left & -left, {name for name, _ in taken}
        for change, mask in self.parted.items():
            if (mask & pair or not left) and change not in tried and change[0] not in names:
                yield from self.covers(left & ~mask, size, (*taken, change), tried)
                tried |= {change}
