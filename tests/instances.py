"""Seeded families of problems, shared by the tests and the benchmarks.

Variables are 0 to n-1 and an edge (u, v) means x_u >= x_v. The expected results in cases/ depend on
the order in which these functions draw their random numbers.
"""

import math
import random
from typing import NamedTuple, TypeAlias

from paretowidget.model.problem import Problem

Edges: TypeAlias = list[tuple[int, int]]
Instance: TypeAlias = tuple[int, Edges, list[int]]


def colouring(n: int, seed: int) -> list[int]:
    """The variables that a fair coin makes maximised."""
    coin = random.Random(seed).random
    return [variable for variable in range(n) if coin() < 0.5]


def lattice(*levels: int) -> tuple[int, Edges]:
    """A grid, numbered row by row. With one argument, a chain."""
    n = math.prod(levels)
    axes = [(math.prod(levels[axis + 1 :]), size) for axis, size in enumerate(levels)]
    return n, [(v, v - stride) for v in range(n) for stride, size in axes if v // stride % size]


def coloured_lattice(levels: tuple[int, ...], seed: int) -> Instance:
    n, edges = lattice(*levels)
    return n, edges, colouring(n, seed)


def series_parallel(n: int, seed: int) -> tuple[int, Edges]:
    """Cut a range at random, then set its halves side by side or one above the other."""
    rng = random.Random(seed)
    edges: Edges = []

    def ends(span: range) -> tuple[list[int], list[int]]:
        if len(span) == 1:
            return list(span), list(span)
        cut = rng.randint(1, len(span) - 1)
        first_lows, first_highs = ends(span[:cut])
        second_lows, second_highs = ends(span[cut:])
        side_by_side = rng.random() < 0.5
        if side_by_side:
            return first_lows + second_lows, first_highs + second_highs
        for upper in second_lows:
            edges.extend((upper, lower) for lower in first_highs)
        return first_lows, second_highs

    ends(range(n))
    return n, edges


def forks(k: int) -> Instance:
    """A tower of k storeys, each with a two-way choice: 2**k faces."""
    storey = [(1, 0), (2, 0), (3, 1), (4, 2), (5, 3), (5, 4), (6, 5), (0, -1)]
    bases = range(0, 7 * k, 7)
    edges = [(base + u, base + v) for base in bases for u, v in storey if base + v >= 0]
    return 7 * k, edges, [base + offset for base in bases for offset in (0, 1, 2, 5)]


def fan(k: int) -> Instance:
    """Variable 0 joins any one of k conflicts above it: k faces and 2**k vertices."""
    spokes = range(1, 2 * k, 2)
    return 2 * k + 1, [(a + 1, a) for a in spokes] + [(a, 0) for a in spokes], [0, *spokes]


def binary_tree(leaves: int) -> Instance:
    """A minimised tree with a maximised variable under each leaf: 2**(leaves - 1) faces."""
    size = 2 * leaves - 1
    edges = [((v - 1) // 2, v) for v in range(1, size)]
    edges += [(leaves - 1 + i, size + i) for i in range(leaves)]
    return size + leaves, edges, list(range(size, size + leaves))


def two_layers(width: int, degree: int, seed: int) -> Instance:
    """Each maximised variable lies under some minimised ones, drawn at random."""
    rng = random.Random(seed)
    layer = range(width)
    edges = [(width + high, low) for low in layer for high in rng.sample(layer, degree)]
    return 2 * width, edges, list(layer)


def tangled(n: int, seed: int, cycles: bool = False) -> Instance:
    """A random order, mostly maximised below and minimised above, so rich in conflicts."""
    rng = random.Random(seed)
    density = rng.choice([0.2, 0.3, 0.45])
    pairs = ((high, low) for low in range(n) for high in range(low + 1, n))
    edges = [pair for pair in pairs if rng.random() < density]
    if cycles and edges:
        high, low = rng.choice(edges)
        edges.append((low, high))
    return n, edges, [v for v in range(n) if rng.random() < (0.8 if 2 * v < n else 0.2)]


def shuffled(instance: Instance, seed: int) -> Instance:
    """The same problem with its variables renumbered and its edges reordered."""
    n, edges, maximize = instance
    rng = random.Random(seed)
    new = rng.sample(range(n), n)
    moved = [(new[u], new[v]) for u, v in rng.sample(edges, len(edges))]
    return n, moved, sorted(new[v] for v in maximize)


class Limited(NamedTuple):
    """An instance with constraints: gaps are (high, low, least, most), and bounds (low, high)."""

    n: int
    edges: Edges
    maximize: list[int]
    neutral: list[int]
    gaps: list[tuple[int, int, int | None, int | None]]
    bounds: list[tuple[int, int]]


def steep_lattice(levels: tuple[int, ...], step: int, seed: int) -> Limited:
    """A coloured lattice in [0, 10], whose neighbours differ by at most `step`."""
    n, edges, maximize = coloured_lattice(levels, seed)
    return Limited(n, edges, maximize, [], [(u, v, 0, step) for u, v in edges], [(0, 10)] * n)


def hemmed_in(n: int, seed: int) -> Limited:
    """A random order with gaps and bounds drawn round one of its points, so always feasible."""
    rng = random.Random(seed)
    _, edges, maximize = tangled(n, seed)
    x = sorted(rng.randint(0, 8) for _ in range(n))
    pairs = [*edges, *(rng.sample(range(n), 2) for _ in range(n // 2))]
    gaps = {
        (u, v): (
            rng.choice([None, x[u] - x[v] - rng.randint(0, 4)]),
            rng.choice([None, x[u] - x[v] + rng.randint(0, 3)]),
        )
        for u, v in pairs
    }
    bounds = [(rng.choice([0, 0, level - 2]), rng.choice([8, 8, level + 1])) for level in x]
    neutral = [v for v in range(n) if rng.random() < 0.12]
    maximize = [v for v in maximize if v not in neutral]
    return Limited(n, edges, maximize, neutral, [(*e, *ends) for e, ends in gaps.items()], bounds)


def limited_problem(instance: Limited) -> Problem:
    n, edges, maximize, neutral, gaps, bounds = instance
    plain = Problem(edges, maximize, neutral, variables=range(n))
    bounded = plain.with_bounds(dict(enumerate(bounds)))
    return bounded.with_gaps({(u, v): (least, most) for u, v, least, most in gaps})
