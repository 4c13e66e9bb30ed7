"""Environments and figures as they stand in a sentence."""

from collections.abc import Iterator, Mapping, Sequence

from ..._support.text import label
from ...model.naming import names_of
from ...model.problem import Problem, Variable
from ..assessment.fitted import Demand
from ..assessment.response import ROUNDING

DEMANDS: dict[Demand, str] = {
    "maximize": "must help",
    "minimize": "must hurt",
    "either": "could do either",
    "unexplained": "is not explained by any objectives",
}


def environment(problem: Problem, variable: Variable) -> str:
    return f"“{names_of(problem)[variable] if variable in problem else label(variable)}”"


def environments(problem: Problem, variables: Sequence[Variable], most: int = 4) -> str:
    shown = ", ".join(environment(problem, variable) for variable in variables[:most])
    return shown if len(variables) <= most else f"{shown} and {len(variables) - most:,} more"


def demand_sentences(problem: Problem, demands: Mapping[Variable, Demand]) -> Iterator[str]:
    for demand, meaning in DEMANDS.items():
        if group := [v for v in demands if demands[v] == demand]:
            yield f"Expression {meaning} {names_of(problem).where(group, 12)}."


def figure(value: float, beside: float | None = None) -> str:
    """Two digits, or as many as tell it from the figure `beside` it."""
    value = round(value, 9) + 0.0
    digits = 2
    while beside is not None and digits < 9 and abs(value - beside) > ROUNDING:
        if f"{value:.{digits}g}" != f"{beside:.{digits}g}":
            break
        digits += 1
    return f"{value:.{digits}g}"
