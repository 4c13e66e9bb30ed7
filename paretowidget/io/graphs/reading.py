"""From a file to a drawing, whatever its format, and from a drawing to a problem."""

import re
from collections.abc import Hashable, Sequence
from typing import Any

from ..._support.errors import ParetoError, brief, listing
from ..._support.files import FilePath, as_path
from ..._support.table import fold
from ..._support.text import plural
from ...model.context import Axis, Context
from ...model.order import adjacency, strong_components
from ...model.problem import Problem, Variable
from .. import json_text, xml
from ..tables.cells import read_cells
from ..tables.workbook import is_workbook
from ..text import decode, name_of, read_bytes
from . import cytoscape, dot, edge_table, gexf, gml, graphml, naming, psplib
from .drawing import Direction, Drawing
from .objectives import objectives

_SUFFIXES = {
    "xml": (".graphml", ".gexf", ".xml", ".sbml"),
    "json": (".json", ".cyjs"),
    "gml": (".gml",),
    "dot": (".dot", ".gv"),
    "psplib": (".sm", ".mm"),
    "table": (".csv", ".tsv"),
    "network": (".aeon", ".bnet", ".sif"),
}
_COMMENTS = r"(?:\s++|(?:#|//)[^\n]*+|/\*.*?\*/)*+"
_OPENINGS = {
    "xml": r"\s*<(?:[?!]|graphml|gexf)",
    "json": r'\s*(?:\[\s*)?\{\s*"',
    "dot": _COMMENTS + r"(?:strict\s+)?(?:di)?graph\b[^{\n]*+\s*\{",
    "gml": _COMMENTS + r"(?:(?:creator|version)\b[^\n]*+\s*)*+graph\s*\[",
    "psplib": r".*\n *precedence relations:?\s+jobnr",
}
_NETWORK = "is a regulatory network, not an order. Use read_network."
_MEANINGS = {
    ">=": "An arrow u → v was read as u ≥ v",
    "<=": "An arrow u → v was read as u ≤ v: u comes no later than v, and maximised means late",
}


def read_drawing(
    path: FilePath,
    attributes: set[str],
    sheet: str | int | None = None,
    columns: Sequence[str | int] | None = None,
    sign: str = "sign",
) -> Drawing | None:
    """The graph in a file, or None for a saved analysis. Nodes keep at least `attributes`.

    `sign` is the edge attribute that holds signs.
    """
    data, drawing = read_bytes(path), Drawing(name_of(path), sign_attribute=fold(sign))
    source, text, kind = drawing.source, "", "table"
    if not is_workbook(data):
        text = decode(data, source, drawing.remarks, xml.declared_encoding(data))
        if not text.strip():
            raise ParetoError(f"{source} is empty.")
        kind = _format(text, as_path(path).suffix.lower())
    if kind == "table":
        return edge_table.read(read_cells(path, sheet=sheet), columns)
    if sheet is not None or columns is not None:
        raise ParetoError(f"sheet and columns apply to edge tables, and {source} is not one.")
    if kind == "xml":
        _read_xml(text, drawing)
    elif kind == "json":
        document = json_text.parse(text, source)
        if isinstance(document, dict) and document.get("format") == "paretowidget-analysis":
            return None
        cytoscape.read(document, drawing)
    elif kind == "dot":
        dot.read(text, drawing, attributes)
    elif kind == "network":
        raise ParetoError(f"{source} {_NETWORK}")
    else:
        (gml if kind == "gml" else psplib).read(text, drawing)
    return drawing


def _format(text: str, suffix: str) -> str:
    """What the text opens as, since suffixes are often wrong, or else what the suffix says."""
    for kind, opening in _OPENINGS.items():
        if re.match(opening, text[:10_000], re.IGNORECASE | re.DOTALL):
            return kind
    return next((kind for kind, known in _SUFFIXES.items() if suffix in known), "table")


def _read_xml(text: str, drawing: Drawing) -> None:
    root = xml.parse_text(text, drawing.source)
    tag = xml.local(root.tag)
    if tag == "sbml":
        raise ParetoError(f"{drawing.source} {_NETWORK}")
    if tag not in ("graphml", "gexf"):
        raise ParetoError(
            f"{drawing.source} is XML that starts with {brief(tag)}. Export it as GraphML or GEXF."
        )
    (graphml if tag == "graphml" else gexf).read(root, drawing)


def problem_of(
    drawing: Drawing, maximize: Any, neutral: Any, direction: Direction | None
) -> Problem:
    """The problem that a drawing shows. Whatever was decided is in its context's remarks."""
    _check(drawing)
    drawing.check_ends()
    direction, meaning = _direction(drawing, direction)
    drawing.drop_frames()
    names = naming.variables(drawing)
    chosen, free = objectives(drawing, names, maximize, neutral)
    _remark_on_edges(drawing, names)
    axes, coordinates = _signals(drawing, names)
    context = Context(
        kind="schedule" if direction == "<=" else "expression",
        axes=axes,
        coordinates=coordinates,
        remarks=(meaning, *drawing.remarks),
    )
    edges = ((names[source], names[target]) for source, target in drawing.edges)
    try:
        return Problem(
            edges, chosen, free, direction=direction, variables=names.values(), context=context
        )
    except ParetoError as error:
        raise ParetoError(f"{drawing.source}: {error}") from None


def _check(drawing: Drawing) -> None:
    content = drawing.attributes.get("paretocontent")
    if content in ("face", "network"):
        raise ParetoError(
            f"{drawing.source} holds a {content}, not a problem. "
            + ("Load its problem." if content == "face" else "Use read_network.")
        )
    if not drawing.nodes and not drawing.edges and content != "problem":
        raise ParetoError(f"{drawing.source} holds no nodes.")


def _direction(drawing: Drawing, given: Direction | None) -> tuple[Direction, str]:
    written = drawing.attributes.get("direction")
    written = written.strip() if isinstance(written, str) else None
    stated: Direction | None = ">=" if written == ">=" else "<=" if written == "<=" else None
    direction = given or stated or ">="
    if given and stated and given != stated:
        ending = ", as you asked, though the file says the reverse."
    elif given or stated:
        ending = "."
    else:
        ending = ". For the reverse, as in a schedule, use load(…, direction='<=')."
    return direction, _MEANINGS[direction] + ending


def _remark_on_edges(drawing: Drawing, names: dict[Hashable, Variable]) -> None:
    remarks, edges = drawing.remarks, dict.fromkeys(drawing.edges)
    drawing.remark_on_oddities()
    if signed := sum(sign is not None for sign in drawing.signs):
        remarks.append(
            "Signs ignored, as this is read as an order and not a network: "
            f"{plural(signed, 'edge')}."
        )
    if repeats := len(drawing.edges) - len(edges):
        remarks.append(f"Merged {plural(repeats, 'repeated edge')}.")
    if loops := [names[source] for source, target in edges if source == target]:
        remarks.append(f"An edge to itself does not constrain {listing(loops)}, and was left out.")
    index, variables = {key: i for i, key in enumerate(names)}, list(names.values())
    successors = adjacency(len(index), ((index[u], index[v]) for u, v in edges))
    if cycles := [group for group in strong_components(successors) if len(group) > 1]:
        more = f", and likewise {plural(len(cycles) - 1, 'other group')}" if cycles[1:] else ""
        remarks.append(f"A cycle makes {listing([variables[i] for i in cycles[0]])} equal{more}.")


def _signals(
    drawing: Drawing, names: dict[Hashable, Variable]
) -> tuple[tuple[Axis, ...], dict[Variable, Any]]:
    """The axes and coordinates that `write` left in the file."""
    if "paretoaxes" not in drawing.attributes:
        return (), {}

    def restored(text: Any) -> Any:
        place = f"{drawing.source}, in the signals' levels"
        return naming.decoded(json_text.parse(str(text), place), place)

    try:
        axes = tuple(Axis(*fields) for fields in restored(drawing.attributes["paretoaxes"]))
        texts = {names[key]: drawing.attribute(key, "paretolevels") for key in names}
        coordinates = {variable: restored(text) for variable, text in texts.items() if text}
        levels = [set(axis.levels) for axis in axes]
        sound = all(
            isinstance(a.name, str) and isinstance(a.levels, tuple) and a.sign in tuple("+-0?")
            for a in axes
        ) and all(
            isinstance(at, tuple) and all(a in known for a, known in zip(at, levels, strict=True))
            for at in coordinates.values()
        )
    except (TypeError, ValueError):
        sound = False
    if not sound:
        raise ParetoError(
            f"{drawing.source}: the signals' levels are damaged. "
            "Remove the graph attribute pareto_axes to load the order without them."
        )
    return axes, coordinates
