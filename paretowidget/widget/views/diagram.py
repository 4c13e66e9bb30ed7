"""The editable diagram, in three views, so that a click or a drag resends only its own part."""

from collections.abc import Mapping
from typing import Literal, NotRequired, TypedDict, get_args

from ..._support.text import label
from ...analysis import Position
from ...drawing import layout
from ...model.context import Context, Sign
from ...model.order import adjacency, condense, covers
from ...model.problem import Edge, Objective, Problem, Variable
from ..document import Ids
from ..protocol import view
from .words import words_for

Word = Literal["maximize", "minimize", "top", "bottom", "high", "low", "above", "below"]
EdgeKind = Literal["plain", "implied", "tied"]


class DiagramNode(TypedDict):
    id: int
    label: str
    at: NotRequired[list[int]]
    namedByLevels: NotRequired[bool]


class Axis(TypedDict):
    name: str
    levels: list[str]
    sign: Sign


class DiagramView(TypedDict):
    nodes: list[DiagramNode]
    edges: list[tuple[int, int, EdgeKind]]
    axes: list[Axis]
    planar: bool
    words: Mapping[Word, str]
    remarks: list[str]


class ObjectivesView(TypedDict):
    codes: str


class PositionsView(TypedDict):
    points: list[Position]
    framing: int


@view(lambda s: (s.ids, s.problem.edges, s.problem.context))
def diagram(ids: Ids, edges: tuple[Edge, ...], context: Context) -> DiagramView:
    """Nodes in the order of the variables, and each edge as [high, low, kind]."""
    place = {variable: i for i, variable in enumerate(ids.of)}
    pairs = [(place[high], place[low]) for high, low in edges]
    _, home, below = condense(adjacency(len(place), pairs))
    needed = [set(targets) for targets in covers(below)]

    def kind(high: int, low: int) -> EdgeKind:
        if home[high] == home[low]:
            return "tied"
        if home[low] not in needed[home[high]]:
            return "implied"
        needed[home[high]].remove(home[low])  # one edge to or from a cycle implies the others
        return "plain"

    ranks = [{level: rank for rank, level in enumerate(axis.levels)} for axis in context.axes]
    nodes: list[DiagramNode] = [{"id": number, "label": label(v)} for v, number in ids.of.items()]
    for variable, levels in context.coordinates.items():
        node = nodes[place[variable]]
        node["at"] = [rank[level] for rank, level in zip(ranks, levels, strict=True)]
        node["namedByLevels"] = variable in {levels}  # == would compare a numpy name to each level
    outline = Problem(context=context)
    return {
        "nodes": nodes,
        "edges": [(nodes[h]["id"], nodes[k]["id"], kind(h, k)) for h, k in pairs],
        "axes": [
            {"name": axis.name, "levels": [label(x) for x in axis.levels], "sign": axis.sign}
            for axis in context.axes
        ],
        "planar": layout.on_axes(outline),
        "words": {word: getattr(words_for(outline), word) for word in get_args(Word)},
        "remarks": list(context.remarks),
    }


def _code(objective: Objective) -> str:
    return {"maximize": "+", "minimize": "-", "neutral": "0"}[objective]


@view(lambda s: (s.problem,))
def objectives(problem: Problem) -> ObjectivesView:
    return {"codes": "".join(_code(problem.objective(v)) for v in problem.variables)}


@view(lambda s: (s.ids, s.analysis.positions, s.document.current.framing))
def positions(ids: Ids, places: Mapping[Variable, Position], framing: int) -> PositionsView:
    return {"points": [places[v] for v in ids.of], "framing": framing}
