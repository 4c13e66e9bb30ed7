"""What the widget says of its result: the count so far, the summary, and a face's inequalities."""

import itertools
import random
import re

import pytest

import paretowidget as pw
from paretowidget.widget.conflicts import plainest_conflict
from tests.widget.support import FORK, Browser, endless, lac

SWITCHES = [("EGFR", "g", "+"), ("DNA_damage", "g", "+")]


def doses(maximize):
    return pw.from_environments({"IPTG": [1.0, 2.0, 4.0]}, {"IPTG": "+"}, maximize=maximize)


def scattered(side, seed):
    coin, cells = random.Random(seed), pw.grid(side, side).variables
    neutral = [v for v in cells if coin.random() < 0.3]
    maximize = [v for v in cells if v not in neutral and coin.random() < 0.5]
    return pw.grid(side, side, maximize=maximize, neutral=neutral)


def gapped(side, seed):
    problem = scattered(side, seed)
    return problem.with_gaps(dict.fromkeys(problem.edges, (0, 0.25)))


@pytest.mark.parametrize(
    ("problem", "headline"),
    [
        (
            pw.from_network(SWITCHES, "g", {"EGFR": 2, "DNA_damage": 2}, maximize=[(1, 0)]),
            "g cannot be on with EGFR alone and off with EGFR + DNA damage: "
            "DNA damage activates it.",
        ),
        (FORK, "a cannot be high while m is low: the order keeps m at or above a."),
        (
            doses("IPTG > 3").with_hill(1),
            "It cannot be as high as allowed with IPTG 4 and as low as allowed with IPTG 2: "
            "the Hill limit allows no response to IPTG that steep.",
        ),
        (
            doses("IPTG > 3"),
            "No conflict, so no trade-off: the wiring can meet every demand at once.",
        ),
    ],
)
def test_the_summary_leads_with_what_cannot_be_had_together(show, problem, headline):
    assert show(problem)["summary"]["headline"] == headline


def test_the_summary_gives_sets_by_their_rule_and_counts_conflicts(show):
    summary = show(lac())["summary"]
    assert summary["headline"].endswith(": glucose represses it.")
    assert summary["outlook"].startswith("That is one of 2 conflicts. Every optimum makes the same")
    assert {f["lead"]: f["text"] for f in summary["facts"]}["Always off"] == "wherever lactose is 0"


def test_nothing_is_called_always_so_while_a_sign_is_undecided(show):
    def summary(sign):
        places = [{"a": a, "b": b} for a in (0, 1) for b in (0, 1)]
        problem = pw.from_environments(places, {"a": "+", "b": sign}, "a == 0 and b == 0")
        return {fact["lead"] for fact in show(problem)["summary"]["facts"]}

    assert summary("?") == {"On the decided signs, always off", "On the decided signs, always tied"}
    assert summary("+") == {"Always tied"}


def test_an_arrow_drawn_against_a_sign_is_not_put_down_to_it():
    problem = pw.grid(2, 2, maximize=[(1, 1), (0, 1)]).with_edge((1, 0), (0, 1))
    sentence = plainest_conflict(problem, [(0, 1)]).sentence
    assert sentence.endswith("the order keeps (1, 0) at or above (0, 1).")


@pytest.mark.parametrize("build", [scattered, gapped])
def test_the_conflict_told_is_one_and_there_is_one_whenever_there_are_any(build):
    for seed in range(40):
        front = pw.solve(problem := build(3, seed))
        told = plainest_conflict(problem, problem.maximize - front.top)
        assert bool(told) == any(map(front.opponents, problem.maximize))
        assert not told or told.unwanted in front.opponents(told.wanted)


def test_no_trade_off_is_not_stated_while_a_sign_is_undecided(show):
    network = [("s", "g", "+"), ("s", "r", "+"), ("r", "g", "-")]
    headline = show(pw.from_network(network, "g", {"s": 2}, maximize=[(0,)]))["summary"]["headline"]
    assert "undecided may hide some" in headline
    assert "no trade-off" not in headline.lower()


def test_an_estimate_stands_beside_the_bounds_and_lets_faces_be_drawn():
    b = Browser(pw.ParetoWidget(endless(), panels=[]))
    while "about" not in b["result"]:
        b.ask("work")
    b.ask("count", on=False)
    result = b["result"]
    assert result["state"] == "stopped"
    assert re.fullmatch(r"about \d\.\d × 10.+ faces", result["about"])
    assert result["text"].startswith("at least")
    assert result["dimension"] >= b.widget.face.dimension
    first = b.widget.face
    b.ask("random_face")
    assert b["face"]["index"] is None
    assert first != b.widget.face == b.widget.front.face(b.widget.face.blocks)
    assert not b.widget.front.is_counted


def test_a_count_over_budget_still_gives_an_estimate(show):
    assert "about" in show(endless(), memory_budget=200_000, panels=[])["result"]


def test_limits_are_named_and_what_has_no_meaning_under_them_is_left_out(show):
    b = show(doses("IPTG > 3").with_hill(1), algorithm="basic", tab="parts")
    assert b["result"]["limits"] == "Hill limit 1 for IPTG"
    assert (b["tree"]["algorithm"], b["parts"]) == ("exact", {})
    b.widget.problem = FORK
    b.settle()
    assert (b["tree"]["algorithm"], b["result"]["limits"]) == ("basic", "")


def test_paging_under_limits_agrees_with_the_front_before_it_is_counted():
    b = Browser(pw.ParetoWidget(gapped(12, 1), panels=[]))
    b.ask("count", on=False)
    while "not been found yet" in b.send("face", index="0x2").get("error", ""):
        pass
    assert not b.widget.front.is_counted
    assert b.widget.face == b.widget.front[2]


@pytest.mark.parametrize("seed", range(12))
def test_the_inequalities_under_limits_hold_on_the_face_and_nowhere_else(show, seed):
    b = show(gapped(3, seed), tab="face")
    face = b.widget.face
    *equations, bounds = b["details"]["text"].split("\n") + [""] * (not face.blocks)
    for values in itertools.product([0, 0.25, 0.5, 0.75, 1], repeat=face.dimension):
        letters = dict(zip("ABCD", values, strict=False))
        holds = all(eval(b.replace("≥", ">="), letters) for b in bounds.split(",") if b)
        try:
            point = face.point(dict(zip(face.blocks, values, strict=True)))
        except pw.ParetoError:
            assert not holds
            continue
        assert holds
        for value, *names in (equation.split(" = ") for equation in equations if equation):
            assert {eval(name, {"x": point}) for name in names} == {eval(value, letters)}
