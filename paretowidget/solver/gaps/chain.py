"""The best points where the constraints form chains, in one pass each way.

A flow would travel far along a long chain. Instead, the best sum so far is kept as a concave
function of the last variable's height: a row of segments, those that rise and then the rest.
"""

import operator
from collections import deque
from collections.abc import Sequence
from itertools import pairwise

from ...model.system import System


def in_line(system: System) -> list[int] | None:
    """The variables in an order in which only neighbours constrain each other, if there is one."""
    beside = []
    for down, up in zip(system.down, system.up, strict=True):
        if len(near := {other for other, _ in down + up}) > 2:
            return None
        beside.append(tuple(near))
    line: dict[int, None] = {}
    for end, first in enumerate(beside):
        ahead = [end] if len(first) < 2 and end not in line else []
        while ahead:
            line[ahead[0]] = None
            ahead = [other for other in beside[ahead[0]] if other not in line]
    return list(line) if len(line) == len(beside) else None


class Chain:
    """The optima of a system whose variables are `in_line`."""

    def __init__(self, system: System, gains: Sequence[int], line: list[int]) -> None:
        self._least, self._line, room = system.least, line, system.room
        # How far each variable may be under, and over, the one before it.
        self._drops, self._climbs = [0], [max(room, default=0)]
        for last, node in pairwise(line):
            self._drops.append(dict(system.up[last]).get(node, room[last]))
            self._climbs.append(dict(system.down[last]).get(node, room[node]))
        self._peaks: tuple[list[int], list[int]] = [], []
        # A segment is [length, slope − tilt].
        rising: deque[list[int]] = deque()
        rest: deque[list[int]] = deque()
        peak = tilt = width = 0
        for node, drop, climb in zip(line, self._drops, self._climbs, strict=False):
            if rest and rest[0][1] == -tilt:
                rest[0][0] += drop + climb
            else:
                rest.appendleft([drop + climb, -tilt])
            _trim(rising, rest, drop, 0)
            _trim(rest, rising, width + climb - room[node], -1)
            peak, width = min(max(peak - drop, 0), room[node]), room[node]
            tilt += gains[node]
            while rest and rest[0][1] + tilt > 0:
                peak += rest[0][0]
                rising.append(rest.popleft())
            while rising and rising[-1][1] + tilt <= 0:
                peak -= rising[-1][0]
                rest.appendleft(rising.pop())
            self._peaks[0].append(peak)
            self._peaks[1].append(peak + rest[0][0] if rest and rest[0][1] == -tilt else peak)

    def least(self) -> list[int]:
        return self._traced(self._peaks[0])

    def greatest(self) -> list[int]:
        return self._traced(self._peaks[1])

    def _traced(self, peaks: list[int]) -> list[int]:
        heights = [0] * len(peaks)
        low, high = 0, max(peaks, default=0)
        for place in reversed(range(len(peaks))):
            heights[self._line[place]] = height = min(max(peaks[place], low), high)
            low, high = height - self._climbs[place], height + self._drops[place]
        return list(map(operator.add, self._least, heights))


def _trim(outer: deque[list[int]], inner: deque[list[int]], length: int, end: int) -> None:
    """Take a length off the left (0) or right (-1) end of the row."""
    while length > 0:
        side = outer or inner
        taken = min(length, side[end][0])
        side[end][0] -= taken
        length -= taken
        if not side[end][0]:
            del side[end]
