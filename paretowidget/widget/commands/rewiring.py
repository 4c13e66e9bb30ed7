"""Changes to the network, each of which rebuilds the order and says what it did."""

from ..._support.errors import ParetoError
from ...biology import rewiring
from ...biology.network.graph import Gene
from ...biology.tradeoffs import compare
from ...model.problem import Problem
from ..message import Message
from ..session import Session
from .common import Commands, unlocked


def _rewire(session: Session, problem: Problem, description: str) -> None:
    unlocked(session)
    sentences = compare(session.problem, problem).sentences
    session.commit(session.analysis.with_problem(problem), description)
    session.changes = sentences


def _gene(session: Session, message: Message, name: str) -> Gene:
    genes, number = rewiring.wiring_of(session.problem).network.genes, message.get(name, int)
    if not 0 <= number < len(genes):
        raise ParetoError("That gene is not in the network.")
    return genes[number]


def gene(session: Session, message: Message) -> None:
    chosen = _gene(session, message, "gene")
    _rewire(session, rewiring.with_gene(session.problem, chosen), "choose another gene")


def influence(session: Session, message: Message) -> None:
    wiring = rewiring.wiring_of(session.problem)
    for change in message.parts("changes"):
        wiring = wiring.assume_influence(change.get("signal", str), change.get("sign", str))
    _rewire(session, rewiring.rewire(session.problem, wiring), "change an influence")


def regulation(session: Session, message: Message) -> None:
    pair = _gene(session, message, "source"), _gene(session, message, "target")
    change = message.choice("change", ("+", "-", "mute", "unmute"))
    if change == "mute":
        problem = rewiring.mute_regulation(session.problem, *pair)
    elif change == "unmute":
        problem = rewiring.unmute_regulation(session.problem, *pair)
    else:
        problem = rewiring.assume_regulation(session.problem, *pair, change)
    _rewire(session, problem, "change a regulation")


def withdraw(session: Session, message: Message) -> None:
    wanted = message.get("assumption", str)
    for assumption in rewiring.wiring_of(session.problem).assumptions:
        if assumption.description == wanted:
            _rewire(session, rewiring.withdraw(session.problem, assumption), "withdraw")
            return
    raise ParetoError("That assumption is already withdrawn.")


def lift(session: Session, message: Message) -> None:
    block, face = message.get("block", int), session.solution.face
    if not 0 <= block < face.dimension:
        raise ParetoError("That trade-off is no longer on this face.")
    session.lifting = face, block


COMMANDS: Commands = (gene, influence, regulation, withdraw, lift)
