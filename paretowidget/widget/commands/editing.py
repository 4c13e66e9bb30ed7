"""Edits of the diagram."""

import itertools
from dataclasses import replace

from ..._support.errors import ParetoError
from ..._support.text import label
from ...biology.assessment.inference import infer
from ...model.problem import OBJECTIVES, Problem, Variable
from ..document import Version
from ..message import Message
from ..presets import PRESETS
from ..session import Session
from ..views.measured import LONG_SEARCH
from .common import Commands, edge, unlocked, variable, variables


def _change(session: Session, problem: Problem, description: str) -> None:
    session.commit(session.analysis.with_problem(problem), description)


def objectives(session: Session, message: Message) -> None:
    objective, problem = message.choice("objective", OBJECTIVES), session.problem
    changed = [v for v in variables(session, message) if problem.objective(v) != objective]
    if changed:
        _change(session, problem.with_objectives(dict.fromkeys(changed, objective)), "objective")


def _refuse_lookalike(session: Session, name: str, itself: Variable = None) -> None:
    if any(label(v) == name and v is not itself for v in session.ids.of):
        raise ParetoError(f"There is already a variable named “{name}”. Choose another name.")


def add(session: Session, message: Message) -> int:
    """Returns the new id, for the edits that the browser has already queued on this variable."""
    unlocked(session)
    if message.has("name"):
        _refuse_lookalike(session, name := message.name("name"))
    else:
        # Not the name of a deleted variable, whose note and readings the new one would inherit.
        notes, measured = session.analysis.notes, session.analysis.measurements
        readings = () if measured is None else measured.replicates
        taken = set(map(label, (*session.ids.of, *notes.variables, *readings)))
        name = next(n for i in itertools.count(1) if (n := f"x{i}") not in taken)
    analysis = session.analysis.with_problem(session.problem.with_variable(name))
    if message.has("x"):
        position = message.number("x"), message.number("y")
        analysis = replace(analysis, positions={**analysis.positions, name: position})
    session.commit(analysis, f"add {name}")
    return session.ids.of[name]


def rename(session: Session, message: Message) -> None:
    unlocked(session)
    old, new = variable(session, message), message.name("name")
    if new != label(old):
        _refuse_lookalike(session, new, old)
        session.commit(
            session.analysis.renamed(old, new), f"rename {label(old)}", renamed={new: old}
        )


def move(session: Session, message: Message) -> None:
    unlocked(session)
    moves = {variable(session, m): (m.number("x"), m.number("y")) for m in message.parts("moves")}
    whole = message.has("layout")
    session.commit(
        replace(session.analysis, positions={**session.analysis.positions, **moves}),
        "layout" if whole else "move",
        reframe=whole,
    )


def arrange(session: Session, message: Message) -> None:
    unlocked(session)
    session.arrange(axes=message.get("axes", bool))


def connect(session: Session, message: Message) -> None:
    unlocked(session)
    high, low = edge(session, message)
    if (high, low) in set(session.problem.edges):
        raise ParetoError(f"There is already an edge from “{label(high)}” to “{label(low)}”.")
    _change(session, session.problem.with_edge(high, low), "draw an edge")


def delete(session: Session, message: Message) -> None:
    unlocked(session)
    edges = [edge(session, part) for part in message.parts("edges")]
    problem = session.problem.without_edges(edges) if edges else session.problem
    if gone := variables(session, message):
        problem = problem.without_variables(gone)
    _change(session, problem, "delete")


def preset(session: Session, message: Message) -> None:
    unlocked(session)
    name = message.choice("name", PRESETS)
    analysis = replace(session.analysis.with_problem(PRESETS[name]()), positions={})
    session.commit(analysis, f"load “{name}”", reframe=True)


def adopt(session: Session, _: Message) -> str:
    """Take the objectives that would make the measurements optimal."""
    if session.analysis.measurements is None:
        raise ParetoError("There are no measurements to infer objectives from.")
    inference = infer(session.problem, session.analysis.measurements, LONG_SEARCH)
    _change(session, inference.problem, "adopt the inferred objectives")
    return " ".join([inference.summary, *inference.caveats])


def _refuse_if_structural(session: Session, version: Version) -> None:
    then, now = (
        (set(analysis.problem.edges), analysis.positions, analysis.problem.context)
        for analysis in (version.analysis, session.analysis)
    )
    if then != now:
        unlocked(session)


def undo(session: Session, _: Message) -> None:
    if session.document.past:
        _refuse_if_structural(session, session.document.past[-1])
        session.undo()


def redo(session: Session, _: Message) -> None:
    if session.document.future:
        _refuse_if_structural(session, session.document.future[-1])
        session.redo()


COMMANDS: Commands = (
    *(objectives, add, rename, move, arrange, connect, delete, preset, adopt, undo, redo),
)
