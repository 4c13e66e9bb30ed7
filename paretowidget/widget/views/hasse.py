"""A small diagram of groups of variables: a face's own, or one of the tree's."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypedDict

from ..._support.text import label, shortened
from ...analysis import Position
from ...drawing import layout
from ...model.problem import Problem, Variable
from ...solver.tree.snapshot import HasseDiagram
from ..document import Ids
from .words import words_for

Colour = Literal["maximize", "minimize", "neutral", "trade-off", "top", "bottom"]
Groups = Sequence[tuple[Collection[Variable], Colour]]


class Group(TypedDict):
    ids: list[int]
    colour: Colour
    label: str
    x: float
    y: float


class Sketch(TypedDict):
    groups: list[Group]
    edges: list[tuple[int, int, bool]]


@dataclass(frozen=True)
class Sketcher:
    """Lays groups out from left to right as their variables stand in the main diagram."""

    problem: Problem
    ids: Ids
    positions: Mapping[Variable, Position]

    def tree_diagram(self, diagram: HasseDiagram) -> Sketch:
        return self.sketch([(g.variables, g.colour) for g in diagram.groups], diagram.edges)

    def sketch(
        self, groups: Groups, edges: Sequence[tuple[int, int, bool]], titles: Sequence[str] = ()
    ) -> Sketch:
        # On two axes values grow along the diagonal, so "sideways" is the other diagonal.
        tilt = layout.on_axes(self.problem)
        hints = [
            sum(x + tilt * y for x, y in map(self.positions.__getitem__, group)) / len(group)
            if group
            else 0.0
            for group, _ in groups
        ]
        labels = [*titles, *(self._label(*group) for group in groups[len(titles) :])]
        points = layout.layered(
            [layout.label_width(text) for text in labels], [e[:2] for e in edges], hints
        )
        return {
            "groups": [
                {"ids": self.ids.listed(group), "colour": colour, "label": text, "x": x, "y": y}
                for (group, colour), text, (x, y) in zip(groups, labels, points, strict=True)
            ],
            "edges": list(edges),
        }

    def _label(self, group: Collection[Variable], colour: str) -> str:
        if colour in ("top", "bottom"):
            bound: str = getattr(words_for(self.problem), colour)
            return f"{bound} ({len(group):,})" if group else bound
        first = shortened(label(min(group, key=self.problem.index)))
        return f"{first} +{len(group) - 1:,}" if len(group) > 1 else first
