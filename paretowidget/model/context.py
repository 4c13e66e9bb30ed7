"""Where a problem's variables come from. It shapes what is shown, never what is solved."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Literal

Sign = Literal["+", "-", "0", "?"]


@dataclass(frozen=True)
class Axis:
    """A signal: its levels from lowest to highest, and its influence on the gene."""

    name: str
    levels: tuple[Hashable, ...]
    sign: Sign = "+"


@dataclass(frozen=True)
class Context:
    """What a problem knows beyond its order and objectives.

    `coordinates` gives a variable's level on each axis; a variable added by hand has none.
    `remarks` say how a file was read. `origin` belongs to the layer that built the order.
    """

    kind: Literal["expression", "schedule"] = "expression"
    axes: tuple[Axis, ...] = ()
    coordinates: Mapping[Hashable, tuple[Hashable, ...]] = field(default_factory=dict, repr=False)
    remarks: tuple[str, ...] = ()
    origin: object = field(default=None, repr=False)
