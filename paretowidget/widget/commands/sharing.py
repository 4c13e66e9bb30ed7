"""Texts for the browser to copy or download."""

from typing import Literal

from ...io.saved.analysis import dumps
from ..exports.code import as_python
from ..exports.page import as_page
from ..exports.picture import as_svg
from ..protocol import command
from ..session import Session


@command()
def export(
    session: Session,
    kind: Literal["python", "json", "html", "svg"],
    theme: Literal["light", "dark"] | None,
    hidden: bool | None,
) -> str:
    if kind == "svg":
        return as_svg(session, theme=theme or "light", hidden=bool(hidden))
    if kind == "python":
        return as_python(session.problem)
    return dumps(session.analysis) if kind == "json" else as_page(session)
