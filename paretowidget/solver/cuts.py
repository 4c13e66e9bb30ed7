"""The heaviest up-set of an order: a minimum cut, in whole numbers, so that ties are exact."""

from collections import deque


def heaviest_up_set(excess: dict[int, int], above: list[list[int]]) -> set[int]:
    """The least up-set of greatest weight among the groups that `excess` weighs, which is used up.

    Groups are numbered from the bottom, and `excess` lists them so. Every excess is sent up to
    deficits; what a stranded excess can reach is the answer.

    >>> heaviest_up_set({0: 3, 1: -2, 2: -2}, [[1], [], []])
    {0, 1}
    """
    inflow: dict[int, dict[int, int]] = {node: {} for node in excess}
    # Excess that has one way up, or no deficit in sight, travels together: a chain takes one pass.
    for node, amount in excess.items():
        if amount > 0 and (highs := [high for high in above[node] if high in excess]):
            high = min(highs, key=excess.__getitem__)
            if len(highs) == 1 or excess[high] >= 0:
                excess[node], inflow[high][node] = 0, amount
                excess[high] += amount
    stranded: set[int] = set()
    for start in reversed(excess):
        while excess[start] > 0 and start not in stranded:
            came_from = {start: start}
            queue = deque([start])
            while queue and excess[start] > 0:
                node = queue.popleft()
                if excess[node] < 0 and not _send(node, came_from, excess, inflow):
                    break
                for step in (*above[node], *inflow[node]):
                    if step in excess and step not in came_from and step not in stranded:
                        came_from[step] = node
                        (queue.appendleft if excess[step] < 0 else queue.append)(step)
            else:
                if excess[start] > 0:
                    stranded.update(came_from)
    return stranded


def _send(
    end: int, came_from: dict[int, int], excess: dict[int, int], inflow: dict[int, dict[int, int]]
) -> bool:
    """Send as much as the path to `end` takes. False if that closed one of its steps."""
    steps, start = [], end
    while came_from[start] != start:
        steps.append((came_from[start], start))
        start = came_from[start]
    # Groups are numbered from the bottom up, so a step to a lower number undoes earlier flow.
    amount = min(excess[start], -excess[end], *(inflow[u][v] for u, v in steps if v < u))
    excess[start] -= amount
    excess[end] += amount
    still_open = True
    for u, v in steps:
        if u < v:
            inflow[v][u] = inflow[v].get(u, 0) + amount
        elif inflow[u][v] == amount:
            del inflow[u][v]
            still_open = False
        else:
            inflow[u][v] -= amount
    return still_open
