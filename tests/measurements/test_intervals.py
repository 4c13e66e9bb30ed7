"""Verdicts under bounds, gaps and a Hill limit, against brute force and exact Hill curves."""

import itertools
import math
import random

import numpy as np
import pytest

import paretowidget as pw
from tests import oracle
from tests.measurements.test_exact import LEVELS, feasible_points, undominated

DOSES = [0, 1, 2, 4, 8, 16, 32, 64]
TITRATION = pw.from_environments({"dose": DOSES}, {"dose": "+"}, "dose >= 8")


def curve(n, half=6):
    return {(dose,): dose**n / (half**n + dose**n) for dose in DOSES}


def limited(seed):
    """A small problem with gaps and bounds; its points over LEVELS; which are on its front."""
    problem, rng = oracle.small_problem(seed, largest=4), random.Random(seed)
    points, gains = feasible_points(problem)
    names, known = problem.variables, points[rng.randrange(len(points))]
    kept = np.ones(len(points), bool)
    for u, v in itertools.combinations(range(len(names)), 2):
        least, most = (known[u] - known[v] + way * rng.choice([0, 0.25, 0.5]) for way in (-1, 1))
        if rng.random() < 0.5:
            problem = problem.with_gaps({(names[u], names[v]): (least, most)})
            kept &= (least <= points[:, u] - points[:, v]) & (points[:, u] - points[:, v] <= most)
    low, high = max(known[0] - rng.choice(LEVELS), 0), min(known[0] + rng.choice(LEVELS), 1)
    kept &= (low <= points[:, 0]) & (points[:, 0] <= high)
    return problem.with_bounds({names[0]: (low, high)}), points[kept], undominated(gains[kept])


@pytest.mark.parametrize("seed", range(100))
def test_exact_readings_get_the_verdict_of_dominance(seed):
    (problem, points, on_front), rng = limited(seed), random.Random(seed)
    for row in rng.choices(points, k=3) + rng.choices(list(feasible_points(problem)[0]), k=3):
        found = pw.assess(problem, dict(zip(problem.variables, row, strict=True)))
        same = on_front[(points == row).all(axis=1)]
        expected = "optimal" if same.any() else "improvable" if same.size else "breaks constraints"
        assert found.verdict == expected
        assert found.report().lower().startswith(expected)
        problem.better_than(found.feasible_point)
        if same.size:
            better = np.isclose(points, list(found.dominating.values())).all(axis=1)
            assert on_front[better].tolist() == [True]


@pytest.mark.parametrize("seed", range(100))
def test_with_noise_and_missing_wells_a_fault_holds_for_every_response_within_the_intervals(seed):
    (problem, points, on_front), rng = limited(seed), random.Random(seed)
    for _ in range(6):
        measured = [i for i in range(points.shape[1]) if rng.random() < 0.8] or [0]
        # Intervals from one of LEVELS to the next, so that those are all the points there are.
        means = [rng.choice(LEVELS[:-1]) + 0.125 for _ in measured]
        readings = {problem.variables[i]: x for i, x in zip(measured, means, strict=True)}
        found = pw.assess(problem, readings, tolerance=0.25)
        within = (abs(points[:, measured] - means) <= 0.125).all(axis=1)
        assert within.any() == (found.verdict in ("optimal", "improvable"))
        assert not (found.verdict == "improvable" and on_front[within].any())
        assert found.report()
        if found.breach and found.breach.second is not None:
            pair = {v: readings[v] for v in found.breach[:2]}
            assert pw.assess(problem, pair, tolerance=0.25).verdict == "breaks constraints"


@pytest.mark.parametrize("seed", range(40))
def test_inference_under_constraints_matches_every_pattern(seed):
    (problem, points, _), rng = limited(seed), random.Random(seed)
    names = problem.variables
    readings = dict(zip(names[: rng.choice([3, 4])], rng.choice(points), strict=False))
    values = pw.Measurements(readings, tolerance=rng.choice([0, 0.25]))
    patterns = itertools.product(["maximize", "minimize", "neutral"], repeat=len(names))
    tried = (problem.with_objectives(dict(zip(names, aims, strict=True))) for aims in patterns)
    fitting = [one for one in tried if pw.assess(one, values).verdict == "optimal"]
    fewest = min(len(one.neutral & set(readings)) for one in fitting)
    fitting = [one for one in fitting if len(one.neutral & set(readings)) == fewest]
    seen = {v: {one.objective(v) for one in fitting} for v in readings}
    found = pw.infer_objectives(problem, values)
    assert found.problem in fitting
    assert found == {
        v: "unexplained" if "neutral" in aims else "either" if len(aims) > 1 else min(aims)
        for v, aims in seen.items()
    }


@pytest.mark.parametrize("seed", range(40))
def test_constraints_that_bind_nothing_change_no_verdict_on_ordered_readings(seed):
    rng = random.Random(seed)
    plain = pw.grid(4, maximize=[(k,) for k in range(4) if rng.random() < 0.5])
    values, loose = sorted(rng.random() for _ in range(4)), plain.with_gaps({((3,), (0,)): (0, 1)})
    for tolerance in (0, 0.2, 0.3, 0.45):
        one, other = (pw.assess(p, values, tolerance=tolerance) for p in (plain, loose))
        assert one.certain_headroom == pytest.approx(other.certain_headroom, abs=1e-8)
        assert one.headroom == pytest.approx(other.headroom)


@pytest.mark.parametrize("n", [0.5, 1, 1.5, 3])
def test_an_exact_hill_curve_is_optimal_at_its_own_coefficient_alone(n):
    verdicts = [pw.assess(TITRATION.with_hill(n * k), curve(n)).verdict for k in (0.99, 1, 1.01)]
    assert verdicts == ["breaks constraints", "optimal", "improvable"]
    assert pw.assess(TITRATION, curve(n)).steepness == (("dose",), n, (n, n))


def test_the_range_of_limits_ends_where_the_verdict_changes():
    values = pw.Measurements(curve(2), tolerance=0.1)
    found = pw.assess(TITRATION.with_hill(9), values)
    low, high = found.steepness.optimal
    assert found.steepness.least == low < 2 < high
    limits = (low - 0.01, low, high, high + 0.01)
    verdicts = [pw.assess(TITRATION.with_hill(n), values).verdict for n in limits]
    assert verdicts == ["breaks constraints", "optimal", "optimal", "improvable"]
    assert f"limits from {low} to {high}" in " ".join(pw.assess(TITRATION, values).grounds)
    step = {(dose,): float(dose >= 8) for dose in DOSES}
    assert pw.assess(TITRATION, step).steepness.optimal[1] == math.inf
    assert pw.assess(TITRATION, curve(2), tolerance=0.5).steepness.optimal is None
    assert pw.assess(TITRATION, {(1,): 1, (2,): 0}).steepness.least == math.inf
    assert pw.assess(pw.grid(2), [0, 1]).steepness is None


def test_a_breach_names_the_pair_across_a_missing_dose():
    found = pw.assess(TITRATION.with_hill(1), {(2,): 0.2, (8,): 0.9})
    assert found.breach == ((8,), (2,), pytest.approx(0.5), ("hill",))
    assert all(words in found.summary for words in ("“dose 8”", "“dose 2”", "Hill limit 1"))
    with pytest.raises(pw.ParetoError, match=r"Breaks constraints.*no objectives"):
        pw.infer_objectives(found.problem, found.measurements)
    bounded = pw.assess(TITRATION.with_bounds({(1,): (0.4, None)}), {(2,): 0.1})
    assert bounded.breach == ((2,), None, 0.4, ("bound",))
    assert "at least 0.4" in bounded.summary


@pytest.mark.parametrize("n", [None, 1, 2, 4])
def test_noisy_readings_give_a_point_for_better_than(n):
    rng, problem = random.Random(0), TITRATION.with_hill(n)
    readings = {v: x + rng.gauss(0, 0.05) for v, x in curve(2).items() if v != (4,)}
    found = pw.assess(problem, readings, bounds=(0, 1), tolerance=0.2)
    better = pw.solve(problem.better_than(found.feasible_point))
    assert better.contains(found.dominating)
    assert pw.solve(problem).contains(found.nearest(0).point)


def test_what_has_no_meaning_under_constraints_is_refused():
    steep = TITRATION.with_hill(2)
    with pytest.raises(pw.ParetoError, match="not searched for"):
        pw.assess(steep, curve(1)).nearest()
    with pytest.raises(pw.ParetoError, match="scale='linear'"):
        pw.assess(steep, curve(1), bounds=(0.01, 1), scale="log")
    with pytest.raises(pw.ParetoError, match="another range"):
        pw.assess(pw.grid(2).with_bounds({(1,): (0, 5)}), [0, 1])


def test_fitted_demands_lapse_when_the_limit_moves():
    found = pw.infer_objectives(TITRATION.with_hill(2), curve(2))
    assert "Hill limit 2" in found.summary
    assert pw.assess(found.problem, found.measurements).demands == found
    moved = pw.assess(found.problem.with_hill(3), found.measurements)
    assert (moved.fitted, moved.demands) == (True, None)
