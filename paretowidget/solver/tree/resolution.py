"""The resolution tree: the front explained, one edge contraction at a time."""

from __future__ import annotations

import itertools
import operator
import threading
import weakref
from collections.abc import Callable, Iterable, Iterator
from typing import Any, Literal, TypeAlias, TypeVar, get_args

from ..._support.errors import ParetoError, brief, suggestion
from ..._support.text import plural
from ...model.problem import Problem, Variable
from ..face import Face
from . import words
from .contraction import RootDiagram, Workspace
from .rules import Algorithm, Choice, choose, to_freeze
from .snapshot import Contraction, Group, HasseDiagram, blocks_of, diagram_of, group_of

Status: TypeAlias = Literal["face", "duplicate", "contained", "dead end"]
_T = TypeVar("_T")
_serials = itertools.count()


class Cursor:
    """The one diagram that all of a tree's nodes share, wound to whichever is asked about."""

    def __init__(self, start: Workspace, algorithm: Algorithm) -> None:
        self.hasse, self.algorithm = start.hasse, algorithm
        self._start = start
        self._space: Workspace | None = None
        self._trail: list[int] = []  # serials, so that a tree is no cycle of references
        self.lock = threading.RLock()

    def __reduce__(self) -> tuple[Any, ...]:
        return Cursor, (self._start, self.algorithm)

    def read(self, node: TreeNode, reader: Callable[[Workspace], _T]) -> _T:
        """What `reader` makes of a node's diagram, which no other thread can move meanwhile."""
        with self.lock:
            return reader(self._wound_to(node))

    def _wound_to(self, node: TreeNode) -> Workspace:
        # Held back while it moves: after Ctrl+C, a half-made step is dropped with it.
        space, self._space, trail = self._space, None, self._trail
        ahead = []
        while node._parent and trail[node._depth - 1 : node._depth] != [node._serial]:
            ahead.append(node)
            node = node._parent
        if space is None or len(trail) - node._depth > space.history:
            space = self._start.copy()
            trail.clear()
            ahead.extend(node._branch())
        while len(trail) > node._depth:
            space.undo()
            trail.pop()
        for node in reversed(ahead):
            choice, place = node._origin()
            freeze = to_freeze(choice, place, self.algorithm)
            space.contract(choice.vertex, choice.targets[place].vertex, freeze)
            trail.append(node._serial)
        self._space = space
        return space

    def grown_groups(self, node: TreeNode) -> set[int]:
        """The groups, as sets of root vertices, that the contractions down to a node have made."""
        steps = (step._origin() for step in node._branch())
        targets = [choice.targets[place].vertex for choice, place in steps]
        return self.read(node, lambda space: set(map(space.group, targets)))


class TreeNode:
    """A diagram in a resolution tree. Everything about it is worked out when first asked for."""

    __slots__ = (
        *("__weakref__", "_choice", "_chosen", "_cursor", "_depth", "_incomplete", "_number"),
        *("_offspring", "_parent", "_scope", "_serial"),
    )

    def __init__(
        self, cursor: Cursor, scope: int = -1, parent: TreeNode | None = None, number: int = 0
    ) -> None:
        self._cursor, self._scope, self._parent, self._number = cursor, scope, parent, number
        self._depth: int = parent._depth + 1 if parent else 0
        self._serial = next(_serials)
        self._choice: Choice | None = None
        self._chosen = False
        # Weak, so that walking a huge tree keeps only the branch in hand.
        self._offspring: dict[int, weakref.ref[TreeNode]] = {}
        self._incomplete: tuple[int, int] | None = None  # the first such merger on this branch
        if parent:
            choice, place = self._origin()
            self._incomplete = parent._incomplete
            if not (self._incomplete or choice.targets[place].complete):
                self._incomplete = 1 << choice.vertex, choice.targets[place].group

    def _next(self) -> Choice | None:
        if not self._chosen:
            rules = self._cursor.algorithm, self._scope
            self._choice = self._cursor.read(self, lambda space: choose(space, *rules))
            self._chosen = True
        return self._choice

    def _origin(self) -> tuple[Choice, int]:
        """The parent's choice, and the place in it of this node's target."""
        assert self._parent
        assert self._parent._choice
        return self._parent._choice, self._parent._choice.taken[self._number]

    def _child(self, number: int) -> TreeNode:
        with self._cursor.lock:
            known = self._offspring.get(number)
            child = known() if known else None
            if child is None:
                child = TreeNode(self._cursor, self._scope, self, number)
                self._offspring[number] = weakref.ref(child)
            return child

    def _forks(self) -> int:
        choice = self._next()
        return len(choice.taken) if choice else 0

    def _descendant(self, path: Iterable[int]) -> TreeNode:
        node = self
        for number in path:
            if number not in range(forks := node._forks()):
                raise ParetoError(
                    f"There is no child {brief(number)} at depth {node.depth:,} of this path: "
                    f"that node has {plural(forks, 'child', 'children')}."
                )
            node = node._child(number)
        return node

    def __reduce__(self) -> tuple[Any, ...]:
        if not self._parent:
            return TreeNode, (self._cursor, self._scope)
        *_, first = self._branch()
        return TreeNode._descendant, (first._parent, self.path)

    def _branch(self) -> Iterator[TreeNode]:
        """This node and its ancestors, upward, without the root."""
        node = self
        while node._parent:
            yield node
            node = node._parent

    def _group(self, vertices: int) -> Group:
        return group_of(self._cursor.hasse, vertices)

    @property
    def parent(self) -> TreeNode | None:
        return self._parent

    @property
    def depth(self) -> int:
        """How many contractions lead here."""
        return self._depth

    @property
    def path(self) -> tuple[int, ...]:
        """Which child to take at each step from the root."""
        return tuple(node._number for node in self._branch())[::-1]

    @property
    def children(self) -> tuple[TreeNode, ...]:
        return tuple(map(self._child, range(self._forks())))

    @property
    def status(self) -> Status | None:
        """What a leaf is: a "face", a "duplicate", "contained" or a "dead end". Otherwise None."""
        if choice := self._next():
            return None if choice.taken else "dead end"
        if self._incomplete:
            return "contained"
        return "duplicate" if self._earlier_route() else "face"

    def _earlier_route(self) -> tuple[int, int] | None:
        """A vertex, and a target that it passed over but has ended up with all the same."""
        if self._cursor.algorithm != "basic":
            return None
        return self._cursor.read(self, self._route_in)

    def _route_in(self, space: Workspace) -> tuple[int, int] | None:
        found = None
        for node in self._branch():
            choice, place = node._origin()
            # Once it has taken a vertex in, a target is never merged away.
            home = space.group(choice.targets[place].vertex) if place else 0
            for passed in choice.targets[:place]:
                if passed.group & home:
                    found = 1 << choice.vertex, passed.group
                    break
        return found

    @property
    def blocks(self) -> tuple[frozenset[Variable], ...]:
        """The trade-offs so far, in order of their first variable."""
        return self._cursor.read(self, blocks_of)

    @property
    def diagram(self) -> HasseDiagram:
        return self._cursor.read(self, diagram_of)

    @property
    def contraction(self) -> Contraction | None:
        """The step from the parent to this node; None at the root."""
        if not self._parent:
            return None
        choice, place = self._origin()
        groups = tuple(self._group(target.group) for target in choice.targets)
        passed = 0 if self._cursor.algorithm == "basic" else place
        return Contraction(
            self._group(1 << choice.vertex),
            groups[place],
            groups,
            tuple(groups[i] for i, t in enumerate(choice.targets) if t.frozen or i < passed),
            tuple(
                groups[i]
                for i, t in enumerate(choice.targets)
                if not t.frozen and i not in choice.taken
            ),
        )

    @property
    def explanation(self) -> str:
        """Why this contraction was made and, at a leaf, what has come of the branch."""
        problem, made = self._cursor.hasse.problem, self.contraction
        step = words.step(problem, made) if made else words.start(bool(problem.neutral))
        if choice := self._next():
            if choice.taken:
                return step
            frozen = [self._group(t.group) for t in choice.targets if t.frozen]
            refused = [self._group(t.group) for t in choice.targets if not t.frozen]
            end = words.dead_end(problem, self._group(1 << choice.vertex), frozen, refused)
        elif self._incomplete:
            end = words.contained(problem, *map(self._group, self._incomplete))
        elif route := self._earlier_route():
            end = words.duplicate(problem, *map(self._group, route))
        else:
            end = words.face(len(self.blocks))
        return f"{step} {end}"

    def __repr__(self) -> str:
        what = self.status or plural(len(self.children), "child", "children")
        return f"<Node at depth {self._depth:,}: {what}>"


def _walk(following: Callable[[TreeNode | None], TreeNode | None]) -> Iterator[TreeNode]:
    """Nodes, each found from the one before. Unlike a generator, this outlives an interruption."""
    last = None

    def step() -> TreeNode | None:
        nonlocal last
        return (last := following(last))

    return iter(step, None)


def leaves_under(root: TreeNode) -> Iterator[TreeNode]:
    def following(last: TreeNode | None) -> TreeNode | None:
        node = root
        if last:
            forks = ((n._parent, n._number + 1) for n in last._branch() if n._parent)
            if not (turn := next((fork for fork in forks if fork[1] < fork[0]._forks()), None)):
                return None
            node = turn[0]._child(turn[1])
        while node._forks():
            node = node._child(0)
        return node

    return _walk(following)


class ResolutionTree:
    """The contractions that lead from a problem's diagram to its faces. See `resolution_tree`."""

    def __init__(self, problem: Problem, algorithm: Algorithm = "exact") -> None:
        if not isinstance(algorithm, str) or algorithm not in get_args(Algorithm):
            raise ParetoError(
                f"algorithm must be 'exact', 'improved' or 'basic', not {brief(algorithm)}."
                + suggestion(algorithm, get_args(Algorithm))
            )
        self._cursor = Cursor(Workspace(RootDiagram(problem)), algorithm)
        self._root = TreeNode(self._cursor)

    @property
    def problem(self) -> Problem:
        return self._cursor.hasse.problem

    @property
    def algorithm(self) -> Algorithm:
        return self._cursor.algorithm

    @property
    def root(self) -> TreeNode:
        return self._root

    def leaves(self) -> Iterator[TreeNode]:
        """Every leaf, dead ends too, from first child to last. There may be very many."""
        return leaves_under(self._root)

    def node(self, path: Iterable[int]) -> TreeNode:
        """The node with this `path`."""
        try:
            numbers = [operator.index(number) for number in path]
        except TypeError:
            raise ParetoError(f"A path is a list of whole numbers, not {brief(path)}.") from None
        return self._root._descendant(numbers)

    def walk_to(self, face: Face) -> Iterator[TreeNode]:
        """The nodes from the root to this face's leaf, one contraction at a time."""
        if getattr(face, "problem", None) != self.problem or not hasattr(face, "blocks"):
            raise ParetoError(f"Expected a face of this tree's problem, not {brief(face)}.")
        block_of = {name: number for number, block in enumerate(face.blocks) for name in block}
        # The bounds, and the variables fixed at them, are in no block.
        homes = [block_of.get(group[0]) for group in self._cursor.hasse.variables]
        homes += [None, None]

        def following(last: TreeNode | None) -> TreeNode | None:
            if last is None:
                return self._root
            if not (choice := last._next()):
                return None
            options = [homes[choice.targets[place].vertex] for place in choice.taken]
            return last._child(options.index(homes[choice.vertex]))

        return _walk(following)

    def __repr__(self) -> str:
        size = plural(len(self.problem.variables), "variable")
        return f"<ResolutionTree: {self.algorithm} rules, {size}>"


def resolution_tree(problem: Problem, algorithm: Algorithm = "exact") -> ResolutionTree:
    """The lazy tree of edge contractions that resolves a problem.

    "basic" and "improved" are the rules of Nghe, Mulder and Tans (2018), whose leaves may repeat
    a face or lie inside one. With "exact", each leaf is a face of its own or a dead end.

    >>> square = Problem([("c", "a"), ("c", "b"), ("d", "a"), ("d", "b")], maximize=["a", "b"])
    >>> [leaf.status for leaf in resolution_tree(square).leaves()]
    ['face', 'dead end']
    >>> [leaf.status for leaf in resolution_tree(square, "basic").leaves()]
    ['face', 'duplicate']
    """
    return ResolutionTree(problem, algorithm)


Node = TreeNode  # the former name, until its importers have changed
