"""The main path on a live kernel, in the engines other than Chromium."""

import json

import pytest

from tests.browser import engines
from tests.browser.editor import TWO_FACES
from tests.browser.hosts import photograph, write_notebook

_SESSION = "window.jupyterapp?.shell.currentWidget?.sessionContext"
_CY = "document.querySelector('.pw-canvas')._cyreg.cy"
_VARIABLE = f"""(name) => {{
    const {{ x, y }} = document.querySelector(".pw-canvas").getBoundingClientRect();
    const at = {_CY}.nodes().filter((node) => node.data("name") === name).renderedPosition();
    return [x + at.x, y + at.y];
}}"""
_BUTTON = """(name) => {
    const button = [...document.querySelectorAll(".pw-editor button:enabled")].find(
        (b) => (b.getAttribute("aria-label") ?? b.textContent).trim() === name);
    button?.scrollIntoView({ block: "nearest" });
    const box = button?.getBoundingClientRect();
    return box && [box.x + box.width / 2, box.y + box.height / 2];
}"""
_SAYS = """([selector, text]) => document.querySelector(selector)?.textContent.includes(text)
    && document.querySelector(".pw-editor").ariaBusy === "false" """
# WebKit's driver cannot follow a download, so in both we take what the link would have saved.
_CATCH_DOWNLOADS = """() => {
    window.saved = {};
    HTMLAnchorElement.prototype.click = async function () {
        saved[this.download.split(".").pop()] = await (await fetch(this.href)).text();
    };
}"""


@pytest.fixture(params=[engines.firefox, pytest.param(engines.webkit, marks=pytest.mark.webkit)])
def engine(request, tmp_path):
    with request.param(tmp_path) as running:
        yield running


def test_open_click_connect_step_and_export(engine, server):
    name = type(engine).__name__
    write_notebook(
        server.files / f"{name}.ipynb", f"import paretowidget as pw\npw.ParetoWidget({TWO_FACES})"
    )

    def press(*buttons):
        for button in buttons:
            engine.drag(engine.until(_BUTTON, button))

    def export(button, suffix):
        press("Export", button)
        return engine.until("(suffix) => saved[suffix]", suffix)

    engine.goto(f"{server.url}/lab/workspaces/{name}/tree/{name}.ipynb?token={server.token}")
    engine.until(f"() => {_SESSION}?.session?.kernel?.status === 'idle'")
    engine.until("() => !document.querySelector('#jupyterlab-splash')")
    engine.call("() => void jupyterapp.shell.collapseLeft()")
    engine.call("() => void jupyterapp.commands.execute('notebook:run-all-cells')")
    engine.until(_SAYS, [".pw-size", "2 faces · dimension 4"])

    press("Step on")
    engine.until("() => !!document.querySelector('.pw-tree .pw-explanation')?.textContent")

    engine.drag(engine.call(_VARIABLE, "2, 0"))
    engine.until(_SAYS, [".pw-size", "1 face · dimension 3"])
    engine.until("() => document.querySelectorAll('.pw-shading [data-ids]').length === 3")

    press("Connect")
    engine.drag(*(engine.call(_VARIABLE, variable) for variable in ("0, 2", "1, 1", "2, 0")))
    engine.until(f"() => {_CY}.edges().length === 13")

    engine.call(_CATCH_DOWNLOADS)
    assert len(json.loads(export("Analysis (JSON)", "json"))["edges"]) == 13
    assert "<svg" in export("Diagram as SVG", "svg")
    assert "PNG" in export("Diagram as PNG", "png")[:8]
    assert len(export("Web page (HTML)", "html")) > 100_000
    assert not engine.call("() => document.querySelector('.pw-error')?.textContent")
    photograph(engine, name)
    engine.call(f"() => void {_SESSION}.shutdown()")
