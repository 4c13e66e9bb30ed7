"""The best point for a linear objective under differences: the dual of a minimum-cost flow."""

import operator
from collections import deque
from collections.abc import Sequence
from heapq import heappop, heappush

from ...model.order import strong_components
from ...model.paths import spread
from ...model.system import System
from .chain import Chain, in_line


def optima(system: System, gains: Sequence[int]) -> "Ascent | Chain":
    """The feasible points with the greatest sum of gain × level: `least()` and `greatest()`."""
    line = in_line(system)
    return Ascent(system, gains) if line is None else Chain(system, gains, line)


class Ascent:
    """All start as low as they can be. A variable with gain to spare rises, taking along all that
    it must, until it leans on one that resists with an unspent loss, or on an upper bound.

    `leaning[v][u]` is the flow by which u presses on v, so that u follows if v rises.
    """

    def __init__(self, system: System, gains: Sequence[int]) -> None:
        self._system, self._up, self._room = system, system.up, system.room
        self.excess = list(gains)
        self.heights = [0] * len(gains)
        self.leaning: list[dict[int, int]] = [{} for _ in gains]
        resting = [[low for low, slack in arcs if not slack] for arcs in system.down]
        rising = [node for group in strong_components(resting) for node in group]
        self._gather(rising)
        for start in reversed(rising):
            while self.excess[start] > 0 and self.heights[start] < system.room[start]:
                self._rise(start)

    def least(self) -> list[int]:
        """The least optimum."""
        return list(map(operator.add, self._system.least, self.heights))

    def greatest(self) -> list[int]:
        """The greatest optimum: all rise as far as they can while the flow stays as it is."""
        heights = self.heights
        arcs = [
            [(low, slack + own - heights[low]) for low, slack in down]
            for own, down in zip(heights, self._system.down, strict=True)
        ]
        for high, lows in enumerate(self.leaning):
            for low in lows:
                arcs[low].append((high, 0))
        free = (
            0 if e < 0 else room - z
            for e, room, z in zip(self.excess, self._room, heights, strict=True)
        )
        rises = [max(self._room, default=0)] * len(heights)
        spread(arcs, rises, enumerate(free))
        return list(map(operator.add, self.least(), rises))

    def _gather(self, rising: list[int]) -> None:
        """Carry excess that is far under any resistance up to it together, not one by one."""
        excess, up = self.excess, self._up
        is_held = [own < 0 for own in excess]
        for node in reversed(rising):
            if not is_held[node]:
                is_held[node] = any(is_held[high] for high, slack in up[node] if not slack)
        for node in rising:
            if excess[node] > 0 and is_held[node]:
                highs = [high for high, slack in up[node] if not slack and is_held[high]]
                if highs and excess[high := min(highs, key=excess.__getitem__)] >= 0:
                    self.leaning[high][node] = excess[node]
                    excess[node], excess[high] = 0, excess[high] + excess[node]

    def _rise(self, start: int) -> None:
        """One search by Dijkstra's method, which spends excess for as long as its tree holds.

        Those that resist jump the queue, so that a search ends as soon as it can.
        """
        up, room, heights, excess = self._up, self._room, self.heights, self.excess
        leaning = self.leaning
        # For each variable that moves: how far `start` had risen by then, and what moved it.
        joined, came_from = {start: 0}, {start: start}
        queue, risen = deque([start]), 0
        heap: list[tuple[int, int, int]] = []
        limit, stopped = room[start] - heights[start], start
        while True:
            if not queue:
                if not heap or heap[0][0] >= limit:
                    risen = limit
                    self._send(stopped, came_from, excess[start])
                    break
                risen, node, source = heappop(heap)
                if node in joined:
                    continue
                joined[node], came_from[node] = risen, source
            else:
                node = queue.popleft()
            if excess[node] < 0 and not self._send(node, came_from, -excess[node]):
                break
            base = risen - heights[node]
            if base + room[node] < limit:
                limit, stopped = base + room[node], node
                if limit == risen:
                    self._send(node, came_from, excess[start])
                    break
            for high, slack in up[node]:
                if high not in joined:
                    if (reached := base + slack + heights[high]) == risen:
                        joined[high], came_from[high] = risen, node
                        (queue.appendleft if excess[high] < 0 else queue.append)(high)
                    elif reached < limit:
                        heappush(heap, (reached, high, node))
            for low in leaning[node]:
                if low not in joined:
                    joined[low], came_from[low] = risen, ~node
                    (queue.appendleft if excess[low] < 0 else queue.append)(low)
        if risen:
            for node, since in joined.items():
                heights[node] += risen - since

    def _send(self, end: int, came_from: dict[int, int], amount: int) -> bool:
        """Send what the path takes. A step from ~u undoes flow. True if the search may go on."""
        steps, start, leaning = [], end, self.leaning
        while (source := came_from[start]) != start:
            steps.append((source, start))
            start = max(source, ~source)
        undone = [leaning[~source][node] for source, node in steps if source < 0]
        narrowest = min(self.excess[start], *undone) if undone else self.excess[start]
        amount = min(amount, narrowest)
        self.excess[start] -= amount
        self.excess[end] += amount
        for source, node in steps:
            if source >= 0:
                leaning[node][source] = leaning[node].get(source, 0) + amount
            elif leaning[~source][node] == amount:
                del leaning[~source][node]
            else:
                leaning[~source][node] -= amount
        return amount < narrowest
