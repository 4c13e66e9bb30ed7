"""The tutorials run, their exercises can be solved, and their saved analyses open whole."""

import re
import shutil
from types import SimpleNamespace

import nbformat
import pytest
from nbclient import NotebookClient

import paretowidget as pw
from paretowidget.io.saved.analysis import dumps
from tests.support import ROOT

EXAMPLES = ROOT / "examples"
NOTEBOOKS = sorted(path.stem for path in EXAMPLES.glob("*.ipynb"))
ANALYSES = sorted(path.name for path in (EXAMPLES / "analyses").glob("*.json"))
PURE_PYTHON = {"01-quickstart", "02-trade-offs", "03-algorithm", "07-scheduling"}


def send(widget, op, **content):
    """Act as the browser does, so that a lock on the widget holds."""
    widget._answer({"op": op, **content})


def paint(objective, *variables):
    def step(widget):
        ids = [widget._session.ids.of[variable] for variable in variables]
        send(widget, "objectives", objective=objective, ids=ids)

    return step


def blue(*variables):
    return paint("maximize", *variables)


def red(*variables):
    return paint("minimize", *variables)


def add(name):
    return lambda widget: send(widget, "add", name=name)


def connect(high, low):
    def step(widget):
        ids = widget._session.ids.of
        send(widget, "connect", high=ids[high], low=ids[low])

    return step


def reply(text):
    return lambda widget: send(widget, "answer", text=text)


def influence(signal, sign):
    return lambda widget: send(widget, "influence", changes=[{"signal": signal, "sign": sign}])


def regulation(source, target, change):
    def step(widget):
        number = widget.analysis.network.genes.index
        send(widget, "regulation", source=number(source), target=number(target), change=change)

    return step


def cell(faces, dimension):
    return lambda widget: setattr(
        widget, "problem", pw.screen(widget.problem, progress=False).example(faces, dimension)
    )


# By the name of each exercise's widget: steps, some wrong, of which only the last solves it.
SOLUTIONS = {
    "01-quickstart": {
        "drawn": [add("a"), add("b"), add("c"), connect("a", "b"), connect("b", "c"), blue("b")],
    },
    "02-trade-offs": {
        "two_dials": [red("estuary"), blue("spring")],
        "prediction": [reply("4"), reply("2 environments"), reply("three")],
        "three_faces": [blue((1, 0, 0)), blue((0, 1, 0)), blue((0, 0, 1))],
        "sensor": [influence("acid", "+"), influence("acid", "?"), influence("acid", "-")],
    },
    "03-algorithm": {
        "branches": [add("c"), add("o"), blue("c"), connect("o", "c"), connect("c", "x")],
        "frozen": [reply("duplicate"), reply("face"), reply("dead end")],
        "product": [reply("4"), reply("1"), reply("two")],
    },
    "04-paper-results": {"rare": [cell(1, 8), cell(2, 7), cell(2, 8)]},
    "05-lac-operon": {
        "both_sugars": [
            blue(("high", "medium")),
            blue(("high", "high"), ("low", "low")),
            red(("low", "low")),
        ],
        "rewired": [
            regulation("glucose", "cAMP-CRP", "+"),
            regulation("glucose", "lactose inside", "mute"),
        ],
    },
    "06-feed-forward": {
        "broken": [regulation("GalR", "galETK", "mute"), regulation("CRP", "GalS", "mute")],
        "explained": [red(("low", "much")), blue(("high", "some"))],
    },
    "07-scheduling": {
        "wish": [red("thaw ligase"), blue("thaw ligase"), blue("transform")],
        "rule": [connect("freeze spares", "cut DNA"), connect("thaw ligase", "chill cells")],
    },
    "08-dashboard": {"quiz": [blue((0, 0)), blue((1, 0))]},
    "09-cell-fate": {},
    "10-dose-response": {},
    "11-evolution": {},
}


def solve_exercises(notebook, namespace):
    """Runs in the notebook's kernel, after its last cell."""
    widgets = {
        name: value
        for name, value in namespace.items()
        if isinstance(value, pw.ParetoWidget) and value.exercise and not name.startswith("_")
    }
    assert widgets.keys() == SOLUTIONS[notebook].keys()
    for name, widget in widgets.items():
        said = []
        for number, step in enumerate(SOLUTIONS[notebook][name]):
            widget.work()
            assert not widget.solved, f"{name} is solved before step {number}"
            assert "cannot be marked" not in widget._show_exercise["feedback"], name
            said.append(widget._show_exercise["feedback"])
            step(widget)
        if widget.exercise.answer is not None:
            assert len(set(said)) == len(said), f"{name} says the same to different mistakes"
        assert all(said[1:]), f"{name} says nothing to a mistake"
        widget.work()
        assert widget.solved, f"{name}: {widget._show_exercise['feedback']}"
    if notebook == "08-dashboard":
        use_dashboard(SimpleNamespace(**namespace))


def use_dashboard(board):
    assert board.tick.value
    assert "<b>0 of 5</b>" in board.readout.value
    board.stakes.value += 1
    assert "<b>5 of 5</b>" in board.readout.value
    board.band.value = (0, 1)
    assert board.w.problem.maximize == {(0, 0), (0, 1), (1, 0)}
    assert "<b>0 of 3</b>" in board.readout.value
    board.stakes.value = 10
    assert "<b>3 of 3</b>" in board.readout.value

    blue((3, 3))(board.w)
    assert "<b>4 of 4</b>" in board.readout.value
    assert [node.data["objective"] for node in board.linked.graph.nodes].count("maximize") == 4
    [picture] = board.right.children
    assert len(picture.graph.nodes) == board.w.face.dimension + 2


# The kernel of JupyterLite can start nothing, and has native packages only if the site does.
AS_IN_A_BROWSER = """
import os, subprocess, sys, threading

class _Missing:
    def find_spec(name, *args):
        if name in {missing!r}:
            raise ModuleNotFoundError(name, name=name)

def _refuse(*args, **kwargs):
    raise RuntimeError("There are no threads or processes in a browser.")

from zmq.utils.garbage import gc as _collector
_collector.start()  # the test kernel's own thread, which a large message would start
if {plots!r}:
    import matplotlib.font_manager  # its first import on a machine starts both
assert sys.modules.keys().isdisjoint({missing!r})
sys.meta_path.insert(0, _Missing)
threading.Thread.start = subprocess.Popen.__init__ = os.fork = _refuse
"""
SOLVE = """
sys.path.insert(0, {root!r})
from tests.test_examples import solve_exercises
solve_exercises({name!r}, globals())
"""


def read(name):
    return nbformat.read(EXAMPLES / f"{name}.ipynb", as_version=4)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.slow
@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebook_runs_and_its_exercises_can_be_solved(name, tmp_path):
    folder = shutil.copytree(EXAMPLES, tmp_path / "examples")
    before = contents(folder)
    notebook = read(name)
    missing = ["numpy", "pandas", "scipy", "matplotlib"] if name in PURE_PYTHON else []
    plots = any("import matplotlib" in one.source for one in notebook.cells)
    notebook.cells = [
        nbformat.v4.new_code_cell(AS_IN_A_BROWSER.format(missing=missing, plots=plots)),
        *notebook.cells,
        nbformat.v4.new_code_cell(SOLVE.format(root=str(ROOT), name=name)),
    ]
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": folder}}).execute()

    outputs = [output for one in notebook.cells[1:] for output in one.get("outputs", [])]
    assert [o for o in outputs if o.output_type == "error" or o.get("name") == "stderr"] == []
    assert any("application/vnd.jupyter.widget-view+json" in o.get("data", {}) for o in outputs)
    assert contents(folder) == before


def test_every_tutorial_is_there_and_listed():
    assert list(SOLUTIONS) == NOTEBOOKS
    listed = re.findall(r"examples/([\w-]+)\.ipynb", (ROOT / "docs/teaching.md").read_text("utf-8"))
    assert sorted(set(listed)) == NOTEBOOKS


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_notebook_is_committed_clean(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert notebook.metadata.kernelspec.name == "python3"
    assert "widgets" not in notebook.metadata
    for one in notebook.cells:
        if one.cell_type == "code":
            assert (one.outputs, one.execution_count) == ([], None)
            assert not re.search(r"^\s*[%!]", one.source, re.MULTILINE)
        else:
            for target in re.findall(r"\]\((?!https?:)([^)]+)\)", one.source):
                assert target.removesuffix(".ipynb") in NOTEBOOKS


def test_every_saved_analysis_is_opened_by_a_notebook():
    code = "\n".join(one.source for name in NOTEBOOKS for one in read(name).cells)
    assert sorted(set(re.findall(r"analyses/([\w-]+\.json)", code))) == ANALYSES != []


@pytest.mark.parametrize("name", ANALYSES)
def test_saved_analysis_opens_whole(name):
    path = EXAMPLES / "analyses" / name
    widget = pw.ParetoWidget(path)
    analysis, problem, notes = widget.analysis, widget.problem, widget.analysis.notes
    assert dumps(analysis) == path.read_text("utf-8")
    assert analysis.network.regulations
    assert analysis.positions.keys() == set(problem.variables)

    assert "Assumed objectives" in notes.analysis
    assert "Source" in notes.analysis
    assert set() < notes.variables.keys() <= set(problem.variables)
    assert set() < notes.edges.keys() <= set(problem.edges)
    assert set() < notes.faces.keys() <= {frozenset(face.blocks) for face in widget.front}
    if analysis.measurements is not None:
        assert "simulated" in analysis.measurements.name
        assert analysis.measurements.replicates.keys() == set(problem.variables)
    widget.close()
