"""The faces of a whole problem: every combination of its pieces' faces, the last piece fastest."""

import math
from collections.abc import Iterable, Iterator, Sequence, Set
from functools import cached_property, partial
from itertools import chain

from ...model.problem import Variable
from ..face import Block, Face
from ..prepare.partition import Partition
from ..prepare.pieces import Piece, Placed
from .counting import Census
from .decision_diagram import Later
from .path_count import Tally


class Catalogue:
    """Lists faces, and turns indices into faces and back."""

    def __init__(self, partition: Partition, census: Census) -> None:
        self._partition = partition
        self._census = census

    @cached_property
    def _first(self) -> list[list[Placed]]:
        """Each piece's first face."""
        masks = {d: list(d.settled(reversed(d.conflicts.blues))) for d, _ in self._partition.copies}
        return [list(map(piece.placed, masks[piece.diagram])) for piece in self._partition.pieces]

    def __iter__(self) -> Iterator[Face]:
        skeleton = self._partition.skeleton
        slots: list[Block | None] = [None] * len(skeleton.problem.variables)
        for slot, block in chain.from_iterable(self._first):
            slots[slot] = block
        wheels: list[Iterator[bool]] = []
        unmoved = reversed(self._partition.pieces)
        while True:
            yield Face(skeleton, tuple(filter(None, slots)))
            for wheel in wheels:
                if next(wheel):
                    break
            else:  # as on an odometer, the next piece that can move does
                for piece in unmoved:
                    wheel = piece.wheel(slots)
                    next(wheel)
                    if next(wheel):
                        wheels.append(wheel)
                        break
                else:
                    return

    def at(self, index: int) -> Face | None:
        """The face with this index, if any. Counts only as far as the index."""
        pieces, parts = self._partition.pieces, list(self._first)
        for place in reversed(range(len(parts))):
            if not index:
                break
            piece = pieces[place]
            tally = self._census.tally(piece.diagram)
            self._count_past(tally, index)
            index, digit = divmod(index, tally.at_least)
            if digit:
                parts[place] = list(map(piece.placed, tally.blocks(digit)))
        return None if index else self._face(chain.from_iterable(parts))

    def _count_past(self, tally: Tally, index: float) -> None:
        self._census.count_until(tally, lambda: tally.at_least > index)

    def _face(self, blocks: Iterable[Placed]) -> Face:
        return Face(self._partition.skeleton, tuple([block for _, block in sorted(blocks)]))

    def _follow(self, piece: Piece, blocks: Set[Block]) -> tuple[list[Placed], list[Later]]:
        """The one face of a piece that could be among these blocks, and the branches it skips."""
        passed = []

        def takes(block: int, later: Later) -> bool:
            if piece.placed(block)[1] in blocks:
                return True
            passed.append(later)
            return False

        return list(map(piece.placed, piece.diagram.path(takes))), passed

    def find(self, blocks: Set[Block]) -> Face | None:
        """The face with exactly these blocks, if any."""
        face = self._face(
            chain.from_iterable(self._follow(p, blocks)[0] for p in self._partition.pieces)
        )
        return face if set(face.blocks) == blocks else None

    def index(self, blocks: Set[Block]) -> int:
        """The index of the face with these blocks. Counts only as far as that."""
        index = 0
        for piece in self._partition.pieces:
            tally = self._census.tally(piece.diagram)
            if index:
                self._count_past(tally, math.inf)
                index *= tally.at_least
            for branch in self._follow(piece, blocks)[1]:
                self._census.count_until(tally, partial(tally.paths, branch))
                index += tally.paths(branch)
        return index

    def holding(self, values: Sequence[float]) -> Face:
        """A face that holds the front point with these values."""
        blocks: list[Placed] = []
        for piece in self._partition.pieces:
            blues = piece.diagram.conflicts.blues
            falling = sorted((-values[piece.indices(1 << blue)[0]], -blue) for blue in blues)
            blocks += map(piece.placed, piece.diagram.settled(-blue for _, blue in falling))
        return self._face(blocks)

    @cached_property
    def ties(self) -> tuple[Block, ...]:
        masks = {diagram: diagram.conflicts.ties() for diagram, _ in self._partition.copies}
        found = [p.placed(mask) for p in self._partition.pieces for mask in masks[p.diagram]]
        return tuple(tie for _, tie in sorted(found))

    def vertices(self) -> Iterator[frozenset[Variable]]:
        whole = self._partition.whole
        placed = whole.placements()
        yield from whole.diagram.vertices(self._partition.skeleton.top, lambda m: placed[m][1])
