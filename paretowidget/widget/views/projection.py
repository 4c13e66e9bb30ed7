"""Faces projected on two or three axes, each the mean of a group of variables."""

import itertools
from collections.abc import Mapping
from typing import NotRequired, TypedDict

from ...model.problem import Problem, Variable
from ...solver.face import Face
from ...solver.front import Front
from ...solver.projection import project
from ..document import Ids
from ..feeds import Feed
from ..protocol import view
from ..wire import Pair

Groups = Mapping[str, tuple[Variable, ...]]
_FACES_SHOWN = 12


class ProjectionAxis(TypedDict):
    name: str
    ids: list[int]


class Body(TypedDict):
    index: str | None
    points: list[list[float]]
    edges: list[Pair]


class ProjectionView(TypedDict):
    axes: list[ProjectionAxis]
    bodies: NotRequired[list[Body]]
    complete: NotRequired[bool]


def axes_of(problem: Problem, chosen: Groups) -> Groups:
    """The user's groups, or else the variables cut into thirds."""
    size, names = len(problem.variables), "XYZ" if len(problem.variables) > 2 else "XY"
    cuts = [size * i // len(names) for i in range(len(names) + 1)]
    return chosen or {n: problem.variables[cuts[i] : cuts[i + 1]] for i, n in enumerate(names)}


@view(
    lambda s: (s.front, s.solution.face, s.analysis.projection, s.ids),
    when=lambda s: s.tab == "projection",
)
def projection(front: Front, current: Face, chosen: Groups, ids: Ids) -> Feed[ProjectionView]:
    axes = axes_of(front.problem, chosen)
    groups = [frozenset(group) - front.problem.neutral for group in axes.values()]
    shown: ProjectionView = {
        "axes": [{"name": name, "ids": ids.listed(set(g))} for name, g in axes.items()]
    }
    yield shown
    faces: list[tuple[int | None, Face]] = []
    for numbered in enumerate(itertools.islice(front, _FACES_SHOWN + 1)):
        faces.append(numbered)
        yield None
    complete = len(faces) <= _FACES_SHOWN
    del faces[_FACES_SHOWN:]
    if all(face != current for _, face in faces):
        faces.append((None, current))
    bodies: list[Body] = []
    for index, face in faces:
        points, edges = yield from project(face, groups)
        place = {point: i for i, point in enumerate(points)}
        means = [[x / max(len(g), 1) for x, g in zip(p, groups, strict=True)] for p in points]
        bodies.append(
            {
                "index": None if index is None else hex(index),
                "points": means,
                "edges": [(place[a], place[b]) for a, b in edges],
            }
        )
    yield shown | {"bodies": bodies, "complete": complete}
