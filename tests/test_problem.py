"""The problem, and the small modules beneath everything: orders, saved names and writing files."""

import datetime
import json
import math
import os
import pickle
import random
import subprocess
import sys
import uuid
from decimal import Decimal
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import paretowidget as pw
from paretowidget._support import files, limits, literals
from paretowidget.model import order
from tests.support import ROOT


@pytest.fixture
def problem():
    return pw.Problem([("a", "b"), ("b", "c")], ["c"], ["b"], variables=["lone"])


def test_what_a_problem_holds(problem):
    assert problem.variables == ("lone", "a", "b", "c")
    assert problem.edges == (("a", "b"), ("b", "c"))
    assert (problem.maximize, problem.neutral, problem.minimize) == ({"c"}, {"b"}, {"lone", "a"})
    assert [problem.objective(v) for v in "abc"] == ["minimize", "neutral", "maximize"]
    assert ("a" in problem, "z" in problem, [] in problem) == (True, False, False)
    assert repr(problem) == "<Problem: 4 variables (1 maximised, 2 minimised, 1 neutral), 2 edges>"
    with pytest.raises(AttributeError):
        problem.maximize = {"a"}


def test_the_empty_problem_has_one_empty_face():
    front = pw.solve(pw.Problem())
    assert (front.count, front.dimension, front[0].blocks, front.ties) == (1, 0, (), ())
    assert (list(front.vertices()), front.best(), front.contains({})) == ([frozenset()], {}, True)


def test_loops_and_repeats_go_but_cycles_and_implied_edges_stay():
    problem = pw.Problem(iter([(0, 0), (1, 2), [1, 2], (2, 1), (2, 3), (1, 3)]))
    assert problem.variables == (0, 1, 2, 3)
    assert problem.edges == ((1, 2), (2, 1), (2, 3), (1, 3))


def test_a_schedule_runs_the_other_way():
    schedule = pw.Problem([("dig", "build")], direction="<=")
    assert (schedule.variables, schedule.edges) == (("dig", "build"), (("build", "dig"),))
    assert schedule == pw.Problem([("build", "dig")])
    assert schedule.with_variable("paint").context.kind == "schedule"


def test_networkx_both_ways(problem):
    graph = problem.to_networkx()
    assert pw.Problem(graph) == pw.Problem(nx.MultiDiGraph(graph)) == problem
    assert pw.Problem(graph).variables == problem.variables
    stated = pw.Problem(graph, maximize=["a"])
    assert (stated.maximize, stated.neutral) == ({"a"}, set())
    graph.clear()
    assert len(problem.to_networkx()) == len(stated.variables) == 4


def test_a_variable_keeps_the_type_it_first_had():
    problem = pw.Problem(np.array([[1, 0]]), maximize=[0]).with_edge(0, 1)
    held = [*problem.variables, *problem.maximize, *problem.edges[1]]
    assert set(map(type, held)) == {np.int64}
    assert pw.Problem([(True, False)], maximize=[False]).maximize == {False}


def test_equality_ignores_order_and_context(problem):
    twin = pw.Problem(problem.edges[::-1], ["c"], ["b"], variables=problem.variables[::-1])
    assert (twin, hash(twin)) == (problem, hash(problem))
    assert pw.grid(2) == pw.Problem([((1,), (0,))])
    assert pickle.loads(pickle.dumps(problem)) == problem != "problem"


def test_edits_return_a_new_problem(problem):
    before = pickle.dumps(problem)
    edges, names = problem.edges, problem.variables

    def expect(edited, edges, maximize, neutral, variables):
        assert (edited.edges, edited.variables) == (tuple(edges), tuple(variables))
        assert (edited.maximize, edited.neutral) == (set(maximize), set(neutral))
        assert edited != problem

    expect(problem.with_objectives({"b": "maximize", "c": "minimize"}), edges, "b", "", names)
    expect(problem.with_variable("d", "maximize"), edges, "cd", "b", [*names, "d"])
    expect(problem.without_variables(["b"]), [], "c", "", ["lone", "a", "c"])
    expect(problem.with_edge("c", "a"), [*edges, ("c", "a")], "c", "b", names)
    expect(problem.without_edges([("a", "b")]), edges[1:], "c", "b", names)
    expect(problem.renamed("b", 7), [("a", 7), (7, "c")], "c", [7], ["lone", "a", 7, "c"])
    assert problem.renamed("b", "b") == problem.with_edge("a", "b") == problem
    assert pickle.dumps(problem) == before


@pytest.mark.parametrize("levels", [(1,), (4,), (3, 2), (2, 1, 3)])
def test_a_grid_has_an_edge_for_each_step_of_one_signal(levels):
    problem = pw.grid(*levels)
    points = list(np.ndindex(*levels))
    assert list(problem.variables) == points
    steps = {(u, v) for u in points for v in points if u > v and math.dist(u, v) == 1}
    assert set(problem.edges) == steps


def test_coordinates_follow_edits():
    problem = pw.grid(2, 2, signals=["heat", "salt"])
    edited = problem.renamed((1, 1), "both").without_variables([(0, 0)]).with_variable("new")
    assert edited.context.coordinates == {(0, 1): (0, 1), (1, 0): (1, 0), "both": (1, 1)}
    assert [axis.name for axis in edited.context.axes] == ["heat", "salt"]


SETS = """
import itertools, paretowidget as pw
subsets = [frozenset(c) for k in range(5) for c in itertools.combinations("wxyz", k)]
problem = pw.Problem({(u, v) for u in subsets for v in subsets if u > v})
print([sorted(v) for v in problem.variables], [list(map(sorted, e)) for e in problem.edges])
"""


def test_sets_are_read_in_one_order_whatever_the_hash_seed():
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", SETS], cwd=ROOT, env={**os.environ, "PYTHONHASHSEED": seed}
        )
        for seed in "123"
    }
    assert len(outputs) == 1


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda p: pw.Problem("order.dot"), "use paretowidget.load"),
        (lambda p: pw.Problem({"a": ["b"]}), "a list of edges"),
        (lambda p: pw.Problem(nx.path_graph(3)), "undirected"),
        (lambda p: pw.Problem([(1, 2), (1, 2, 3)]), "Edge 2 is not a pair"),
        (lambda p: pw.Problem(["ab"]), "Edge 1 is not a pair"),
        (lambda p: pw.Problem([{1, 2}]), "Edge 1 is not a pair"),
        (lambda p: pw.Problem([{"source": 1, "target": 2}]), "Edge 1 is not a pair"),
        (lambda p: pw.Problem([([0], 1)]), r"\[0\] cannot be a variable"),
        (lambda p: pw.Problem([(None, 1)]), "value missing"),
        (lambda p: pw.Problem([(math.nan, 1)]), "value missing"),
        (lambda p: pw.Problem(p.edges, direction="<"), "direction must be"),
        (lambda p: pw.Problem(p.edges, "a"), r"maximize must be a list, such as \['a'\]"),
        (lambda p: pw.Problem([("glucose", "x")], ["glucos"]), "Did you mean 'glucose'"),
        (lambda p: pw.Problem(p.edges, neutral=["z"]), "'z' in neutral is not a variable"),
        (lambda p: pw.Problem(p.edges, ["a"], ["a"]), "'a' is in both"),
        (lambda p: pw.Problem([(2, 1), (1, 0)], [False, False, True]), "not True or False"),
        (lambda p: pw.Problem([(2, 1), (1, 0)], np.arange(3) > 1), "not True or False"),
        (lambda p: pw.Problem(p.edges, {"a": True, "b": False}), "not True or False"),
        (lambda p: p.with_objectives({"a": "max"}), "objective of 'a' must be"),
        (lambda p: p.with_objectives(["a"]), "must map variables"),
        (lambda p: p.with_variable("a"), "already a variable named 'a'"),
        (lambda p: p.renamed("a", "b"), "already a variable named 'b'"),
        (lambda p: p.renamed("a", []), "not hashable"),
        (lambda p: p.with_edge("a", "a"), "two different variables"),
        (lambda p: p.with_edge("a", "z"), "'z' is not a variable"),
        (lambda p: p.without_edges([("b", "a")]), "no edge from 'b' to 'a'"),
        (lambda p: p.without_variables(["z"]), "'z' in variables"),
        (lambda p: pw.grid(), "number of levels"),
        (lambda p: pw.grid(3, 0), "number of levels"),
        (lambda p: pw.grid((3, 3)), "number of levels"),
        (lambda p: pw.grid(2, 2, signals=["a", "a"]), "2 different names"),
        (lambda p: pw.grid(2, 2, maximize=[(2, 0)]), r"\(2, 0\) in maximize"),
        (lambda p: pw.grid(10**6, 10**6), "Too many variables"),
    ],
)
def test_bad_problems(problem, call, words):
    with pytest.raises(pw.ParetoError, match=words):
        call(problem)


@pytest.mark.parametrize("what", ["variables", "edges"])
def test_endless_input_is_refused(monkeypatch, what):
    monkeypatch.setattr(limits, what.upper(), 10)
    with pytest.raises(pw.ParetoError, match=f"Too many {what}: the limit is 10"):
        pw.Problem((v, v + 1) for v in range(10**12))


def test_members():
    assert list(order.members(0)) == []
    assert list(order.members(1 << 700 | 0b1010)) == [1, 3, 700]


def test_condensing_and_reducing_against_networkx():
    for seed in range(200):
        graph = nx.gnm_random_graph(14, random.Random(seed).randrange(30), seed, directed=True)
        edges = order.indexed_edges(pw.Problem(graph))
        components, home, below = order.condense(order.adjacency(14, edges))
        assert sorted(components) == sorted(map(sorted, nx.strongly_connected_components(graph)))
        assert all(node in components[home[node]] for node in graph)
        assert all(low < high for high, lows in enumerate(below) for low in lows)
        condensed = nx.condensation(graph, components)
        assert below == [sorted(condensed[c]) for c in range(len(below))]
        reduced = nx.transitive_reduction(condensed)
        assert order.covers(below) == [sorted(reduced[c]) for c in range(len(below))]


def test_a_cycle_longer_than_the_recursion_limit():
    size = 3 * sys.getrecursionlimit()
    assert order.strong_components([[(v + 1) % size] for v in range(size)]) == [list(range(size))]


@pytest.mark.parametrize(
    "name",
    [
        *("é", "", 2**70, True, 0.1, 1.0, -math.inf, 1 + 2j, b"\0\xff", (), (1, ("a", None))),
        *(frozenset([(1, 2)]), Fraction(1, 3), Decimal("1.10"), uuid.UUID(int=5)),
        *(datetime.date(2020, 2, 29), datetime.time(9, 30)),
        datetime.datetime(2020, 2, 29, 9, tzinfo=datetime.UTC),
        *(np.uint8(200), np.float32(0.1), np.float64(np.inf), np.bool_(True), np.str_("x")),
    ],
    ids=repr,
)
def test_a_name_comes_back_from_json_with_its_type(name):
    back = literals.decode(json.loads(json.dumps(literals.encode(name), allow_nan=False)))
    assert (back, type(back), repr(back)) == (name, type(name), repr(name))


def test_a_name_that_no_file_can_restore():
    with pytest.raises(pw.ParetoError, match="cannot restore a range"):
        literals.encode((1, range(3)))


@pytest.mark.parametrize(
    "data",
    [
        *({}, {"date": "2020-01-01", "time": "09:30"}, {"set": []}, {"date": "soon"}),
        *({"fraction": [1, 0]}, {"decimal": "sNaN"}, {"uuid": 5}, {"frozenset": 5}),
        *({"numpy": ["object", 1]}, {"numpy": ["int8", "x"]}, {"numpy": ["int8", [1, 2]]}),
        *({"numpy": []}, {"numpy": ["int8"]}),
    ],
    ids=repr,
)
def test_a_damaged_name(data):
    with pytest.raises(pw.ParetoError, match="is not a saved name"):
        literals.decode(data)


def test_a_name_nested_too_deeply():
    with pytest.raises(pw.ParetoError, match="levels of nesting"):
        literals.decode(json.loads("[" * 100 + "]" * 100))


def test_text_and_bytes_are_written_as_they_are(tmp_path):
    path = tmp_path / ("long" * 60)
    files.write_atomically(path, b"\xff\n")
    assert path.read_bytes() == b"\xff\n"
    files.write_atomically(str(path), '"é\ud800"\r\n')
    assert path.read_bytes() == b'"\xc3\xa9\\ud800"\r\n'
    assert list(tmp_path.iterdir()) == [path]


def test_writing_keeps_a_link_and_the_permissions(tmp_path, monkeypatch):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(mode=0o600)
    link.symlink_to(target)
    monkeypatch.setenv("HOME", str(tmp_path))
    files.write_atomically("~/link", "new")
    assert (link.is_symlink(), target.read_text()) == (True, "new")
    assert target.stat().st_mode & 0o777 == 0o600


@pytest.mark.parametrize(
    ("fault", "raised"),
    [(OSError(28, "No space left"), pw.ParetoError), (KeyboardInterrupt(), KeyboardInterrupt)],
)
def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch, fault, raised):
    def fail(_):
        raise fault

    path = tmp_path / "saved"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(raised):
        files.write_atomically(path, "new")
    assert (path.read_text(), list(tmp_path.iterdir())) == ("old", [path])


def test_bad_paths(tmp_path):
    folder = tmp_path / "folder"
    folder.mkdir()
    for path in (folder, tmp_path / "missing" / "file"):
        with pytest.raises(pw.ParetoError, match=f"Cannot write .*{path.name}"):
            files.write_atomically(path, "text")
    for path in (None, 3, "a\0b"):
        with pytest.raises(pw.ParetoError, match="Expected the path of a file"):
            files.write_atomically(path, "text")
    assert list(tmp_path.iterdir()) == [folder]


def test_a_signed_network_is_not_taken_for_an_order():
    graph = pw.Network([("a", "b", "-")]).to_networkx()
    with pytest.raises(pw.ParetoError, match="regulatory network, not an order"):
        pw.Problem(graph)
    assert pw.Problem(list(graph.edges)).edges == (("a", "b"),)
