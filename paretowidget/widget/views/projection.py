"""Faces projected on two or three axes, each the mean of a group of variables."""

import itertools
from collections.abc import Generator, Mapping
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from ..._support.errors import ParetoError
from ...drawing.scenes import projection as scenes
from ...model.problem import Problem, Variable
from ...solver.face import Face
from ...solver.front import Front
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
    reason: NotRequired[str]  # why there are no bodies


def axes_of(problem: Problem, chosen: Groups) -> Groups:
    """The user's groups, or else the variables cut into thirds."""
    size, names = len(problem.variables), "XYZ" if len(problem.variables) > 2 else "XY"
    cuts = [size * i // len(names) for i in range(len(names) + 1)]
    return chosen or {n: problem.variables[cuts[i] : cuts[i + 1]] for i, n in enumerate(names)}


@dataclass
class _Projected:
    """Each turn of the pager needs the same faces again."""

    bodies: dict[object, scenes.Body] = field(default_factory=dict)


@view(
    lambda s: (s.front, s.solution.face, s.analysis.projection, s.ids, s.until_edited(_Projected)),
    when=lambda s: s.tab == "projection" and s.solution.is_ready,
)
def projection(
    front: Front, current: Face, chosen: Groups, ids: Ids, known: _Projected
) -> Feed[ProjectionView]:
    axes = axes_of(front.problem, chosen)
    groups = tuple(map(frozenset, axes.values()))
    shown: ProjectionView = {
        "axes": [{"name": name, "ids": ids.listed(set(g))} for name, g in axes.items()]
    }
    if empty := [name for name, group in axes.items() if not group]:
        yield shown | {"reason": f"The axis {empty[0]} has no variables yet."}
        return
    yield shown

    def body(index: int | None, face: Face) -> Generator[None, None, Body]:
        if (face, groups) not in known.bodies:
            known.bodies[face, groups] = yield from scenes.body_of(face, groups)
        points, edges, *_ = known.bodies[face, groups]
        return {
            "index": None if index is None else hex(index),
            "points": [list(point) for point in points],
            "edges": list(edges),
        }

    try:
        own = yield from body(None, current)
    except ParetoError as error:
        yield shown | {"reason": str(error)}
        return
    faces: list[Face] = []
    for face in itertools.islice(front, _FACES_SHOWN + 1):
        faces.append(face)
        yield None
    complete = len(faces) <= _FACES_SHOWN
    del faces[_FACES_SHOWN:]
    bodies = []
    for index, face in enumerate(faces):
        bodies.append((yield from body(index, face)))
    yield shown | {"bodies": bodies + [own] * (current not in faces), "complete": complete}
