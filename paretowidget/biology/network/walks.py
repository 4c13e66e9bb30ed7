"""The signs of the walks through a network, from one node to all others or back."""

from collections import deque
from collections.abc import Callable, Mapping
from typing import TypeAlias

from ...model.context import Sign
from .formulas import Gene
from .signs import RegulationSign

State: TypeAlias = tuple[Gene, bool]  # a node, and whether the walk to it is negative
Walks: TypeAlias = dict[State, State | None]

_PARITIES = {"+": (False,), "-": (True,), "+-": (False, True), "?": (False, True)}
_SIGNS: tuple[Sign, ...] = ("0", "+", "-", "?")


def walks_from(
    start: Gene, neighbours: Callable[[Gene], Mapping[Gene, RegulationSign]], shortest: bool = False
) -> Walks:
    """For each node and sign of a walk to it, the step before on a shortest such walk.

    A node's regulation of itself is left out: it lies on the diagonal of the Jacobian, which has
    no say in whether a system keeps order. With `shortest`, only the shortest paths count.
    """
    before: Walks = {(start, False): None}
    queue, distance = deque(before), {start: 0}
    while queue:
        node, negative = state = queue.popleft()
        far = distance[node] + 1 if shortest else 0
        for other, sign in neighbours(node).items():
            if other == node or (shortest and distance.setdefault(other, far) < far):
                continue
            for parity in _PARITIES[sign]:
                if (reached := (other, negative != parity)) not in before:
                    before[reached] = state
                    queue.append(reached)
    return before


def sign_at(walks: Walks, node: Gene) -> Sign:
    """One sign for all the walks that reach a node."""
    return _SIGNS[((node, False) in walks) + 2 * ((node, True) in walks)]
