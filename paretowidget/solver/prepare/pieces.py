"""Cutting an order into pieces whose faces combine freely, without ever building its closure."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

from ...model.order import members, strong_components
from ...model.problem import Variable
from ..cache import Cache
from ..faces.decision_diagram import Diagram, Later, State
from .condensed import Skeleton
from .conflicts import BLUE, RED, Shape

# A block's lowest variable index, by which a face orders its blocks, and its variables.
Placed: TypeAlias = tuple[int, frozenset[Variable]]


class Piece:
    """Some groups of a skeleton, with the diagram of their shape, which other pieces may share."""

    __slots__ = ("_region", "_skeleton", "diagram")

    def __init__(self, skeleton: Skeleton, region: Sequence[int], diagram: Diagram) -> None:
        self._skeleton = skeleton
        self._region = region
        self.diagram = diagram

    def indices(self, mask: int) -> list[int]:
        """The variables of some classes."""
        skeleton, conflicts = self._skeleton, self.diagram.conflicts
        found: list[int] = []
        for place in members(mask):
            colour = skeleton.reds if place < conflicts.reds else skeleton.blues
            for node in conflicts.classes[place]:
                found += colour[self._region[node]]
        return found

    def placed(self, mask: int) -> Placed:
        indices = self.indices(mask)
        return min(indices), self._skeleton.named(indices)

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


def shape(skeleton: Skeleton, region: Sequence[int]) -> Shape:
    """The order among some groups, given lowest first, with nothing that tells where it lies."""
    node = {group: i for i, group in enumerate(region)}
    reds, blues, below = skeleton.reds, skeleton.blues, skeleton.below
    return Shape(
        tuple([(RED if reds[g] else 0) | (BLUE if blues[g] else 0) for g in region]),
        tuple([tuple([node[low] for low in below[g] if low in node]) for g in region]),
    )


def regions(skeleton: Skeleton) -> list[list[int]]:
    """Sets of groups such that no block, and no cycle of blocks, lies across two.

    No block holds a maximised variable strictly above a minimised one. Every other edge might be
    contracted, so it counts in both directions, and the regions are the strong components.
    """
    live = skeleton.live
    size = len(live)
    redlike = _like(range(size), skeleton.reds, skeleton.blues, skeleton.below, live)
    bluelike = _like(range(size - 1, -1, -1), skeleton.blues, skeleton.reds, skeleton.above, live)
    links: list[list[int]] = [[] for _ in live]
    for high, lows in enumerate(skeleton.below):
        if live[high]:
            for low in lows:
                if live[low]:
                    links[low].append(high)
                    if not (redlike[low] and bluelike[high]):
                        links[high].append(low)
    return [
        region
        for region in strong_components(links)
        if live[region[0]] and any(skeleton.reds[group] for group in region)
    ]


def _like(
    groups: range,
    own: list[tuple[int, ...]],
    other: list[tuple[int, ...]],
    neighbours: list[list[int]],
    live: list[int],
) -> list[bool]:
    """Groups of a colour, and neutral ones that are reached only through that colour."""
    like = list(map(bool, own))
    for group in groups:
        if not like[group] and not other[group]:
            like[group] = all(like[g] or not live[g] for g in neighbours[group])
    return like
