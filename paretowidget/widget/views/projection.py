"""Faces projected on two or three axes, each the mean of a group of variables."""

import itertools
from collections.abc import Mapping

from ...model.problem import Problem, Variable
from ...solver.face import Face
from ...solver.front import Front
from ...solver.projection import shadow
from ..document import Ids
from ..feeds import Feed, Json

Groups = Mapping[str, tuple[Variable, ...]]
_FACES_SHOWN = 12


def axes_of(problem: Problem, chosen: Groups) -> Groups:
    """The user's groups, or else the variables cut into thirds."""
    size, names = len(problem.variables), "XYZ" if len(problem.variables) > 2 else "XY"
    cuts = [size * i // len(names) for i in range(len(names) + 1)]
    return chosen or {n: problem.variables[cuts[i] : cuts[i + 1]] for i, n in enumerate(names)}


def projection(front: Front, current: Face, chosen: Groups, ids: Ids) -> Feed:
    axes = axes_of(front.problem, chosen)
    groups = [frozenset(group) - front.problem.neutral for group in axes.values()]
    view: Json = {"axes": [{"name": name, "ids": ids.listed(set(g))} for name, g in axes.items()]}
    yield view
    faces: list[tuple[int | None, Face]] = []
    for numbered in enumerate(itertools.islice(front, _FACES_SHOWN + 1)):
        faces.append(numbered)
        yield None
    complete = len(faces) <= _FACES_SHOWN
    del faces[_FACES_SHOWN:]
    if all(face != current for _, face in faces):
        faces.append((None, current))
    bodies = []
    for index, face in faces:
        points, edges = yield from shadow(face, groups)
        place = {point: i for i, point in enumerate(points)}
        means = [[x / max(len(g), 1) for x, g in zip(p, groups, strict=True)] for p in points]
        bodies.append(
            {
                "index": None if index is None else hex(index),
                "points": means,
                "edges": [[place[a], place[b]] for a, b in edges],
            }
        )
    yield view | {"bodies": bodies, "complete": complete}
