"""Changes to the network, each of which rebuilds the order and says what it did."""

from typing import Literal, TypedDict

from ..._support.errors import ParetoError
from ...biology import rewiring
from ...biology.network.graph import Gene
from ...biology.tradeoffs import compare
from ...model.problem import Problem
from ..protocol import command
from ..session import Session
from ..views.network import Lifted

_rewiring = command(resolves=True, structural=True)


class SignChange(TypedDict):
    signal: str
    sign: str


def _rewire(session: Session, problem: Problem, description: str) -> None:
    sentences = compare(session.problem, problem).sentences
    session.edit(problem, description)
    session.changes = sentences


def _gene(session: Session, number: int) -> Gene:
    genes = rewiring.wiring_of(session.problem).network.genes
    if not 0 <= number < len(genes):
        raise ParetoError("That gene is not in the network.")
    return genes[number]


@_rewiring
def gene(session: Session, gene: int) -> None:
    chosen = session.analysis.with_gene(_gene(session, gene))
    _rewire(session, chosen.problem, "choose another gene")


@_rewiring
def influence(session: Session, changes: list[SignChange]) -> None:
    wiring = rewiring.wiring_of(session.problem)
    for change in changes:
        wiring = wiring.assume_influence(change["signal"], change["sign"])
    _rewire(session, rewiring.rewire(session.problem, wiring), "change an influence")


@_rewiring
def regulation(
    session: Session, source: int, target: int, change: Literal["+", "-", "mute", "unmute"]
) -> None:
    pair = _gene(session, source), _gene(session, target)
    if change == "mute":
        problem = rewiring.mute_regulation(session.problem, *pair)
    elif change == "unmute":
        problem = rewiring.unmute_regulation(session.problem, *pair)
    else:
        problem = rewiring.assume_regulation(session.problem, *pair, change)
    _rewire(session, problem, "change a regulation")


@_rewiring
def withdraw(session: Session, assumption: str) -> None:
    for made in rewiring.wiring_of(session.problem).assumptions:
        if made.description == assumption:
            _rewire(session, rewiring.withdraw(session.problem, made), "withdraw")
            return
    raise ParetoError("That assumption is already withdrawn.")


@command()
def lift(session: Session, block: int) -> None:
    if not 0 <= block < session.solution.face.dimension:
        raise ParetoError("That trade-off is no longer on this face.")
    lifted = session.until_edited(Lifted)
    lifted.face, lifted.block = session.solution.face, block
