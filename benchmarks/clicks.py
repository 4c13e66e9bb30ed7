"""Time real clicks in JupyterLab, from the button's release to the frame with the new result.

Exits with 1 if a target is missed. Nothing else should be running: this is wall time.
"""

import random
import statistics
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

from playwright.sync_api import sync_playwright

from paretowidget._support.text import label
from paretowidget.model.problem import grid
from tests.browser import chromium
from tests.browser.notebook import Notebook, new_page
from tests.browser.servers import jupyter
from tests.instances import colouring

SEEDS, CLICKS = (0, 1, 2), 10


class Case(NamedTuple):
    levels: tuple[int, ...]
    awaited: str  # the state of the result line that ends the wait
    target: int | None  # milliseconds


CASES = {
    "9×9": Case((9, 9), "counted", 150),
    "12×12": Case((12, 12), "counted", 300),
    "2⁸": Case((2,) * 8, "counting", 200),
    "30×30": Case((30, 30), "counting", 200),
    "50×50": Case((50, 50), "counting", None),
}
_HEADINGS = "| Grid | Until | Answered | On screen | × empty | Slowest | Recoloured | Target |"

_WATCH = """(root, [name, awaited]) => {
    const cy = root.querySelector(".pw-canvas")._cyreg.cy;
    const canvas = root.querySelector("canvas[data-id='layer2-node']");
    const { x, y } = cy.nodes().filter((node) => node.data("name") === name).renderedPosition();
    const probe = new OffscreenCanvas(1, 1).getContext("2d");
    const isBlue = () => {
        probe.drawImage(canvas, Math.floor(x), Math.floor(y), 1, 1, 0, 0, 1, 1);
        const [red, , blue] = probe.getImageData(0, 0, 1, 1).data;
        return blue > red;
    };
    const painted = () => new Promise((done) => requestAnimationFrame(() => {
        const state = root.querySelector(".pw-size").dataset.state;
        const channel = new MessageChannel();  // a task that runs once this frame is drawn
        channel.port1.onmessage = () => done(state);
        channel.port2.postMessage(0);
    }));
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    let ticket, answered;
    const overhear = (_, { msg }) => {
        const content = msg.content.data?.content;
        if (content?.op === "objectives") ticket = content.ticket;
        else if (ticket && content?.ticket === ticket) answered = Date.parse(msg.header.date);
    };
    kernel.anyMessage.connect(overhear);
    const before = isBlue();
    window.clicked = new Promise((done) => addEventListener("mouseup", async (event) => {
        const released = Date.now() - (performance.now() - event.timeStamp);
        let state = await painted();
        const recoloured = isBlue() !== before;
        while (state !== awaited) state = await painted();
        kernel.anyMessage.disconnect(overhear);
        done([performance.now() - event.timeStamp, answered - released, recoloured]);
    }, { once: true }));
}"""
_ROUND_TRIP = """async () => {
    const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
    const start = performance.now();
    await kernel.requestExecute({ code: "", silent: true }).done;
    return performance.now() - start;
}"""


def clicks(lab: Any, case: Case, seed: int) -> list[tuple[float, float, bool]]:
    variables, rng, results = grid(*case.levels).variables, random.Random(seed), []
    maximize = [variables[i] for i in colouring(len(variables), seed)]
    editor = lab.widget(f"pw.grid(*{case.levels}, maximize={maximize})")
    for _ in range(CLICKS):
        editor.root.locator(f".pw-size[data-state={case.awaited}]").wait_for()
        lab.page.wait_for_timeout(rng.uniform(300, 600))  # a person's pause between clicks
        name = label(rng.choice(variables))
        editor.root.evaluate(_WATCH, [name, case.awaited])
        editor.click(name, wait=False)
        results.append(tuple(lab.page.evaluate("window.clicked")))
    lab.do("w.close()")
    lab.clear()
    return results


def main() -> int:
    missed = False
    with (
        tempfile.TemporaryDirectory() as home,
        sync_playwright() as playwright,
        jupyter(Path(home)) as server,
    ):
        lab = Notebook(new_page(chromium.launch(playwright)), server)
        floor = statistics.median(lab.page.evaluate(_ROUND_TRIP) for _ in range(30))
        print(f"An empty request to the kernel takes {floor:.0f} ms.\n")
        print(_HEADINGS)
        for name, case in CASES.items():
            results = [result for seed in SEEDS for result in clicks(lab, case, seed)]
            times, answers, changes = zip(*results, strict=True)
            median, recoloured = statistics.median(times), sum(changes)
            met = case.target is None or (median <= case.target and recoloured == len(results))
            missed |= not met
            verdict = f"{case.target} ms, {'met' if met else 'MISSED'}" if case.target else "none"
            cells = [name, case.awaited, f"{statistics.median(answers):.0f} ms", f"{median:.0f} ms"]
            cells += [f"{median / floor:.1f}", f"{max(times):.0f} ms"]
            cells += [f"{recoloured} of {len(times)}"]
            print(f"| {' | '.join(cells)} | {verdict} |", flush=True)
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
