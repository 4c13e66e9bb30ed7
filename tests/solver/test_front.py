"""The front against expected results and against brute force."""

import itertools
import math
import random

import pytest

import paretowidget as pw
from paretowidget.model.order import members
from tests import instances, oracle
from tests.support import cases, problem_of


def as_lists(sets):
    return sorted(map(sorted, sets))


def case_problem(case):
    return problem_of(case["n"], case["edges"], case["maximize"], case.get("neutral", ()))


def test_recorded_faces_and_vertices():
    for case in cases("faces"):
        front = pw.solve(case_problem(case))
        expected = sorted(map(as_lists, case["faces"]))
        assert sorted(as_lists(face.blocks) for face in front) == expected, case["name"]
        assert (front.count, front.dimension) == (len(expected), max(map(len, expected)))
        assert as_lists(front.vertices()) == as_lists(case["vertices"]), case["name"]


def test_vertices_found_by_bensolve():
    for case in cases("bensolve_vertices"):
        found = pw.solve(case_problem(case)).vertices()
        assert as_lists(found) == as_lists(case["vertices"]), case["name"]


@pytest.mark.parametrize("case", cases("counts"), ids=lambda c: f"{c['levels']}-{c['seed']}")
def test_recorded_counts_whatever_the_labels(case):
    instance = instances.coloured_lattice(case["levels"], case["seed"])
    for labelled in (instance, instances.shuffled(instance, 1)):
        front = pw.solve(problem_of(*labelled))
        assert (front.count, front.dimension) == (case["count"], case["dimension"])


def test_the_oracle_gives_the_recorded_results():
    small = [case for case in cases("faces") if case["n"] <= 9]
    assert len(small) > 10
    for case in small:
        problem = case_problem(case)
        assert sorted(map(as_lists, oracle.faces(problem))) == sorted(map(as_lists, case["faces"]))
        assert as_lists(oracle.vertices(problem)) == as_lists(case["vertices"])


def layered(seed):
    """Nine variables with many choices, sometimes through a neutral variable or a cycle."""
    rng = random.Random(seed)
    edges = [pair for pair in itertools.product(range(4, 8), range(4)) if rng.random() < 0.4]
    edges += [(8, rng.randrange(8)), (rng.randrange(8), 8)][: seed % 3]
    return problem_of(9, edges, range(4), [8] * (seed % 2))


@pytest.mark.slow
@pytest.mark.parametrize("family", [oracle.small_problem, layered])
def test_small_problems_against_the_oracle(family):
    with_choice = 0
    for seed in range(400):
        problem = family(seed)
        front, faces = pw.solve(problem), oracle.faces(problem)
        assert sorted(as_lists(face.blocks) for face in front) == sorted(map(as_lists, faces)), seed
        assert (front.count, front.dimension) == (len(faces), max(map(len, faces))), seed
        assert as_lists(front.vertices()) == as_lists(oracle.vertices(problem)), seed
        assert (front.top, front.bottom) == (oracle.top(problem), oracle.bottom(problem)), seed
        assert list(map(sorted, front.ties)) == as_lists(oracle.ties(problem)), seed
        with_choice += len(faces) > 1
    assert with_choice > 15


def middling(seed):
    """Orders of about 20 variables with many faces: two layers, trees, and grids with neutrals."""
    rng = random.Random(seed)
    if seed % 3 == 0:
        pairs = itertools.product(range(8, 16), range(8))
        density = rng.choice([0.15, 0.25, 0.5])
        return problem_of(16, [pair for pair in pairs if rng.random() < density], range(8))
    if seed % 3 == 1:
        tree = [(rng.randrange(v), v) for v in range(1, 12)]
        hung = [(rng.randrange(4, 12), v) for v in range(12, 22)]
        shared = [(rng.randrange(12), rng.randrange(12, 22)) for _ in range(2)]
        return problem_of(22, tree + hung + shared, range(12, 22))
    n, edges, maximize = instances.coloured_lattice(rng.choice([(6, 6), (3, 3, 3)]), seed)
    neutral = rng.sample(range(n), 4)
    return problem_of(n, edges, set(maximize) - set(neutral), neutral)


def peeled(front):
    """Every face, by removing least ceilings in every possible order."""
    ceilings = {a: front.opponents(a) for a in front.problem.maximize}
    reached = {frozenset(): {frozenset()}}
    unions = sorted({vertex - front.problem.maximize for vertex in front.vertices()}, key=len)
    for gone in unions:
        rest = {a: ceiling - gone for a, ceiling in ceilings.items() if ceiling - gone}
        for reds in set(rest.values()):
            if not any(other < reds for other in rest.values()):
                block = reds.union(a for a in rest if rest[a] == reds)
                reached.setdefault(gone | reds, set()).update(f | {block} for f in reached[gone])
    assert set(reached) == set(unions)
    return reached[unions[-1]]


@pytest.mark.slow
@pytest.mark.parametrize("first", range(0, 150, 50))
def test_each_face_once_and_in_the_order_of_its_index(first):
    for seed in range(first, first + 50):
        problem = middling(seed)
        front = pw.solve(problem)
        listed = list(front)
        assert not front.is_counted
        assert {frozenset(face.blocks) for face in listed} == peeled(front), seed
        assert (front.count, front.dimension) == (len(listed), max(f.dimension for f in listed))
        assert len(set(listed)) == len(listed)
        for i in random.Random(seed).sample(range(len(listed)), min(len(listed), 12)):
            assert front[i].blocks == listed[i].blocks, seed
            assert front.index(listed[i]) == i, seed
            assert front.face(reversed(listed[i].blocks)).blocks == listed[i].blocks, seed


def test_faces_are_numbered_rightly_at_every_stage_of_a_count():
    for seed in range(30):
        problem = middling(seed)
        listed, front = list(pw.solve(problem)), pw.solve(problem)
        while not front.work(0):
            last = front.progress.at_least - 1
            assert front[last] == listed[last], seed
            assert front.index(listed[last]) == last, seed


def test_a_transitive_closure_has_the_same_front():
    for seed in range(20):
        n, edges, maximize = instances.coloured_lattice((5, 5), seed)
        pairs = itertools.product(range(n), repeat=2)
        closure = [(u, v) for u, v in pairs if u // 5 >= v // 5 and u % 5 >= v % 5]
        plain, closed = (pw.solve(problem_of(n, e, maximize)) for e in (edges, closure))
        assert {face.blocks for face in plain} == {face.blocks for face in closed}
        assert plain.ties == closed.ties


def test_turning_a_problem_upside_down_keeps_its_blocks():
    n, edges, maximize = instances.coloured_lattice((13, 11), 7)
    front = pw.solve(problem_of(n, edges, maximize))
    dual = pw.solve(problem_of(n, [(v, u) for u, v in edges], set(range(n)) - set(maximize)))
    assert (front.count, front.dimension, front.ties) == (dual.count, dual.dimension, dual.ties)
    assert (front.top, front.bottom) == (dual.bottom, dual.top)
    for face in front.sample(5):
        assert dual.face(face.blocks).blocks == face.blocks


def test_families_with_known_counts():
    fan, forks = (pw.solve(problem_of(*f)) for f in (instances.fan(60), instances.forks(70)))
    assert (fan.count, fan.dimension) == (60, 60)
    assert (forks.count, forks.dimension) == (2**70, 210)
    assert sum(1 for _ in pw.solve(problem_of(*instances.fan(8))).vertices()) == 2**8


def test_parts_that_come_loose_are_counted_apart():
    # Each minimised variable of a binary tree joins one of its two branches.
    leaves = 128
    front = pw.solve(problem_of(*instances.binary_tree(leaves)))
    assert front.count == 2 ** (leaves - 1)
    assert front.progress.states < 20 * leaves
    index = 3**70
    assert front.index(front[index]) == index


def test_opponents():
    problem = pw.Problem([("m", "z"), ("z", "a"), ("b", "m"), ("n", "b")], ["a", "b"], ["z"])
    front = pw.solve(problem)
    found = {v: set(front.opponents(v)) for v in problem.variables}
    assert found == {"a": {"m", "n"}, "b": {"n"}, "m": {"a"}, "n": {"a", "b"}, "z": set()}


def test_only_maximal_faces_are_recognised():
    problem = problem_of(*instances.fan(3))
    front, faces = pw.solve(problem), oracle.faces(problem)
    subsets = [frozenset(members(mask)) for mask in range(1, 2**7) if mask.bit_count() in (2, 3)]
    accepted = set()
    for blocks in itertools.combinations(subsets, 3):
        if len(frozenset.union(*blocks)) == sum(map(len, blocks)):
            try:
                accepted.add(frozenset(front.face(blocks).blocks))
            except pw.ParetoError:
                assert frozenset(blocks) not in faces
    assert accepted == faces
    assert front.progress.states == 0


def test_samples_are_uniform_and_repeatable():
    front = pw.solve(problem_of(*instances.coloured_lattice((5, 5), 6)))
    draws = front.sample(4000, seed=1)
    expected = 4000 / front.count
    chi_square = sum((draws.count(face) - expected) ** 2 / expected for face in front)
    assert front.count == 8
    assert chi_square < 24.3  # 7 degrees of freedom, p = 0.001
    assert front.sample(20, seed=1) == draws[:20] != front.sample(20, seed=2)
    assert set(front.sample(8, replace=False)) == set(front)


def test_samples_are_uniform_where_branches_are_not():
    front = pw.solve(problem_of(*instances.fan(12)))
    draws = [front.index(face) for face in front.sample(1200)]
    assert math.fsum((draws.count(i) - 100) ** 2 / 100 for i in range(12)) < 31.3  # p = 0.001
