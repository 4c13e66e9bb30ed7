"""Symmetries of a screen: relabellings of the order that keep or reverse it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model.order import members

# Any subgroup gives the right table; a larger one only gives it sooner.
_MOST_SYMMETRIES = 48
_MOST_STEPS = 20_000


class Symmetry(NamedTuple):
    """Where each varied variable goes. Reversing the order swaps the colours: x becomes 1 - x."""

    places: tuple[int, ...]
    reverses: bool

    def then(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(tuple(other.places[p] for p in self.places), self.reverses ^ other.reverses)

    def moved(self, bits: int) -> int:
        """Some variables' new places, whatever happens to their colours."""
        return sum(1 << self.places[place] for place in members(bits))


def symmetries(up: Sequence[int], varied: int, fixed_reds: int) -> tuple[Symmetry, ...]:
    """A group of symmetries, without its identity.

    `up[i]` is the mask of variables at or above i. The first `varied` take either colour; of the
    others, those in `fixed_reds` are minimised.
    """
    identity = Symmetry(tuple(range(varied)), False)
    group = {identity}
    generators: list[Symmetry] = []
    for reverses in (True, False):
        for places in _relabellings(up, varied, fixed_reds, reverses):
            found = Symmetry(places[:varied], reverses)
            if found not in group and (larger := _generated([*generators, found], identity)):
                group = larger
                generators.append(found)
            if 2 * len(group) > _MOST_SYMMETRIES:
                break
    return tuple(sorted(group - {identity}))


def _generated(generators: list[Symmetry], identity: Symmetry) -> set[Symmetry] | None:
    group = [identity]
    for element in group:
        group.extend({element.then(generator) for generator in generators}.difference(group))
        if len(group) > _MOST_SYMMETRIES:
            return None
    return set(group)


def _relabellings(
    up: Sequence[int], varied: int, fixed_reds: int, reverses: bool
) -> Iterator[tuple[int, ...]]:
    """Isomorphisms onto the order or its reverse, as many as a bounded search finds."""
    size = len(up)
    down = [sum(1 << j for j in range(size) if up[j] >> i & 1) for i in range(size)]
    new_up, new_down = (down, up) if reverses else (up, down)

    def kind(i: int, above: Sequence[int], below: Sequence[int], swap: bool) -> tuple[int, ...]:
        colour = 2 if i < varied else (fixed_reds >> i & 1) ^ swap
        return colour, above[i].bit_count(), below[i].bit_count()

    old = [kind(i, up, down, False) for i in range(size)]
    new = [kind(i, new_up, new_down, reverses) for i in range(size)]
    partial: list[tuple[int, ...]] = [()] if sorted(old) == sorted(new) else []
    steps = 0
    while partial and steps < _MOST_STEPS:
        places = partial.pop()
        i = len(places)
        if i == size:
            yield places
            continue
        steps += 1 + i
        used = sum(1 << place for place in places)
        above = sum(1 << place for j, place in enumerate(places) if up[i] >> j & 1)
        below = sum(1 << place for j, place in enumerate(places) if down[i] >> j & 1)
        partial.extend(
            (*places, place)
            for place in members((1 << size) - 1 ^ used)
            if (new[place], new_up[place] & used, new_down[place] & used) == (old[i], above, below)
        )
