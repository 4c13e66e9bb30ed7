"""The depth of each conflict, which is all that the faces and vertices depend on.

With m at its least, a must stay some depth c under its greatest. So if each variable's *concession*
is how far it is from its own best, those of m and a add up to c or more, and the front is where
none can be made smaller.
"""

from collections.abc import Iterator
from typing import TypeAlias

from ..._support.errors import ParetoError
from ...model.order import strong_components
from ...model.paths import spread
from .points import GapPoints

Depths: TypeAlias = dict[int, dict[int, int]]  # by minimised, then maximised variable
_BYTES_EACH = 200


def fill(points: GapPoints, depths: Depths, budget: int) -> Iterator[None]:
    """Add the rows that `depths` lacks, pausing after each."""
    system, ups = points.system, set(points.ups)
    room, heights = system.room, system.room.copy()
    size = sum(map(len, depths.values()))
    for down in points.downs[len(depths) :]:
        held = spread(system.down, heights, [(down, 0)])
        row = {i: room[i] - heights[i] for i in sorted(held.keys() & ups)}
        for i in held:
            heights[i] = room[i]
        if (size := size + len(row)) * _BYTES_EACH > budget:
            raise ParetoError(
                f"Under these constraints there are over {size:,} conflicts, which need more than "
                f"{budget // 10**6:,} MB. The first face and all questions about points work "
                "without them. To go further, raise front.memory_budget, which is in bytes."
            )
        depths[down] = row
        yield


def pieces(depths: Depths, size: int) -> list[list[int]]:
    """The sets of variables that conflicts connect. Their faces combine freely."""
    links: list[list[int]] = [[] for _ in range(size)]
    for down, row in depths.items():
        links[down] += row
        for up in row:
            links[up].append(down)
    return [piece for piece in strong_components(links) if len(piece) > 1]


def ties(points: GapPoints, depths: Depths) -> list[list[int]]:
    """The sets of variables in conflicts that are equal on the whole front."""
    least, greatest = points.system.least, points.system.greatest
    columns: Depths = {}
    for down, row in depths.items():
        for up, depth in row.items():
            columns.setdefault(up, {})[down] = depth

    def alike(lines: Depths, best: list[int]) -> dict[int, list[int]]:
        found: dict[object, list[int]] = {}
        for i, line in lines.items():
            if line:
                found.setdefault((best[i], *line.items()), []).append(i)
        return {twins[0]: twins for twins in found.values()}

    def is_always_tight(down: int, up: int, depth: int) -> bool:
        row, column = depths[down], columns[up]
        return depth == max(row.values()) == max(column.values()) and all(
            column[m] + row[a] - depth <= depths[m].get(a, 0) for m in column for a in row
        )

    downs, ups = alike(depths, least), alike(columns, greatest)
    for down, twins in downs.items():
        deepest = max(depths[down].values())
        for up, depth in depths[down].items():
            is_level = depth == deepest == greatest[up] - least[down]
            if is_level and up in ups and is_always_tight(down, up, depth):
                twins += ups.pop(up)
    return sorted(map(sorted, [*downs.values(), *ups.values()]))


def vertices(depths: Depths, size: int) -> Iterator[list[int]]:
    """Each vertex once, as every variable's concession. The least point comes first.

    At a vertex some variable that is still open concedes no more than the settled ones make it.
    So take one: either it does, or it is *banned* from that until another makes it concede more.
    """
    conflicts = [(down, up, depth) for down, row in depths.items() for up, depth in row.items()]
    stack = [([0] * size, conflicts, frozenset[int]())]
    while stack:
        conceded, unmet, banned = stack.pop()
        while unmet:
            chosen = unmet[0][0]
            if banned:  # go on beside a ban, so that one that cannot be lifted fails at once
                for down, up, _ in unmet:
                    if (down in banned) != (up in banned):
                        chosen = up if down in banned else down
                        break
                else:
                    break
            stack.append((conceded, unmet, banned | {chosen}))
            conceded, own, pressed = conceded.copy(), conceded[chosen], []
            for down, up, depth in unmet:
                if down == chosen or up == chosen:
                    pressed.append(other := down + up - chosen)
                    conceded[other] = depth - own
            unmet = [pair for pair in unmet if conceded[pair[0]] + conceded[pair[1]] < pair[2]]
            banned = banned.difference(pressed)
            if banned and not banned.issubset([i for pair in unmet for i in pair[:2]]):
                break
        else:
            yield conceded
