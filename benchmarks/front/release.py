"""The exact count beside that of the first release, which is taken from git's history."""

import subprocess
import sys
import tempfile
from pathlib import Path

from .report import check, duration, header, row, title

ROOT = Path(__file__).resolve().parents[2]
RELEASE = "1a46b7a"
_SCRIPT = """
import time
import paretowidget as pw
from tests.instances import coloured_lattice
n, edges, maximize = coloured_lattice({levels}, {seed})
front = pw.solve(pw.Problem(edges, maximize, variables=range(n)))
start = time.process_time()
front.work(1e9)
print(time.process_time() - start, front.count, front.dimension)
"""


def _count(tree: Path, levels: tuple[int, ...], seed: int) -> tuple[float, list[str]]:
    command = [sys.executable, "-c", _SCRIPT.format(levels=levels, seed=seed)]
    seconds, *result = subprocess.check_output(command, cwd=tree, text=True).split()
    return float(seconds), result


def compare() -> None:
    try:
        export = ["git", "archive", RELEASE, "paretowidget", "tests"]
        archive = subprocess.check_output(export, cwd=ROOT, stderr=subprocess.DEVNULL)
    except (OSError, subprocess.CalledProcessError):
        print(f"Not measured: this copy has no history that holds commit {RELEASE}.")
        return
    header("Problem", "Time", f"At commit {RELEASE}", "Faster by")
    with tempfile.TemporaryDirectory() as old:
        subprocess.run(["tar", "-x"], input=archive, cwd=old, check=True)
        for levels, seed in [((22, 22), 0), ((22, 22), 1), ((24, 24), 0), ((24, 24), 1)]:
            name = f"{title(levels)}, seed {seed}"
            # The best of two, in turns, since other work on the machine only ever adds time.
            runs = [_count(tree, levels, seed) for tree in (ROOT, Path(old)) * 2]
            (now, ours), (then, theirs) = min(runs[::2]), min(runs[1::2])
            check(ours == theirs, f"the count of {name}")
            row(name, duration(now), duration(then), f"{then / now:.1f}×")
