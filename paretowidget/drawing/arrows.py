"""How each edge is drawn: its kind, and the bends that keep it clear of other variables."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ..analysis import Position
from ..model.order import adjacency, condense, covers, indexed_edges
from ..model.problem import Problem, Variable
from .grids import Frame
from .scene import Point

Kind: TypeAlias = Literal["plain", "implied", "tied", "equal", "twin", "between"]
CLEARANCE = 20.0  # from the middle of a variable
MOST_ROUTED = 1200  # edges; a diagram with more is read from afar
_PROBES = 60_000  # places looked at for one diagram, which takes some 40 ms


class Arrow(NamedTuple):
    """An edge. Other edges imply an "implied" one, and a "tied" one is part of a cycle.

    Of two edges that run both ways between two environments, one is an "equal", a line with no
    heads, and its "twin" is not drawn. One "between" two small grids shows only on request.
    """

    high: Variable
    low: Variable
    kind: Kind
    bends: tuple[Point, ...] = ()


def edge_kinds(problem: Problem, frame: Frame | None = None) -> list[Kind]:
    """The kind of each of `problem.edges`. Only the frame's cells count, not their positions."""
    pairs = indexed_edges(problem)
    _, home, below = condense(adjacency(len(problem.variables), pairs))
    needed, drawn = [set(targets) for targets in covers(below)], set[tuple[int, int]]()
    cells = [frame and frame.grids.cells.get(variable) for variable in problem.variables]
    edges, is_placed = set(pairs), [v in problem.context.coordinates for v in problem.variables]

    def kind(high: int, low: int) -> Kind:
        first, second = cells[high], cells[low]
        if first and second and first.grid != second.grid:
            return "between"
        if home[high] == home[low]:
            if (low, high) in edges and is_placed[high] and is_placed[low]:
                return "equal" if high < low else "twin"
            return "tied"
        # One edge to or from a cycle implies the others, but each row of a grid keeps its own.
        step = home[high], home[low]
        if step[1] not in needed[step[0]] or (step in drawn and not (first and second)):
            return "implied"
        drawn.add(step)
        return "plain"

    return [kind(high, low) for high, low in pairs]


def arrows(
    problem: Problem, positions: Mapping[Variable, Position], frame: Frame | None = None
) -> list[Arrow]:
    """One for each of `problem.edges`."""
    kinds = edge_kinds(problem, frame)
    ends = [(positions[high], positions[low]) for high, low in problem.edges]
    bends = routes(ends, positions.values())
    looks = zip(problem.edges, kinds, bends, strict=True)
    return [Arrow(high, low, kind, way) for (high, low), kind, way in looks]


def routes(
    ends: Sequence[tuple[Point, Point]], obstacles: Iterable[Point], clearance: float = CLEARANCE
) -> list[tuple[Point, ...]]:
    """For each line, the fewest bends found that take it past the obstacles between its ends.

    >>> routes([((0, 0), (0, 128)), ((0, 0), (0, 64))], [(0, 0), (0, 64), (0, 128)])
    [((-26.0, 64.0),), ()]
    """
    if len(ends) > MOST_ROUTED:
        return [()] * len(ends)
    field = _Obstacles(obstacles, clearance)
    return [field.route(start, end) for start, end in ends]


class _Obstacles:
    """Points that lines keep clear of, for as long as `probes` last."""

    def __init__(self, obstacles: Iterable[Point], clearance: float = CLEARANCE) -> None:
        self.clearance, self.side, self.probes = clearance, 4 * clearance, _PROBES
        self.squares: dict[tuple[float, float], list[Point]] = {}
        for obstacle in obstacles:
            self.add(obstacle)

    def add(self, obstacle: Point) -> None:
        # It is listed in every square from which a probe could be near enough to matter.
        reach = self.side / 2 + self.clearance
        columns, rows = (
            range(int((at - reach) // self.side), int((at + reach) // self.side) + 1)
            for at in obstacle
        )
        for square in itertools.product(columns, rows):
            self.squares.setdefault(square, []).append(obstacle)

    def blocker(self, start: Point, end: Point, own: tuple[Point, Point]) -> Point | None:
        """An obstacle that this stretch passes too near, unless it lies against one of `own`."""
        (x0, y0), dx, dy = start, end[0] - start[0], end[1] - start[1]
        square = dx * dx + dy * dy or 1.0
        steps = min(math.ceil(math.sqrt(square) / self.side), 200)
        for step in range(steps):
            self.probes -= 1
            share = (step + 0.5) / steps
            at = (x0 + dx * share) // self.side, (y0 + dy * share) // self.side
            for x, y in self.squares.get(at, ()):
                along = ((x - x0) * dx + (y - y0) * dy) / square
                along = 0 if along < 0 else 1 if along > 1 else along
                if math.hypot(x0 + along * dx - x, y0 + along * dy - y) < self.clearance and all(
                    math.dist(point, (x, y)) > self.clearance for point in own
                ):
                    return x, y
        return None

    def route(self, start: Point, end: Point) -> tuple[Point, ...]:
        own = start, end
        if self.probes < 0 or not (obstacle := self.blocker(start, end, own)):
            return ()
        for bends in self._bows(start, end, obstacle):
            stretches = itertools.pairwise([start, *bends, end])
            if not any(self.blocker(a, b, own) for a, b in stretches):
                return bends
        return tuple(self._weave(start, end, own, 6))

    def _bows(self, start: Point, end: Point, obstacle: Point) -> Iterator[tuple[Point, ...]]:
        """Lines with one bend or two, the slightest first."""
        near, side = _beside(start, end, obstacle)
        lead = min(0.3, 2 * self.clearance / math.dist(start, end))
        for times in (0.6, 1.3, 1.9, 2.6, 3.4):
            for shares in ((near,), (0.5,), (lead, 1 - lead), (lead,), (1 - lead,)):
                for away in (side * times * self.clearance, -side * times * self.clearance):
                    yield tuple(_off(start, end, share, away) for share in shares)

    def _weave(self, start: Point, end: Point, own: tuple[Point, Point], depth: int) -> list[Point]:
        """A bend beside each obstacle in turn."""
        if not depth or not (obstacle := self.blocker(start, end, own)):
            return []
        _, side = _beside(start, end, obstacle)
        parallel = obstacle[0] + end[0] - start[0], obstacle[1] + end[1] - start[1]
        options = [
            _off(obstacle, parallel, 0, sign * times * self.clearance)
            for times in (1.4, 2.0)
            for sign in (side, -side)
        ]
        bend = next((at for at in options if not self.blocker(at, at, own)), options[0])
        return [
            *self._weave(start, bend, own, depth - 1),
            bend,
            *self._weave(bend, end, own, depth - 1),
        ]


def _beside(start: Point, end: Point, point: Point) -> tuple[float, int]:
    """How far along a line a point lies, and on which side the line passes it."""
    dx, dy = end[0] - start[0], end[1] - start[1]
    x, y = point[0] - start[0], point[1] - start[1]
    return (x * dx + y * dy) / (dx * dx + dy * dy or 1), -1 if dx * y - dy * x > 0 else 1


def _off(start: Point, end: Point, share: float, away: float) -> Point:
    dx, dy = end[0] - start[0], end[1] - start[1]
    away /= math.hypot(dx, dy) or 1
    return round(start[0] + dx * share - dy * away, 1), round(start[1] + dy * share + dx * away, 1)


def trimmed(path: Sequence[Point], by: float) -> list[Point]:
    """A line that stops short of both its ends."""
    points = list(path)
    for end, inner in ((0, 1), (-1, -2)):
        (x, y), (towards_x, towards_y) = path[end], path[inner]
        share = min(by / (math.dist(path[end], path[inner]) or 1), 0.45)
        points[end] = x + (towards_x - x) * share, y + (towards_y - y) * share
    return points


def doubled(path: Sequence[Point]) -> list[list[Point]]:
    """A line as a long equals sign."""
    dx, dy = _off((0, 0), (path[-1][0] - path[0][0], path[-1][1] - path[0][1]), 0, 2)
    return [[(x + side * dx, y + side * dy) for x, y in path] for side in (1, -1)]
