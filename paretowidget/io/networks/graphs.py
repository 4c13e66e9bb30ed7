"""Graphs whose edges have a sign: those of networkx, and graph files."""

from collections.abc import Iterable, Mapping
from typing import Any

from ..._support.errors import ParetoError, brief, listing
from ..._support.files import FilePath
from ..._support.table import fold
from ...biology.network.graph import Gene, Network
from ...biology.network.signs import recognise, regulation_sign
from ..graphs import naming
from ..graphs.reading import read_drawing
from ..text import name_of
from .edge_tables import SIGN_HEADINGS, heading_key

_FLAGS = {"true": True, "1": True, "false": False, "0": False}


def read_graph(graph: Any, attribute: str | int | None) -> Network:
    if not graph.is_directed():
        raise ParetoError(
            "The graph is undirected, so it does not say which gene regulates which. "
            "Use a networkx DiGraph."
        )
    edges = list(graph.edges(data=True))
    keys = list({key: None for _, _, data in edges for key in data})
    remarks = []
    if attribute is None and edges:
        ranked = [key for heading in SIGN_HEADINGS for key in keys if heading_key(key) == heading]
        if not ranked:
            raise ParetoError(
                "The graph's edges have no attribute 'sign'. Add it"
                + (f", or pass sign= with one of {listing(keys)}." if keys else ".")
            )
        attribute = ranked[0]
        if attribute != "sign":
            remarks.append(f"The signs come from the edge attribute {brief(attribute)}.")
    triples = ((source, target, data.get(attribute)) for source, target, data in edges)
    return _network(triples, attribute, dict(graph.nodes(data="signal")), remarks)


def read_graph_file(path: FilePath, attribute: str | int | None) -> Network:
    attribute = "sign" if attribute is None else str(attribute)
    drawing = read_drawing(path, {"signal"}, sign=attribute)
    if drawing is None:
        raise ParetoError(f"{name_of(path)} is a saved analysis. Use load_analysis(path).network.")
    is_ours = drawing.attributes.get("paretocontent") == "network"
    if not is_ours and all(sign is None for sign in drawing.signs):
        raise ParetoError(
            f"No edge of {drawing.source} has the attribute {brief(attribute)}. Pass sign= with "
            "the one that holds the signs, or use load to read an order."
        )
    drawing.check_ends()
    drawing.drop_frames()
    drawing.remark_on_oddities()
    names = naming.variables(drawing)
    flags = {
        name: _FLAGS.get(fold(drawing.attribute(key, "signal"))) for key, name in names.items()
    }
    signed = zip(drawing.edges, drawing.signs, strict=True)
    triples = ((names[source], names[target], sign) for (source, target), sign in signed)
    try:
        return _network(triples, attribute, flags, drawing.remarks)
    except ParetoError as error:
        raise ParetoError(f"{drawing.source}: {error}") from None


def _network(
    edges: Iterable[tuple[Gene, Gene, object]],
    attribute: object,
    flags: Mapping[Gene, object],
    remarks: list[str],
) -> Network:
    """`flags` has every node, and says whether it is a signal where the graph does."""
    triples = []
    for source, target, written in edges:
        if (sign := recognise(written)) is None:
            place = f"The edge from {brief(source)} to {brief(target)}"
            if written is None:
                raise ParetoError(
                    f"{place} has no {brief(attribute)}. Give it one; '?' is unknown."
                )
            sign = regulation_sign(written, place)
        triples.append((source, target, sign))
    signals = [gene for gene, flag in flags.items() if flag is True]
    stated = bool(signals) or all(flag is False for flag in flags.values())
    return Network(triples, signals=signals if stated else None, genes=flags, remarks=remarks)
