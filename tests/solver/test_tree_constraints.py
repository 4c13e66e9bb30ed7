"""The exact tree under constraints, and what refuses them."""

import pickle

import networkx as nx
import pytest

import paretowidget as pw
from tests.instances import hemmed_in, limited_problem, steep_lattice


def problems():
    yield from (limited_problem(steep_lattice((4, 4), 3, seed)) for seed in range(3))
    yield from (limited_problem(hemmed_in(4 + seed % 6, seed)) for seed in range(60))


def test_each_face_has_one_leaf_with_its_offsets_and_a_walk_to_it():
    for problem in problems():
        front, tree = pw.solve(problem), pw.resolution_tree(problem)
        leaves = {leaf.path: leaf for leaf in tree.leaves() if leaf.status == "face"}
        assert len(leaves) == front.count
        for face in front:
            *_, leaf = tree.walk_to(face)
            assert leaves.pop(leaf.path) is leaf
            assert (leaf.blocks, leaf.fixed) == (face.blocks, face.fixed)
            assert leaf.offsets == pytest.approx(face.offsets)


def test_each_step_merges_two_groups_of_a_drawable_diagram_at_its_offset():
    for problem in problems():
        *_, leaf = pw.resolution_tree(problem).leaves()
        assert leaf.explanation
        node, offsets = leaf, leaf.offsets
        while made := node.contraction:
            before, after = node.parent.diagram, node.diagram
            assert {made.vertex, *made.targets} <= set(before.groups)
            merged = made.vertex.variables | made.target.variables
            assert merged in [group.variables for group in after.groups]
            assert len(after.groups) == len(before.groups) - 1
            graph = nx.DiGraph(edge[:2] for edge in after.edges)
            assert nx.is_directed_acyclic_graph(graph)
            assert len(graph) == len(after.groups)
            if merged <= offsets.keys():
                ends = (min(g.variables, key=problem.index) for g in (made.vertex, made.target))
                assert made.offset == pytest.approx(offsets[next(ends)] - offsets[next(ends)])
            node = node.parent


STEEP = pw.Problem([("high", "low")], ["high"]).with_gaps({("high", "low"): (0, 0.3)})


def test_the_explanations_give_offsets_and_values():
    tree = pw.resolution_tree(STEEP)
    assert "1 gap" in tree.root.explanation
    *_, leaf = tree.walk_to(pw.solve(STEEP)[0])
    assert "and stays 0.3 below it." in leaf.explanation
    again = pickle.loads(pickle.dumps(leaf))
    assert (again.path, again.offsets) == (leaf.path, {"high": 0, "low": -0.3})
    [leaf] = pw.resolution_tree(
        pw.Problem([], ["a"], variables=["a"]).with_bounds({"a": (0, 0.7)})
    ).leaves()
    assert "It is fixed at 0.7, the greatest" in leaf.explanation


def test_a_plain_node_has_offsets_and_fixed_values_too():
    problem = pw.Problem([("t", "m"), ("m", "a")], ["a", "t"])
    [leaf] = pw.resolution_tree(problem).leaves()
    assert (leaf.offsets, leaf.fixed) == ({"m": 0, "a": 0}, {"t": 1})


def test_environments_are_named_by_their_signals():
    problem = pw.grid(2, 2, signals=["v_EGFR_stimulus", "v_DNA_damage"], maximize=[(1, 0)])
    said = " ".join(
        n.explanation for n in pw.resolution_tree(problem).walk_to(pw.solve(problem)[0])
    )
    assert "EGFR + DNA damage" in said
    assert "(1, 1)" not in said


@pytest.mark.parametrize(
    "ask",
    [
        lambda: pw.resolution_tree(STEEP, "basic"),
        lambda: pw.resolution_tree(STEEP, "improved"),
        lambda: pw.decompose(STEEP),
        lambda: pw.screen(STEEP),
    ],
)
def test_what_would_ignore_a_constraint_refuses(ask):
    with pytest.raises(pw.ParetoError, match=r"order alone.*has constraints \(1 gap\)"):
        ask()


def test_too_large_a_tree_is_refused():
    with pytest.raises(pw.ParetoError, match="limit is 400"):
        pw.resolution_tree(limited_problem(steep_lattice((401,), 3, 0)))
