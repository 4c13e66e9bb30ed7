"""Texts for the browser to copy or download, and the bound file."""

from ..._support.errors import ParetoError
from ...io.saved.analysis import dumps
from ..binding import Binding
from ..exports.code import as_python
from ..exports.page import as_page
from ..exports.picture import as_svg
from ..message import Message
from ..session import Session
from .common import Commands


def export(session: Session, message: Message) -> str:
    kind = message.choice("kind", ("python", "json", "html", "svg"))
    if kind == "svg":
        return as_svg(session.feeds.views)
    if kind == "python":
        return as_python(session.problem)
    return dumps(session.analysis) if kind == "json" else as_page(session)


def _binding(session: Session) -> Binding:
    if session.binding is None:
        raise ParetoError("This widget is not bound to a file.")
    return session.binding


def reload(session: Session, _: Message) -> None:
    analysis, text = _binding(session).read()
    session.commit(analysis, "reload the file", reframe=True)
    _binding(session).settle(session.analysis, text)


def overwrite(session: Session, _: Message) -> None:
    _binding(session).keep(session.analysis, overwrite=True)


COMMANDS: Commands = (export, reload, overwrite)
