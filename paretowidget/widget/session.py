"""Everything that a widget knows, and the views that follow from it. No Jupyter in here."""

import copy
import time
from collections.abc import Mapping
from dataclasses import replace

from .._support.errors import ParetoError, brief
from ..analysis import Analysis
from ..drawing import layout
from ..model.problem import Problem, Variable
from ..solver.face import Face
from ..solver.front import Front
from ..solver.tree.rules import Algorithm
from .binding import Binding
from .document import Document, Ids, Version, is_same, resembles
from .exercise import Exercise
from .feeds import QUANTUM, Feeds, Json
from .outline import Key, Outline
from .presets import PRESETS
from .solution import Solution
from .views import (
    diagram,
    exercise,
    face,
    inspector,
    measured,
    network,
    notes,
    projection,
    result,
    tree,
)

PANELS: tuple[str, ...] = (
    "tree",
    "summary",
    "face",
    "response",
    "projection",
    "parts",
    "variables",
    "network",
    "notes",
)
TABS = PANELS[2:]
VIEWS = (
    *("status", "diagram", "objectives", "positions", "result", "summary", "face", "details"),
    *("tree", "step", "inspector", "notes", "exercise", "measured", "projection", "parts"),
    *("network", "lifting"),
)
_SMALL = 150


class Session:
    def __init__(self, analysis: Analysis, memory_budget: int | None = None) -> None:
        self.document = Document(analysis)
        self.memory_budget = memory_budget
        self.binding: Binding | None = None
        self.feeds = Feeds()
        self.algorithm: Algorithm = "exact"
        self.panels: tuple[str, ...] = PANELS
        self.tab = ""
        self.locked = False
        self.exercise: Exercise | None = None
        self.reply = ""
        self.selected: tuple[int, ...] = ()
        self.selected_edges: tuple[tuple[int, int], ...] = ()
        self.notice = ""
        self.changes: tuple[str, ...] = ()  # what the last rewiring did to the trade-offs
        # Fronts whose unfinished counts are yet to be freed. All at once, that could stall an edit.
        self._retired: list[Front] = []
        self.revision = 0  # counts the problems shown
        self._begin(Solution(analysis.problem, memory_budget))

    def _begin(self, solution: Solution) -> None:
        self.solution = solution
        self.revision += 1
        self.counting = True
        self.resolution = 0
        self.lifting: tuple[Face, int] | None = None
        self.search = measured.QUICK_SEARCH
        self.changes = ()
        self._outline: Outline | None = None

    @property
    def analysis(self) -> Analysis:
        return self.document.current.analysis

    @property
    def problem(self) -> Problem:
        return self.analysis.problem

    @property
    def ids(self) -> Ids:
        return self.document.current.ids

    @property
    def is_small(self) -> bool:
        return len(self.problem.variables) <= _SMALL

    @property
    def working(self) -> bool:
        return self.feeds.working or bool(self._retired)

    @property
    def outline(self) -> Outline:
        if self._outline is None or self._outline.algorithm != self.algorithm:
            self._outline = Outline(self.problem, self.algorithm)
        return self._outline

    def commit(
        self,
        analysis: Analysis,
        description: str,
        *,
        renamed: Mapping[Variable, Variable] | None = None,
        reframe: bool = False,
    ) -> None:
        """Make one undoable change. If anything fails, nothing has changed."""
        if not reframe and is_same(self.analysis, analysis):
            return
        version = self.document.draft(analysis, description, renamed=renamed, reframe=reframe)
        self._turn_to(version)
        self.document.push(version)

    def set_problem(self, problem: Problem, description: str) -> None:
        analysis = self.analysis.with_problem(problem)
        fresh = not resembles(self.problem, problem)
        self.commit(
            replace(analysis, positions={}) if fresh else analysis, description, reframe=fresh
        )

    def arrange(self, *, axes: bool = True) -> None:
        positions = layout.arrange(self.problem, axes=axes)
        self.commit(replace(self.analysis, positions=positions), "layout", reframe=True)

    def undo(self) -> None:
        if self.document.past:
            self._turn_to(self.document.past[-1])
            self.document.undo()

    def redo(self) -> None:
        if self.document.future:
            self._turn_to(self.document.future[-1])
            self.document.redo()

    def _turn_to(self, version: Version) -> None:
        problem, ids = version.analysis.problem, version.ids
        if problem is not self.problem:
            old, solution = self.solution, Solution(problem, self.memory_budget)
            if renamed := ids.renamed_since(self.ids):
                blocks = [[renamed.get(v, v) for v in block] for block in old.face.blocks]
                solution.show(solution.front.face(blocks))
            self._begin(solution)
            self._retired.append(old.front)
        if not all(number in ids.variables for number in self.selected):
            self.selected = tuple(n for n in self.selected if n in ids.variables)
        if self.selected_edges:
            edges = {(ids.of[high], ids.of[low]) for high, low in problem.edges}
            self.selected_edges = tuple(edge for edge in self.selected_edges if edge in edges)

    def show_face(self, chosen: Face, values: tuple[float, ...] | None = None) -> None:
        if not isinstance(chosen, Face) or chosen.problem != self.problem:
            raise ParetoError(f"{brief(chosen)} is not a face of the widget's problem.")
        if chosen.problem is not self.problem:
            chosen = self.solution.front.face(chosen.blocks)
        self.solution.show(chosen, values)
        self.outline.leave()

    def visit(self, key: Key, step: int) -> bool:
        """Select a node of the tree. True if it is a face, which is then shown."""
        self.outline.visit(key, step)
        node = self.outline.runs[key][step]
        if is_face := node.status in ("face", "duplicate"):
            self.solution.show(self.solution.front.face(node.blocks))
        return is_face

    def copy(self) -> "Session":
        """A session with no history that shows the same, and shares what has been counted."""
        twin = Session(self.analysis, self.memory_budget)
        twin.solution = copy.copy(self.solution)
        twin.algorithm, twin.panels, twin.counting = self.algorithm, self.panels, self.counting
        return twin

    def close(self) -> None:
        self.feeds.close()
        for front in (self.solution.front, *self._retired):
            front.release()
        self._retired.clear()
        self.document.past.clear()
        self.document.future.clear()
        self.binding = self._outline = self.lifting = None

    def work(self, seconds: float) -> None:
        self.refresh()
        try:
            deadline = time.monotonic() + QUANTUM
            while self._retired and self._retired[-1].release(max(0, deadline - time.monotonic())):
                self._retired.pop()
            self.feeds.work(seconds)
        finally:
            self.refresh()

    def refresh(self) -> None:
        """Bring every view in step. Those whose inputs are unchanged cost nothing."""
        try:
            with self.feeds.round():
                self._follow_diagram()
                self._follow_tree()
                self._follow_tab()
        finally:
            self.feeds.views["status"] = self._status()

    def _follow_diagram(self) -> None:
        follow, analysis, ids = self.feeds.follow, self.analysis, self.ids
        problem, solution, front = self.problem, self.solution, self.solution.front
        counted = front.is_counted
        follow("result", result.result, front, self.counting or counted, counted)
        follow("diagram", diagram.diagram, ids, problem.edges, problem.context)
        follow("objectives", diagram.objectives, problem)
        follow(
            "positions", diagram.positions, ids, analysis.positions, self.document.current.framing
        )
        follow("summary", result.summary, front, ids)
        follow("face", face.face, solution.face, solution.index, ids, analysis.notes)
        follow("notes", notes.notes, analysis.notes, front, ids)
        if len(self.selected) == 1:
            ready, budget = counted and self.counting, self.memory_budget
            subject = front, ids, self.selected[0]
            follow("inspector", inspector.inspector, *subject, ready, budget, self._retired)
        if self.exercise:
            follow("exercise", exercise.exercise, self.exercise, front, counted, self.reply)
        if analysis.measurements is not None:
            search = self.search if self.tab == "response" else 0.0
            follow("measured", measured.measured, problem, analysis.measurements, ids, search)

    def _follow_tree(self) -> None:
        if "tree" not in self.panels:
            return
        outline, front = self.outline, self.solution.front
        self.feeds.follow("tree", tree.tree, outline, front, front.is_counted, outline.requests)
        if outline.cursor:
            self.feeds.follow(
                "step", tree.step, outline, outline.cursor, self.ids, self.analysis.positions
            )

    def _follow_tab(self) -> None:
        follow, ids, solution = self.feeds.follow, self.ids, self.solution
        at, groups = self.analysis.positions, self.analysis.projection
        # A notebook reopened with no kernel shows only what was sent, so small views go always.
        if self.is_small or self.tab in ("face", "response"):
            follow("details", face.face_details, solution.face, solution.values, ids, at)
        if self.tab == "projection":
            follow("projection", projection.projection, solution.front, solution.face, groups, ids)
        if self.tab == "parts":
            follow("parts", tree.parts, self.problem, self.resolution, ids, at)
        if self.tab == "network" and self.problem.context.axes:
            follow("network", network.network, self.problem.context)
            if self.lifting and self.lifting[0] is solution.face:
                follow("lifting", network.lifting, *self.lifting)

    def _status(self) -> Json:
        document, binding = self.document, self.binding
        return {
            "revision": self.revision,
            "working": self.working,
            "undo": document.current.description if document.past else None,
            "redo": document.future[-1].description if document.future else None,
            "selection": {"nodes": list(self.selected), "edges": [*map(list, self.selected_edges)]},
            "notice": self.notice,
            "changes": list(self.changes),
            "presets": list(PRESETS),
            "file": binding
            and {
                "name": binding.path.name,
                "trouble": binding.trouble,
                "conflict": binding.conflict,
            },
        }
