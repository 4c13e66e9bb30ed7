"""The record, kept with the readings, that some objectives were inferred from them."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple, TypeAlias

from ...model.problem import Objective, Problem, Variable

Demand: TypeAlias = Literal["maximize", "minimize", "either", "unexplained"]


class Choice(NamedTuple):
    variable: Variable
    objective: Objective
    demand: Demand | None  # None if it was not measured


@dataclass(frozen=True, repr=False)
class Fitted:
    """What an inference chose, with digests of the `readings` and of the rest of its `basis`.

    The digests hold no names, so they outlive a renaming.
    """

    choices: tuple[Choice, ...]
    basis: str
    readings: str = ""

    def to(self, replicates: Mapping[Variable, tuple[float, ...]]) -> Fitted:
        """This record, as of these readings."""
        readings = (replicates.get(choice.variable) for choice in self.choices)
        return replace(self, readings=digest(enumerate(readings)))

    def differences(self, problem: Problem) -> list[Choice]:
        """The choices that a problem does not follow, deleted variables aside."""
        kept = (choice for choice in self.choices if choice.variable in problem)
        return [choice for choice in kept if problem.objective(choice.variable) != choice.objective]

    def renamed(self, old: Variable, new: Variable) -> Fitted:
        moved = {old: new}
        kept = (choice for choice in self.choices if choice.variable not in {new})
        return replace(
            self, choices=tuple(c._replace(variable=moved.get(c[0], c[0])) for c in kept)
        )

    def __repr__(self) -> str:
        return f"<Fitted: objectives of {len(self.choices):,} variables>"


def digest(parts: Iterable[object]) -> str:
    """A short text that differs if any part does. The order of the parts does not matter."""
    return hashlib.sha256("\n".join(sorted(map(repr, parts))).encode()).hexdigest()[:16]
