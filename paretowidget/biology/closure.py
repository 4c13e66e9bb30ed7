"""Passes up and down a problem's order. Points are dicts by variable index, and may be partial."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from ..model import order
from ..model.problem import Edge, Problem

Point = dict[int, float]


class Closure:
    """The order, and any `extra` edges, with cycles merged into groups numbered from the bottom."""

    def __init__(self, problem: Problem, extra: Iterable[Edge] = ()) -> None:
        edges = order.indexed_edges(problem)
        edges += ((problem.index(high), problem.index(low)) for high, low in extra)
        successors = order.adjacency(len(problem.variables), edges)
        self.groups, self.home, self.below = order.condense(successors)
        self.edges = [(high, low) for high, lows in enumerate(self.below) for low in lows]

    def least_above(self, point: Mapping[int, float], start: float = 1.0) -> list[float]:
        """For each group, the least of `start` and the values at or above it."""
        least = [start] * len(self.groups)
        for i, value in point.items():
            if value < least[self.home[i]]:
                least[self.home[i]] = value
        for high, low in reversed(self.edges):
            if least[high] < least[low]:
                least[low] = least[high]
        return least

    def greatest_below(self, point: Mapping[int, float], start: float = 0.0) -> list[float]:
        """For each group, the greatest of `start` and the values at or below it."""
        greatest = [start] * len(self.groups)
        for i, value in point.items():
            if value > greatest[self.home[i]]:
                greatest[self.home[i]] = value
        for high, low in self.edges:
            if greatest[low] > greatest[high]:
                greatest[high] = greatest[low]
        return greatest

    def masks_below(self, bits: Mapping[int, int]) -> list[int]:
        """For each group, the union of the masks of the variables at or below it."""
        return self._unions(bits, self.edges)

    def masks_above(self, bits: Mapping[int, int]) -> list[int]:
        return self._unions(bits, [(low, high) for high, low in reversed(self.edges)])

    def _unions(self, bits: Mapping[int, int], steps: Sequence[tuple[int, int]]) -> list[int]:
        masks = [0] * len(self.groups)
        for i, bit in bits.items():
            masks[self.home[i]] |= bit
        for target, source in steps:
            masks[target] |= masks[source]
        return masks

    def best_alone(self, point: Point, up: Collection[int], down: Collection[int]) -> Point:
        """How far each maximised (`up`) or minimised variable can go while no other suffers."""
        ceilings = self.least_above({i: point[i] for i in down})
        floors = self.greatest_below({i: point[i] for i in up})
        return {i: ceilings[self.home[i]] for i in up} | {i: floors[self.home[i]] for i in down}

    def improved(self, point: Point, up: Collection[int], down: Collection[int]) -> Point:
        """A front point that dominates a monotone point. Other variables move only if they must."""
        ceilings = self.least_above({i: point[i] for i in down})
        better = {i: ceilings[self.home[i]] for i in up}
        floors = self.greatest_below(better)
        better |= {i: floors[self.home[i]] for i in down}
        lows, highs = self.greatest_below(better), self.least_above(better)
        return {i: min(max(x, lows[self.home[i]]), highs[self.home[i]]) for i, x in point.items()}
