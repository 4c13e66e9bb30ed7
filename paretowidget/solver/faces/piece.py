"""One independent piece of an order, and the variables that its diagram's masks stand for."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ...model.order import members
from ...model.problem import Variable
from ..cache import Cache
from ..prepare.condensed import CondensedOrder
from .decision_diagram import DecisionDiagram, Later, State

# A block's lowest variable index, by which a face orders its blocks, and its variables.
Placed: TypeAlias = tuple[int, frozenset[Variable]]


class Piece:
    """Some groups of an order, with the diagram of their shape, which other pieces may share."""

    __slots__ = ("_order", "_region", "diagram")

    def __init__(
        self, order: CondensedOrder, region: Sequence[int], diagram: DecisionDiagram
    ) -> None:
        self._order = order
        self._region = region
        self.diagram = diagram

    def indices(self, mask: int) -> list[int]:
        """The variables of some classes."""
        order, conflicts = self._order, self.diagram.conflicts
        found: list[int] = []
        for place in members(mask):
            colour = order.reds if place < conflicts.reds else order.blues
            for node in conflicts.classes[place]:
                found += colour[self._region[node]]
        return found

    def placed(self, mask: int) -> Placed:
        indices = self.indices(mask)
        return min(indices), self._order.named(indices)

    def placements(self) -> Cache[int, Placed]:
        return Cache(self.placed, lambda block: 400 + 100 * len(block[1]))

    def wheel(self, slots: list[frozenset[Variable] | None]) -> Iterator[bool]:
        """Put each face's blocks in their slots in turn, for ever. Yields False at face 0."""
        nodes, root = self.diagram.nodes, self.diagram.root
        placed = self.placements()
        filled: list[int] = []
        choices: list[tuple[int, State, Later]] = []
        later: Later = None
        state, moved = root, False
        while True:
            forced, _, block, state, second = nodes[state]
            for mask in forced:
                slot, slots[slot] = placed[mask]
                filled.append(slot)
            if block:
                if second:
                    choices.append((len(filled), second, later))
                slot, slots[slot] = placed[block]
                filled.append(slot)
            elif second:
                later = second, later
            elif later:
                state, later = later
            else:
                yield moved
                moved = bool(choices)
                kept, state, later = choices.pop() if moved else (0, root, None)
                while len(filled) > kept:
                    slots[filled.pop()] = None
