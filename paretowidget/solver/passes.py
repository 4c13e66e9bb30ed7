"""Passes up and down an order. Values go by the variables' indices, and may be partial."""

from collections.abc import Collection, Mapping
from typing import TypeAlias

from .prepare.condensed import CondensedOrder

Values: TypeAlias = dict[int, float]


def least_above(
    order: CondensedOrder, values: Mapping[int, float], start: float = 1.0
) -> list[float]:
    """For each group, the least of `start` and the values at or above it."""
    home, least = order.home, [start] * len(order.groups)
    for i, value in values.items():
        if value < least[home[i]]:
            least[home[i]] = value
    for value, lows in zip(reversed(least), reversed(order.below), strict=True):
        for low in lows:
            if value < least[low]:
                least[low] = value
    return least


def greatest_below(
    order: CondensedOrder, values: Mapping[int, float], start: float = 0.0
) -> list[float]:
    """For each group, the greatest of `start` and the values at or below it."""
    home, greatest = order.home, [start] * len(order.groups)
    for i, value in values.items():
        if value > greatest[home[i]]:
            greatest[home[i]] = value
    for value, highs in zip(greatest, order.above, strict=True):
        for high in highs:
            if value > greatest[high]:
                greatest[high] = value
    return greatest


def masks_below(order: CondensedOrder, bits: Mapping[int, int]) -> list[int]:
    """For each group, the union of the masks of the variables at or below it."""
    return _unions(order, bits, range(len(order.groups)), order.below)


def masks_above(order: CondensedOrder, bits: Mapping[int, int]) -> list[int]:
    """For each group, the union of the masks of the variables at or above it."""
    return _unions(order, bits, range(len(order.groups))[::-1], order.above)


def _unions(
    order: CondensedOrder, bits: Mapping[int, int], sweep: range, sources: list[list[int]]
) -> list[int]:
    masks = [0] * len(sweep)
    for i, bit in bits.items():
        masks[order.home[i]] |= bit
    for group in sweep:
        for source in sources[group]:
            masks[group] |= masks[source]
    return masks


def best_alone(
    order: CondensedOrder, values: Values, up: Collection[int], down: Collection[int]
) -> Values:
    """How far each maximised (`up`) or minimised variable can go while no other suffers."""
    ceilings = least_above(order, {i: values[i] for i in down})
    floors = greatest_below(order, {i: values[i] for i in up})
    return {i: ceilings[order.home[i]] for i in up} | {i: floors[order.home[i]] for i in down}


def improved(
    order: CondensedOrder, values: Values, up: Collection[int], down: Collection[int]
) -> Values:
    """A front point that dominates a monotone point. Other variables move only if they must."""
    home, ceilings = order.home, least_above(order, {i: values[i] for i in down})
    better = {i: ceilings[home[i]] for i in up}
    floors = greatest_below(order, better)
    better |= {i: floors[home[i]] for i in down}
    roofs = least_above(order, better)
    return {i: min(max(x, floors[home[i]]), roofs[home[i]]) for i, x in values.items()}
