"""What the browser may ask for. A command changes the session wholly or not at all.

No command takes a path: the only file that a message can touch is the one bound in Python.
"""

from typing import Literal

from ..protocol import COMMANDS, register_all
from ..session import Session
from ..wire import read_fields

register_all(__name__)
NAMES = tuple(COMMANDS)


def run(session: Session, content: object) -> object:
    """Carry out one message, and return what the browser should get back."""
    op = read_fields({"op": Literal[NAMES]}, content)["op"]
    return COMMANDS[op].run(session, content)
