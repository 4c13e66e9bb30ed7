"""Exercises, and the widget of a screen."""

import pytest

import paretowidget as pw
from tests.widget.support import FORK, Browser, endless


def test_an_exercise_is_marked_after_every_edit(show):
    task = pw.Exercise("One face.", check=lambda front: front.count == 1 or "Too many.")
    b, seen = show(FORK, exercise=task), []
    b.widget.observe(lambda change: seen.append(change.new), "solved")
    assert (b["exercise"]["solved"], b["exercise"]["feedback"]) == (False, "Too many.")
    b.paint("minimize", "x")
    assert b["exercise"]["feedback"] == task.success
    b.widget.exercise = None
    assert (seen, b["exercise"]) == ([True, False], {})


def test_a_typed_answer(show):
    b = show(FORK, exercise=pw.Exercise("How many?", answer=lambda front: front.count))
    b.do("answer", text="3")
    assert (b.widget.solved, b["exercise"]["feedback"]) == (False, "Not quite. Try again.")
    b.do("answer", text=" 2 ")
    assert b.widget.solved
    b.widget.exercise = pw.Exercise("Again?", answer=2)
    assert not b.widget.solved


@pytest.mark.parametrize(
    ("answer", "reply", "right"),
    [
        ("Blue", " blue", True),
        (1024, "1,024", True),
        (12, "1,2", False),
        (2, "2.0", True),
        (0.1 + 0.2, "0.3", True),
        (2**60, str(2**60 + 1), False),
        (2, "sNaN", False),
        (2, "", False),
        (3, "three", True),
        (3, "3 environments", True),
        (21, "Twenty-one faces.", True),
        (0, "no faces", True),
        (0, "no idea", False),
        (3, "3 or 4", False),
        (3, "three hundred", False),
        (3, "not 3", False),
        (20, "twenty one", False),
        ("3", "three", True),
        ("3 faces", "3 edges", False),
        (True, "Yes", True),
        (False, "yes", False),
        (["3", "drei"], "3", True),
        (("3", "drei"), "drei", True),
        (["3", "drei"], "4", False),
    ],
)
def test_answers(answer, reply, right):
    assert pw.Exercise("?", answer=answer).mark(pw.solve(FORK), reply)[0] is right


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"check": True},
        {"answer": 1, "feedback": "Wrong."},
        {"answer": 1, "feedback": {2: 3}},
        {"answer": 1, "hint": 2},
        {"answer": "a", "choices": "ab"},
        {"answer": "a", "choices": 3},
        {"answer": "c", "choices": ["a", "b"]},
    ],
)
def test_an_unusable_exercise_is_refused(options):
    with pytest.raises(pw.ParetoError):
        pw.Exercise("?", **options)


def test_a_check_may_return_what_mark_returns():
    front = pw.solve(FORK)
    for outcome in [(False, "no"), (True, "Well done.")]:
        assert pw.Exercise("?", check=lambda _, said=outcome: said).mark(front) == outcome


def test_choices_are_matched_as_replies_are():
    front = pw.solve(FORK)
    task = pw.Exercise("?", answer=True, choices=["yes", "no"])
    assert [task.mark(front, choice)[0] for choice in task.choices] == [True, False]
    task = pw.Exercise("?", answer="blue", choices=["**blue**", "*red*"], feedback={"red": "Up."})
    assert (task.mark(front, "**blue**")[0], task.mark(front, "*red*")) == (True, (False, "Up."))


def test_an_environment_is_one_answer_and_not_a_list_of_its_levels():
    front, task = pw.solve(pw.grid(2, 2)), pw.Exercise("Which?", answer=lambda _: (1, 0))
    marks = [task.mark(front, reply)[0] for reply in ("(1, 0)", "1, 0", "1")]
    assert marks == [True, True, False]


def test_feedback_depends_on_the_mistake():
    front = pw.solve(FORK)
    task = pw.Exercise("?", answer=2, feedback={4: "Combinations.", ...: "Count again."})
    said = [task.mark(front, reply)[1] for reply in ("four", "5", "many", "")]
    assert said == ["Combinations.", "Count again.", "Answer with one number.", ""]
    task = pw.Exercise("?", answer=2, feedback=lambda front, reply: f"{reply} ≠ {front.count}")
    assert task.mark(front, "7") == (False, "7 ≠ 2")


def test_maths_carries_no_markup_or_link_into_the_page(show):
    prompt = r"$\text{<img src=x>}$ $\href{https://example.org}{y}$ $x^$"
    formulas = show(FORK, exercise=pw.Exercise(prompt, answer=1))["exercise"]["formulas"]
    assert len(formulas) == 2
    assert "&lt;img" in "".join(formulas.values())
    assert "example.org" not in "".join(formulas.values())


def test_a_check_that_fails_or_would_block_does_not_stop_the_widget(show):
    b = show(FORK, exercise=pw.Exercise("?", check=lambda front: bool(front.opponents("x"))))
    b.do("delete", ids=b.ids("x"), edges=[])
    assert "cannot be marked" in b["exercise"]["feedback"]
    b.widget.exercise = pw.Exercise("?", check=lambda front: front.count == 1)
    b.widget.problem = endless()
    assert b["exercise"]["feedback"] == "Waiting for the count…"


def test_a_click_on_a_screens_cell_loads_its_example():
    screen = pw.screen(pw.grid(3, 3))
    b = Browser(pw.ScreenWidget(screen))
    editor = b.widget.editor
    assert sum(times for *_, times in b.state["_table"]["cells"]) == 2**9
    for number, cell in enumerate(screen.table):
        assert "error" not in b.post({"cell": number})
        assert (editor.front.count, editor.front.dimension) == b.widget.cell == cell
        assert b.state["_chosen"] == number
    editor.problem = FORK
    b.post({"cell": number})
    assert editor.problem == screen.example(*cell)
    for bad in (-1, 99, "0", None):
        assert "error" in b.post({"cell": bad})
    with pytest.raises(pw.ParetoError):
        b.widget.cell = (99, 1)
    assert b.widget.cell == cell
