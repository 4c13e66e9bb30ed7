"""The methods, each from a list of edges to its answer."""

import importlib.util
import math
import os
import sys
import tempfile
import warnings
from collections.abc import Callable
from functools import partial

from paretowidget.model.problem import Problem
from paretowidget.solver.front import Front, solve
from paretowidget.solver.tree.resolution import resolution_tree
from tests.instances import Instance

from .measure import Run, measure


def front_of(instance: Instance) -> Front:
    n, edges, maximize = instance
    return solve(Problem(edges, maximize, variables=range(n)))


def count(instance: Instance) -> tuple[int, int]:
    front = front_of(instance)
    front.work(1e9)  # unlike `count`, this shows no progress
    return front.count, front.dimension


def vertices(instance: Instance) -> set[frozenset[object]]:
    return set(front_of(instance).vertices())


def leaves(instance: Instance) -> tuple[int, int]:
    """The count and dimension by the paper's improved rules, less the leaves that are no face."""
    tree = resolution_tree(front_of(instance).problem, "improved")
    dimensions = [len(leaf.blocks) for leaf in tree.leaves() if leaf.status == "face"]
    return len(dimensions), max(dimensions)


def has_bensolve() -> bool:
    return importlib.util.find_spec("benpy") is not None


def bensolve(make: Callable[[], Instance], algorithm: str, cap: float) -> Run:
    """Bensolve's vertices by its "primal" or "dual" algorithm."""

    def build() -> Instance:
        import benpy  # noqa: F401  (so that importing is not timed)

        warnings.simplefilter("ignore")
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), sys.stdout.fileno())
        tempfile.tempdir = scratch
        return make()

    with tempfile.TemporaryDirectory() as scratch:  # a capped run leaves its input file behind
        return measure(partial(_bensolve, algorithm=algorithm), build, cap)


def _bensolve(instance: Instance, algorithm: str) -> set[frozenset[int]]:
    import benpy
    import numpy as np

    n, edges, maximize = instance
    rows = np.zeros((len(edges), n))
    for row, (high, low) in enumerate(edges):
        rows[row, high], rows[row, low] = 1, -1
    signs = [-1.0 if variable in maximize else 1.0 for variable in range(n)]
    problem = benpy.vlpProblem(
        B=rows, a=[0] * len(edges), l=[0] * n, s=[1] * n, P=np.diag(signs), opt_dir=1
    )
    chosen = {"alg_phase1": algorithm, "alg_phase2": algorithm, "bounded": True, "message_level": 0}
    problem.options = {**problem.default_options, **chosen}
    image = benpy.solve(problem).Primal
    return {
        frozenset(variable for variable, value in enumerate(point) if math.fabs(value) > 0.5)
        for point, is_vertex in zip(image.vertex_value, image.vertex_type, strict=True)
        if is_vertex
    }
