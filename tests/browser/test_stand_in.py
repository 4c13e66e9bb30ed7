"""What VS Code needs, against a host that offers only anywidget's documented model."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.editor import TWO_FACES
from tests.browser.hosts import edit_and_resolve, first_editor, offline, photograph

NO_KERNEL = ".pw-banner.pw-kernel"


def run(page, code):
    reply = page.evaluate("(code) => host.run(code)", code)
    assert reply["status"] == "ok", reply


@pytest.fixture
def editor(page, server):
    offline(page).goto(f"{server.url}/login")  # any page of the server, for its origin
    page.set_content("<!doctype html><body></body>")
    page.evaluate(Path(__file__).with_name("stand_in.js").read_text("utf-8"), server.token)
    run(page, f"import paretowidget as pw\nw = pw.ParetoWidget({TWO_FACES})\nw")
    yield first_editor(page)
    page.evaluate("host.stop()")


def test_a_restart_is_noticed_without_a_click(page, editor):
    edit_and_resolve(editor)
    expect(page.locator(".pw-still")).to_be_hidden()
    page.evaluate("host.stop().then(host.start)")
    expect(page.locator(NO_KERNEL)).to_contain_text("No kernel")
    editor.click("0, 0")
    assert editor.objectives["0, 0"] == "maximize"
    expect(editor.button("Paint")).to_be_disabled()
    photograph(page, "stand-in-restarted")


def test_a_host_that_refuses_messages_has_no_kernel_until_that_answers(page, editor):
    page.evaluate("host.refusing = true")
    editor.click("2, 0")
    expect(page.locator(NO_KERNEL)).to_be_visible()
    # Two more tries, each of which fails: the widget must not take time alone for a recovery.
    page.evaluate("""new Promise((done) => {
        let tries = 0;
        Object.defineProperty(host, "refusing", {
            configurable: true,
            get: () => (++tries > 1 && done(), true),
        });
    })""")
    assert page.locator(NO_KERNEL).is_visible()
    page.evaluate("delete host.refusing")
    expect(editor.result).to_have_text("1 face · dimension 3")
    expect(editor.root.locator(".pw-kernel, .pw-error")).to_have_count(0)


def test_a_long_cell_is_not_taken_for_a_restart(page, editor):
    page.evaluate(f"""() => {{
        window.alarms = 0;
        new MutationObserver(() => alarms += !!document.querySelector("{NO_KERNEL}"))
            .observe(document.body, {{ subtree: true, childList: true }});
        host.run("import time; time.sleep(8)");  // well past the silence that means a restart
    }}""")
    editor.click("2, 0", wait=False)
    expect(editor.root.locator(".pw-kernel")).to_contain_text("busy")
    expect(editor.result).to_have_text("1 face · dimension 3")
    assert page.evaluate("alarms") == 0


def test_a_lost_update_is_made_good_and_unused_keys_reach_the_host(page, editor):
    page.evaluate("host.updatesToLose = 1")
    run(page, "w.problem = w.problem.with_objectives({(2, 0): 'maximize'})")
    expect(editor.result).to_have_text("1 face · dimension 3")

    editor.root.focus()
    editor.keys("Control+z", "f", "Control+Shift+P", "F1", "Control+s", "Shift+Enter")
    expect(editor.result).to_have_text("2 faces · dimension 4")
    editor.field("Find by name").focus()
    editor.keys("d", "Control+a", "Backspace", "Control+Shift+P")
    assert page.evaluate("host.keys") == ["P", "F1", "s", "Enter", "P"]
