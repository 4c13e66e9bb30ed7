"""The exact projection of a face on a few axes, in whole numbers.

A face can have exponentially many vertices, but its farthest point in any direction is one minimum
cut away. So the hull grows from within: each facet asks for the point farthest beyond it.
"""

import itertools
import math
import operator
from collections import Counter
from collections.abc import Callable, Collection, Generator, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ..model.problem import Problem, Variable
from .face import Face
from .front import solve

Vector: TypeAlias = tuple[int, ...]


class ConvexBody(NamedTuple):
    """A convex body: some of its points, all corners among them, and its edges' pieces."""

    points: list[Vector]
    edges: list[tuple[Vector, Vector]]


def project(
    face: Face, groups: Sequence[Collection[Variable]]
) -> Generator[None, None, ConvexBody]:
    """The sums of the groups' objectives over a face. Yields after each cut, so it can pause."""
    loads = [tuple(len(block.intersection(group)) for group in groups) for block in face.blocks]
    base = tuple(len(face.top.intersection(group)) for group in groups)

    def farthest(direction: Vector) -> Vector:
        gains = {i: gain for i, load in enumerate(loads) if (gain := _dot(direction, load))}
        blocks = Problem(
            face.order,
            [i for i, gain in gains.items() if gain > 0],
            [i for i in range(len(loads)) if i not in gains],
            variables=range(len(loads)),
        )
        point = solve(blocks).best({i: abs(gain) for i, gain in gains.items()})
        return _total([base, *(load for i, load in enumerate(loads) if point[i])])

    # Any block can move alone, so the loads span the body: find coordinates that tell it apart.
    rank, axes = max(
        (size, axes)
        for size in range(len(groups) + 1)
        for axes in itertools.combinations(range(len(groups)), size)
        if _determinant([[sum(x[i] * x[j] for x in loads) for j in axes] for i in axes])
    )
    lifted: dict[Vector, Vector] = {}

    def flat_farthest(direction: Vector) -> Vector:
        along = dict(zip(axes, direction, strict=True))
        point = farthest(tuple(along.get(axis, 0) for axis in range(len(groups))))
        lifted[flat := tuple(point[axis] for axis in axes)] = point
        return flat

    if rank == 0:
        return ConvexBody([base], [])
    facets = yield from _hull(rank, flat_farthest)
    corners = sorted({point for facet in facets for point in facet})
    if rank == 3:
        slopes: dict[tuple[Vector, ...], set[Vector]] = {}
        for facet, normal in facets.items():
            for ridge in itertools.combinations(facet, 2):
                slopes.setdefault(ridge, set()).add(normal)
        edges = [ridge for ridge, normals in slopes.items() if len(normals) > 1]
    else:
        edges = list(facets) if rank == 2 else [tuple(corners)]
    return ConvexBody([lifted[p] for p in corners], [(lifted[a], lifted[b]) for a, b in edges])


def _hull(
    rank: int, farthest: Callable[[Vector], Vector]
) -> Generator[None, None, dict[tuple[Vector, ...], Vector]]:
    """The simplices that bound a full-dimensional body, each with its outward normal."""
    units = [tuple(int(i == j) for j in range(rank)) for i in range(rank)]
    simplex = [farthest((0,) * rank)]
    while len(simplex) <= rank:
        sides = [_minus(point, simplex[0]) for point in simplex[1:]]
        fillings = itertools.combinations(units, rank - 1 - len(sides))
        normal = next(n for filling in fillings if any(n := _normal([*sides, *filling])))
        found = (farthest(tuple(sign * x for x in normal)) for sign in (1, -1))
        simplex.append(next(p for p in found if _dot(normal, _minus(p, simplex[0]))))
        yield
    inside = _total(simplex)  # its centre, times rank + 1
    facets: dict[tuple[Vector, ...], Vector] = {}
    unchecked: list[tuple[Vector, ...]] = []

    def add(points: Iterable[Vector]) -> None:
        facet = tuple(sorted(points))
        normal = _normal([_minus(point, facet[0]) for point in facet[1:]])
        outward = _dot(normal, inside) < (rank + 1) * _dot(normal, facet[0])
        unit = math.gcd(*normal) * (1 if outward else -1)
        facets[facet] = tuple(x // unit for x in normal)
        unchecked.append(facet)

    for points in itertools.combinations(simplex, rank):
        add(points)
    while unchecked:
        if (facet := unchecked.pop()) in facets:
            point = farthest(facets[facet])
            lit = [f for f, normal in facets.items() if _dot(normal, _minus(point, f[0])) > 0]
            ridges = Counter(ridge for f in lit for ridge in itertools.combinations(f, rank - 1))
            for f in lit:
                del facets[f]
            for ridge in (ridge for ridge, times in ridges.items() if times == 1):
                add([*ridge, point])
            yield
    return facets


def _dot(a: Vector, b: Vector) -> int:
    return sum(map(operator.mul, a, b))


def _minus(a: Vector, b: Vector) -> Vector:
    return tuple(map(operator.sub, a, b))


def _total(vectors: Iterable[Vector]) -> Vector:
    return tuple(map(sum, zip(*vectors, strict=True)))


def _normal(rows: Sequence[Sequence[int]]) -> Vector:
    """A vector at right angles to n - 1 others in n dimensions: their cofactors."""
    return tuple(
        (-1) ** i * _determinant([[*row[:i], *row[i + 1 :]] for row in rows])
        for i in range(len(rows) + 1)
    )


def _determinant(rows: Sequence[Sequence[int]]) -> int:
    return _dot(tuple(rows[0]), _normal(rows[1:])) if rows else 1


shadow = project  # the former name, until its importers have changed
