"""Brute force from the definition of dominance, for problems of up to a dozen variables.

It shares nothing with the solver. The feasible set is an order polytope, so its corners are the
feasible 0/1 points, and a point is undominated exactly when each of its level sets is.
"""

import itertools
import random

from tests.instances import tangled
from tests.support import problem_of


def corners(problem):
    """Every feasible 0/1 point, as the objectives at 1."""
    found = set()
    for bits in itertools.product((0, 1), repeat=len(problem.variables)):
        x = dict(zip(problem.variables, bits, strict=True))
        if all(x[high] >= x[low] for high, low in problem.edges):
            found.add(frozenset(v for v in x if x[v]) - problem.neutral)
    return found


def vertices(problem):
    """The corners that no other corner dominates."""
    minimize = problem.minimize
    wins = {corner: corner ^ minimize for corner in corners(problem)}
    return {corner for corner, own in wins.items() if not any(own < w for w in wins.values())}


def faces(problem):
    """Each maximal face, as a frozenset of blocks.

    A chain of undominated corners spans a simplex of the front. The steps of a longest one are the
    blocks of the face that it fills; a face is maximal unless another one splits its blocks.
    """
    points = sorted(vertices(problem), key=len)
    reaching = {points[0]: {frozenset()}}
    for point in points[1:]:
        lower = [p for p in reaching if p < point]
        steps = [p for p in lower if not any(p < q for q in lower)]
        reaching[point] = {face | {point - p} for p in steps for face in reaching[p]}
    found = reaching[points[-1]]
    return {face for face in found if not any(_splits(other, face) for other in found)}


def _splits(finer, face):
    return finer != face and all(any(part <= block for block in face) for part in finer)


def top(problem):
    return frozenset.intersection(*vertices(problem))


def bottom(problem):
    return (problem.maximize | problem.minimize).difference(*vertices(problem))


def ties(problem):
    """The classes of unfixed objectives that are equal at every vertex."""
    points = list(vertices(problem))
    classes = {}
    for variable in frozenset.union(*points) - frozenset.intersection(*points):
        classes.setdefault(tuple(variable in p for p in points), set()).add(variable)
    return set(map(frozenset, classes.values()))


def small_problem(seed, largest=10):
    """A seeded problem; one in three has a cycle, and one in two neutral variables."""
    rng = random.Random(-seed - 1)
    n, edges, maximize = tangled(rng.randint(largest // 2, largest), seed, cycles=seed % 3 == 0)
    neutral = [v for v in range(n) if seed % 2 and rng.random() < 0.2]
    return problem_of(n, edges, [v for v in maximize if v not in neutral], neutral)


def whole_points(instance):
    """Every feasible point in whole numbers of a small `Limited`, whose vertices are among them."""
    points = [()]
    limits = [(u, v, 0, None) for u, v in instance.edges] + instance.gaps
    for last, (low, high) in enumerate(instance.bounds):
        due = [limit for limit in limits if max(limit[:2]) == last]
        longer = ((*point, level) for point in points for level in range(low, high + 1))
        points = [
            x
            for x in longer
            if all(
                (least is None or x[u] - x[v] >= least) and (most is None or x[u] - x[v] <= most)
                for u, v, least, most in due
            )
        ]
    return points


def signs(instance):
    kinds = dict.fromkeys(instance.maximize, 1) | dict.fromkeys(instance.neutral, 0)
    return [kinds.get(v, -1) for v in range(instance.n)]


def linear_program(instance, gains, at_least_as_good_as=None):
    """The greatest sum of gain × value on a `Limited`, by scipy, and a point that has it."""
    import numpy as np
    from scipy.optimize import linprog

    unit, rows, limits = np.eye(instance.n), [np.zeros(instance.n)], [0]
    for u, v, least, most in [(u, v, 0, None) for u, v in instance.edges] + instance.gaps:
        for way, limit in ((-1, least), (1, most)):
            if limit is not None:
                rows.append(way * (unit[u] - unit[v]))
                limits.append(way * limit)
    for v, sign in enumerate(signs(instance) if at_least_as_good_as else ()):
        rows.append(-sign * unit[v])
        limits.append(-sign * at_least_as_good_as[v] + 1e-11)
    found = linprog(-np.array(gains, float), rows, limits, bounds=instance.bounds)
    assert found.status == 0, found.message
    return -found.fun, dict(enumerate(map(float, found.x)))


def is_undominated(instance, x):
    """Whether no feasible point is as good in every objective and better in their sum."""
    gains = signs(instance)
    return linear_program(instance, gains, x)[0] < sum(g * x[v] for v, g in enumerate(gains)) + 1e-6
