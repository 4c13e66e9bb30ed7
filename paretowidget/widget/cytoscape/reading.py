"""An ipycytoscape graph as an analysis, by the rules for Cytoscape JSON."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import ipycytoscape

from ..._support.errors import ParetoError, brief
from ...analysis import Analysis
from ...io.graphs import cytoscape
from ...io.graphs.drawing import Drawing
from ...io.graphs.reading import problem_of
from ...model.context import Context
from ...model.problem import Problem, Variable
from .models import Graph, is_named, variable_of

_SOURCE = "The ipycytoscape graph"


def read_cytoscape(widget: ipycytoscape.CytoscapeWidget) -> Analysis:
    """The problem that a widget shows, with the positions that its nodes were given in Python.

    A node is named by its "name", "label" or id, and its "objective" is used. An edge means
    source >= target. ipycytoscape does not report where the mouse has dragged a node.
    """
    if not isinstance(widget, ipycytoscape.CytoscapeWidget):
        raise ParetoError(f"Expected an ipycytoscape widget, not {brief(widget)}.")
    graph = widget.graph
    if isinstance(graph, Graph) and graph.content != "problem":
        raise ParetoError(f"{_SOURCE} shows a {graph.content}, not a problem.")
    analysis, by_node = read_elements(graph.nodes, graph.edges)
    if isinstance(graph, Graph) and graph.context:
        problem = analysis.problem
        context = graph.context
        for node, variable in by_node.items():
            if not is_named(node) and (at := context.coordinates.get(variable_of(node))):
                context = replace(context, coordinates={**context.coordinates, variable: at})
        return replace(analysis, problem=within(context, problem, problem.variables, problem.edges))
    return analysis


def within(
    context: Context, problem: Problem, variables: Iterable[Variable], edges: Iterable[Any]
) -> Problem:
    """The problem in this context, with its variables and edges in this order."""
    at = {v: levels for v, levels in context.coordinates.items() if v in problem}
    context = replace(context, coordinates=at)
    return Problem(edges, problem.maximize, problem.neutral, variables=variables, context=context)


def read_elements(
    nodes: Sequence[Any], edges: Sequence[Any]
) -> tuple[Analysis, dict[Any, Variable]]:
    """The analysis, and the variable of each node that is more than a frame round others."""
    for elements, kind in ((nodes, ipycytoscape.Node), (edges, ipycytoscape.Edge)):
        for element in elements:
            if not isinstance(element, kind) or not isinstance(element.data, dict):
                raise ParetoError(f"{_SOURCE} has {brief(element)} in place of a {kind.__name__}.")
    drawing = Drawing(_SOURCE, attributes={"paretocontent": "problem"})
    lists = {"nodes": [{"data": n.data} for n in nodes], "edges": [{"data": e.data} for e in edges]}
    cytoscape.read({"elements": lists}, drawing)
    if plain := sum("directed" not in edge.classes.split() for edge in edges):
        drawing.oddities["Read from source to target, though not marked as directed"] = plain
    node_at = dict(zip(drawing.nodes, nodes, strict=True))
    read = problem_of(drawing, None, None, ">=")
    kept = dict(zip(read.variables, map(node_at.__getitem__, drawing.nodes), strict=True))
    real = {name: variable_of(node) if is_named(node) else name for name, node in kept.items()}
    for variable, uses in Counter(real.values()).most_common(1):
        if uses > 1:
            raise ParetoError(f"{_SOURCE} has two nodes for {brief(variable)}. Rename one.")
    problem = Problem(
        [(real[high], real[low]) for high, low in read.edges],
        [real[name] for name in read.maximize],
        [real[name] for name in read.neutral],
        variables=real.values(),
        context=read.context,
    )
    by_node = {node: real[name] for name, node in kept.items()}
    positions = {v: _position(node.position) for node, v in by_node.items() if node.position}
    return Analysis(problem, positions), by_node


def _position(position: Any) -> Any:
    return (position.get("x"), position.get("y")) if isinstance(position, dict) else position
