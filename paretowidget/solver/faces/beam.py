"""An unbiased guess at the number of a diagram's paths, from a sweep that keeps only some states.

The blue classes are settled in order, for all states together. Equal states merge, and their
weights add. When there are too many, the heavy ones stay and the light ones are drawn by lot, their
weights raised to make up for it (Fearnhead and Clifford, 2003). No path is a dead end, so the last
weight is the count on average.

Most of the error comes from dropping light states that have many ways to finish. So the lot favours
states by a few of their features, and each sweep learns how much from where its paths went.
"""

import itertools
import math
import random
from array import array
from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from operator import mul
from typing import NamedTuple, TypeAlias

from .decision_diagram import Bans, DecisionDiagram

# The logarithm of a state's favour, for each unit of each of its `_features`.
Favours: TypeAlias = tuple[float, ...]
FIRST_FAVOURS: Favours = (-0.2, 0.15, 0.05, -0.3, 0.1)
_LEARNING_RATE = 0.4
_DAMPING = 4.0
_GREATEST_FAVOUR = 30.0  # as a logarithm; no state may be left without a chance
# A beam is cut at this many times its width between two blues, or in the middle of one.
_FULL, _BURSTING = 1.3, 3
# With heavy tails, the variance falls more slowly than the width grows: about as this power.
_POWER = 0.6


@dataclass(slots=True)
class _Entry:
    """A state in the beam, with what is known of the paths to it."""

    left: int
    bans: Bans
    weight: float
    paths: int  # those that the beam really holds
    depth: int  # the most blocks on one
    arc: int  # the latest into it


class _Cut(NamedTuple):
    """The states that a cut kept: the arc into each, and their features less the expected ones."""

    arcs: Sequence[int]
    features: list[Sequence[float]]


class Beam:
    """One sweep. Once `sweep` has ended, its findings are in the attributes."""

    def __init__(self, diagram: DecisionDiagram, width: int, favours: Favours, seed: str) -> None:
        self.diagram, self.width, self.favours = diagram, width, favours
        self.log_count = 0.0
        self.at_least = self.dimension_at_least = 0  # both proven, and exact if nothing was cut
        self.chance = 0.0  # how much was left to chance; the variance of `log_count` grows with it
        self._rng = random.Random(seed)
        # For each arc: the arc into its source, the previous arc into its own state, its share of
        # the weight that has come in so far, and whether it takes a block (1), bans it (0) or
        # makes no choice (-1).
        self._source, self._previous = array("i", [0]), array("i", [0])
        self._share, self._choice = array("d", [1]), array("b", [-1])
        self._cuts: list[_Cut] = []
        features = range(len(favours))
        self._covariance = [[_DAMPING * (i == j) for j in features] for i in features]

    @property
    def arcs(self) -> int:
        return len(self._source)

    def sweep(self) -> Iterator[None]:
        """Do the work, with frequent pauses."""
        everything = self.diagram.root[0]
        beam = {everything: _Entry(everything, (), 1.0, 1, 0, 0)}  # by the key of each state
        for blue in reversed(self.diagram.conflicts.blues):
            behind = [free for free in beam if free.bit_length() > blue]
            while behind:
                for free in behind:
                    self._expand(beam, free, blue)
                    yield
                if len(beam) > _BURSTING * self.width:
                    beam = yield from self._cut(beam)
                behind = [free for free in beam if free.bit_length() > blue]
            if len(beam) > _FULL * self.width:
                beam = yield from self._cut(beam)
        [end] = beam.values()
        self.log_count += math.log(end.weight)
        self.at_least, self.dimension_at_least = end.paths, end.depth
        if self._cuts:
            yield from self._learn()

    def _expand(self, beam: dict[int, _Entry], free: int, blue: int) -> None:
        """Replace a state by those after its next choice, or by the one that is past this blue."""
        entry = beam.pop(free)
        left, bans, depth, step = entry.left, entry.bans, entry.depth, self.diagram.step
        ban = None
        while not ban and free.bit_length() > blue:
            block, ban, kept, freed = step(left, bans, free)
            if ban:
                self._join(beam, entry, free & ban.clear, left, (*bans, ban), depth, 0)
            left, bans, free, depth = left ^ block, kept, freed, depth + 1
        self._join(beam, entry, free, left, bans, depth, 1 if ban else -1)

    def _join(
        self,
        beam: dict[int, _Entry],
        source: _Entry,
        free: int,
        left: int,
        bans: Bans,
        depth: int,
        choice: int,
    ) -> None:
        arc = len(self._source)
        if entry := beam.get(free):
            entry.weight += source.weight
            entry.paths += source.paths
            self._previous.append(entry.arc)
            self._share.append(source.weight / entry.weight)
            entry.arc, entry.depth = arc, max(entry.depth, depth)
        else:
            beam[free] = _Entry(left, bans, source.weight, source.paths, depth, arc)
            self._previous.append(0)
            self._share.append(1.0)
        self._source.append(source.arc)
        self._choice.append(choice)

    def _cut(self, beam: dict[int, _Entry]) -> Generator[None, None, dict[int, _Entry]]:
        keys = sorted(beam)  # like states lie together, so the lot spreads evenly over them
        reds = (1 << self.diagram.conflicts.reds) - 1
        rows = []
        for free in keys:
            rows.append(_features(beam[free], free, reds))
            yield
        favours = [sum(map(mul, row, self.favours)) for row in rows]
        most = max(favours)
        scores = [
            beam[free].weight * math.exp(max(favour - most, -_GREATEST_FAVOUR))
            for free, favour in zip(keys, favours, strict=True)
        ]
        bar = _bar(scores, self.width)
        ticket = self._rng.random() * bar
        kept, shares, chosen, lots = {}, [], [], 0.0
        for free, score, row in zip(keys, scores, rows, strict=True):
            if score < bar:
                lots += score * (bar - score)
                if (ticket := ticket - score) >= 0:
                    continue
                ticket += bar
                beam[free].weight *= bar / score
            kept[free] = beam[free]
            shares.append(max(score, bar))
            chosen.append(row)
        yield
        total = sum(shares)
        self.chance += (lots / total**2) ** _POWER
        self._note([e.arc for e in kept.values()], [share / total for share in shares], chosen)
        scale = sum(entry.weight for entry in kept.values())
        self.log_count += math.log(scale)
        for entry in kept.values():
            entry.weight = max(entry.weight / scale, 1e-250)
        return kept

    def _note(self, arcs: list[int], shares: list[float], rows: list[tuple[float, ...]]) -> None:
        columns: list[Sequence[float]] = []
        for i, column in enumerate(zip(*rows, strict=True)):
            mean = sum(map(mul, column, shares))
            columns.append(centred := [x - mean for x in column])
            weighted = list(map(mul, centred, shares))
            for j, other in enumerate(columns):
                self._covariance[i][j] += sum(map(mul, weighted, other))
                self._covariance[j][i] = self._covariance[i][j]
        self._cuts.append(_Cut(array("i", arcs), [array("f", column) for column in columns]))

    def _learn(self) -> Iterator[None]:
        """Move the favours by a Newton step, towards the features that the paths really had."""
        flow = array("d", bytes(8 * self.arcs))  # the share of the paths that came by each arc
        flow[-1] = 1
        for arc in range(self.arcs - 1, 0, -1):
            if passing := flow[arc]:
                own = passing * self._share[arc]
                flow[self._source[arc]] += own
                flow[self._previous[arc]] += passing - own
            if not arc % 1024:
                yield
        excess = [0.0] * len(self.favours)
        while self._cuts:
            arcs, features = self._cuts.pop()
            shares = [flow[arc] for arc in arcs]
            excess = [e + sum(map(mul, shares, f)) for e, f in zip(excess, features, strict=True)]
            yield
        move = [0.0] * len(excess)
        for _ in range(50):  # Gauss-Seidel
            for i, row in enumerate(self._covariance):
                move[i] += (excess[i] - sum(map(mul, row, move))) / row[i]
        self.favours = tuple(
            f + _LEARNING_RATE * m for f, m in zip(self.favours, move, strict=True)
        )

    def draw(self, rng: random.Random) -> Iterator[int]:
        """The blocks of one of the beam's paths, drawn by weight: nearly uniform over all faces."""
        choices, arc = [], self.arcs - 1
        while arc:
            if rng.random() < self._share[arc]:
                if self._choice[arc] >= 0:
                    choices.append(self._choice[arc])
                arc = self._source[arc]
            else:
                arc = self._previous[arc]
        left, bans = self.diagram.root
        free = left
        while left:
            block, ban, kept, freed = self.diagram.step(left, bans, free)
            if ban and not choices.pop():
                bans, free = (*bans, ban), free & ban.clear
            else:
                left, bans, free = left ^ block, kept, freed
                yield block


def _features(entry: _Entry, free: int, reds: int) -> tuple[float, ...]:
    """Its bans, reds and blues; the bans that no free rival lifts; how many lift the others."""
    rivals = [(ban.rivals & free).bit_count() for ban in entry.bans]
    reds_left = (entry.left & reds).bit_count()
    blues_left = entry.left.bit_count() - reds_left
    return len(rivals), reds_left, blues_left, rivals.count(0), sum(map(math.log1p, rivals))


def _bar(scores: list[float], width: int) -> float:
    """The score from which a state is sure to stay, if `width` are to."""
    rising = sorted(scores)
    sums = list(itertools.accumulate(rising))
    while width > 1 and rising[-1] * width > sums[-1]:
        del rising[-1], sums[-1]
        width -= 1
    return sums[-1] / width
