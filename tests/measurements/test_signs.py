"""Signs from a plate of readings, and their support."""

import itertools
import random

import pandas as pd
import pytest

import paretowidget as pw


def plate(response, *sizes):
    rows = [(*at, response(*at)) for at in itertools.product(*map(range, sizes))]
    return pd.DataFrame(rows, columns=[*"abcd"[: len(sizes)], "y"])


def test_each_kind_of_sign_is_found_and_orders_the_plate():
    table = plate(lambda a, b, c, d: 500 + 200 * a - 100 * b + 300 * (d == 1), 3, 3, 3, 3)
    signs = pw.infer_signs(table, list("abcd"), tolerance=0.05)
    assert signs == {"a": "+", "b": "-", "c": "0", "d": "?"}
    assert [one.strength for one in signs.support.values()] == ["strong"] * 3 + ["mixed"]
    assert list(pw.to_dataframe(signs)["sign"]) == list("+-0?")
    assert "not that there is none" in signs._repr_html_()
    problem = pw.from_environments(table, signs)
    assert pw.assess(problem, table, bounds="data").violations == ()


@pytest.mark.parametrize("seed", range(20))
def test_the_support_counts_every_pair_that_differs_in_one_signal(seed):
    rng = random.Random(seed)
    table = plate(lambda a, b: rng.random(), 5, 4).sample(14, random_state=seed)
    signs, rows = pw.infer_signs(table, ["a", "b"], tolerance=0.3), table.to_dict("records")
    for signal, other in ("ab", "ba"):
        pairs = itertools.permutations(rows, 2)
        steps = [
            v["y"] - u["y"] for u, v in pairs if u[other] == v[other] and u[signal] < v[signal]
        ]
        counts = len(steps), sum(x > 0.3 for x in steps), sum(x < -0.3 for x in steps)
        expected = (*counts, max(0, *steps), -min(0, *steps))
        assert signs.support[signal][2:7] == pytest.approx(expected)


def test_steps_within_the_noise_add_up_to_a_weak_sign():
    signs = pw.infer_signs(plate(lambda a: 0.5 + 0.04 * a, 4), "a", tolerance=0.1)
    assert (signs["a"], signs.support["a"].strength) == ("+", "weak")
    assert signs.support["a"].rise_between == ((0,), (3,))


def test_what_the_data_cannot_show_is_undecided_not_zero():
    together = {"a": [0, 1], "b": [0, 1], "y": [0.1, 0.9]}
    noisy = {"a": [0, 0, 1, 1], "b": [0] * 4, "y": [0.1, 0.7, 0.3, 0.9]}
    for table in (together, noisy):
        signs = pw.infer_signs(table, ["a", "b"])
        assert [one[:2] for one in signs.support.values()] == [("?", "untested")] * 2


def test_levels_that_are_words_follow_their_stated_order():
    table = {"a": ["rich", "poor"], "y": [0.9, 0.1]}
    assert pw.infer_signs(table, ["a"], levels={"a": "poor < rich"}) == {"a": "+"}
    assert pw.infer_signs(table, ["a"], levels={"a": "rich < poor"}) == {"a": "-"}


@pytest.mark.parametrize(
    ("signals", "options", "message"),
    [
        ([], {}, "signals must list"),
        (["a", "z"], {}, "'z'"),
        (["a", "a"], {}, "twice"),
        (["a"], {"value": "y"}, "differ in the column 'b'"),
        (["a", "b"], {"tolerence": 0.1}, "Did you mean 'tolerance'"),
        (["a", "b"], {"tolerance": 20}, "fraction of the range"),
    ],
)
def test_bad_input_names_its_cause(signals, options, message):
    with pytest.raises(pw.ParetoError, match=message):
        pw.infer_signs(plate(lambda a, b: a + b, 2, 2), signals, **options)
