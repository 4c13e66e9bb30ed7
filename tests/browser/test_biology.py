"""Networks and measurements in the widget."""

import re

from playwright.sync_api import expect

from tests.support import ROOT

SUGAR = """
    network = pw.read_network([
        ("glucose", "CRP", "-"), ("CRP", "enzyme", "+"),
        ("lactose", "LacI", "-"), ("LacI", "enzyme", "-"),
    ])
    levels = {"glucose": "low < high", "lactose": "low < high"}
    sugar = pw.from_network(network, "enzyme", levels, maximize=[("high", "high")])
"""
SIGNS = "{axis.name: axis.sign for axis in w.problem.context.axes}"
MEASURED = """
    p = pw.grid(3, 3, maximize=[(1, 1), (1, 2), (2, 1), (2, 2)])
    readings = {v: float(v in p.maximize) for v in p.variables} | {(0, 2): 0.9}
    measurements = pw.read_measurements(p, readings, bounds=(0, 1), tolerance=0.05)
"""


def influence(editor, signal, word):
    editor.button(word, editor.field(f"Influence of {signal}")).click()
    return editor.settled()


def test_a_trade_off_is_lifted_and_the_change_undone(lab):
    editor = lab.widget("sugar", SUGAR).open("Network")
    expect(editor.panel.locator(".pw-gene")).to_have_count(5)
    expect(editor.result).to_have_text("1 face · dimension 1")
    editor.field("Trade-off to lift").select_option(index=1)
    expect(editor.panel.locator(".pw-lifting")).to_contain_text("Make glucose activate")
    editor.photograph("network")
    editor.press("Apply")
    expect(editor.result).to_have_text("1 face · dimension 0")
    expect(editor.panel.locator(".pw-changes")).to_contain_text(re.compile("lifted", re.I))
    assert lab.ask(f"({SIGNS}, set(w.problem.maximize), len(w.analysis.assumptions))") == (
        {"glucose": "+", "lactose": "+"},
        {("high", "high")},
        1,
    )
    editor.photograph("lifted")
    editor.press(re.compile("^Undo"))
    expect(editor.result).to_have_text("1 face · dimension 1")
    influence(editor, "lactose", "No effect")
    assert lab.ask(SIGNS)["lactose"] == "0"
    editor.press("Withdraw")
    assert lab.ask("w.problem == sugar and not w.analysis.assumptions")


def test_regulations_are_added_muted_and_flipped(lab):
    editor = lab.widget("sugar", SUGAR).open("Network")
    editor.field("New regulation's source").select_option(label="glucose")
    editor.field("New regulation's target").select_option(label="LacI")
    editor.press("Add ⊣")
    assert lab.ask(SIGNS)["glucose"] == "?"
    expect(editor.panel.locator(".pw-changes")).to_contain_text("no longer decidable from signs")
    expect(editor.panel.locator(".pw-path")).to_have_text(
        ["Positive path: glucose ⊣ LacI ⊣ enzyme", "Negative path: glucose ⊣ CRP → enzyme"]
    )
    expect(editor.root.locator(".pw-summary")).to_contain_text("undecided may hide some")
    expect(editor.root.locator(".pw-summary")).not_to_contain_text("can meet every demand")
    editor.photograph("undecided")
    editor.press("⊣ CRP")
    assert lab.ask(SIGNS)["glucose"] == "+"
    expect(editor.panel.locator(".pw-muted")).to_have_count(1)

    drawn = editor.panel.locator(".pw-regulation", has_text="LacI ⊣ enzyme")
    lab.page.mouse.click(*editor.middle(drawn.locator(".pw-head")))
    editor.press("Flip")
    assert lab.ask(SIGNS) == {"glucose": "-", "lactose": "-"}


def test_another_gene_is_chosen(lab):
    editor = lab.widget("sugar", SUGAR).open("Network")
    editor.panel.locator(".pw-gene", has_text="LacI").click()
    editor.settled()
    assert lab.ask(SIGNS) == {"glucose": "0", "lactose": "-"}
    expect(editor.root.locator(".pw-diagram")).to_contain_text("glucose (not sensed)")
    editor.field("Gene").select_option(label="CRP")
    editor.settled()
    assert lab.ask(SIGNS) == {"glucose": "-", "lactose": "0"}


def test_measurements_follow_each_edit_and_their_objectives_are_adopted(lab):
    editor = lab.widget("p, measurements=measurements", MEASURED)
    verdict = editor.root.locator(".pw-verdict")
    expect(verdict).to_have_text("measured: improvable")
    verdict.click()
    profile = editor.panel.get_by_role("img", name="Profile")
    for series in ("measured", "fit", "nearest"):
        expect(profile.locator(f".pw-{series}")).to_have_count(9)
    editor.click("0, 2")
    expect(editor.panel.locator(".pw-assessment")).to_contain_text("could rise by 0.1")
    editor.click("0, 2").click("1, 2")
    editor.press("Adopt the inferred objectives")
    expect(verdict).to_have_text("measured: optimal")
    assert lab.ask("pw.assess(w.problem, measurements).verdict") == "optimal"
    expect(editor.root.locator(".pw-toast")).to_contain_text("If this response")
    expect(profile.locator(".pw-nearest")).to_have_count(9)
    editor.photograph("measured")


def test_violations_are_marked_on_the_diagram(lab):
    setup = MEASURED.replace("{(0, 2): 0.9}", "{(2, 2): 0.4}")
    editor = lab.widget("p, measurements=measurements", setup)
    expect(editor.root.locator(".pw-verdict")).to_have_text("measured: contradicts signs")
    violated = {edge for edge, classes in editor.edges.items() if "violated" in classes}
    assert violated == {("2, 2", "1, 2"), ("2, 2", "2, 1")}
    assert "2, 2" in editor.ringed("violating")
    editor.photograph("violations")


def test_feedback_and_loops_are_drawn_whole(lab):
    path = ROOT / "examples" / "analyses" / "lac-operon.json"
    editor = lab.widget(f"{str(path)!r}, tab='network'")
    for end in ("source", "target"):
        editor.field(f"New regulation's {end}").select_option(label="LacY")
    editor.press("Add →")
    expect(editor.panel.locator(".pw-regulation", has_text="LacY → LacY")).to_have_count(1)
    assert editor.panel.locator(".pw-network").evaluate(
        """(svg) => {
            const [all, view] = [svg.getBBox(), svg.viewBox.baseVal];
            return view.x <= all.x && all.x + all.width <= view.x + view.width;
        }"""
    )
    editor.photograph("feedback")


def test_the_report_of_a_change_leaves_the_controls_in_place(lab):
    editor = lab.widget("sugar, tab='network'", SUGAR)
    controls = editor.field("Influence of glucose")
    depth = "(el) => el.getBoundingClientRect().y - el.closest('.pw-tab').getBoundingClientRect().y"
    before = controls.evaluate(depth)
    influence(editor, "glucose", "Activates")
    expect(editor.panel.locator(".pw-changes")).to_be_visible()
    assert controls.evaluate(depth) == before


def test_what_was_said_of_adopted_objectives_goes_with_them(lab):
    editor = lab.widget("p, measurements=measurements, tab='response'", MEASURED)
    editor.press("Adopt the inferred objectives")
    expect(editor.root.locator(".pw-toast")).to_contain_text("optimal")
    editor.press(re.compile("^Undo"))
    expect(editor.root.locator(".pw-toast")).to_have_count(0)
