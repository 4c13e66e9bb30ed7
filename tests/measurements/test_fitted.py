"""That objectives were fitted to some readings stays known for as long as it is true."""

import dataclasses

import pytest

import paretowidget as pw

GIVEN = pw.grid(5, maximize=[(1,)], signals=["dose"])
DEMANDS = {(0,): "either", (1,): "minimize", (2,): "maximize", (3,): "minimize", (4,): "maximize"}


@pytest.fixture(scope="module")
def found():
    return pw.infer_objectives(GIVEN, [0, 0, 0.5, 0.5, 1])


def test_an_assessment_says_so_wherever_it_gives_the_verdict(found):
    again = pw.assess(found.problem, found.measurements)
    assert (again.verdict, again.fitted, again.demands) == ("optimal", True, DEMANDS)
    for text in (again.summary, repr(again), again.caveats[0], again._repr_html_()):
        assert "fitted to these readings" in text
    assert "could do either" in again.report()
    assert "p =" not in again.report(shuffles=99)
    assert [row["fitted demand"] for row in again.to_rows()] == list(DEMANDS.values())


def test_it_outlives_a_renaming_a_save_and_a_reopening(found, tmp_path):
    analysis = pw.Analysis(found.problem, measurements=found.measurements).renamed((0,), "none")
    pw.write(analysis, tmp_path / "mine.json")
    back = pw.load_analysis(tmp_path / "mine.json")
    assert back.measurements == analysis.measurements
    again = pw.assess(back.problem, back.measurements)
    assert again.fitted
    assert again.demands == {"none" if v == (0,) else v: d for v, d in DEMANDS.items()}


def test_it_is_not_claimed_of_other_objectives_or_other_readings(found):
    other = dict(found.measurements.replicates) | {(4,): (0.9,)}
    for problem, values in (
        (GIVEN, found.measurements),
        (found.problem, dataclasses.replace(found.measurements, replicates=other)),
    ):
        again = pw.assess(problem, values)
        assert (again.fitted, again.demands) == (False, None)
        assert "fitted" not in again.report()


def test_a_small_change_of_the_objectives_does_not_hide_where_they_came_from(found):
    again = pw.assess(found.problem.with_objectives({(0,): "maximize"}), found.measurements)
    assert (again.verdict, again.fitted) == ("optimal", False)
    assert "differ in only 1 environment" in again.caveats[0]


def test_the_demands_lapse_with_the_order_or_the_settings(found):
    for again in (
        pw.assess(found.problem, found.measurements, tolerance=0.2),
        pw.assess(found.problem.without_edges([((3,), (2,))]), found.measurements),
        pw.assess(found.problem.without_variables([(0,)]), found.measurements),
    ):
        assert (again.fitted, again.demands) == (True, None)
        assert "fitted to these readings" in again.summary
        assert "Infer them again" in " ".join(again.report().split())
