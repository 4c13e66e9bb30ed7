"""How the readers' time grows when a file is ten times the usual size.

Run `python -m benchmarks.readers`. It fails if a reader's growth is far from linear.
"""

import gc
import importlib
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import networkx as nx

from paretowidget.api.graphs import load, write
from paretowidget.io.tables.reading import read_table
from paretowidget.model.problem import Problem

USUAL = 2_500  # variables, each with up to two edges
MOST_GROWTH = 20
REPEATS = 3


def ladder(size: int) -> list[tuple[int, int]]:
    return [(u, v) for u in range(1, size) for v in (u + 1, u + 2) if v <= size]


def write_sample(path: Path, size: int) -> None:
    edges = ladder(size)
    named = [(f"v{u}", f"v{v}") for u, v in edges]
    if path.stem == "numbers":
        path.write_text("a;b\n" + "".join(f"{u},5;{v},25\n" for u, v in edges))
    elif path.suffix in (".graphml", ".cyjs"):
        write(Problem(named), path)
    elif path.suffix == ".gml":
        nx.write_gml(nx.DiGraph(named), path)
    elif path.suffix == ".gexf":
        nx.write_gexf(nx.DiGraph(named), path)
    elif path.suffix == ".dot":
        path.write_text("digraph {\n" + "".join(f"{u} -> {v};\n" for u, v in named) + "}")
    elif path.suffix == ".csv":
        path.write_text("source,target\n" + "".join(f"{u},{v}\n" for u, v in named))
    elif path.suffix == ".xlsx":
        book = importlib.import_module("openpyxl").Workbook()
        for row in [("source", "target"), *named]:
            book.active.append(row)
        book.save(path)
    else:
        jobs = nx.DiGraph(edges).adjacency()
        lines = (f"{job} 1 {len(later)} {' '.join(map(str, later))}\n" for job, later in jobs)
        path.write_text("PRECEDENCE RELATIONS:\n" + "".join(lines))


def seconds(count_records: Callable[[Path], int], path: Path, size: int) -> float:
    write_sample(path, size)
    times = []
    for _ in range(REPEATS):
        gc.collect()
        start = time.process_time()
        records = count_records(path)
        times.append(time.process_time() - start)
        assert records == len(ladder(size)), path.name
    return min(times)


def main() -> None:
    suffixes = ("graphml", "gml", "gexf", "dot", "cyjs", "csv", "xlsx", "sm")
    readers: dict[str, Callable[[Path], int]] = {
        f"graph.{suffix}": lambda path: len(load(path).edges) for suffix in suffixes
    }
    readers["numbers.csv"] = lambda path: len(read_table(path).numbers("b"))
    print(f"| File | {USUAL:,} variables | {10 * USUAL:,} variables | Growth |\n|---|---|---|---|")
    steep = []
    with tempfile.TemporaryDirectory() as folder:
        for name, reader in readers.items():
            usual, large = (seconds(reader, Path(folder, name), n) for n in (USUAL, 10 * USUAL))
            print(f"| {name} | {usual:.3f} s | {large:.2f} s | {large / usual:.1f}× |")
            if large > MOST_GROWTH * usual:
                steep.append(name)
    if steep:
        sys.exit(f"Growth is over {MOST_GROWTH}× for {', '.join(steep)}.")


if __name__ == "__main__":
    main()
