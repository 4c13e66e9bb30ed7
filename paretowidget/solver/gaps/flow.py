"""The best point for a linear objective under differences: the dual of a minimum-cost flow."""

from collections import deque
from collections.abc import Sequence
from heapq import heappop, heappush

from ...model.order import strong_components
from ...model.system import System


def highest(system: System, gains: Sequence[int]) -> list[int]:
    """The least of the feasible points with the greatest sum of gain × level.

    All start as low as they can be. A variable with gain to spare rises, taking along all that it
    must, until it leans on one that resists with an unspent loss, or on an upper bound.
    """
    ascent = _Ascent(system, gains)
    resting = [[low for low, slack in arcs if not slack] for arcs in system.down]
    for group in reversed(strong_components(resting)):
        for start in group:
            while ascent.excess[start] > 0 and ascent.heights[start] < system.room[start]:
                ascent.rise(start)
    return [least + height for least, height in zip(system.least, ascent.heights, strict=True)]


class _Ascent:
    """`leaning[v][u]` is the flow by which u presses on v, so that u follows if v rises."""

    def __init__(self, system: System, gains: Sequence[int]) -> None:
        self._up, self._room = system.up, system.room
        self.excess = list(gains)
        self.heights = [0] * len(gains)
        self.leaning: list[dict[int, int]] = [{} for _ in gains]

    def rise(self, start: int) -> None:
        """One search by Dijkstra's method, which spends excess for as long as its tree holds."""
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
                        queue.append(high)
                    elif reached < limit:
                        heappush(heap, (reached, high, node))
            for low in leaning[node]:
                if low not in joined:
                    joined[low], came_from[low] = risen, ~node
                    queue.append(low)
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
