"""Graphviz's DOT language.

pydot is not used: its time doubles with each level of braces.
"""

import itertools
import re
from typing import TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError
from ..._support.table import fold
from .drawing import SHOWN, Drawing
from .tokens import Tokens

_TOKEN = re.compile(
    r"(?:\s++|/\*.*?\*/|(?://|#)[^\n]*+)*+"
    r'(?:(?P<text>"(?:[^"\\]++|\\.)*+")'
    r"|(?P<word>(?:[A-Za-z_]|[^\x00-\x7f])(?:\w|[^\x00-\x7f\s])*+"
    r"|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+)(?![\w.]))"
    r"|(?P<symbol>->|--|\w++|.)|\Z)",
    re.DOTALL,
)
_BRACKET = re.compile("[<>]")
_KEYWORDS = ("node", "edge", "graph", "digraph", "subgraph", "strict")
_Members: TypeAlias = dict[str, None]
_Scope: TypeAlias = dict[str, dict[str, str]]
_EDGE_ATTRIBUTES = ("dir", "style")
_LABEL_CHARACTERS = 1_000


def read(text: str, drawing: Drawing, wanted: set[str]) -> None:
    """`wanted` are the node attributes to keep, since each node gets a copy of the defaults."""
    _Parser(Tokens(text, _TOKEN, drawing.source), drawing, wanted).read_file()
    for key, node in drawing.nodes.items():
        label = node.pop("label", "")
        is_markup = label.startswith("<") or "record" in node.get("shape", "").lower()
        if not is_markup and len(label) <= _LABEL_CHARACTERS:
            node[SHOWN] = re.sub(r"\\[nlr]", " ", label).replace("\\N", str(key), 1)


class _Parser:
    def __init__(self, tokens: Tokens, drawing: Drawing, wanted: set[str]) -> None:
        self.tokens, self.drawing = tokens, drawing
        self.wanted = {"label", "shape", "direction", *_EDGE_ATTRIBUTES, *wanted}
        self.wanted.add(drawing.sign_attribute)
        self.subgraphs: dict[str, _Members] = {}
        self.mentions = 0

    def keyword(self, *words: str) -> str | None:
        return self.tokens.take().lower() if self.tokens.value.lower() in words else None

    def read_file(self) -> None:
        self.keyword("strict")
        if not self.keyword("digraph", "graph"):
            self.tokens.fail("'digraph'")
        if self.tokens.value != "{":
            self.name()
        self.block({"node": {}, "edge": {}, "graph": self.drawing.attributes}, 0)
        self.tokens.skip(";")
        if self.keyword("strict", "digraph", "graph"):
            raise ParetoError(
                f"{self.drawing.source} holds several graphs. Give each its own file."
            )
        if self.tokens.kind:
            self.tokens.fail("the end of the file")

    def block(self, scope: _Scope, depth: int) -> _Members:
        limits.check(depth, limits.NESTING, f"levels of nesting in {self.drawing.source}")
        self.tokens.expect("{")
        members: _Members = {}
        while not self.tokens.skip("}"):
            if owner := self.keyword("node", "edge", "graph"):
                scope[owner].update(self.attributes())
            elif not self.tokens.skip(";"):
                self.statement(scope, depth, members)
        return members

    def statement(self, scope: _Scope, depth: int, members: _Members) -> None:
        is_subgraph = self.tokens.value.lower() in ("subgraph", "{")
        first = None if is_subgraph else self.name()
        if first is not None and self.tokens.skip("="):
            scope["graph"][fold(first)] = self.name()
            return
        ends = [self.end(scope, depth, first)]
        while self.tokens.value in ("->", "--"):
            operator = self.tokens.take()
            ends.append(self.end(scope, depth))
            if operator == "--":
                source, target = (next(iter(end), "{}") for end in ends[-2:])
                self.drawing.refuse_undirected(source, target, "write a digraph, with -> for --")
        attributes = self.attributes()
        for end in ends:
            members.update(end)
        if len(ends) > 1:
            self.connect(ends, scope["edge"] | attributes)
        elif not is_subgraph:
            for name in ends[0]:
                self.drawing.nodes[name].update(attributes)

    def end(self, scope: _Scope, depth: int, first: str | None = None) -> _Members:
        """The nodes at one end of an edge."""
        if first is None and self.tokens.value.lower() in ("subgraph", "{"):
            return self.subgraph(scope, depth)
        names = [self.name() if first is None else first]
        while self.tokens.value in (":", ","):
            is_port = self.tokens.take() == ":"
            name = self.name()
            if not is_port:
                names.append(name)
        for name in names:
            if name not in self.drawing.nodes:
                self.drawing.add_node(name, scope["node"])
        return dict.fromkeys(names)

    def subgraph(self, scope: _Scope, depth: int) -> _Members:
        members: _Members = {}
        if self.keyword("subgraph") and self.tokens.value != "{":
            members = self.subgraphs.setdefault(self.name(), members)
        if self.tokens.value == "{":
            inner = {"node": dict(scope["node"]), "edge": dict(scope["edge"]), "graph": {}}
            members.update(self.block(inner, depth + 1))
        self.count(len(members))
        return members

    def count(self, mentions: int) -> None:
        # A few characters can stand for all of a subgraph's nodes, or all pairs of two.
        self.mentions += mentions
        limits.check(self.mentions, limits.EDGES, f"edges in {self.drawing.source}")

    def connect(self, ends: list[_Members], attributes: dict[str, str]) -> None:
        arrow = attributes.get("dir", "forward")[:10].lower()
        for sources, targets in itertools.pairwise(ends):
            self.count(len(sources) * len(targets))
            for source, target in itertools.product(sources, targets):
                if "invis" in attributes.get("style", "")[:100].lower():
                    self.drawing.oddities["Left out, being invisible and only for layout"] += 1
                    continue
                self.drawing.add_edge(
                    source,
                    target,
                    at_source=arrow in ("back", "both"),
                    at_target=arrow not in ("back", "none"),
                    sign=attributes.get(self.drawing.sign_attribute),
                )

    def attributes(self) -> dict[str, str]:
        found = {}
        while self.tokens.skip("["):
            while not self.tokens.skip("]"):
                key = fold(self.name())
                value = self.name() if self.tokens.skip("=") else "true"
                if key in self.wanted:
                    found[key] = value
                if self.tokens.value in (",", ";"):
                    self.tokens.take()
        return found

    def name(self) -> str:
        tokens = self.tokens
        if tokens.value == "<":
            return self.markup()
        if tokens.kind == "word" and tokens.value.lower() not in _KEYWORDS:
            return tokens.take()
        parts = [self.quoted()]
        while tokens.skip("+"):
            parts.append(self.quoted())
        return "".join(parts).replace("\\\n", "").replace('\\"', '"')

    def quoted(self) -> str:
        if self.tokens.kind != "text":
            self.tokens.fail("a name, in double quotes unless it is one plain word,")
        return self.tokens.take()[1:-1]

    def markup(self) -> str:
        tokens, depth = self.tokens, 0
        for bracket in _BRACKET.finditer(tokens.text, tokens.start):
            depth += 1 if bracket[0] == "<" else -1
            if not depth:
                markup, tokens.end = tokens.text[tokens.start : bracket.end()], bracket.end()
                tokens.take()
                return markup
        return tokens.fail("a label that ends in '>'")
