"""A small diagram of groups, as the browser's `Hasse` takes it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, TypedDict

from ...analysis import Position
from ...drawing.scenes import groups
from ...model.problem import Problem, Variable
from ...solver.face import Face
from ...solver.tree.snapshot import HasseDiagram
from ..document import Ids

Colour = Literal["maximize", "minimize", "neutral", "trade-off", "top", "bottom"]


class Group(TypedDict):
    ids: list[int]
    colour: Colour
    label: str
    x: float
    y: float


class Sketch(TypedDict):
    groups: list[Group]
    edges: list[tuple[int, int, bool]]
    bends: list[tuple[Position, ...]]
    width: float


@dataclass(frozen=True)
class Sketcher:
    problem: Problem
    ids: Ids
    positions: Mapping[Variable, Position]

    def tree_diagram(self, diagram: HasseDiagram) -> Sketch:
        return self._sent(groups.Sketcher(self.problem, self.positions).of_diagram(diagram))

    def face_diagram(self, face: Face) -> Sketch:
        return self._sent(groups.Sketcher(self.problem, self.positions).of_face(face))

    def _sent(self, sketch: groups.Sketch) -> Sketch:
        return {
            "groups": [
                {"ids": self.ids.listed(variables), "colour": colour, "label": text, "x": x, "y": y}
                for variables, colour, text, (x, y) in sketch.vertices
            ],
            "edges": list(sketch.edges),
            "bends": list(sketch.bends),
            "width": sketch.width,
        }
