"""GEXF, of any version."""

from xml.etree.ElementTree import Element

from ..._support.table import fold
from ..xml import children, local
from .drawing import Attributes, Drawing, folded, only_graph


def read(root: Element, drawing: Drawing) -> None:
    graph = only_graph(list(children(root, "graph")), drawing.source)
    titles: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
    for group in children(graph, "attributes"):
        owner = fold(group.get("class", "node"))
        for attribute in children(group, "attribute"):
            key = attribute.get("id", "")
            title = titles.setdefault(owner, {})[key] = attribute.get("title", key)
            if owner == "node":
                defaults = children(attribute, "default")
                drawing.defaults.update((fold(title), default.text) for default in defaults)
    if fold(graph.get("mode", "")) == "dynamic":
        drawing.remarks.append("The graph changes over time; its edges of all times were read.")
    for element in graph.iter():
        if local(element.tag) == "node":
            label = {"label": element.get("label")} if "label" in element.attrib else {}
            drawing.add_node(element.get("id"), _values(element, titles["node"]) | label)
        elif local(element.tag) == "edge":
            source, target = element.get("source"), element.get("target")
            kind = fold(element.get("type", graph.get("defaultedgetype", "undirected")))
            if kind not in ("directed", "mutual"):
                drawing.refuse_undirected(source, target, 'set defaultedgetype="directed"')
            sign = folded(_values(element, titles["edge"])).get(drawing.sign_attribute)
            drawing.add_edge(source, target, sign=sign)
            if kind == "mutual":
                drawing.add_edge(target, source, sign=sign)


def _values(element: Element, titles: dict[str, str]) -> Attributes:
    values = (value for group in children(element, "attvalues") for value in group)
    keyed = ((value.get("for", value.get("id", "")), value.get("value")) for value in values)
    return {titles.get(key, key): value for key, value in keyed}
