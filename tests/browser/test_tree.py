"""The resolution tree, and paging through faces."""

import re

from playwright.sync_api import expect

import paretowidget as pw
from tests.browser.editor import CHAIN, THREE_PATCHES, seeded_grid

SQUARE = "pw.Problem([(high, low) for high in 'cd' for low in 'ab'], maximize=['a', 'b'])"
SCATTERED = (
    "pw.grid(5, 5, maximize=[divmod(i, 5) for i in (2, 3, 4, 6, 8, 10, 13, 16, 19, 23, 24)])"
)
BLOCKS = "[{f'{x}, {y}' for x, y in block} for block in w.face.blocks]"


def at_rest(editor):
    expect(editor.root.locator("[data-gliding]")).to_have_count(0)
    return editor


def open_all(editor):
    while (closed := editor.button(re.compile("^Open "), editor.tree)).count():
        rows = editor.tree.locator(".pw-run").count()
        closed.first.click()
        expect(editor.tree.locator(".pw-run")).not_to_have_count(rows)
        editor.settled()


def test_a_leaf_and_the_pager_shade_a_face(lab):
    editor = lab.widget(THREE_PATCHES).press("Outline")
    expect(editor.tree.locator(".pw-run")).to_have_count(3)
    expect(editor.tree.locator(".pw-run").first).to_contain_text("forced")
    first = editor.shaded
    editor.press(re.compile("face 2 · dimension 5"))
    assert lab.ask("w.front.index(w.face)") == 1
    assert editor.shaded == lab.ask(BLOCKS) != first
    expect(editor.field("Face number")).to_have_value("2")
    editor.press("Previous face")
    assert editor.shaded == lab.ask(BLOCKS) == first


def test_a_node_shows_its_diagram_in_four_colours(lab):
    editor = lab.widget(THREE_PATCHES).press("Outline", re.compile("^Start"))
    node = pw.resolution_tree(eval(THREE_PATCHES)).root
    while len(node.children) == 1:
        [node] = node.children
    shapes = at_rest(editor).tree.locator(".pw-hasse .pw-shape")
    colours = [shape.get_attribute("class").removeprefix("pw-shape pw-") for shape in shapes.all()]
    assert colours == [group.colour for group in node.diagram.groups]
    assert set(colours) == {"maximize", "minimize", "trade-off", "top", "bottom"}
    expect(editor.tree.locator(".pw-explanation")).to_have_text(node.explanation)
    editor.photograph("tree-node")


def test_stepping_is_animated_and_goes_both_ways(lab):
    editor = lab.widget(CHAIN).press("Step on")
    shapes = editor.tree.locator(".pw-hasse .pw-shape")
    expect(shapes).to_have_count(5)
    watch = """(hasse) => new MutationObserver(() => { window.glided = true; })
        .observe(hasse, { attributeFilter: ["data-gliding"] })"""
    editor.tree.locator(".pw-hasse").evaluate(watch)
    editor.press("Step on")
    expect(shapes).to_have_count(4)
    assert lab.page.evaluate("window.glided")
    expect(editor.tree).to_contain_text("extremal")
    editor.press("Step back")
    expect(shapes).to_have_count(5)
    editor.press("Play")
    expect(editor.tree).to_contain_text("after 2 contractions")
    expect(editor.button("Play")).to_be_visible()
    editor.press("Back to the face")
    expect(editor.tree).to_contain_text("the way to face 1")


def test_each_algorithm_marks_its_leaves_and_frozen_edges(lab):
    editor = lab.widget(SQUARE).press("Outline", "Basic")
    expect(editor.tree.locator(".pw-leaf.pw-duplicate")).to_have_count(1)
    assert lab.ask("w.algorithm") == "basic"
    editor.press("Improved", re.compile("dead end"))
    expect(at_rest(editor).tree.locator(".pw-hasse line.pw-frozen")).to_have_count(1)
    editor.photograph("dead-end")
    lab.do(f"w.problem = {SCATTERED}")
    expect(editor.result).to_have_text(re.compile("^8 faces"))
    expect(editor.tree.locator("[data-algorithm=improved]")).to_contain_text("face 1")
    open_all(editor)
    expect(editor.tree.locator(".pw-leaf.pw-face")).to_have_count(8)
    expect(editor.tree.locator(".pw-contained")).to_have_count(3)
    editor.press(re.compile("^Close .* from Start"))
    expect(editor.tree.locator(".pw-run")).to_have_count(1)


def test_any_of_very_many_faces_is_reached_and_revealed(lab):
    forks = """
        edges = [(f"{u}{i}", f"{v}{i}") for i in range(60) for u, v in ("ma", "nb", "ax", "bx")]
        forks = pw.Problem(edges, maximize=[f"{v}{i}" for i in range(60) for v in "abx"])
    """
    editor = lab.widget("forks, tab='face'", forks)
    expect(editor.result).to_have_text("≈ 1.15 × 10¹⁸ faces · dimension 120")
    number = 2**59 + 12345  # past what a JavaScript number holds exactly
    editor.enter("Face number", f"{number:,}").press("Next face")
    assert lab.ask("w.front.index(w.face)") == number
    expect(editor.field("Face number")).to_have_value(str(number + 1))
    editor.press("Reveal in the tree")
    expect(editor.tree.locator("[aria-pressed=true].pw-run")).to_contain_text(f"{number + 1:,}")
    editor.photograph("revealed")
    editor.press("Random")
    assert lab.ask("w.front.index(w.face)") == int(editor.field("Face number").input_value()) - 1
    editor.enter("Face number", str(2**60 + 1))
    expect(editor.error).to_contain_text("There is no face")


def test_the_parts_are_those_of_decompose(lab):
    editor = lab.widget(seeded_grid(6, 3)).open("Parts")
    decomposition = pw.decompose(eval(seeded_grid(6, 3)))
    resolutions = iter(decomposition.resolutions)
    expect(editor.panel.locator(".pw-entry")).to_have_count(len(next(resolutions).components))
    editor.press("The interface")
    assert lab.ask("set(w.selection)") == decomposition.interface
    editor.press("Next resolution")
    expect(editor.panel).to_contain_text("Resolution 2")
    expect(editor.panel.locator(".pw-entry")).to_have_count(len(next(resolutions).components))
    editor.photograph("parts")


def test_playing_stops_for_good_when_the_tree_is_left(lab):
    editor = lab.widget(THREE_PATCHES)
    for leave in (["Next face"], ["Basic", "Exact"], ["Back to the face"]):
        editor.press("Play")
        expect(editor.tree.locator(".pw-explanation")).to_be_visible()
        editor.press(*leave)
        expect(editor.button("Play")).to_be_visible(timeout=5000)  # sooner than it would end
        expect(editor.tree.locator(".pw-explanation")).to_have_count(0)
