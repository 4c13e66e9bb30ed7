"""The limit on a slider, the frequencies, and what is asked of the readings."""

from dataclasses import replace

from ..._support.errors import ParetoError
from ..protocol import command
from ..session import Session
from ..views.response.limit import has_steepness
from ..views.response.subject import Form, Look, Task, asked

_SEARCHES = 5.0, 60.0  # seconds: at first, and when asked again


@command(resolves=True, structural=True)
def set_limit(session: Session, value: float | None, gesture: str | None) -> None:
    """The Hill limit or the horizon, whichever the problem has a use for. None lifts it."""
    problem, before = session.problem, asked(session)
    if not problem.durations or has_steepness(problem):
        signals = dict.fromkeys(problem.hill, value) if value is not None else None
        limited, description = problem.with_hill(signals or value), "steepness"
    else:
        limited, description = problem.with_horizon(value), "horizon"
    with session.document.making(gesture):
        session.edit(limited, description)
    asked(session).look = before.look


@command()
def set_frequency(session: Session, ids: list[int], frequency: float) -> None:
    """With no ids, all become equal again."""
    given = session.analysis.frequencies or dict.fromkeys(session.problem.variables, 1.0)
    given = {**given, **dict.fromkeys(map(session.ids.variable, ids), frequency)}
    is_plain = not ids or [*given.values()] == [1] * len(session.problem.variables)
    session.commit(replace(session.analysis, frequencies={} if is_plain else given), "frequencies")


@command()
def show_best(session: Session) -> None:
    """Turn to a face that holds the best response, if that has been worked out."""
    if (face := asked(session).best) is not None:
        session.show_face(face)


@command()
def look(
    session: Session, form: Form | None, along: int | None, only: int | None, better: bool
) -> None:
    """The problem stays as it is, so that no verdict and no other gene is bound by the readings."""
    asked(session).look = Look(form, along, only, better)


@command()
def response_task(session: Session, task: Task, on: bool) -> None:
    state = asked(session)
    if not on:
        state.tasks.discard(task)
        return
    if task != "best" and session.analysis.measurements is None:
        raise ParetoError("There are no measurements to work from.")
    if task == "nearest":
        state.seconds = _SEARCHES[task in state.tasks]
    state.tasks.add(task)
