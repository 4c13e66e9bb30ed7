"""What a user may assume about a network. Each assumption has a `description` in words."""

from collections.abc import Hashable
from dataclasses import dataclass
from typing import TypeAlias

from ..._support.text import label
from ...model.context import Sign
from .graph import Gene, Regulation
from .signs import OPPOSITE, RegulationSign

_INFLUENCES = {
    "+": "to activate",
    "-": "to repress",
    "0": "to have no influence on",
    "?": "to act either way on",
}


@dataclass(frozen=True)
class AssumedInfluence:
    """A signal's whole influence on one gene, whatever the network says."""

    signal: str
    gene: Gene
    sign: Sign

    @property
    def subject(self) -> Hashable:
        return "influence", self.signal, self.gene

    @property
    def description(self) -> str:
        return f"The signal {self.signal} is assumed {_INFLUENCES[self.sign]} {label(self.gene)}."


@dataclass(frozen=True)
class AssumedRegulation:
    """A regulation that is muted (`sign` is None), added (`was` is None) or of another sign."""

    source: Gene
    target: Gene
    sign: RegulationSign | None
    was: RegulationSign | None

    @property
    def subject(self) -> Hashable:
        return "regulation", self.source, self.target

    @property
    def description(self) -> str:
        old, new = (s and Regulation(self.source, self.target, s) for s in (self.was, self.sign))
        if not self.was:
            return f"The regulation {new} is added."
        if not self.sign:
            return f"The regulation {old} is muted."
        verb = "flipped to" if OPPOSITE.get(self.was) == self.sign else "assumed to be"
        return f"The regulation {old} is {verb} {new}."


Assumption: TypeAlias = AssumedInfluence | AssumedRegulation
