"""The static site: notebooks run in the browser alone, and ask nothing of any other host."""

import functools
import json
import shutil
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
from playwright.sync_api import expect

import paretowidget as pw
from tests.browser.editor import Editor, seeded_grid
from tests.browser.hosts import first_editor, offline, photograph, write_notebook
from tests.browser.notebook import new_page
from tests.support import ROOT

PANEL = "window.jupyterapp?.shell.currentWidget"
PATIENCE = 240_000


def build(notebooks, output):
    command = [sys.executable, ROOT / "docs/site/builder.py", notebooks, output]
    return subprocess.run(command, capture_output=True, text=True)


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The tutorials and one notebook more, in a teacher's folder."""
    home = tmp_path_factory.mktemp("site")
    notebooks = shutil.copytree(ROOT / "examples", home / "my course")
    write_notebook(notebooks / "own.ipynb", "import paretowidget as pw")
    (notebooks / ".marks.csv").write_text("private")
    done = build(notebooks, home / "www" / "course")
    assert done.returncode == 0, done.stderr
    return home / "www" / "course"


class Lite:
    def __init__(self, page, url):
        self.page = page
        page.goto(url)
        page.wait_for_function(f"{PANEL}?.sessionContext?.session?.kernel", timeout=PATIENCE)
        page.evaluate("jupyterapp.restored.then(() => jupyterapp.shell.collapseLeft())")
        self.first = page.evaluate(f"{PANEL}.context.path")

    def run(self, *sources):
        """Run the open notebook, or this code in place of it. Returns errors and warnings.

        All tests share one kernel, since starting it is what takes the time.
        """
        cells = self.page.evaluate(
            f"""async (sources) => {{
                const model = {PANEL}.model.sharedModel;
                if (sources.length) model.deleteCellRange(0, model.cells.length);
                for (const source of sources) model.addCell({{ cell_type: "code", source }});
                await jupyterapp.commands.execute("notebook:run-all-cells");
                return model.toJSON().cells.filter((cell) => cell.cell_type === "code");
            }}""",
            list(sources),
        )
        outputs = [output for cell in cells for output in cell["outputs"]]
        return [
            *(output["evalue"] for output in outputs if "evalue" in output),
            *(output["text"] for output in outputs if output.get("name") == "stderr"),
            *(f"Not run: {c['source']}" for c in cells if c["source"] and not c["execution_count"]),
        ]


@pytest.fixture(scope="module")
def shared_lite(browser, site):
    """Served as plain files, below a path of its own, as on a host of static pages."""
    handler = functools.partial(Quiet, directory=site.parent)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = offline(new_page(browser))
        try:
            yield Lite(page, f"http://127.0.0.1:{server.server_port}/{site.name}/")
        finally:
            page.context.close()
            server.shutdown()


@pytest.fixture
def lite(shared_lite):
    yield shared_lite
    faults, shared_lite.page.faults[:] = list(shared_lite.page.faults), []
    assert not faults


def test_the_quickstart_runs_and_a_click_is_solved(lite):
    assert lite.first == "01-quickstart.ipynb"
    assert lite.run() == []
    lite.page.evaluate(f"{PANEL}.content.scrollToItem(1, 'start').then(() => 0)")
    editor = first_editor(lite.page)
    expect(editor.result).to_have_text("2 faces · dimension 6")
    editor.click("0, 1")
    front = pw.solve(pw.grid(5, 5, maximize=[(0, 2), (2, 1), (3, 1), (3, 3), (4, 3)]))
    expect(editor.result).to_have_text(f"{front.count} faces · dimension {front.dimension}")
    assert (front.count, front.dimension) != (2, 6)
    photograph(lite.page, "site-quickstart")


@pytest.mark.parametrize("number", ["02", "03", "04", "05", "06", "07", "08", "10", "11"])
def test_a_tutorial_runs_without_native_packages(lite, site, number):
    [path] = (site / "files").glob(f"{number}-*.ipynb")
    code = [cell.source for cell in nbformat.read(path, 4).cells if cell.cell_type == "code"]
    # The figures need matplotlib, which the site would fetch from Pyodide's own distribution.
    plain = [source for source in code if "import matplotlib" not in source]
    assert len(code) - len(plain) == (number in ("04", "10", "11"))
    assert lite.run(*plain) == []
    expect(lite.page.locator(".pw-editor").first).to_be_attached()
    photograph(lite.page, f"site-{number}")
    assert lite.run("import sys\nassert not {'numpy', 'pandas'} & sys.modules.keys()") == []


def test_a_long_count_comes_in_slices(lite):
    problem = seeded_grid(20)
    code = f"""import paretowidget as pw, sys
assert sys.platform == "emscripten"
w = pw.ParetoWidget({problem})
assert w._show_result["state"] != "counted"
w"""
    assert lite.run(code) == []
    editor = Editor(lite.page.locator(".pw-editor"))
    expect(editor.result).to_have_attribute("data-state", "counted", timeout=PATIENCE)
    editor.photograph("site-count")
    assert lite.run(f"assert w.front.count == {pw.solve(eval(problem)).count}") == []


def test_the_tree_a_screen_and_files(lite):
    screen = pw.screen(pw.grid(3, 3), progress=False).table
    code = f"""import paretowidget as pw
p = pw.grid(5, 5, maximize=[divmod(i, 5) for i in (2, 3, 4, 6, 8, 10, 13, 16, 19, 23, 24)])
assert sum(leaf.status == "face" for leaf in pw.resolution_tree(p).leaves()) == 8
assert dict(pw.screen(pw.grid(3, 3), progress=True).table) == {dict(screen)}
w = pw.ParetoWidget(p)
w.save("mine.json")
w.save("mine.json")
w.to_html("mine.html")
assert pw.load("mine.json") == p"""
    assert lite.run(code) == []


def test_a_feature_names_the_native_package_that_it_needs(lite):
    [error] = lite.run("import paretowidget as pw\npw.to_dataframe(pw.grid(2, 2))")
    assert "to_dataframe needs the package pandas" in error


def test_a_request_from_the_kernel_to_another_host_would_be_noticed(lite):
    elsewhere = lite.page.url.replace("127.0.0.1", "localhost")
    assert lite.run(f"import pyodide.http\nawait pyodide.http.pyfetch({elsewhere!r})")
    assert set(lite.page.faults) == {f"asked for {elsewhere}"}
    lite.page.faults.clear()


def test_other_packages_are_left_to_pyodide(site):
    packages = json.loads((site / "static/pyodide/pyodide-lock.json").read_text())["packages"]
    for name in ("numpy", "scipy", "pandas", "matplotlib", "python-calamine"):
        assert packages[name]["file_name"].startswith("https://")
        assert name not in packages["paretowidget"]["depends"]


def test_a_teachers_files_are_published_but_not_the_hidden_ones(site):
    assert (site / "files/analyses/lac-operon.json").exists()
    assert json.loads((site / "files/own.ipynb").read_text())["metadata"]["kernelspec"] == {
        "name": "python",
        "display_name": "Python (Pyodide)",
        "language": "python",
    }
    assert not list(site.rglob(".marks.csv"))


@pytest.mark.parametrize(
    ("notebooks", "output", "complaint"),
    [
        ("missing", "site", "is not a folder"),
        ("empty", "site", "There is no notebook"),
        ("broken", "site", "a.ipynb is not a valid notebook"),
        ("broken", "broken/site", "must lie apart"),
        ("empty", "broken", "will not be replaced"),
    ],
)
def test_the_builder_refuses(tmp_path, notebooks, output, complaint):
    for name in ("empty", "broken"):
        (tmp_path / name).mkdir()
    (tmp_path / "broken/a.ipynb").write_text("[")
    done = build(tmp_path / notebooks, tmp_path / output)
    assert done.returncode == 1
    assert complaint in done.stderr
    assert (tmp_path / "broken/a.ipynb").exists()
