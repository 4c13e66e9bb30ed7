"""The editable diagram, in three views, so that a click or a drag resends only its own part."""

from collections.abc import Mapping

from ..._support.text import label
from ...analysis import Position
from ...drawing import layout
from ...model.context import Context
from ...model.order import adjacency, condense, covers
from ...model.problem import Edge, Problem, Variable
from ..document import Ids
from ..feeds import Json
from .words import words_for

_CODES = {"maximize": "+", "minimize": "-", "neutral": "0"}


def diagram(ids: Ids, edges: tuple[Edge, ...], context: Context) -> Json:
    """Nodes in the order of the variables, and each edge as [high, low, kind]."""
    place = {variable: i for i, variable in enumerate(ids.of)}
    pairs = [(place[high], place[low]) for high, low in edges]
    _, home, below = condense(adjacency(len(place), pairs))
    needed = [set(targets) for targets in covers(below)]

    def kind(high: int, low: int) -> str:
        if home[high] == home[low]:
            return "tied"
        if home[low] not in needed[home[high]]:
            return "implied"
        needed[home[high]].remove(home[low])  # one edge to or from a cycle implies the others
        return "plain"

    ranks = [{level: rank for rank, level in enumerate(axis.levels)} for axis in context.axes]
    nodes: list[Json] = [{"id": number, "label": label(v)} for v, number in ids.of.items()]
    for variable, levels in context.coordinates.items():
        node = nodes[place[variable]]
        node["at"] = [rank[level] for rank, level in zip(ranks, levels, strict=True)]
        node["namedByLevels"] = variable in {levels}  # == would compare a numpy name to each level
    outline = Problem(context=context)
    return {
        "nodes": nodes,
        "edges": [[nodes[h]["id"], nodes[k]["id"], kind(h, k)] for h, k in pairs],
        "axes": [
            {"name": axis.name, "levels": [label(x) for x in axis.levels], "sign": axis.sign}
            for axis in context.axes
        ],
        "planar": layout.on_axes(outline),
        "words": words_for(outline)._asdict(),
        "remarks": list(context.remarks),
    }


def objectives(problem: Problem) -> Json:
    return {"codes": "".join(_CODES[problem.objective(v)] for v in problem.variables)}


def positions(ids: Ids, places: Mapping[Variable, Position], framing: int) -> Json:
    return {"points": [[float(x) for x in places[v]] for v in ids.of], "framing": framing}
