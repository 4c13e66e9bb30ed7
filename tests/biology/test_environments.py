import csv
import itertools
import random
import re

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import paretowidget as pw
from tests.biology.network_samples import ENVIRONMENTS, write
from tests.support import public_data

SIGNS = {"glucose": "-", "galactose": "+"}
FRAME = pd.DataFrame(
    {
        "glucose": [1, 0, 1, 0, 0],
        "galactose": [2, 0, 0, 2, 2],
        "medium": ["both", "bare", "sweet", "milk", "milk"],
        "helps": [True, False, False, True, True],
        "aim": ["Maximise", "min", "minimize", "MAX", "maximize"],
        "tick": ["x", None, None, "x", "x"],
    },
    index=[10, 11, 12, 13, 14],
)


def order_of(problem):
    graph = problem.to_networkx()
    return {(high, low) for high in graph for low in nx.descendants(graph, high)}


def at_or_above(high, low, signs):
    return all(
        {"+": h >= k, "-": h <= k, "0": True, "?": h == k}[sign]
        for h, k, sign in zip(high, low, signs, strict=True)
    )


@pytest.mark.parametrize("seed", range(80))
def test_the_order_is_that_of_the_signs(seed):
    rng = random.Random(seed)
    signs = rng.choices("++--0?", k=rng.randint(1, 4))
    points = list(itertools.product(*(range(rng.randint(2, 4)) for _ in signs)))
    points = rng.choices(points, k=25) if seed % 3 else rng.sample(points, len(points))
    columns = dict(zip("abcd", zip(*points, strict=True), strict=False))
    problem = pw.from_environments(columns, dict(zip(columns, signs, strict=True)))
    pairs = itertools.permutations(set(points), 2)
    assert problem.variables == tuple(sorted(set(points)))
    assert order_of(problem) == {pair for pair in pairs if at_or_above(*pair, signs)}
    if "0" not in signs:
        assert set(problem.edges) == set(nx.transitive_reduction(problem.to_networkx()).edges)


@pytest.mark.parametrize(
    "maximize",
    [
        "helps",
        " AIM ",
        "tick",
        "galactose",
        "galactose > glucose",
        "medium in (milk, both)",
        [(1, 2), (0, 2)],
        {(1.0, 2.0), (0, 2)},
        np.array([[1, 2], [0, 2]]),
        ["both", "milk"],
        [10, 13],
        FRAME.index[FRAME.helps],
        FRAME[FRAME.helps],
        FRAME.helps,
        FRAME.helps[::-1],
        FRAME.helps.to_numpy(),
        [1, 0, 0, 1, 1],
        {"galactose": 2},
        {"medium": ["milk", "both"]},
        [{"glucose": 0, "galactose": 2}, (1, 2)],
        lambda galactose, glucose: galactose > glucose,
        lambda x, y: y > x,
        lambda e: e["galactose"] > e.glucose,
        lambda e: e[1] > e[0],
        lambda helps: helps,
    ],
)
def test_every_natural_way_to_give_objectives(maximize):
    problem = pw.from_environments(FRAME, SIGNS, maximize=maximize)
    assert problem.variables == ((0, 0), (0, 2), (1, 0), (1, 2))
    assert problem.maximize == {(0, 2), (1, 2)}


def test_one_environment_needs_no_list():
    assert pw.from_environments(FRAME, SIGNS, (0, 2)).maximize == {(0, 2)}
    assert pw.from_environments(FRAME, SIGNS, "milk").maximize == {(0, 2)}
    assert pw.from_environments(FRAME, {"galactose": 1}, [2]).maximize == {(2,)}


def test_neutral_and_an_objective_column():
    frame = FRAME.assign(objective=["neutral", "minimize", "minimize", "maximize", "maximize"])
    problem = pw.from_environments(frame, SIGNS, neutral=[(0, 0)])
    assert (problem.maximize, problem.neutral) == ({(0, 2)}, {(1, 2), (0, 0)})


@pytest.mark.parametrize(
    ("table", "options"),
    [
        (FRAME, {"label": "medium"}),
        (FRAME.set_index("medium"), {}),
        (FRAME.set_axis(list(FRAME.medium)), {}),
        (FRAME.rename(columns={"medium": "Environment"}), {}),
    ],
)
def test_named_environments(table, options):
    problem = pw.from_environments(table, SIGNS, ["milk", (1, 2)], **options)
    assert problem.variables == ("both", "bare", "sweet", "milk")
    assert problem.maximize == {"milk", "both"}
    assert problem.context.coordinates["sweet"] == (1, 0)
    assert ("milk", "sweet") in order_of(problem)
    assert (0, 0) in pw.from_environments(table, SIGNS, label=False)


def test_names_with_the_same_levels_are_equal():
    problem = pw.from_environments({"s": [1, 1, 0], "n": ["a", "b", "c"]}, {"s": "+"}, label="n")
    assert order_of(problem) == {("a", "b"), ("b", "a"), ("a", "c"), ("b", "c")}


def test_named_levels():
    column, order = ["High", "none", "low "], ["none", "low", "high"]
    edges = {(("high",), ("low",)), (("low",), ("none",))}
    for levels in (order, "none < low < high", "high>low>none"):
        problem = pw.from_environments({"s": column}, {"s": "+"}, levels={"S": levels})
        assert set(problem.edges) == edges
    frame = pd.DataFrame({"s": pd.Categorical(order[::-1], order, ordered=True)})
    assert set(pw.from_environments(frame, {"s": "+"}).edges) == edges
    assert set(pw.from_environments(frame.set_index("s"), {"s": "+"}).edges) == edges
    assert pw.from_environments({"s": ["TRUE", "false"]}, {"s": "-"}).edges == (
        ((False,), (True,)),
    )


def test_where_and_exclude():
    frame = FRAME.assign(glucose=[1, 0, None, 0, 0])
    problem = pw.from_environments(
        frame, SIGNS, frame.helps, where="medium != sweet", exclude=[(0, 2)]
    )
    assert (problem.variables, problem.maximize) == (((0, 0), (1, 2)), {(1, 2)})
    assert problem.context.remarks == ("Left out 3 rows of 5, as asked.",)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ENVIRONMENTS, "utf-8"),
        (ENVIRONMENTS.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (ENVIRONMENTS.replace(",", ";").replace(".", ","), "utf-8-sig"),
        ("Säule 3\n\n" + ENVIRONMENTS.upper().replace(",", " , ").replace("\n", "\n\n"), "cp1252"),
    ],
)
def test_ordinary_files(tmp_path, text, encoding):
    problem = pw.from_environments(write(tmp_path, "e.csv", text, encoding), SIGNS, "helps")
    assert problem.variables == tuple(itertools.product([0, 0.5], [0, 0.25, 2]))
    assert problem.maximize == {(0, 0.25), (0, 2), (0.5, 2)}
    assert len(problem.edges) == 7
    assert "7 rows give 6 environments" in problem.context.remarks[-1]


def test_a_workbook(tmp_path):
    FRAME.to_excel(tmp_path / "e.xlsx", startrow=2, startcol=1)
    problem = pw.from_environments(tmp_path / "e.xlsx", SIGNS, "helps")
    assert problem == pw.from_environments(FRAME, SIGNS, "helps")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"signs": {"glucoze": "+"}}, "Did you mean 'glucose'"),
        ({"signs": {"glucose": "much"}}, "The sign of 'glucose' must be"),
        ({"signs": ["glucose"]}, "signs must be a mapping"),
        ({"signs": {}}, "at least one signal"),
        ({"signs": {"glucose": "+", "Glucose": "-"}}, "one column twice"),
        ({"signs": {"medium": "+"}}, "row 10, column 'medium': 'both' is not a number"),
        ({"signs": {"tick": "+"}}, "row 11, column 'tick': the value is missing"),
        ({"signs": {"glucose": "+"}, "maximize": "helps"}, "row 12: (1,) differs in its objective"),
        ({"levels": {"glucose": [0, 2]}}, "1 is not one of the stated levels"),
        ({"levels": {"glucose": [1, 0]}}, "they must rise"),
        ({"levels": {"glucose": {"a", "b"}}}, "a set, which has no order"),
        ({"levels": {"glucose": "low < LOW"}}, "repeat a level"),
        ({"label": "helps"}, "differs in its levels"),
        ({"maximize": "medium"}, "'both' is not yes or no"),
        ({"maximize": "hepls"}, "Did you mean 'helps'"),
        ({"maximize": [(2, 1)]}, "(2, 1) in maximize is not one of the environments"),
        ({"maximize": [True, False]}, "has 2 true or false values"),
        ({"maximize": {"glucose": 7}}, "'glucose' is never 7"),
        ({"maximize": 3.5}, "maximize must be"),
        ({"maximize": lambda glucose, galactos: True}, "Did you mean 'galactose'"),
        ({"maximize": lambda e: None}, "must return True or False"),
        ({"table": FRAME.assign(tick=None), "maximize": "tick"}, "the value is missing"),
        ({"exclude": "glucose >= 0"}, "exclude leaves nothing"),
    ],
)
def test_errors(options, message):
    with pytest.raises(pw.ParetoError, match=re.escape(message)):
        pw.from_environments(**{"table": FRAME, "signs": SIGNS} | options)


@pytest.mark.parametrize(
    ("name", "signs", "count"),
    [
        ("grant_atc_iptg.csv", {"C6": "+", "C12": "-", "ATC": "+", "IPTG": "-"}, 50),
        ("grant_double_receiver_C6_C12.csv", {"C6": "+", "C12": "?"}, 36),
        ("hong_gal1_S288C.DERIVED.csv", {"gluc": "-", "galc": "+"}, 96),
        ("phillips_flow_master.csv", {"IPTG_uM": "+", "repressors": "-"}, 91),
    ],
)
def test_public_tables(name, signs, count):
    path = public_data(f"tables/{name}")
    rows = csv.DictReader(path.read_text().splitlines())
    points = {tuple(float(row[signal]) for signal in signs) for row in rows}
    problem = pw.from_environments(path, signs)
    assert set(problem.variables) == points
    assert len(points) == count
    pairs = itertools.permutations(points, 2)
    assert order_of(problem) == {pair for pair in pairs if at_or_above(*pair, signs.values())}


def test_public_tables_of_several_blocks():
    signs, long = {"conc1": "+", "conc2": "+"}, public_data("tables/oneil_long.xlsx")
    with pytest.raises(pw.ParetoError, match=re.escape("where={'block_id': 1}")):
        pw.from_environments(long, signs)
    problem = pw.from_environments(long, signs, where={"block_id": 2})
    assert (len(problem.variables), len(problem.edges)) == (25, 40)
    assert problem.context.axes[0].levels == (0, 0.000325, 0.0016, 0.008, 0.04)
    with pytest.raises(pw.ParetoError, match="which signal runs down its rows"):
        pw.from_environments(public_data("tables/oneil_matrix.csv"), signs)


def test_a_demand_may_be_high_or_low():
    table = {"dose": [0, 1, 2], "wanted": ["High", "low", "neutral"]}
    problem = pw.from_environments(table, {"dose": "+"}, "wanted")
    assert (problem.maximize, problem.neutral) == ({(0,)}, {(2,)})


def test_a_spreadsheets_error_names_no_environment():
    table = {"dose": [0, 1], "name": ["bare", "#REF!"]}
    assert pw.from_environments(table, {"dose": "+"}).variables == ((0,), (1,))
    with pytest.raises(pw.ParetoError, match="row 2, column 'name': the name is missing"):
        pw.from_environments(table, {"dose": "+"}, label="name")
