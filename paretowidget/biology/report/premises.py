"""What a result rests on besides the readings: the signs, and where they came from."""

from collections.abc import Iterator

from ...model.naming import names_of
from ...model.problem import Problem
from ..environments.wiring import Wiring


def undecided(problem: Problem) -> str:
    """The undecided signals by name, or nothing."""
    return ", ".join(axis.name for axis in problem.context.axes if axis.sign == "?")


def caveats(problem: Problem) -> Iterator[str]:
    axes, wiring = problem.context.axes, problem.context.origin
    names = names_of(problem).signals
    signs = ", ".join(f"{names[axis.name]} {axis.sign.replace('-', '−')}" for axis in axes)
    if isinstance(wiring, Wiring) and not wiring.implied:
        yield f"The order rests on the network's signs: {signs}."
    elif axes:
        yield f"The order rests on signs that are assumed, not derived from a network: {signs}."
    if isinstance(wiring, Wiring):
        yield from (assumption.description for assumption in wiring.assumptions)
    if signals := undecided(problem):
        yield (
            f"Undecided: {signals}. Environments that differ in an undecided signal were not "
            "compared. A sign for it could only remove headroom, or show a contradiction."
        )
