"""Edits of the diagram."""

import itertools
from dataclasses import replace
from typing import TypedDict

from ..._support.errors import ParetoError
from ..._support.text import label
from ...model.problem import Objective, Variable
from ..document import Version
from ..protocol import command
from ..session import Session
from ..wire import Ends, Name


class Move(TypedDict):
    id: int
    x: float
    y: float


@command(resolves=True)
def objectives(session: Session, ids: list[int], objective: Objective) -> None:
    problem = session.problem
    changed = [v for v in map(session.ids.variable, ids) if problem.objective(v) != objective]
    if changed:
        session.edit(problem.with_objectives(dict.fromkeys(changed, objective)), "objective")


def _refuse_lookalike(session: Session, name: str, itself: Variable = None) -> None:
    if any(label(v) == name and v is not itself for v in session.ids.of):
        raise ParetoError(f"There is already a variable named “{name}”. Choose another name.")


@command(resolves=True, structural=True)
def add(session: Session, name: Name | None, x: float | None, y: float | None) -> int:
    """Returns the new id, for the edits that the browser has already queued on this variable."""
    if name:
        _refuse_lookalike(session, name)
    else:
        # Not the name of a deleted variable, whose note and readings the new one would inherit.
        notes, measured = session.analysis.notes, session.analysis.measurements
        readings = () if measured is None else measured.replicates
        taken = set(map(label, (*session.ids.of, *notes.variables, *readings)))
        name = next(n for i in itertools.count(1) if (n := f"x{i}") not in taken)
    analysis = session.analysis.with_problem(session.problem.with_variable(name))
    if x is not None and y is not None:
        analysis = replace(analysis, positions={**analysis.positions, name: (x, y)})
    session.commit(analysis, f"add {name}")
    return session.ids.of[name]


@command(resolves=True, structural=True)
def rename(session: Session, id: int, name: Name) -> None:
    if name != label(old := session.ids.variable(id)):
        _refuse_lookalike(session, name, old)
        session.commit(
            session.analysis.renamed(old, name), f"rename {label(old)}", renamed={name: old}
        )


@command(structural=True)
def move(session: Session, moves: list[Move], layout: bool | None) -> None:
    places = {session.ids.variable(m["id"]): (m["x"], m["y"]) for m in moves}
    session.commit(
        replace(session.analysis, positions={**session.analysis.positions, **places}),
        "layout" if layout else "move",
        reframe=bool(layout),
    )


@command(structural=True)
def arrange(session: Session, axes: bool) -> None:
    session.arrange(axes=axes)


@command(resolves=True, structural=True)
def connect(session: Session, high: int, low: int) -> None:
    u, v = session.ids.edge(high, low)
    if (u, v) in set(session.problem.edges):
        raise ParetoError(f"There is already an edge from “{label(u)}” to “{label(v)}”.")
    session.edit(session.problem.with_edge(u, v), "draw an edge")


@command(resolves=True, structural=True)
def delete(session: Session, ids: list[int], edges: list[Ends]) -> None:
    pairs = [session.ids.edge(**ends) for ends in edges]
    problem = session.problem.without_edges(pairs) if pairs else session.problem
    if ids:
        problem = problem.without_variables(map(session.ids.variable, ids))
    session.edit(problem, "delete")


def _refuse_if_structural(session: Session, version: Version) -> None:
    then, now = (
        (set(analysis.problem.edges), analysis.positions, analysis.problem.context)
        for analysis in (version.analysis, session.analysis)
    )
    if then != now:
        session.require_unlocked()


@command(resolves=True)
def undo(session: Session) -> None:
    if session.document.past:
        _refuse_if_structural(session, session.document.past[-1])
        session.undo()


@command(resolves=True)
def redo(session: Session) -> None:
    if session.document.future:
        _refuse_if_structural(session, session.document.future[-1])
        session.redo()
