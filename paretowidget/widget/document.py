"""The analysis being edited: its history, and the ids by which the browser knows its variables."""

from __future__ import annotations

import itertools
import operator
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

from .._support import limits
from .._support.errors import ParetoError
from ..analysis import Analysis
from ..drawing import layout
from ..model.problem import Edge, Problem, Variable

UNDO_STEPS = 500
# A step can hold a copy of every variable and edge, so a large problem gets fewer.
_FEWEST_STEPS, _REMEMBERED_ELEMENTS = 50, 1_000_000


class Ids:
    """A variable keeps its id through renaming and undo, so that queued edits still find it."""

    def __init__(self, by_variable: dict[Variable, int]) -> None:
        self.of = by_variable
        self.variables = {number: variable for variable, number in by_variable.items()}

    def variable(self, number: object) -> Variable:
        if type(number) is not int or number not in self.variables:
            raise ParetoError("That variable is no longer in the diagram.")
        return self.variables[number]

    def edge(self, high: object, low: object) -> Edge:
        return self.variable(high), self.variable(low)

    def renamed_since(self, old: Ids) -> dict[Variable, Variable]:
        """The new names by the old."""
        if old is self or old.variables.keys() != self.variables.keys():
            return {}
        return {v: self.variables[number] for v, number in old.of.items() if v not in self.of}

    def listed(self, variables: Iterable[Variable]) -> list[int]:
        return sorted(self.of[variable] for variable in variables)


@dataclass(frozen=True)
class Version:
    """One state in the history. A new `framing` asks the browser to fit the diagram in view."""

    analysis: Analysis
    ids: Ids
    framing: int
    description: str


class Document:
    def __init__(self, analysis: Analysis) -> None:
        self._numbers = itertools.count()
        self.past: deque[Version] = deque()
        self.future: list[Version] = []
        self.current = Version(Analysis(Problem()), Ids({}), 0, "")
        self.current = self.draft(analysis, "")

    def draft(
        self,
        analysis: Analysis,
        description: str,
        *,
        renamed: Mapping[Variable, Variable] | None = None,
        reframe: bool = False,
    ) -> Version:
        """The version that would follow the current one. `renamed` maps new names to old."""
        problem, ids = analysis.problem, self.current.ids
        limits.check(len(problem.variables), limits.WIDGET_VARIABLES, "variables for the widget")
        limits.check(len(problem.edges), limits.WIDGET_EDGES, "edges for the widget")
        if len(analysis.positions) < len(problem.variables):
            analysis = replace(analysis, positions=layout.completed(problem, analysis.positions))
        old, new = self.current.analysis.problem.variables, problem.variables
        if len(old) != len(new) or not all(map(operator.is_, old, new)):
            known = {v: ids.of.get((renamed or {}).get(v, v)) for v in problem.variables}
            ids = Ids({v: next(self._numbers) if n is None else n for v, n in known.items()})
        framing = next(self._numbers) + 1 if reframe else self.current.framing
        return Version(analysis, ids, framing, description)

    def push(self, version: Version) -> None:
        self.past.append(self.current)
        self.future.clear()
        self.current = version
        problem = version.analysis.problem
        size = len(problem.variables) + len(problem.edges) + 1
        while len(self.past) > min(UNDO_STEPS, max(_FEWEST_STEPS, _REMEMBERED_ELEMENTS // size)):
            self.past.popleft()

    def undo(self) -> None:
        self.future.append(self.current)
        self.current = self.past.pop()

    def redo(self) -> None:
        self.past.append(self.current)
        self.current = self.future.pop()


def is_same(old: Analysis, new: Analysis) -> bool:
    """Stricter than ==, which overlooks a problem's context and its variables' order and types."""
    first, second = old.problem, new.problem
    if first.maximize != second.maximize or len(first.edges) != len(second.edges) or old != new:
        return False
    return first is second or (
        first.context == second.context and repr(first.variables) == repr(second.variables)
    )


def resembles(old: Problem, new: Problem) -> bool:
    """Whether `new` is `old` edited, so that its nodes should stay where they are."""
    if new.variables is old.variables and new.edges is old.edges:
        return True
    strangers = [variable for variable in new.variables if variable not in old]
    if any(variable in new.context.coordinates for variable in strangers):
        return False
    links = set(map(frozenset, old.edges))
    new_links = sum(frozenset(edge) not in links for edge in new.edges)
    return 2 * len(strangers) <= len(new.variables) and new_links <= max(2, len(new.edges) // 2)
