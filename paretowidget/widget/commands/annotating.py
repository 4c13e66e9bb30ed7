"""Notes, and the axes of the projection."""

from dataclasses import replace
from typing import Any

from ..._support.errors import ParetoError, brief
from ...analysis import face_key
from ...model.problem import Edge, Problem, Variable
from ...solver.face import Face
from ..message import Message
from ..session import Session
from ..views.notes import KINDS, Kind, token
from .common import Commands, edge, variable, variables


def write_note(session: Session, kind: Kind | None, subject: Any, text: str) -> None:
    """A `kind` of None is the analysis itself. A blank text deletes the note."""
    notes = session.analysis.notes
    if isinstance(text, str) and not text.strip():
        text = ""
    if kind is None:
        changed = replace(notes, analysis=text)
    else:
        section = {**getattr(notes, kind), subject: text}
        if text == "":
            del section[subject]
        sections: dict[str, Any] = {kind: section}
        changed = replace(notes, **sections)
    session.commit(replace(session.analysis, notes=changed), "note")


def subject_of(
    session: Session, variable: Variable, edge: Edge | None, face: Face | None
) -> tuple[Kind | None, Any]:
    """What a note from Python is about: something in the problem, or that has a note already."""
    problem, notes = session.problem, session.analysis.notes
    if variable is not None:
        Problem(variables=[variable])  # refuses what cannot be looked up
        if variable not in notes.variables:
            variable = problem.variables[problem.index(variable)]
        return "variables", variable
    if edge is not None:
        pair = next(iter(Problem([edge]).edges), None)
        if pair not in notes.edges and pair not in set(problem.edges):
            raise ParetoError(f"There is no edge {brief(edge)}. Give it as (high, low).")
        return "edges", pair
    if face is not None:
        if not isinstance(face, Face):
            raise ParetoError(f"face must be a Face, such as widget.face, not {brief(face)}.")
        if face_key(face.blocks) not in notes.faces:
            face = session.solution.front.face(face.blocks)
        return "faces", face_key(face.blocks)
    return None, None


def _noted(session: Session, message: Message, kind: Kind) -> Any:
    wanted = message.get("token", str)
    for subject in getattr(session.analysis.notes, kind):
        if token(subject) == wanted:
            return subject
    raise ParetoError("That note is no longer there.")


def note(session: Session, message: Message) -> None:
    kind = message.choice("kind", KINDS) if message.has("kind") else None
    subject: Any = None
    if kind and message.has("token"):
        subject = _noted(session, message, kind)
    elif kind == "variables":
        subject = variable(session, message)
    elif kind == "edges":
        subject = edge(session, message)
    elif kind == "faces":
        # The face that the user wrote about, which need not be the one on screen by now.
        subject = face_key(variables(session, block) for block in message.parts("blocks"))
    write_note(session, kind, subject, message.get("text", str))


def noted_face(session: Session, message: Message) -> None:
    session.show_face(session.solution.front.face(_noted(session, message, "faces")))


def project(session: Session, message: Message) -> None:
    axes = message.parts("axes")
    groups = {axis.name("name"): tuple(dict.fromkeys(variables(session, axis))) for axis in axes}
    if len(groups) < len(axes):
        raise ParetoError("Two axes have the same name. Rename one.")
    session.commit(replace(session.analysis, projection=groups), "projection")


COMMANDS: Commands = (note, noted_face, project)
