"""The nearest optimum and the inference, in slices."""

import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import paretowidget as pw
from paretowidget.biology.assessment.findings import nearest_search
from paretowidget.biology.assessment.program import Outcome, Program
from paretowidget.biology.report.inference import inference_search


def assessed(side):
    rng, variables = random.Random(1), pw.grid(side, side).variables
    problem = pw.grid(side, side, maximize=[v for v in variables if rng.random() < 0.5])
    return pw.assess(problem, {v: sum(v) / (2 * side - 2) for v in variables}, tolerance=0.2)


@pytest.fixture(params=["threads", "no threads"])
def executor(request):
    with ThreadPoolExecutor(1) as pool:
        yield pool if request.param == "threads" else None


@pytest.fixture
def limits(monkeypatch):
    """The time limit of each solve, none of which ends in time."""
    seen = []
    monkeypatch.setattr(Program, "minimize", lambda _, c, s: seen.append(s) or Outcome(None, 0, 0))
    return seen


@pytest.fixture
def unhurried(monkeypatch):
    real = Program.minimize
    monkeypatch.setattr(Program, "minimize", lambda program, costs, _: real(program, costs, 60))


def finished(search):
    while not search.work(0.001):
        assert search.progress != "done"
    return search.result


def test_slices_give_the_results_of_one_call(executor, unhurried):
    found = assessed(4)
    nearest = finished(nearest_search(found, 60, executor))
    assert (nearest.proven, nearest.distance) == (True, pytest.approx(found.nearest().distance))
    inferred = finished(inference_search(found.problem, found.measurements, 60, executor))
    assert inferred == pw.infer_objectives(found.problem, found.measurements)


def test_what_is_unproven_is_never_given_as_proven(executor, limits):
    found = assessed(4)
    nearest = finished(nearest_search(found, 5, executor))
    assert not nearest.proven
    assert pw.solve(found.problem).contains(nearest.point)
    assert limits == ([0.25, 1, 4, pytest.approx(5, abs=1)] if executor else [0.05])
    search = inference_search(found.problem, found.measurements, 5, executor)
    with pytest.raises(pw.ParetoError, match="did not finish" if executor else "in a cell"):
        search.work()
    assert search.result is None


def test_without_threads_a_large_program_is_not_begun(limits):
    assert not finished(nearest_search(assessed(20), 5, None)).proven
    assert limits == []


def test_an_interrupted_search_goes_on(monkeypatch, unhurried):
    found = assessed(4)
    search = inference_search(found.problem, found.measurements, 60, None)

    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(Program, "minimize", interrupt)
        with pytest.raises(KeyboardInterrupt):
            search.work()
    assert finished(search) == pw.infer_objectives(found.problem, found.measurements)
