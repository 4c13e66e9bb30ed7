"""A graph as a file states it, before its nodes are named and its arrows given a meaning."""

from collections import Counter
from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NoReturn, TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError, brief, listing
from ..._support.table import fold
from ..._support.text import plural

Attributes: TypeAlias = dict[str, Any]
Direction: TypeAlias = Literal[">=", "<="]
# The attribute under which readers put the text that an editor shows on a node.
SHOWN = "#shown"


@dataclass(repr=False)
class Drawing:
    """Nodes by id, and edges between ids. Readers fold the attributes' names.

    `defaults` apply to nodes that lack an attribute. `groups` are the nodes drawn round others.
    `oddities` counts the edges of which each remark is true. `signs` holds each edge's value
    of `sign_attribute`; in a drawing to be written, it is empty unless that is a network.
    """

    source: str
    nodes: dict[Hashable, Attributes] = field(default_factory=dict)
    edges: list[tuple[Hashable, Hashable]] = field(default_factory=list)
    signs: list[Any] = field(default_factory=list)
    attributes: Attributes = field(default_factory=dict)
    defaults: Attributes = field(default_factory=dict)
    groups: set[Hashable] = field(default_factory=set)
    oddities: Counter[str] = field(default_factory=Counter)
    remarks: list[str] = field(default_factory=list)
    sign_attribute: str = "sign"

    def add_node(self, key: Hashable, attributes: Mapping[str, Any]) -> None:
        if key is None or key == "":
            raise ParetoError(f"{self.source}: node {len(self.nodes) + 1} has no id. Give it one.")
        if key in self.nodes:
            raise ParetoError(f"{self.source}: two nodes have the id {brief(key)}. Change one.")
        self.nodes[key] = folded(attributes)
        if len(self.nodes) > limits.VARIABLES:
            limits.check(len(self.nodes), limits.VARIABLES, f"nodes in {self.source}")

    def add_edge(
        self,
        source: Hashable,
        target: Hashable,
        *,
        at_source: bool = False,
        at_target: bool = True,
        sign: object = None,
    ) -> None:
        """Add an edge as it is drawn: `at_source` and `at_target` say where its arrowheads are."""
        if source is None or target is None:
            raise ParetoError(
                f"{self.source}: edge {len(self.edges) + 1} needs both a source and a target."
            )
        if at_source and not at_target:
            source, target = target, source
            self.oddities["Read as drawn, from target to source, where the arrowhead is"] += 1
        elif at_source == at_target:
            heads = "two arrowheads" if at_source else "no arrowhead"
            self.oddities[f"Read from source to target, though drawn with {heads}"] += 1
        self.edges.append((source, target))
        self.signs.append(sign)
        if len(self.edges) > limits.EDGES:
            limits.check(len(self.edges), limits.EDGES, f"edges in {self.source}")

    def refuse_undirected(self, source: Hashable, target: Hashable, remedy: str) -> NoReturn:
        raise ParetoError(
            f"{self.source}: the edge between {brief(source)} and {brief(target)} is undirected, "
            f"so it does not say which way it points. If from source to target, {remedy}."
        )

    def check_ends(self) -> None:
        for source, target in self.edges:
            for end in (source, target):
                if end not in self.nodes:
                    raise ParetoError(
                        f"{self.source}: the edge from {brief(source)} to {brief(target)} needs a "
                        f"node with the id {brief(end)}. Add the node or remove the edge."
                    )

    def drop_frames(self) -> None:
        if not self.groups:
            return
        ends = {end for edge in self.edges for end in edge}
        groups = [key for key in self.nodes if key in self.groups]
        if linked := [key for key in groups if key in ends]:
            self.remarks.append(
                "Groups with edges are variables, unrelated to their members: "
                f"ids {listing(linked)}."
            )
        if frames := [key for key in groups if key not in ends]:
            self.remarks.append(
                f"Groups that only frame nodes were left out: ids {listing(frames)}."
            )
        for key in frames:
            del self.nodes[key]

    def remark_on_oddities(self) -> None:
        self.remarks += (f"{what}: {plural(n, 'edge')}." for what, n in self.oddities.items())

    def attribute(self, key: Hashable, name: str) -> Any:
        """A node's attribute by its folded name, or None if it is absent or blank."""
        value = self.nodes[key].get(name, self.defaults.get(name))
        return (value.strip() or None) if isinstance(value, str) else value


def folded(attributes: Mapping[str, Any]) -> Attributes:
    result = {fold(name): value for name, value in attributes.items()}
    # Of "Name" and "name", the one already in folded form wins.
    if len(result) < len(attributes):
        result.update((name, value) for name, value in attributes.items() if name in result)
    return result


def only_graph(graphs: list[Any], source: str) -> Any:
    if not graphs:
        raise ParetoError(f"{source} holds no graph. Export it again.")
    if len(graphs) > 1:
        raise ParetoError(f"{source} holds {len(graphs)} graphs. Give each its own file.")
    return graphs[0]
