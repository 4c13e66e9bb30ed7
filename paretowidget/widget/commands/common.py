"""What the commands share."""

from collections.abc import Callable
from typing import Any, TypeAlias

from ..._support.errors import ParetoError
from ...model.problem import Edge, Variable
from ..message import Message
from ..session import Session

Commands: TypeAlias = tuple[Callable[[Session, Message], Any], ...]


def unlocked(session: Session) -> None:
    if session.locked:
        raise ParetoError("The structure is locked: only the colours can change.")


def variable(session: Session, message: Message, name: str = "id") -> Variable:
    return session.ids.variable(message.get(name, int))


def variables(session: Session, message: Message, name: str = "ids") -> list[Variable]:
    return [session.ids.variable(number) for number in message.get(name, list)]


def edge(session: Session, message: Message) -> Edge:
    return variable(session, message, "high"), variable(session, message, "low")
