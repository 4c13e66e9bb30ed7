"""Counting under constraints: each piece's tree is walked depth first, and its faces are kept."""

from __future__ import annotations

import math
import threading
import time
from collections.abc import Callable, Iterator
from typing import TypeAlias

from ..._support.errors import ParetoError
from ..faces.partition import DEFAULT_BUDGET
from ..progress import Progress, wait
from . import conflicts
from .branching import Stage, Table
from .points import GapPoints

Part: TypeAlias = frozenset[frozenset[int]]  # the blocks of one piece's face
# The branches still to take: a stage, its next option, its share of the tree, and the rest.
Pending: TypeAlias = "tuple[Stage, int, float, Pending] | None"
_BYTES_ON_THE_WAY = 8  # for each pair and each step of a branch, as the tables shrink along it
_RAISE = "To go further, raise front.memory_budget, which is in bytes."


class Piece:
    """The faces found so far among some variables, from the given first one."""

    def __init__(self, table: Table, first: Part) -> None:
        self.table = table
        self.found, self.places = [first], {first: 0}
        self.dimension = len(first)
        self._blocks: dict[frozenset[int], frozenset[int]] = {}  # most recur in many faces
        # Replaced whole after each step, which can be repeated, so an interruption loses nothing.
        self.state: tuple[Pending, int, float] = ((table.root(), 0, 1.0, None), 1, 0.0)

    @property
    def is_done(self) -> bool:
        return self.state[0] is None

    @property
    def size(self) -> int:
        """About how many bytes are held."""
        cells = len(self.table.downs) * len(self.table.ups)
        faces = len(self.found) * (400 + 50 * self.dimension) + len(self._blocks) * 700
        return faces + self.state[1] * cells * 40

    def step(self) -> None:
        pending, depth, done = self.state
        assert pending
        stage, number, share, pending = pending
        if number + 1 < len(stage.options):
            pending, depth = (stage, number + 1, share, pending), depth + 1
        child, share = stage.child(number), share / len(stage.options)
        if child.options:
            self.state = (child, 0, share, pending), depth, done
            return
        if not child.loose:
            self._add([frozenset(members) for row, (_, members) in child.blocks.items() if row])
        self.state = pending, depth - 1, done + share

    def _add(self, blocks: list[frozenset[int]]) -> None:
        part = frozenset(map(self._blocks.setdefault, blocks, blocks))
        self.dimension = max(self.dimension, len(part))
        if self.places.setdefault(part, len(self.found)) == len(self.found):
            self.found.append(part)


class FaceSearch:
    """The `Counter` of a constrained problem. The pieces' counts multiply, and dimensions add."""

    def __init__(self, points: GapPoints, first: Callable[[], list[frozenset[int]]]) -> None:
        self._points, self._first = points, first
        self.lock = threading.RLock()
        self.budget = DEFAULT_BUDGET
        self.totals: tuple[int, int] | None = None
        self._depths: conflicts.Depths = {}
        self._pieces: list[Piece] | None = None
        self._paused: Iterator[None] | None = None
        self._held = 0  # bytes, in all pieces
        self._proven = 1  # a lower bound, which outlives the work that proved it
        self._discarded: list[list[Part]] = []

    def _filling(self) -> Iterator[None]:
        # A small budget is meant for the count, and must not cost the answers that need none.
        return conflicts.fill(self._points, self._depths, max(self.budget, DEFAULT_BUDGET))

    def has_depths(self, deadline: float) -> bool:
        """Whether the table of conflicts is full by the deadline."""
        with self.lock:
            self._paused = None
            return all(time.monotonic() <= deadline for _ in self._filling())

    def depths(self) -> conflicts.Depths:
        self.has_depths(math.inf)
        return self._depths

    def _preparing(self) -> Iterator[None]:
        yield from self._filling()
        first = {min(block): block for block in self._first()}
        pieces = []
        for among in (yield from conflicts.pieces(self._depths)):
            rows = len(among & self._depths.keys())
            needed = rows * (len(among) - rows) * len(among) * _BYTES_ON_THE_WAY
            if needed > max(self.budget, DEFAULT_BUDGET):
                raise ParetoError(
                    f"Under these constraints {len(among):,} variables must be solved together, "
                    f"and a search for more faces than the first needs about {needed // 10**6:,} "
                    f"MB. Questions about points need no search. {_RAISE}"
                )
            table = Table(self._points, self._depths, among)
            yield
            pieces.append(Piece(table, frozenset(first[i] for i in among if i in first)))
            yield
        self._pieces, self._held = pieces, sum(piece.size for piece in pieces)

    def prepared(self, deadline: float = math.inf) -> list[Piece] | None:
        """The pieces, if they are ready by the deadline."""
        with self.lock:
            if self._pieces is None:
                # An interruption spends a generator, so it is kept only across a pause.
                steps, self._paused = self._paused or self._preparing(), None
                for _ in steps:
                    if time.monotonic() > deadline:
                        self._paused = steps
                        break
            return self._pieces

    def _run(self, piece: Piece, deadline: float, enough: Callable[[Piece], object]) -> bool:
        """Go on with one piece, and say whether it is done or has enough."""
        while not (piece.is_done or enough(piece)):
            if self._held > self.budget:
                self.release(deadline)
                raise ParetoError(
                    f"Counting stopped at its memory budget of {self.budget:,} bytes, with "
                    f"{self.progress()} found. The first face and all questions about points need "
                    f"no count. {_RAISE}"
                )
            before = piece.size
            piece.step()
            self._held += piece.size - before
            if time.monotonic() > deadline:
                break
        return bool(piece.is_done or enough(piece))

    def work(self, deadline: float) -> bool:
        with self.lock:
            if self.totals or (pieces := self.prepared(deadline)) is None:
                return bool(self.totals)
            # Small pieces first, since each multiplies the bound.
            for piece in sorted(pieces, key=lambda piece: len(piece.table.ups)):
                if not piece.is_done:
                    self._run(piece, deadline, lambda _: False)
                    if time.monotonic() > deadline:
                        return False
            self.totals = self._bound(), sum(piece.dimension for piece in pieces)
            return True

    def count(self) -> tuple[int, int]:
        wait(self.work, self.progress)
        assert self.totals
        return self.totals

    def piece(self, place: int, enough: Callable[[Piece], object]) -> Piece:
        """One piece, searched no further than it takes."""
        reached: list[Piece] = []

        def step(deadline: float) -> bool:
            with self.lock:  # the pieces are looked up anew, since a release replaces them
                reached[:] = (self.prepared(deadline) or [])[place : place + 1]
                return any(p.is_done or self._run(p, deadline, enough) for p in reached)

        wait(step, self.progress)
        return reached[0]

    def reach(self, index: int, deadline: float) -> bool:
        """Whether, by the deadline, each piece has found what the face with this index needs."""

        def has_enough(piece: Piece) -> bool:
            return len(piece.found) > index

        with self.lock:
            if (pieces := self.prepared(deadline)) is None:
                return False
            for piece in reversed(pieces):
                if not self._run(piece, deadline, has_enough):
                    return False
                index //= len(piece.found)
            return True

    def _bound(self) -> int:
        return math.prod(len(piece.found) for piece in self._pieces or ())

    def progress(self) -> Progress:
        with self.lock:
            pieces = self._pieces or []
            states = sum(len(piece.found) for piece in pieces)
            if self.totals:
                return Progress(self.totals[0], states, 1.0)
            self._proven = max(self._proven, self._bound())
            done = min((piece.state[2] for piece in pieces), default=None)
            return Progress(self._proven, states, done and min(done, 0.99))

    def release(self, deadline: float) -> bool:
        with self.lock:
            if not self.totals:
                self._proven = max(self._proven, self._bound())
                pieces, self._pieces, self._paused = self._pieces or [], None, None
                # Copies, since a reader may hold a piece. They keep its faces, to free in slices.
                self._discarded += [piece.found.copy() for piece in pieces]
            while self._discarded:
                del self._discarded[-1][-1000:]
                if not self._discarded[-1]:
                    self._discarded.pop()
                if time.monotonic() > deadline:
                    break
            return not self._discarded
