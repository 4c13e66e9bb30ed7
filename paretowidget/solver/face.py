"""One maximal face of a front."""

from __future__ import annotations

import html
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias

from .._support.errors import ParetoError, brief, listing
from .._support.text import label, plural
from ..model.order import adjacency, condense, covers
from ..model.problem import Problem, Variable
from . import points
from .prepare.condensed import CondensedOrder

if TYPE_CHECKING:
    import networkx as nx

Block: TypeAlias = frozenset[Variable]
_MOST_SHOWN = 20


class Face:
    """A maximal face: `top` is at 1, `bottom` at 0, and each block shares one free value.

    Faces come from a `Front`.

    >>> import paretowidget as pw
    >>> face = pw.solve(pw.Problem([(1, 0), (2, 1)], maximize=[0, 2]))[0]
    >>> face.blocks, face.top
    ((frozenset({0, 1}),), frozenset({2}))
    >>> face.point({face.blocks[0]: 0.25})
    {1: 0.25, 0: 0.25, 2: 1.0}
    """

    __slots__ = ("_blocks", "_condensed", "_order")
    _order: tuple[tuple[int, int], ...]

    def __init__(self, condensed: CondensedOrder, blocks: tuple[Block, ...]) -> None:
        self._condensed = condensed
        self._blocks = blocks

    @property
    def problem(self) -> Problem:
        return self._condensed.problem

    @property
    def blocks(self) -> tuple[Block, ...]:
        """The trade-offs, in the order of each one's first variable in `problem.variables`."""
        return self._blocks

    @property
    def top(self) -> frozenset[Variable]:
        """The objectives at 1."""
        return self._condensed.top

    @property
    def bottom(self) -> frozenset[Variable]:
        """The objectives at 0."""
        return self._condensed.bottom

    @property
    def dimension(self) -> int:
        """The number of blocks."""
        return len(self._blocks)

    @property
    def order(self) -> tuple[tuple[int, int], ...]:
        """The pairs (i, j) in which `blocks[i]` is at least `blocks[j]`, less implied ones."""
        if not hasattr(self, "_order"):
            self._order = self._covering_pairs()
        return self._order

    def _covering_pairs(self) -> tuple[tuple[int, int], ...]:
        condensed, size = self._condensed, len(self._blocks)
        node = list(range(size, size + len(condensed.groups)))
        for place, block in enumerate(self._blocks):
            for variable in block:
                node[condensed.home[self.problem.index(variable)]] = place
        edges = ((node[g], node[low]) for g, lows in enumerate(condensed.below) for low in lows)
        components, _, below = condense(adjacency(size + len(node), edges))
        places: list[int] = []
        under: list[list[int]] = []
        nearest: list[set[int]] = []  # the order passes through neutral variables
        for component, lows in zip(components, below, strict=True):
            found = set[int]().union(*(nearest[low] for low in lows))
            if component[0] < size:
                under.append(list(found))
                found = {len(places)}
                places.append(component[0])
            nearest.append(found)
        reduced = enumerate(covers(under))
        return tuple(sorted((places[high], places[low]) for high, lows in reduced for low in lows))

    def point(self, values: Mapping[Any, float]) -> dict[Variable, float]:
        """The point at which each block has the given value. Any variable may stand for its block.

        Neutral variables get the least value that the order allows.
        """
        if not hasattr(values, "items"):
            raise ParetoError(f"values must map each block to a number, unlike {brief(values)}.")
        block_of: dict[Any, Block] = {v: block for block in self._blocks for v in block}
        block_of.update((block, block) for block in self._blocks)
        given: dict[Block, float] = {}
        for key, value in values.items():
            if key not in block_of:
                raise ParetoError(f"{brief(key)} is not a block of this face, nor in one.")
            level = points.number(value, f"The value of {brief(key)}")
            if given.setdefault(block_of[key], level) != level:
                raise ParetoError(f"The block of {brief(key)} is given two different values.")
        index = self.problem.index
        if missing := [min(block, key=index) for block in self._blocks if block not in given]:
            raise ParetoError(f"There is no value for the block of {listing(missing)}.")
        levels = [*given.items(), (self.top, 1.0), (self.bottom, 0.0)]
        indexed = dict(sorted((index(v), level) for block, level in levels for v in block))
        passes = points.OrderPoints(self._condensed)
        if reason := passes.infeasibility(indexed, 0):
            raise ParetoError(f"These values are not on the face: {reason}.")
        return passes.completed(indexed)

    def to_networkx(self) -> nx.DiGraph[Any]:
        """A new DiGraph of the blocks, in which u -> v means u >= v.

        Its own attributes "top" and "bottom" hold the fixed variables.
        """
        import networkx as nx

        graph: nx.DiGraph[Any] = nx.DiGraph(top=self.top, bottom=self.bottom)
        graph.add_nodes_from(self._blocks)
        graph.add_edges_from((self._blocks[i], self._blocks[j]) for i, j in self.order)
        return graph

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Face):
            return NotImplemented
        # Equal problems may list their variables, and so their blocks, in different orders.
        return set(self._blocks) == set(other._blocks) and self.problem == other.problem

    def __hash__(self) -> int:
        return hash(frozenset(self._blocks))

    def __reduce__(self) -> tuple[Any, ...]:
        return Face, (self._condensed, self._blocks)

    def __repr__(self) -> str:
        fixed = f"{len(self.top):,} at 1, {len(self.bottom):,} at 0"
        return f"<Face: {plural(self.dimension, 'block')}, {fixed}>"

    def _repr_html_(self) -> str:
        blocks = [(f"block {i + 1}", b) for i, b in enumerate(self._blocks[:_MOST_SHOWN])]
        rows = [
            f"<tr><th>{name}</th><td style='text-align:left'>{self._cell(variables)}</td></tr>"
            for name, variables in [("at 1", self.top), *blocks, ("at 0", self.bottom)]
            if variables
        ]
        caption = f"Face of dimension {self.dimension:,}"
        if self.dimension > _MOST_SHOWN:
            caption += f"; its first {_MOST_SHOWN} blocks"
        return f"<table><caption>{caption}</caption>{''.join(rows)}</table>"

    def _cell(self, variables: Block) -> str:
        names = [label(v) for v in sorted(variables, key=self.problem.index)[:_MOST_SHOWN]]
        if len(variables) > _MOST_SHOWN:
            names.append(f"{len(variables) - _MOST_SHOWN:,} more")
        return html.escape(" · ".join(names))


def bounded_order(face: Face) -> list[tuple[int, int]]:
    """`face.order`, then the edges from the top and to the bottom, which follow the last block."""
    top, bottom, blocks = face.dimension, face.dimension + 1, range(face.dimension)
    upper, lower = {high for high, _ in face.order}, {low for _, low in face.order}
    return [
        *face.order,
        *((top, block) for block in blocks if block not in lower),
        *((block, bottom) for block in blocks if block not in upper),
    ]
