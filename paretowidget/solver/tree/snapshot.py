"""What a node of the resolution tree shows: its diagram, and the contraction that made it."""

from __future__ import annotations

import heapq
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ..._support.text import label, plural, shortened
from ...model.order import members
from ...model.problem import Variable
from .contraction import RootDiagram, Workspace

Colour: TypeAlias = Literal["maximize", "minimize", "trade-off", "top", "bottom"]
_NAMES_SHOWN, _NAME_WIDTH = 3, 24


@dataclass(frozen=True, repr=False)
class Group:
    """A vertex of a diagram: variables that are equal there."""

    variables: frozenset[Variable]
    colour: Colour

    def __repr__(self) -> str:
        first = heapq.nsmallest(_NAMES_SHOWN, self.variables, key=label)
        return f"<Group: {self.colour} {braced(first, len(self.variables))}>"


@dataclass(frozen=True, repr=False)
class HasseDiagram:
    """A coloured Hasse diagram.

    `groups` are in order of their first variable, and end with the top and the bottom, which may
    be empty. An edge is (index of the higher group, index of the lower, whether it is frozen).
    """

    groups: tuple[Group, ...]
    edges: tuple[tuple[int, int, bool], ...]

    def __repr__(self) -> str:
        return f"<Diagram: {plural(len(self.groups), 'group')}, {plural(len(self.edges), 'edge')}>"


@dataclass(frozen=True, repr=False)
class Contraction:
    """The merging of `vertex` with `target`. Every group is one of the parent's diagram.

    Of all the `targets` that the vertex aims at, `frozen` are those whose edge is frozen after
    this step, and `refused` those that the exact rules leave out.
    """

    vertex: Group
    target: Group
    targets: tuple[Group, ...]
    frozen: tuple[Group, ...]
    refused: tuple[Group, ...]

    def __repr__(self) -> str:
        return f"<Contraction: {self.vertex!r} into {self.target!r}>"


def short_name(variable: Variable) -> str:
    text = shortened(label(variable), _NAME_WIDTH)
    return f"({text})" if "," in text else text


def braced(variables: list[Variable], total: int) -> str:
    """The first few of `total` variables, as a set."""
    shown = ", ".join(map(short_name, variables[:_NAMES_SHOWN]))
    return (
        f"{{{shown} and {total - _NAMES_SHOWN:,} more}}" if total > _NAMES_SHOWN else f"{{{shown}}}"
    )


def variables_of(hasse: RootDiagram, vertices: int) -> frozenset[Variable]:
    inner = vertices & (1 << hasse.top) - 1
    return frozenset(name for vertex in members(inner) for name in hasse.variables[vertex])


def group_of(hasse: RootDiagram, vertices: int) -> Group:
    """The group that these root vertices form."""
    colour: Colour
    if vertices >> hasse.top:
        colour = "bottom" if vertices >> hasse.bottom else "top"
    elif vertices & hasse.has_maximised:
        colour = "trade-off" if vertices & hasse.has_minimised else "maximize"
    else:
        colour = "minimize"
    return Group(variables_of(hasse, vertices), colour)


def first_vertex(vertices: int) -> int:
    return (vertices & -vertices).bit_length() - 1


def _in_order(space: Workspace, vertices: int) -> list[int]:
    inner = members(vertices & (1 << space.hasse.top) - 1)
    return sorted(inner, key=lambda vertex: first_vertex(space.group(vertex)))


def blocks_of(space: Workspace) -> tuple[frozenset[Variable], ...]:
    trade_offs = _in_order(space, space.alive & ~space.maximised & ~space.minimised)
    return tuple(variables_of(space.hasse, space.group(vertex)) for vertex in trade_offs)


def diagram_of(space: Workspace) -> HasseDiagram:
    hasse = space.hasse
    vertices = [*_in_order(space, space.alive), hasse.top, hasse.bottom]
    place = {vertex: number for number, vertex in enumerate(vertices)}
    edges = (
        (place[high], place[low], bool(space.frozen[high] >> low & 1))
        for high in vertices
        for low in members(space.below[high])
    )
    return HasseDiagram(
        tuple(group_of(hasse, space.group(v)) for v in vertices), tuple(sorted(edges))
    )


Diagram = HasseDiagram  # the former name, until its importers have changed
