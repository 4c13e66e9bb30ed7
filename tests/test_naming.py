import itertools
import random

import pytest

import paretowidget as pw
from paretowidget.model.naming import names_of

SWITCHES = pw.grid(2, 2, 2, signals=["v_EGFR_stimulus", "v_DNA_damage", "TNF"])


def doses(**levels):
    rows = list(itertools.product(*levels.values()))
    table = dict(zip(levels, zip(*rows, strict=True), strict=True))
    return pw.from_environments(table, dict.fromkeys(levels, "+"))


SUGARS = doses(glucose=[0, 0.5, 1 / 3, 2], galactose=[0, 0.5, 1, 2])


def test_environments_are_named_by_their_signals():
    names = names_of(SWITCHES)
    assert [names[v] for v in [(1, 1, 0), (0, 0, 1), (0, 0, 0)]] == [
        "EGFR + DNA damage",
        "TNF",
        "no signal",
    ]
    assert names_of(SUGARS)[1 / 3, 2] == "glucose 0.333, galactose 2"
    assert names_of(doses(**{"IPTG (uM)": [0, 2500.4], "heat": [0, 1]}))[2500.4, 0] == (
        "IPTG 2500 uM, no heat"
    )
    assert names_of(pw.grid(3, 3, signals=["C6", "C12"]))[0, 2] == "C6 = 0, C12 = 2"
    plain = names_of(pw.grid(3, 3))
    assert (plain[0, 2], plain.where([(0, 2)])) == ("0, 2", "in (0, 2)")


def test_names_stay_distinct():
    close = doses(salt=[0.10001, 0.10002, 5])
    assert [names_of(close)[v] for v in close.variables] == [
        "salt 0.10001",
        "salt 0.10002",
        "salt 5",
    ]
    for problem in pw.grid(2, 2, signals=["a_b", "a b"]), SWITCHES.renamed((0, 0, 0), "TNF"):
        assert len({names_of(problem)[v] for v in problem.variables}) == len(problem.variables)


def test_a_name_of_its_own_is_kept():
    problem = SWITCHES.renamed((0, 0, 0), "bare_medium").with_variable("extra")
    names = names_of(problem)
    assert names.where(["extra", "bare_medium"]) == "in bare_medium, extra"
    assert names.where([(1, 0, 0), (0, 1, 0)]) == "with DNA damage; EGFR"
    assert names_of(pw.Problem([(1, 2), (2, 3)])).of_set([3, 2, 1], most=2) == "1, 2, and 1 more"


@pytest.mark.parametrize(
    ("problem", "holds", "rule"),
    [
        (SWITCHES, lambda a, b, c: a, "wherever EGFR is on"),
        (SWITCHES, lambda a, b, c: a or not b, "wherever EGFR is on or DNA damage is off"),
        (SWITCHES, lambda a, b, c: True, "everywhere"),
        (SWITCHES, lambda a, b, c: a ^ b ^ c, None),
        (SUGARS, lambda a, b: b > a, "wherever galactose > glucose"),
        (SUGARS, lambda a, b: a == 0 and b > 0, "wherever glucose is 0 and galactose ≥ 0.5"),
        (SUGARS, lambda a, b: 0 < b < 2, "wherever 0.5 ≤ galactose ≤ 1"),
    ],
)
def test_sets_are_named_by_their_rule(problem, holds, rule):
    assert names_of(problem).rule(v for v in problem.variables if holds(*v)) == rule


def test_a_rule_picks_exactly_its_set():
    rng, found = random.Random(0), 0
    for _ in range(400):
        points = rng.sample(list(itertools.product(range(4), repeat=2)), 7)
        table, signs = (
            dict(zip("ab", zip(*points, strict=True), strict=True)),
            dict.fromkeys("ab", "+"),
        )
        chosen = set(rng.sample(points, rng.randint(2, 6)))
        rule = names_of(pw.from_environments(table, signs)).rule(chosen)
        if rule and " is o" not in rule:
            found += 1
            text = rule.removeprefix("wherever ").replace(" is ", " = ")
            assert pw.from_environments(table, signs, text).maximize == chosen
    assert found > 100
