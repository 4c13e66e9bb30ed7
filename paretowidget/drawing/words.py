"""The vocabulary of pictures and panels: genes are on and off, jobs late and early."""

from collections.abc import Collection
from typing import NamedTuple

from .._support.text import plural
from ..biology.environments.wiring import Wiring
from ..model.naming import names_of, readable
from ..model.problem import Problem, Variable, constraints_of
from .labels import in_a_list


class Words(NamedTuple):
    maximize: str
    minimize: str
    top: str
    bottom: str
    high: str
    low: str
    above: str
    below: str
    structure: str


_WORDS = {
    "expression": Words(
        "maximise", "minimise", "fully on", "off", "high", "low", "above", "below", "wiring"
    ),
    "schedule": Words(
        "late", "early", "at the end", "at the start", "late", "early", "after", "before", "plan"
    ),
}


def words_for(problem: Problem) -> Words:
    words = _WORDS[problem.context.kind]
    if not problem.is_constrained:
        return words
    return words._replace(top=f"as {words.high} as allowed", bottom=f"as {words.low} as allowed")


def objective_names(problem: Problem) -> tuple[str, str, str]:
    """In the order of `OBJECTIVES`."""
    return words_for(problem).maximize, words_for(problem).minimize, "neutral"


def names(problem: Problem, variables: Collection[Variable], most: int = 4, by: str = ", ") -> str:
    """The first few variables, in the problem's order, and how many more there are."""
    ordered = sorted(variables, key=problem.index)
    shown = ordered if len(ordered) <= most + 1 else ordered[:most]
    more = f" and {len(ordered) - most:,} more" * (shown is not ordered)
    return by.join(in_a_list(problem, variable) for variable in shown) + more


def block_name(index: int) -> str:
    """A, B, …, Z, AA, AB, …"""
    name = ""
    while index >= 0:
        index, letter = divmod(index, 26)
        name, index = chr(ord("A") + letter) + name, index - 1
    return name


def assumptions(problem: Problem) -> list[str]:
    """What every picture of a result says that it rests on."""
    found, wiring = [], problem.context.origin
    if isinstance(wiring, Wiring) and wiring.basis:
        changes = [plural(len(wiring.assumptions), "assumption")] * bool(wiring.assumptions)
        found.append(f"{readable(wiring.gene)}: {', '.join([wiring.basis, *changes])}.")
    if limits := constraints_of(problem).phrases():
        found.append(f"Limits: {', '.join(limits)}.")
    if undecided := [names_of(problem).signals[signal] for signal in problem.undecided]:
        found.append(f"Undecided: {', '.join(undecided)}.")
    return found
