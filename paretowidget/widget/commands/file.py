"""Settling a difference between the widget and its bound file."""

from ..._support.errors import ParetoError
from ..binding import Binding
from ..protocol import command
from ..session import Session


def _binding(session: Session) -> Binding:
    if session.binding is None:
        raise ParetoError("This widget is not bound to a file.")
    return session.binding


@command(resolves=True)
def reload(session: Session) -> None:
    analysis, text = _binding(session).read()
    session.commit(analysis, "reload the file", reframe=True)
    _binding(session).settle(session.analysis, text)


@command()
def overwrite(session: Session) -> None:
    _binding(session).keep(session.analysis, overwrite=True)
