"""The best response, and what the measurements say."""

from typing import TypedDict

from ..._support.errors import ParetoError
from ...biology.report.inference import infer
from ..protocol import command
from ..session import Session
from ..views.measured import LONG_SEARCH, Search


class Weight(TypedDict):
    id: int
    weight: float


@command()
def best(session: Session, weights: list[Weight]) -> None:
    point = session.front.best({session.ids.variable(w["id"]): w["weight"] for w in weights})
    found = session.front.face_of(point)
    session.show_face(found, tuple(point[next(iter(block))] for block in found.blocks))


@command()
def search(session: Session) -> None:
    session.until_edited(Search).seconds = LONG_SEARCH


@command(resolves=True)
def adopt(session: Session) -> str:
    """Take the objectives that would make the measurements optimal."""
    if session.analysis.measurements is None:
        raise ParetoError("There are no measurements to infer objectives from.")
    inference = infer(session.problem, session.analysis.measurements, LONG_SEARCH)
    session.edit(inference.problem, "adopt the inferred objectives")
    return " ".join([inference.summary, *inference.caveats])
