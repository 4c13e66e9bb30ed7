"""Measurements in the widget."""

import re

from playwright.sync_api import expect

MEASURED = """
    p = pw.grid(3, 3, maximize=[(1, 1), (1, 2), (2, 1), (2, 2)])
    readings = {v: float(v in p.maximize) for v in p.variables} | {(0, 2): 0.9}
    measurements = pw.read_measurements(p, readings, bounds=(0, 1), tolerance=0.05)
"""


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


def test_what_was_said_of_adopted_objectives_goes_with_them(lab):
    editor = lab.widget("p, measurements=measurements, tab='response'", MEASURED)
    editor.press("Adopt the inferred objectives")
    expect(editor.root.locator(".pw-toast")).to_contain_text("optimal")
    editor.press(re.compile("^Undo"))
    expect(editor.root.locator(".pw-toast")).to_have_count(0)
