"""Cutting an order into pieces whose faces combine freely, without ever building its closure."""

from collections.abc import Sequence

from ...model.order import strong_components
from .condensed import CondensedOrder
from .conflicts import BLUE, RED, Shape


def shape(order: CondensedOrder, region: Sequence[int]) -> Shape:
    """The order among some groups, given lowest first, with nothing that tells where it lies."""
    node = {group: i for i, group in enumerate(region)}
    reds, blues, below = order.reds, order.blues, order.below
    return Shape(
        tuple([(RED if reds[g] else 0) | (BLUE if blues[g] else 0) for g in region]),
        tuple([tuple([node[low] for low in below[g] if low in node]) for g in region]),
    )


def regions(order: CondensedOrder) -> list[list[int]]:
    """Sets of groups such that no block, and no cycle of blocks, lies across two.

    No block holds a maximised variable strictly above a minimised one. Every other edge might be
    contracted, so it counts in both directions, and the regions are the strong components.
    """
    live = order.live
    size = len(live)
    redlike = _like(range(size), order.reds, order.blues, order.below, live)
    bluelike = _like(range(size - 1, -1, -1), order.blues, order.reds, order.above, live)
    links: list[list[int]] = [[] for _ in live]
    for high, lows in enumerate(order.below):
        if live[high]:
            for low in lows:
                if live[low]:
                    links[low].append(high)
                    if not (redlike[low] and bluelike[high]):
                        links[high].append(low)
    return [
        region
        for region in strong_components(links)
        if live[region[0]] and any(order.reds[group] for group in region)
    ]


def _like(
    groups: range,
    own: list[tuple[int, ...]],
    other: list[tuple[int, ...]],
    neighbours: list[list[int]],
    live: list[int],
) -> list[bool]:
    """Groups of a colour, and neutral ones that are reached only through that colour."""
    like = list(map(bool, own))
    for group in groups:
        if not like[group] and not other[group]:
            like[group] = all(like[g] or not live[g] for g in neighbours[group])
    return like
