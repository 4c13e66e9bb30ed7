"""Commands that change what is shown, not what is saved."""

import random

from ..._support.errors import ParetoError
from ..message import LONGEST_NAME, Message
from ..session import Session
from ..views.measured import LONG_SEARCH
from .common import Commands, variable

SLICE = 0.03  # seconds; an edit that arrives during a slice waits this long at most


def work(session: Session, _: Message) -> None:
    session.work(SLICE)


def count(session: Session, message: Message) -> None:
    session.counting = message.get("on", bool)


def select(session: Session, message: Message) -> None:
    """A selection may be sent before the browser has heard of a deletion, so it is filtered."""
    known = session.ids.variables
    pairs = [(part.get("high", int), part.get("low", int)) for part in message.parts("edges")]
    nodes = [n for n in message.get("ids", list) if type(n) is int and n in known]
    edges = set(session.problem.edges) if pairs else set()
    session.selected = tuple(dict.fromkeys(nodes))
    session.selected_edges = tuple(
        pair for pair in dict.fromkeys(pairs) if tuple(map(known.get, pair)) in edges
    )


def face(session: Session, message: Message) -> None:
    session.solution.turn_to(message.big_integer("index"))
    session.outline.leave()


def random_face(session: Session, _: Message) -> None:
    if not session.solution.front.is_counted:
        raise ParetoError("A face can be drawn at random once the faces are counted.")
    session.solution.turn_to(random.SystemRandom().randrange(session.solution.front.count))
    session.outline.leave()


def best(session: Session, message: Message) -> None:
    weights = {variable(session, part): part.number("weight") for part in message.parts("weights")}
    point = session.solution.front.best(weights)
    found = session.solution.front.face_of(point)
    session.show_face(found, tuple(point[next(iter(block))] for block in found.blocks))


def unfold(session: Session, message: Message) -> None:
    session.outline.open(message.key("key"))


def visit(session: Session, message: Message) -> None:
    session.visit(message.key("key"), message.get("step", int))


def leave_tree(session: Session, _: Message) -> None:
    session.outline.leave()


def reveal(session: Session, _: Message) -> None:
    session.outline.seek(session.solution.face)


def resolution(session: Session, message: Message) -> None:
    if not 0 <= (number := message.get("number", int)) <= session.resolution + 1:
        raise ParetoError("Resolutions can only be paged through one by one.")
    session.resolution = number


def search(session: Session, _: Message) -> None:
    session.search = LONG_SEARCH


def answer(session: Session, message: Message) -> None:
    session.reply = message.get("text", str)[:LONGEST_NAME]


def dismiss(session: Session, _: Message) -> None:
    session.notice = ""


COMMANDS: Commands = (
    *(work, count, select, face, random_face, best, unfold, visit, leave_tree, reveal),
    *(resolution, search, answer, dismiss),
)
