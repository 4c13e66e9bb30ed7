"""One HTML file that opens with no kernel and no network.

A copy of the session is taken through its faces and trees, and the views that each request gave
are recorded. The page plays them back, and says so if it holds only some.
"""

import html
import json
import time
from typing import Any, get_args

from ..._support.errors import ParetoError
from ..._support.text import plural
from ...analysis import noted_face
from ...solver.tree.rules import Algorithm
from .. import bundle
from ..protocol import VIEWS
from ..session import TABS, Session
from ..views import notes
from ..views.tree import key_text

FACES = 200
_ROWS = 150
_BYTES = 3_000_000  # for the faces, and again for each tree
_SECONDS = 1.5  # for each view that could go on for ever: the count, a tab or a tree

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
script-src 'unsafe-inline' blob:; style-src 'unsafe-inline'; img-src data: blob:">
<title>{title}</title>
<body style="max-width: 1100px; margin: 16px auto; padding: 0 12px">
<div id="widget"></div>
<script type="application/json" id="archive">{archive}</script>
<script type="application/json" id="code">{code}</script>
<script type="module">
const read = (id) => JSON.parse(document.getElementById(id).textContent);
const code = new Blob([read("code")], {{ type: "text/javascript" }});
const {{ replay }} = await import(URL.createObjectURL(code));
replay(read("archive"), document.getElementById("widget"));
</script>
</html>
"""


class _Recorder:
    def __init__(self, session: Session) -> None:
        self.session = session
        self.patches: dict[str, dict[str, int]] = {}
        self.views: dict[str, int] = {}  # each as JSON, and stored once
        self.size = 0

    def settle(self) -> None:
        deadline = time.monotonic() + _SECONDS
        self.session.refresh()
        while self.session.feeds.working and time.monotonic() < deadline:
            self.session.work(0.1)

    def record(self, request: str, *names: str) -> None:
        self.session.refresh()
        patch = self.patches.setdefault(request, {})
        for name in names:
            text = json.dumps(self.session.feeds.views.get(name, {}), separators=(",", ":"))
            self.size += 0 if text in self.views else len(text)
            patch[name] = self.views.setdefault(text, len(self.views))


def as_page(original: Session, *, faces: int = FACES, title: str = "Pareto front") -> str:
    if type(faces) is not int or faces < 1:
        raise ParetoError("faces must be a whole number, 1 or more.")
    session = original.copy()
    recorder = _Recorder(session)
    recorder.settle()
    session.counting = False
    recorder.settle()
    recorder.record("start", *VIEWS)
    for session.tab in TABS:
        recorder.settle()
        recorder.record("start", *(name for name in VIEWS if session.feeds.views.get(name)))
    session.tab = "face"
    gaps = [_record_faces(recorder, faces)]
    if "tree" in session.panels:
        for session.algorithm in get_args(Algorithm):
            gaps.append(_record_tree(recorder))
    archive = {
        "settings": {
            "algorithm": original.algorithm,
            "tab": original.tab,
            "panels": original.panels,
        },
        "views": [json.loads(text) for text in recorder.views],
        "patches": recorder.patches,
        "gaps": [gap for gap in gaps if gap],
    }
    session.feeds.close()
    return _PAGE.format(
        title=html.escape(title), archive=_inert(archive), code=_inert(bundle.source("widget.js"))
    )


def _inert(data: Any) -> str:
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def _record_faces(recorder: _Recorder, most: int) -> str:
    session, limit = recorder.session, recorder.size + _BYTES * max(1, most // FACES)
    solution, held = session.solution, 0
    for blocks in session.analysis.notes.faces:
        if face := noted_face(solution.front, blocks):
            session.show_face(face)
            recorder.record(f"noted_face {notes.token(blocks)}", "face", "details", "step")
    while True:
        try:
            solution.turn_to(held)
        except ParetoError:
            return ""
        if held == most or recorder.size > limit:
            total = session.feeds.views["result"]["text"].split(" · ")[0]
            return f"It holds only the first {plural(held, 'face')} of {total}."
        recorder.record(f"face {held:#x}", "face", "details", "step")
        held += 1


def _record_tree(recorder: _Recorder) -> str:
    session, limit = recorder.session, recorder.size + _BYTES
    outline, algorithm = session.outline, session.algorithm
    outline.rows_wanted = max(
        outline.rows_wanted, _ROWS * 150 // max(len(session.problem.variables), 150)
    )
    outline.reopen()
    recorder.settle()
    recorder.record(f"algorithm {algorithm}", "tree", "step")
    whole = outline.is_whole
    # The ends of the rows come first, so that what is cut is the steps between them.
    cursors = [(key, step) for key, run in outline.runs.items() for step in range(len(run))]
    for key, step in sorted(cursors, key=lambda c: c[1] + 1 < len(outline.runs[c[0]])):
        if recorder.size > limit:
            whole = False
            break
        shown = ("face", "details") if session.visit(key, step) else ()
        recorder.record(f"visit {algorithm} {key_text(key)} {step}", "step", *shown)
    return "" if whole else f"It holds only part of the {algorithm} tree."
