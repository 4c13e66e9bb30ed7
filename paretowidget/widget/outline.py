"""The opened part of a resolution tree, with each run of forced contractions folded into a row."""

from collections.abc import Iterator
from functools import cached_property
from typing import TypeAlias

from .._support.errors import ParetoError
from ..model.problem import Problem
from ..solver.face import Face
from ..solver.tree.resolution import ResolutionTree, TreeNode, resolution_tree
from ..solver.tree.rules import Algorithm

Key: TypeAlias = tuple[int, ...]  # the choice made at each branching on the way to a run

PAGE = 20
_FIRST_ROWS = 9
_LARGEST_OPENED_AT_ONCE = 400


class Outline:
    def __init__(self, problem: Problem, algorithm: Algorithm) -> None:
        self.problem, self.algorithm = problem, algorithm
        self.runs: dict[Key, list[TreeNode]] = {}
        self.finished: set[Key] = set()
        self.cursor: tuple[Key, int] | None = None
        self.sought: Face | None = None
        self.requests = 0  # grows whenever the user asks for more of the tree
        small = len(problem.variables) <= _LARGEST_OPENED_AT_ONCE
        self.rows_wanted = _FIRST_ROWS if small else 1

    @cached_property
    def tree(self) -> ResolutionTree:
        return resolution_tree(self.problem, self.algorithm)

    def grow(self) -> Iterator[None]:
        """Walk every opened run to its end, a contraction at a time."""
        self.runs.setdefault((), [self.tree.root])
        if self.sought is not None:
            yield from self._seek(self.sought)
        while waiting := [key for key in self.runs if key not in self.finished]:
            for key in waiting:
                yield from self._finish(key)
                forks = len(self.runs[key][-1].children)
                if len(self.runs) + min(forks, PAGE) <= self.rows_wanted:
                    self._add_children(key, range(min(forks, PAGE)))
                yield  # only now, or a restart here would leave this branching shut

    def _finish(self, key: Key) -> Iterator[None]:
        run = self.runs[key]
        while len(children := run[-1].children) == 1:
            run.append(children[0])
            yield
        self.finished.add(key)

    def _seek(self, face: Face) -> Iterator[None]:
        key: Key = ()
        for node in self.tree.walk_to(face):
            if node.parent is not None and len(node.parent.children) > 1:
                yield from self._finish(key)
                choice = node.path[-1]
                self._add_children(key, [*range(min(len(node.parent.children), PAGE)), choice])
                key = (*key, choice)
            yield
        yield from self._finish(key)
        if self.sought is face:
            self.cursor, self.sought = (key, len(self.runs[key]) - 1), None

    def _add_children(self, key: Key, choices: list[int] | range) -> None:
        children = self.runs[key][-1].children
        for choice in choices:
            self.runs.setdefault((*key, choice), [children[choice]])

    def _forks(self, key: Key) -> range:
        return range(len(self.runs[key][-1].children) if key in self.finished else 0)

    def open(self, key: Key) -> None:
        """Add the next page of a branching's children."""
        closed = [choice for choice in self._forks(key) if (*key, choice) not in self.runs]
        if closed:
            self._add_children(key, closed[:PAGE])
            self.requests += 1

    def visit(self, key: Key, step: int) -> None:
        if key and key not in self.runs and key[-1] in self._forks(key[:-1]):
            self.open(key[:-1])
            self._add_children(key[:-1], [key[-1]])
        if not 0 <= step < len(self.runs.get(key, ())):
            raise ParetoError("That step is no longer in the tree.")
        self.cursor, self.sought = (key, step), None

    def leave(self) -> None:
        """Select no node, not even the one that is still being sought."""
        self.cursor = self.sought = None

    def reopen(self) -> None:
        """Look at each row again, to open as many as are now wanted."""
        self.finished.clear()
        self.requests += 1

    @property
    def is_whole(self) -> bool:
        forks = sum(len(self._forks(key)) for key in self.runs)
        return len(self.finished) == len(self.runs) == forks + 1

    def seek(self, face: Face) -> None:
        self.sought = face
        self.requests += 1
