"""Loss, its optima and sweeps, against brute force, with and without constraints."""

import itertools
import random
from fractions import Fraction

import pytest

import paretowidget as pw
from tests import oracle
from tests.instances import Limited, hemmed_in, limited_problem, tangled
from tests.support import problem_of


def example(seed):
    """A front, and each whole point of it with every variable's distance from its ideal."""
    if seed % 2:
        instance = hemmed_in(5, seed)
        problem = limited_problem(instance)
    else:
        n, edges, maximize = tangled(8, seed, cycles=seed % 3 == 0)
        neutral = [v for v in range(n) if v not in maximize][: seed % 4]
        instance = Limited(n, edges, maximize, neutral, [], [(0, 1)] * n)
        problem = problem_of(n, edges, maximize, neutral)
    signs, ends = oracle.signs(instance), instance.bounds
    misses = {
        tuple(abs(s) * abs(x[v] - ends[v][s > 0]) for v, s in enumerate(signs)): x
        for x in oracle.whole_points(instance)
    }
    kept = {}
    for miss in sorted(misses, key=sum):
        if not any(all(map(int.__le__, other, miss)) for other in kept):
            kept[miss] = misses[miss]
    return pw.solve(problem), kept


def frequencies(front, rng):
    some = {v: rng.choice([0, 1, 1, 2, 5]) for v in front.problem.variables if rng.random() < 0.8}
    return some | {0: rng.randint(1, 3)}


def loss(miss, often):
    return Fraction(sum(miss[v] * f for v, f in often.items())) / sum(often.values())


@pytest.mark.parametrize("seed", range(60))
def test_loss_and_ties_against_brute_force(seed):
    front, misses = example(seed)
    often = frequencies(front, random.Random(seed))
    least = min(loss(miss, often) for miss in misses)
    optima = [x for miss, x in misses.items() if loss(miss, often) == least]
    best = front.best(frequencies={v: f / 10 for v, f in often.items()})
    assert front.loss(often) == best.loss == float(least)
    assert front.contains(best)
    aims = front.problem.maximize | front.problem.minimize
    ranges = {v: (min(x[v] for x in optima), max(x[v] for x in optima)) for v in aims}
    assert all(best[v] == ranges[v][0] for v in aims)
    assert best.ties == {v: (low, high) for v, (low, high) in ranges.items() if low < high}
    assert best.is_unique == (len(optima) == 1)
    assert front.loss() == front.loss(dict.fromkeys(front.problem.variables, 7))


@pytest.mark.parametrize("seed", range(60))
def test_sweep_against_brute_force(seed):
    front, misses = example(seed)
    rng = random.Random(seed)
    first, last = frequencies(front, rng), frequencies(front, rng)
    lines = {(loss(miss, first), loss(miss, last) - loss(miss, first)) for miss in misses}

    def envelope(t):
        return min(base + slope * t for base, slope in lines)

    crossings = {
        (t, base + slope * t)
        for (base, slope), (other, steeper) in itertools.combinations(lines, 2)
        if slope != steeper and 0 < (t := (other - base) / (slope - steeper)) < 1
    }
    sweep = front.sweep(first, last)
    assert list(sweep.breaks) == sorted(t for t, height in crossings if height == envelope(t))
    assert (sweep[0].start, sweep[-1].end) == (0, 1)
    for stretch in sweep:
        middle = (stretch.start + stretch.end) / 2
        assert stretch.start_loss == float(envelope(stretch.start))
        assert stretch.end_loss == float(envelope(stretch.end))
        assert stretch.optimum.loss == float(envelope(middle))
        assert sweep.loss(float(middle)) == pytest.approx(envelope(middle))


def test_under_a_hill_limit_the_loss_falls_as_the_limit_rises():
    problem = pw.from_environments({"s": [1, 10]}, {"s": "+"}, maximize="s > 1")
    losses = [pw.solve(problem.with_hill(n, floor=1 / 101)).loss() for n in (1, 2, 4, 5)]
    assert losses == [0.375, 0.25, 0, 0]


@pytest.mark.parametrize(
    ("often", "message"),
    [
        ({"a": -1}, "0 or more"),
        ({"a": 0}, "above 0"),
        ({}, "above 0"),
        ({"z": 1}, "not a variable"),
        ({"a": float("nan")}, "finite"),
        ([1, 2], "must map"),
    ],
)
def test_bad_frequencies_are_named(often, message):
    front = pw.solve(pw.Problem([("b", "a")], ["a"]))
    for ask in (front.loss, lambda f: front.best(frequencies=f), lambda f: front.sweep(None, f)):
        with pytest.raises(pw.ParetoError, match=message):
            ask(often)


def test_a_tie_is_shown_and_weights_are_no_frequencies():
    front = pw.solve(pw.Problem([("b", "a")], ["a"]))
    assert "tied" in repr(front.best(frequencies=None))
    assert repr(front.best(frequencies={"a": 1})) == "{'b': 1.0, 'a': 1.0}"
    assert pw.solve(pw.Problem()).loss() == 0
    with pytest.raises(pw.ParetoError, match="not both"):
        front.best({"a": 1}, frequencies={"a": 1})
