"""The decision diagram whose paths are the maximal faces, built only where it is walked.

A state is the mask of classes still to place, with some bans. Each step picks a ready block, and
either takes it or bans it. A ban is only made if it can be lifted, so no path is a dead end.
docs/solver.md has the reasoning.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias, TypeVar

from ...model.order import members
from ..cache import Cache
from ..prepare.conflicts import Conflicts

# Without a node now and then, all the paths that enter a long forced run would each repeat it.
_CHECKPOINT_SPACING = 32
T = TypeVar("T")
Pair: TypeAlias = tuple[int, int]


class Cap:
    """The red side of a possible block, and the blue classes that might share a block with it.

    Each of those is listed with its bit and its ceiling: in `holders` if its ceiling holds all
    these reds, else in `rivals`. `clear` is every class whose ceiling does not, and `others` is
    every class but these reds. Caps share the pairs, since a deep walk keeps thousands of caps.
    """

    __slots__ = (
        "clear",
        "holder_bits",
        "holders",
        "neighbours",
        "others",
        "reds",
        "rival_bits",
        "rivals",
        "shadow",
    )

    def __init__(self, conflicts: Conflicts, reds: int, pairs: Sequence[Pair]) -> None:
        everything = under_all = self.shadow = (1 << len(conflicts.classes)) - 1
        near = 0
        for red in members(reds):
            under_all &= conflicts.opponents[red]
            near |= conflicts.partners[red]
            self.shadow &= conflicts.shadows[red]
        self.reds = reds
        self.others = everything ^ reds
        self.clear = everything ^ under_all
        self.holder_bits, self.rival_bits = near & under_all, near & self.clear
        self.holders = [pairs[a] for a in members(self.holder_bits)]
        self.rivals = [pairs[a] for a in members(self.rival_bits)]
        self.neighbours = self.holders + self.rivals


Bans: TypeAlias = tuple[Cap, ...]
State: TypeAlias = tuple[int, Bans]
# The states that wait their turn while another is walked, as a linked list.
Later: TypeAlias = "tuple[State, Later] | None"
# The forced blocks on the way to a node, its key, its block and two states. It is one of:
#   a choice      the states after taking the block and after banning it
#   a checkpoint  the same, but the block is forced, so the second state is None
#   a split       the block is 0, and the states are two independent parts
#   the end       the key is 0
Node: TypeAlias = tuple[list[int], int, int, State, State | None]


class DecisionDiagram:
    """The faces of one shape. Blocks are masks of its classes."""

    def __init__(self, conflicts: Conflicts) -> None:
        self.conflicts = conflicts
        self.root: State = (1 << len(conflicts.classes)) - 1, ()
        each = 120 + len(conflicts.classes) // 4
        pairs = [(1 << place, mask) for place, mask in enumerate(conflicts.opponents)]
        self._caps: Cache[int, Cap] = Cache(
            lambda reds: Cap(conflicts, reds, pairs),
            lambda cap: 6 * each + 16 * len(cap.neighbours),
        )
        self.nodes: Cache[State, Node] = Cache(self.advance, lambda node: each * (len(node[0]) + 6))

    def path(self, takes: Callable[[int, Later], bool]) -> Iterator[int]:
        """The blocks of one face. At each choice, `takes` says whether the face has the block.

        It is also told what remains to be walked if so.
        """
        later: Later = self.root, None
        while later:
            state, later = later
            forced, key, block, first, second = self.nodes[state]
            yield from forced
            if second and not block:
                later = first, (second, later)
            elif second and not takes(block, (first, later)):
                later = second, later
            elif key:
                yield block
                later = first, later

    def settled(self, blues: Iterable[int]) -> Iterator[int]:
        """The blocks of a face on which these, all the blue classes, fall in value."""
        left = self.root[0]
        for blue in blues:
            while left >> blue & 1:
                block = self.ready(left, blue)[1]
                left ^= block
                yield block

    def vertices(
        self, start: frozenset[T], add: Callable[[int], frozenset[T]]
    ) -> Iterator[frozenset[T]]:
        """Each union of ceilings once, as `start` with `add(block)` for each of its blocks.

        A ready block is either taken, or must never be complete. Each step finds a new union.
        """
        yield start
        stack: list[tuple[int, int, tuple[int, ...], frozenset[T]]] = []
        refused: tuple[int, ...] = ()
        left, free, ones = self.root[0], self.root[0], start
        while free >> self.conflicts.reds or stack:
            if not free >> self.conflicts.reds:
                left, free, refused, ones = stack.pop()
            cap, block = self.ready(left, free.bit_length() - 1)
            if (free & cap.clear) >> self.conflicts.reds:
                stack.append((left, free & cap.clear, (*refused, cap.reds), ones))
            left ^= block
            free &= left
            for reds in refused:
                if reds & block:
                    free &= self._caps[reds & left].clear
            ones |= add(block)
            yield ones

    def ready(self, left: int, blue: int) -> tuple[Cap, int]:
        """A ready block within what is left of a blue class's ceiling."""
        ceilings, caps = self.conflicts.opponents, self._caps
        while True:
            cap = caps[ceilings[blue] & left]
            outside = left & cap.others
            for bit, ceiling in cap.rivals:
                if not outside & ceiling:
                    blue = bit.bit_length() - 1
                    break
            else:
                block = cap.reds
                for bit, ceiling in cap.holders:
                    if not outside & ceiling:
                        block |= bit
                return cap, block

    def advance(self, state: State) -> Node:
        """Take blocks until the next node."""
        left, bans = state
        forced: list[int] = []
        while left:
            free = left
            for ban in bans:
                free &= ban.clear
            blue = free.bit_length() - 1
            cap, block = self.ready(left, blue)
            after = left ^ block
            kept = _standing(bans, cap.reds, after) if bans else bans
            if self._can_lift(cap, bans, left, free):
                part = self.conflicts.component(left, cap.reds)
                if part != left:
                    return forced, free, 0, _within(part, bans), _within(left ^ part, bans)
                return forced, free, block, (after, kept), (left, (*bans, cap))
            if not blue % _CHECKPOINT_SPACING:
                return forced, free, block, (after, kept), None
            forced.append(block)
            left, bans = after, kept
        return forced, 0, 0, state, None

    def _can_lift(self, new: Cap, bans: Bans, left: int, free: int) -> bool:
        """Whether some face has neither this block nor those already banned.

        Lifting one ban never hinders another, so the old ones are lifted until the new one can be.
        """
        outside = left & new.others
        for _, ceiling in new.neighbours:
            if outside & ceiling:
                break
        else:
            return False
        while True:
            free &= new.clear
            shadow = new.shadow
            for ban in bans:
                shadow |= ban.shadow
            if self._lifts(new, left, free, shadow):
                return True
            standing = tuple([ban for ban in bans if not self._lifts(ban, left, free, shadow)])
            if len(standing) == len(bans):
                return False
            bans, free = standing, left
            for ban in bans:
                free &= ban.clear

    def _lifts(self, ban: Cap, left: int, free: int, shadow: int) -> bool:
        """Whether taking the ceilings of all the free blues would change a banned block."""
        if free & ban.rival_bits:
            return True
        opponents, outside = self.conflicts.opponents, left & ban.others
        untried = ban.holder_bits & left
        while untried:
            blue = untried.bit_length() - 1
            if rest := opponents[blue] & outside:
                rest &= shadow
                while rest and opponents[red := rest.bit_length() - 1] & free:
                    rest ^= 1 << red
                if not rest:
                    return True
                untried ^= untried & opponents[red]  # this red holds up every blue under it
            else:
                untried ^= 1 << blue
        return False


def _within(part: int, bans: Bans) -> State:
    return part, tuple([ban for ban in bans if ban.reds & part])


def _standing(bans: Bans, taken: int, left: int) -> Bans:
    """The bans whose blocks are unchanged now that some reds are taken."""
    kept = []
    for ban in bans:
        if ban.reds & taken:
            continue
        for _, ceiling in ban.neighbours:
            if ceiling & taken and not ceiling & left & ban.others:
                break
        else:
            kept.append(ban)
    return tuple(kept)
