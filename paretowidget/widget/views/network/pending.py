"""Rewirings. One that needs the model waits here while that runs, and is then one step to undo."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...._support.errors import ParetoError
from ....biology.environments.wiring import Wiring
from ....biology.rewiring import rewire, wiring_of
from ....biology.tradeoffs import compare
from ....model.context import Context
from ...feeds import Feed
from ...protocol import view
from ...session import Session
from .shared import Sliced, with_progress


class Rewiring(NamedTuple):
    description: str
    change: Callable[[Wiring], Wiring]


@dataclass
class Waiting:
    rewirings: list[Rewiring] = field(default_factory=list)


class PendingView(Sliced):
    description: str


def begin(session: Session, rewiring: Rewiring) -> None:
    """Make a change now, or once the model has run. What cannot be run is refused at once."""
    waiting, wiring = session.until_edited(Waiting).rewirings, wiring_of(session.problem)
    for each in (*waiting, rewiring):
        wiring = each.change(wiring)
    needs_model = next(wiring.prepare(), None) is not None
    if needs_model or waiting:
        waiting.append(rewiring)
    else:
        _commit(session, wiring, rewiring.description)


def _commit(session: Session, wiring: Wiring, description: str) -> None:
    before = session.problem
    if wiring.gene == wiring_of(before).gene:
        after = rewire(before, wiring)
        sentences = compare(before, after).sentences
        session.edit(after, description)
        session.changes = sentences
    else:  # nothing "appears" or "is lifted" by looking at another gene
        session.commit(session.analysis.with_gene(wiring.gene), description)


@view(
    lambda s: (s, s.until_edited(Waiting).rewirings[0], s.problem.context),
    when=lambda s: s.until_edited(Waiting).rewirings,
)
def pending(session: Session, rewiring: Rewiring, context: Context) -> Feed[PendingView]:
    """It starts afresh if an undo changes the wiring. Other edits made meanwhile are kept."""
    waiting = session.until_edited(Waiting).rewirings
    try:
        wiring = rewiring.change(wiring_of(session.problem))
        yield from with_progress(wiring.prepare(), description=rewiring.description)
        session.require_unlocked()
        _commit(session, wiring, rewiring.description)
        if session.binding:  # it may be long until the next request, which would save it
            session.binding.keep(session.analysis)
    except ParetoError as error:
        session.notice = f"Could not {rewiring.description}. {error}"
    waiting.remove(rewiring)
