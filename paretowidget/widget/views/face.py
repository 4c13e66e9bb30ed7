"""One face: its blocks, its own diagram and its inequalities."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from typing import TypedDict

from ..._support.text import amount, label
from ...analysis import Notes, Position, face_key
from ...drawing.words import block_name
from ...model.problem import Variable
from ...solver.face import Face, bounded_order
from ..document import Ids
from ..protocol import view
from ..wire import Pair
from .hasse import Sketch, Sketcher
from .notes import Offset

_LATEX = {character: "\\" + character for character in "{}$&#%_"} | {
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
}


class FaceView(TypedDict):
    index: str | None
    title: str
    blocks: list[list[int]]
    note: str
    offsets: list[Offset]  # with the blocks, they name the face in a note


class DetailsView(TypedDict):
    hasse: Sketch
    order: list[Pair]
    values: list[float]
    text: str
    latex: str


@view(lambda s: (s.solution.face, s.solution.index, s.ids, s.analysis.notes))
def face(face: Face, index: int | None, ids: Ids, notes: Notes) -> FaceView:
    key, alike = face_key(face), defaultdict[float, list[Variable]](list)
    for variable, by in key.offsets or ():
        alike[by].append(variable)
    return {
        "index": None if index is None else hex(index),
        "title": "this face" if index is None else f"face {amount(index + 1)}",
        "blocks": [ids.listed(block) for block in face.blocks],
        "offsets": [{"ids": ids.listed(group), "by": by} for by, group in sorted(alike.items())],
        "note": notes.faces.get(key, ""),
    }


@view(
    lambda s: (s.solution.face, s.solution.values, s.ids, s.analysis.positions),
    # A notebook reopened with no kernel shows only what was sent, so a small one goes always.
    when=lambda s: s.is_small or s.tab in ("face", "response"),
)
def details(
    face: Face, values: tuple[float, ...] | None, ids: Ids, positions: Mapping[Variable, Position]
) -> DetailsView:
    size, order = face.dimension, face.order
    top, bottom = size, size + 1
    edges = sorted(bounded_order(face), key=lambda edge: edge[0] != top)  # read from the top down
    titles = [block_name(i) for i in range(size)]
    sketch = Sketcher(face.problem, ids, positions).face_diagram(face)
    # Each block starts at its height in the sketch, which respects the order.
    depth = sketch["groups"][bottom]["y"]
    heights = [round(1 - group["y"] / depth, 2) for group in sketch["groups"][:size]]
    symbols = [*titles, "1", "0"]
    groups = *face.blocks, face.top, face.bottom
    rows = [(symbol, _labels(face, group)) for symbol, group in zip(symbols, groups, strict=True)]
    bounds = [(symbols[high], symbols[low]) for high, low in edges]
    return {
        "hasse": sketch,
        "order": list(order),
        "values": list(values or heights),
        "text": _as_text(rows, bounds),
        "latex": _as_latex(rows, bounds),
    }


def _labels(face: Face, group: Collection[Variable]) -> list[str]:
    return [label(variable) for variable in sorted(group, key=face.problem.index)]


def _as_text(rows: list[tuple[str, list[str]]], bounds: list[tuple[str, str]]) -> str:
    lines = [" = ".join([symbol, *(f"x[{n}]" for n in names)]) for symbol, names in rows if names]
    return "\n".join([*lines, ",  ".join(f"{high} ≥ {low}" for high, low in bounds)]).strip()


def _as_latex(rows: list[tuple[str, list[str]]], bounds: list[tuple[str, str]]) -> str:
    def variable(name: str) -> str:
        safe = "".join(_LATEX.get(c, c) if c.isprintable() else " " for c in name)
        return rf"x_{{\text{{{safe}}}}}"

    lines = [f"{symbol} &= " + " = ".join(map(variable, names)) for symbol, names in rows if names]
    lines += [rf"{high} &\geq {low}" for high, low in bounds]
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"
