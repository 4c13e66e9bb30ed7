"""Build a static JupyterLite site in which notebooks run in the reader's browser."""

import argparse
import json
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path
from urllib.parse import quote

from jupyterlite_pyodide_kernel.constants import PYODIDE_KERNEL_PLUGIN_ID, PYODIDE_VERSION
from wheels import KERNEL, add_to_pyodide

ROOT = Path(__file__).resolve().parents[2]
_EXTENSIONS = (
    "@jupyterlite/pyodide-kernel-extension",
    "@jupyter-widgets/jupyterlab-manager",
    "anywidget",
    "jupyter-cytoscape",
)
_PYODIDE_FILES = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("python_stdlib.zip", "pyodide-lock.json", "package.json"),
)
_MARK = "jupyter-lite.json"


def build(notebooks: Path, output: Path) -> None:
    """An earlier site at `output` is replaced, once the new one is whole."""
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        lite, site = work / "lite", work / "site"
        first = _copy_notebooks(notebooks, lite / "files")
        pyodide = lite / "static" / "pyodide"
        _fetch_pyodide(pyodide, work)
        _run(sys.executable, "-m", "build", "--wheel", f"--outdir={work}", ROOT, cwd=work)
        add_to_pyodide(pyodide, next(work.glob("*.whl")))
        _configure(lite)
        _run(sys.executable, "-m", "jupyterlite_core", "build", f"--output-dir={site}", cwd=lite)
        _open_at(site, first)
        publish(site, output)


def publish(site: Path, output: Path) -> None:
    shutil.rmtree(output, ignore_errors=True)
    output.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(site, output)


def _run(*command: str | Path, cwd: Path) -> None:
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}{done.stderr}\nFailed: {' '.join(map(str, command))}")


def _fetch_pyodide(folder: Path, work: Path) -> None:
    """The version that JupyterLite's kernel was made for."""
    npm = shutil.which("npm") or sys.exit("Building the site needs npm, which comes with Node.js.")
    _run(npm, "pack", f"pyodide@{PYODIDE_VERSION}", cwd=work)
    folder.mkdir(parents=True)
    with tarfile.open(next(work.glob("pyodide-*.tgz"))) as archive:
        for name in _PYODIDE_FILES:
            member = archive.extractfile(f"package/{name}")
            assert member, name
            (folder / name).write_bytes(member.read())


def _copy_notebooks(source: Path, target: Path) -> Path:
    """Copy them with their data, and return the first. Hidden files are not for publishing."""
    shutil.copytree(source, target, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    paths = sorted(target.rglob("*.ipynb"), key=lambda path: (len(path.parts), path))
    if not paths:
        sys.exit(f"There is no notebook in {source}.")
    for path in paths:
        try:
            notebook = json.loads(path.read_text("utf-8"))
            # The site has one kernel; a notebook that named another would ask the reader to choose.
            kernel = {"name": "python", "display_name": "Python (Pyodide)", "language": "python"}
            notebook["metadata"]["kernelspec"] = kernel
        except (ValueError, LookupError, TypeError):
            sys.exit(f"{source / path.relative_to(target)} is not a valid notebook.")
        path.write_text(json.dumps(notebook, indent=1), "utf-8")
    return paths[0].relative_to(target)


def _configure(lite: Path) -> None:
    installed = Path(sys.prefix) / "share" / "jupyter" / "labextensions"
    building = {
        "LiteBuildConfig": {
            "apps": ["lab"],
            "no_sourcemaps": True,
            "no_unused_shared_packages": True,
            "ignore_sys_prefix": ["federated_extensions"],
            "federated_extensions": [str(installed / name) for name in _EXTENSIONS],
        }
    }
    kernel = {"loadPyodideOptions": {"packages": [*KERNEL, "paretowidget"]}}
    running = {
        "jupyter-lite-schema-version": 0,
        "jupyter-config-data": {
            "appName": "paretowidget",
            "exposeAppInBrowser": True,
            "litePluginSettings": {PYODIDE_KERNEL_PLUGIN_ID: kernel},
        },
    }
    (lite / "jupyter_lite_config.json").write_text(json.dumps(building))
    (lite / _MARK).write_text(json.dumps(running))


def _open_at(site: Path, notebook: Path) -> None:
    """Make the site's own address lead to this notebook, not to an empty launcher."""
    index, usual = site / "index.html", "await import('./config-utils.js');"
    address = f"lab/index.html?path={quote(notebook.as_posix())}"
    page = index.read_text("utf-8").replace(usual, f'location.replace("{address}");')
    index.write_text(page, "utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("notebooks", type=Path, help="a folder; all of it is published")
    parser.add_argument("output", type=Path, help="the folder to make")
    arguments = parser.parse_args()
    notebooks, output = arguments.notebooks.resolve(), arguments.output.resolve()
    refuse_unsafe(notebooks, output)
    build(notebooks, output)
    print(f"Try it: python3 -m http.server --bind 127.0.0.1 --directory {arguments.output}")


def refuse_unsafe(notebooks: Path, output: Path) -> None:
    if not notebooks.is_dir():
        sys.exit(f"{notebooks} is not a folder.")
    if notebooks.is_relative_to(output) or output.is_relative_to(notebooks):
        sys.exit(f"The notebooks ({notebooks}) and the site ({output}) must lie apart.")
    is_site = any((folder / _MARK).exists() for folder in (output, output / "tutorials"))
    if output.exists() and not is_site and not _is_empty(output):
        sys.exit(f"{output} holds something other than a site, so it will not be replaced.")


def _is_empty(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


if __name__ == "__main__":
    main()
