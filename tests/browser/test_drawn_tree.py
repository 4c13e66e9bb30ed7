"""The resolution tree as it is drawn: its nodes, its camera, and the way to the face."""

import re
from xml.etree import ElementTree

from playwright.sync_api import expect

import paretowidget as pw
from tests.browser.editor import CHAIN, THREE_PATCHES, Editor, seeded_grid
from tests.support import public_data

GRID = seeded_grid(5, 6)
OVERLAPS = """(svg) => {
    const marks = [...svg.querySelectorAll(".pw-card, text:not(.pw-thumbnail text)")];
    const boxes = marks.map((mark) => [mark.textContent, mark.getBoundingClientRect()]);
    const shared = (a, b, low, high) => Math.min(a[high], b[high]) - Math.max(a[low], b[low]);
    return boxes.flatMap(([text, a], i) => boxes.slice(0, i)
        .filter(([, b]) => shared(a, b, "left", "right") > 1 && shared(a, b, "top", "bottom") > 2)
        .map(([other]) => [text, other]));
}"""


def node(editor, key):
    return editor.tree.locator(f".pw-node[data-key='{key}']")


def keys(editor, kind=""):
    nodes = editor.tree.locator(f".pw-node{kind}")
    return nodes.evaluate_all("(nodes) => nodes.map((node) => node.dataset.key)")


def leaf(editor, number):
    """The leaf of the face shown, once the way to it is marked."""
    found = editor.tree.locator(".pw-node.pw-face.pw-taken")
    expect(found.locator(".pw-status text").first).to_have_text(f"face {number}")
    return found


def way_to(problem, index):
    """The runs from the root to a face, and the number of contractions."""
    *_, end = nodes = list(pw.resolution_tree(problem).walk_to(pw.solve(problem)[index]))
    choices = [str(n.path[-1]) for n in nodes[1:] if len(n.parent.children) > 1]
    return [".".join(choices[:size]) for size in range(len(choices) + 1)], end.depth


def test_nodes_are_pictures_with_their_choices_and_statuses(lab):
    editor = lab.widget(GRID)
    leaf(editor, 1)
    root = pw.resolution_tree(eval(GRID)).root
    while len(root.children) == 1:
        [root] = root.children
    expect(node(editor, "").locator(".pw-shape")).to_have_count(len(root.diagram.groups))
    expect(node(editor, "").locator(".pw-forced")).to_have_text(f"+{root.depth}")
    expect(node(editor, "").locator(".pw-status")).to_have_text("(1, 1) joins")
    expect(node(editor, "0").locator(".pw-choice")).to_have_text("(1, 2)")
    expect(node(editor, "1").locator(".pw-choice")).to_have_text("(2, 1)")
    expect(editor.tree.locator(".pw-node.pw-dead-end").first).to_contain_text("dead end")
    assert editor.tree.get_by_role("img").first.evaluate(OVERLAPS) == []
    editor.photograph("tree-drawn")


def test_the_way_to_the_face_is_marked_and_followed_both_ways(lab):
    editor = lab.widget(GRID).enter("Face number", "7")
    leaf(editor, 7)
    way, depth = way_to(eval(GRID), 6)
    assert keys(editor, ".pw-taken") == way
    face = editor.shaded
    editor.press(*["Step back"] * depth)
    expect(editor.tree).to_contain_text("after 0 contractions")
    editor.press(*["Step on"] * (depth - 1), "Play")
    expect(editor.tree).to_contain_text(f"after {depth} contractions")
    expect(editor.button("Play")).to_be_visible()
    expect(editor.button("Step on")).to_be_disabled()
    assert (lab.ask("w.front.index(w.face)"), editor.shaded) == (6, face)
    assert keys(editor, ".pw-here") == way[-1:]
    editor.press("Rewind")
    expect(editor.tree).to_contain_text(f"after {depth - 2} contractions")


def test_pointing_shades_a_nodes_groups_and_a_click_selects_it(lab):
    editor = lab.widget(GRID)
    leaf(editor, 1)
    face = editor.shaded
    node(editor, "0").locator(".pw-card").hover(force=True)
    editor.frame()
    pointed = editor.shaded
    assert pointed != face
    assert editor.ringed("moved") == {"1, 1"}
    editor.result.hover()
    editor.frame()
    assert editor.shaded == face
    node(editor, "0").locator(".pw-card").click(force=True)
    expect(editor.tree.locator(".pw-explanation")).to_be_visible()
    editor.result.hover()
    assert editor.settled().shaded == pointed


def test_it_opens_closes_pans_zooms_and_is_enlarged(lab):
    editor = lab.widget(GRID)
    leaf(editor, 1)
    first, root = keys(editor), node(editor, "").locator(".pw-card")
    node(editor, "0.1").locator(".pw-toggle").click()
    expect(node(editor, "0.1.1")).to_be_attached()
    editor.press("Show all that is open")
    node(editor, "0").locator(".pw-toggle").click()
    expect(node(editor, "0.1")).to_have_count(0)

    before, (x, y) = root.bounding_box(), editor.middle(root)
    editor.drag_on_page((x, y), (x - 40, y + 30))
    after = root.bounding_box()
    assert (round(after["x"] - before["x"]), round(after["y"] - before["y"])) == (-40, 30)
    expect(editor.tree.locator(".pw-explanation")).to_have_count(0)  # a drag is no click
    side = root.get_attribute("width")
    lab.page.keyboard.down("Control")
    lab.page.mouse.wheel(0, -100)
    lab.page.keyboard.up("Control")
    expect(root).not_to_have_attribute("width", side)
    editor.press("Larger nodes")
    assert root.bounding_box()["width"] > 1.6 * before["width"]

    narrow = editor.tree.bounding_box()["width"]
    editor.press("Enlarge the tree")
    node(editor, "0").locator(".pw-toggle").dispatch_event("click")
    expect(editor.tree.locator(".pw-node.pw-face")).not_to_have_count(3)
    assert editor.tree.bounding_box()["width"] > 1.5 * narrow
    assert {*keys(editor)} > {*first}


def test_an_edit_marks_the_nodes_that_it_changed(lab):
    editor = lab.widget(THREE_PATCHES)
    leaf(editor, 1)
    assert keys(editor, ".pw-changed") == []
    editor.click("0, 2")
    expect(editor.tree.locator(".pw-edited")).to_contain_text("other trade-offs")
    assert "" in keys(editor, ".pw-changed")
    editor.photograph("tree-edited")
    lab.do(f"w.problem = {CHAIN}")
    expect(editor.tree.locator(".pw-edited")).to_contain_text("before the edit, ")
    lab.do("w.problem = w.problem.with_edge('c', 'a')")
    expect(editor.tree.locator(".pw-edited")).to_contain_text("the same trade-offs")
    assert keys(editor, ".pw-changed") == []


def test_the_outline_shows_for_the_keyboard(lab):
    editor = lab.widget(THREE_PATCHES)
    leaf(editor, 1)
    outline = editor.tree.get_by_role("list", name="The resolution tree")
    assert outline.bounding_box()["width"] == 1
    editor.button("Show all that is open").focus()
    editor.keys("Tab", "Tab", "Tab", "Tab")
    assert outline.bounding_box()["width"] > 200
    name = lab.page.locator(":focus").inner_text()
    editor.keys("Enter")
    assert f"face {lab.ask('w.front.index(w.face)') + 1} ·" in name
    expect(outline.locator("[aria-current]").last).to_contain_text("dimension")


def test_long_names_do_not_overprint(lab):
    path = str(public_data("dags/networkx_dependency_graph.gexf"))
    editor = lab.widget(f"pw.load({path!r}, maximize=pw.load({path!r}).variables[1::2])")
    leaf(editor, 1)
    assert len(keys(editor)) > 5
    assert editor.tree.get_by_role("img").first.evaluate(OVERLAPS) == []


def test_under_limits_it_has_offsets_and_only_the_exact_rules_also_on_a_page(lab, page, tmp_path):
    fork = "pw.Problem([*map(tuple, ['ma', 'nb', 'ax', 'bx'])], maximize=['a', 'b', 'x'])"
    gaps = "{('a', 'x'): (0.25, None), ('b', 'x'): (0.5, None)}"
    live = lab.widget(f"{fork}.with_gaps({gaps}), algorithm='basic', tab='face'")
    expect(live.panel.locator("pre")).to_contain_text(re.compile(r"A - 0.25 = x\[x\]|B - 0.5"))
    lab.do(f"w.to_html({str(tmp_path / 'page.html')!r})")
    page.goto((tmp_path / "page.html").as_uri())
    for editor in live, Editor(page.locator(".pw-editor")):
        expect(editor.root.locator(".pw-limits")).to_have_text("with 2 gaps")
        expect(node(editor, "1.1.1").locator(".pw-choice")).to_contain_text("offset -0.5")
        expect(editor.button("Basic")).to_have_count(0)
        expect(editor.root.get_by_role("tab", name="Parts")).to_have_count(0)
        editor.press("Step back")
        expect(editor.tree.locator(".pw-explanation")).to_be_visible()


def test_a_page_follows_the_way_and_the_export_holds_every_open_node(lab, page, tmp_path):
    live = lab.widget(GRID)
    leaf(live, 1)
    live.press("Larger nodes", "Larger nodes")  # so that most of it is out of sight
    svg = ElementTree.fromstring(live.download("Export", "Tree as SVG"))
    live.keep("export-tree", live.download("Export", "Tree as PNG"))
    words = [el.text for el in svg.iter() if el.tag.endswith("text")]
    assert set(live.tree.locator(".pw-node text").all_text_contents()) <= set(words)
    assert "Larger nodes" not in words

    lab.do(f"w.to_html({str(tmp_path / 'page.html')!r})")
    page.goto((tmp_path / "page.html").as_uri())
    editor = Editor(page.locator(".pw-editor")).enter("Face number", "7")
    leaf(editor, 7)
    way, depth = way_to(eval(GRID), 6)
    assert keys(editor, ".pw-taken") == way
    editor.press(*["Step back"] * 6, *["Step on"] * 6)
    expect(editor.tree).to_contain_text(f"after {depth} contractions")
    expect(editor.field("Face number")).to_have_value("7")
    editor.photograph("tree-on-a-page")
