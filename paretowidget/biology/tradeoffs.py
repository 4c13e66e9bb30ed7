"""Which trade-offs a change makes or lifts. Nothing here counts faces.

A trade-off is a pair (maximised, minimised) whose minimised variable is at or above the maximised
one, so that no response can serve both in full.
"""

from __future__ import annotations

import html
import itertools
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from .._support import limits
from .._support.errors import ParetoError, brief
from .._support.text import label, plural
from ..model.order import members
from ..model.problem import Edge, Problem, Variable
from .closure import Closure
from .environments.ordering import Steps, edges_between, points_of
from .rewiring import restoration, restored_edges, wiring_of

__all__ = ["Comparison", "TradeOffs", "compare", "trade_offs"]

COMPARED_VARIABLES = 50_000  # a comparison takes a bit for each pair of variables
_EXAMPLES = 3


class TradeOffs:
    """A set of pairs (maximised, minimised). It has a length, and lists its pairs when asked."""

    def __init__(self, index: Mapping[Variable, int], masks: Mapping[Variable, int]) -> None:
        self._index = index
        self.masks = {variable: mask for variable, mask in masks.items() if mask}

    def __len__(self) -> int:
        return sum(mask.bit_count() for mask in self.masks.values())

    def __iter__(self) -> Iterator[Edge]:
        names = list(self._index)
        return ((v, names[i]) for v, mask in self.masks.items() for i in members(mask))

    def __contains__(self, pair: Edge) -> bool:
        wanted, unwanted = pair
        if unwanted not in self._index:
            return False
        return bool(self.masks.get(wanted, 0) >> self._index[unwanted] & 1)

    @property
    def variables(self) -> frozenset[Variable]:
        """The variables that take part, to be highlighted."""
        names, opposed = list(self._index), 0
        for mask in self.masks.values():
            opposed |= mask
        return frozenset(self.masks).union(names[i] for i in members(opposed))

    def among(self, variables: Iterable[Variable]) -> TradeOffs:
        """The pairs that lie wholly within some variables."""
        chosen = set(variables)
        within = sum(1 << self._index[v] for v in chosen if v in self._index)
        return TradeOffs(self._index, {v: m & within for v, m in self.masks.items() if v in chosen})

    def __repr__(self) -> str:
        return f"<{plural(len(self), 'trade-off')}>"


@dataclass(frozen=True, repr=False, eq=False)
class Comparison:
    """What became of the trade-offs. `str` gives its `sentences` as one text.

    `undecidable` ones went only because the influence of the `uncertain` signals became "?".
    `restored` are the deleted edges that the new signs brought back.
    """

    appeared: TradeOffs
    lifted: TradeOffs
    undecidable: TradeOffs
    kept: TradeOffs
    uncertain: tuple[str, ...]
    restored: tuple[Edge, ...]

    @property
    def sentences(self) -> tuple[str, ...]:
        why = f", since the influence of {' and '.join(self.uncertain)} became ?"
        said = [
            _sentence(self.appeared, "appeared", "appeared"),
            _sentence(self.lifted, "was lifted", "were lifted"),
            _sentence(self.undecidable, "is", "are", f" no longer decidable from signs{why}"),
        ]
        if not any(said):
            said.append("No trade-off appeared or went.")
        elif count := len(self.kept):
            said.append(f"{plural(count, 'trade-off')} {'remains' if count == 1 else 'remain'}.")
        if self.restored:
            said.append(restoration(self.restored))
        return tuple(filter(None, said))

    def __str__(self) -> str:
        return " ".join(self.sentences)

    def __repr__(self) -> str:
        return (
            f"<Comparison: {len(self.appeared):,} appeared, {len(self.lifted):,} lifted, "
            f"{len(self.undecidable):,} undecidable, {len(self.kept):,} kept>"
        )

    def _repr_html_(self) -> str:
        return "<br>".join(map(html.escape, self.sentences))


def _sentence(pairs: TradeOffs, one: str, many: str, rest: str = "") -> str:
    count = len(pairs)
    if not count:
        return ""
    first = itertools.islice(pairs, _EXAMPLES)
    shown = [f"on in ({label(a)}) against off in ({label(m)})" for a, m in first]
    if count > _EXAMPLES:
        shown.append(f"and {count - _EXAMPLES:,} more")
    return f"{plural(count, 'trade-off')} {one if count == 1 else many}{rest}: {'; '.join(shown)}."


def trade_offs(problem: Problem) -> TradeOffs:
    """Every pair of a maximised variable and a minimised one at or above it."""
    index = _index(problem)
    return TradeOffs(index, _ceilings(problem, index))


def compare(before: Problem, after: Problem) -> Comparison:
    """The trade-offs that appeared, were lifted, or are no longer decidable from signs.

    >>> from paretowidget import grid
    >>> from paretowidget.biology.rewiring import flip_influence
    >>> p = grid(2, signals=["salt"], maximize=[(0,)])
    >>> print(compare(p, flip_influence(p, "salt")))
    1 trade-off was lifted: on in (0) against off in (1).
    """
    index = _index(before, after)
    old, new = _ceilings(before, index), _ceilings(after, index)
    gone = {v: mask & ~new.get(v, 0) for v, mask in old.items()}
    uncertain, steps = _newly_uncertain(before, after)
    possible = {}
    if uncertain:
        # A "?" could go either way, so for all that signs can tell it parts no two environments.
        possible = _ceilings(after, index, edges_between(points_of(after.context), steps))
    return Comparison(
        appeared=TradeOffs(index, {v: mask & ~old.get(v, 0) for v, mask in new.items()}),
        lifted=TradeOffs(index, {v: mask & ~possible.get(v, 0) for v, mask in gone.items()}),
        undecidable=TradeOffs(index, {v: mask & possible.get(v, 0) for v, mask in gone.items()}),
        kept=TradeOffs(index, {v: mask & new.get(v, 0) for v, mask in old.items()}),
        uncertain=uncertain,
        restored=tuple(restored_edges(before, after)),
    )


def _newly_uncertain(before: Problem, after: Problem) -> tuple[tuple[str, ...], list[Steps]]:
    """The signals with a step that became "?", and the new steps with "0" in its place."""
    if not (before.context.axes and after.context.axes):
        return (), []
    old, new = wiring_of(before), wiring_of(after)
    earlier = dict(zip(old.levels, old.steps, strict=True))
    names, relaxed = [], []
    for name, steps in zip(new.levels, new.steps, strict=True):
        was = earlier[name] if len(earlier.get(name, "")) == len(steps) > 0 else steps
        relaxed.append(
            tuple("0" if s == "?" and w != "?" else s for w, s in zip(was, steps, strict=True))
        )
        if relaxed[-1] != steps:
            names.append(name)
    return tuple(names), relaxed


def _ceilings(
    problem: Problem, index: Mapping[Variable, int], extra: Iterable[Edge] = ()
) -> dict[Variable, int]:
    """For each maximised variable, the minimised ones at or above it, as bits by `index`."""
    limits.check(len(index), COMPARED_VARIABLES, "variables for a list of trade-offs")
    closure = Closure(problem, extra)
    above = closure.masks_above({problem.index(v): 1 << index[v] for v in problem.minimize})
    homes = zip(problem.variables, closure.home, strict=True)
    return {v: above[home] for v, home in homes if v in problem.maximize}


def _index(*problems: Problem) -> dict[Variable, int]:
    """A bit for each variable of some problems."""
    for problem in problems:
        if not isinstance(problem, Problem):
            raise ParetoError(f"Expected a Problem, not {brief(problem)}.")
    variables = dict.fromkeys(v for problem in problems for v in problem.variables)
    return {variable: bit for bit, variable in enumerate(variables)}
