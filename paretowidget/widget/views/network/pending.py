"""Rewirings. One that needs the model waits here while that runs, and is then one step to undo."""

from collections.abc import Callable
from typing import NamedTuple
from weakref import WeakKeyDictionary

from ...._support.errors import ParetoError
from ....biology.environments.wiring import Wiring
from ....biology.network.graph import Network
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
    network: Network  # the one that it was meant for


# Not `until_edited`, since a rewiring must outlive a click on the diagram.
_WAITING: WeakKeyDictionary[Session, list[Rewiring]] = WeakKeyDictionary()


def waiting_in(session: Session) -> list[Rewiring]:
    return _WAITING.setdefault(session, [])


class PendingView(Sliced):
    description: str


def begin(session: Session, rewiring: Rewiring) -> None:
    """Make a change now, or once the model has run. What cannot be run is refused at once."""
    waiting, wiring = waiting_in(session), wiring_of(session.problem)
    for each in (*waiting, rewiring):
        wiring = each.change(wiring)
    if not wiring.is_prepared or waiting:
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
    lambda s: (s, waiting_in(s)[0], s.problem.context),
    when=waiting_in,
)
def pending(session: Session, rewiring: Rewiring, context: Context) -> Feed[PendingView]:
    """It starts afresh if an undo changes the wiring. Other edits made meanwhile are kept."""
    try:
        if session.analysis.network is not rewiring.network:
            raise ParetoError("The widget has another network now.")
        wiring = rewiring.change(wiring_of(session.problem))
        yield from with_progress(wiring.prepare(), description=rewiring.description)
        session.require_unlocked()
        _commit(session, wiring, rewiring.description)
        if session.binding:  # it may be long until the next request, which would save it
            session.binding.keep(session.analysis)
    except ParetoError as error:
        session.notice = f"Could not {rewiring.description}. {error}"
    waiting_in(session).remove(rewiring)
