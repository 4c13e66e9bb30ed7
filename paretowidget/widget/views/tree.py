"""The resolution tree's rows, and the selected node."""

import itertools
import time
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NotRequired, TypedDict

from ..._support.text import amount
from ...analysis import Position
from ...drawing.scenes import groups
from ...model.problem import Variable
from ...solver.face import Face
from ...solver.front import Front
from ...solver.tree.node import TreeNode
from ...solver.tree.rules import Algorithm
from ..document import Ids
from ..feeds import QUANTUM, Feed
from ..outline import Key, Outline
from ..protocol import view
from .hasse import Sketch, Sketcher

_LARGEST_PICTURED, _LARGEST_SKETCHED = 48, 400  # groups, in a node's picture and in its diagram
_LETTERS = {"maximize": "+", "minimize": "-", "trade-off": "t", "top": "b", "bottom": "b"}
_SIDE = 99


class Thumbnail(TypedDict):
    """On a square of 99. Each group has a letter and two coordinates; edges are SVG paths."""

    colours: str
    at: list[int]
    edges: str
    frozen: str


class Run(TypedDict):
    vertex: str  # which joins the target at the start of the run; at the root, neither has a name
    target: str
    offset: NotRequired[str]
    steps: int
    forks: int
    status: str | None
    dimension: int
    # Only those that the parent run lacks. Each replaces the parent's that it overlaps.
    blocks: list[list[int]]
    moved: list[int]
    picture: NotRequired[Thumbnail]
    start: NotRequired[Thumbnail]  # at the root, the picture before its forced steps
    # Of a face, once the faces are counted.
    face: NotRequired[str]
    number: NotRequired[str]


class WayToFace(TypedDict):
    """The leaf of the face with this index or, if that is not open, the first run that is not."""

    face: str | None
    key: str


class TreeView(TypedDict):
    algorithm: Algorithm
    runs: dict[str, Run]  # none, if the problem is so large that the tree waits to be asked for
    way: WayToFace | None


class StepView(TypedDict):
    key: str
    step: int
    depth: int
    status: str | None
    explanation: str
    moved: list[int]
    blocks: list[list[int]]
    hasse: Sketch | None


@dataclass
class _Worked:
    """The rows of each algorithm's tree, kept so that a restart of the view has them at once."""

    rows: dict[Algorithm, dict[Key, Run]] = field(default_factory=dict)


def key_text(key: Key) -> str:
    return ".".join(map(str, key))


@view(
    lambda s: (
        s.outline,
        s.front,
        s.solution.face,
        s.solution.index,
        s.ids,
        s.analysis.positions,
        s.until_edited(_Worked),
        (s.front.is_counted, s.outline.requests),
    ),
    when=lambda s: "tree" in s.panels and s.solution.is_ready,
)
def tree(
    outline: Outline,
    front: Front,
    face: Face,
    index: int | None,
    ids: Ids,
    at: Mapping[Variable, Position],
    worked: _Worked,
    news: tuple[bool, int],
) -> Feed[TreeView]:
    """`news` serves to restart this view, when the count ends or more of the tree is opened."""
    rows = worked.rows.setdefault(outline.algorithm, {})
    sketcher = groups.Sketcher(outline.problem, at)

    def shown() -> TreeView:
        way: WayToFace | None = None
        if outline.way and outline.way[0] == face:
            way = {"face": None if index is None else hex(index), "key": key_text(outline.way[1])}
        runs = {key_text(key): rows[key] for key in outline.runs if key in rows}
        return {"algorithm": outline.algorithm, "runs": runs, "way": way}

    def work() -> Iterator[None]:
        done: set[Key] = set()
        for _ in itertools.chain(outline.grow(face), [None]):
            yield
            for key in sorted(outline.finished - done, key=len):
                done.add(key)
                if key not in rows:
                    rows[key] = _row(outline, key, sketcher, ids)
                    yield
                if front.is_counted and rows[key]["status"] == "face" and "face" not in rows[key]:
                    place = front.index(front.face(outline.runs[key][-1].blocks))
                    rows[key] = rows[key] | {"face": hex(place), "number": amount(place + 1)}
                    yield

    if outline.is_wanted:
        yield shown() if rows else None  # after an edit, nothing of the tree delays the answer
        sent, size = time.perf_counter(), len(rows)
        for _ in work():
            if len(rows) > 2 * size and time.perf_counter() - sent > 10 * QUANTUM:
                yield shown()
                sent, size = time.perf_counter(), len(rows)
            yield None
    yield shown()


def _row(outline: Outline, key: Key, sketcher: groups.Sketcher, ids: Ids) -> Run:
    run = outline.runs[key]
    inherited = set(outline.runs[key[:-1]][-1].blocks) if key else set()
    made, end = run[0].contraction, run[-1]
    blocks = end.blocks
    row: Run = {
        "vertex": sketcher.label(made.vertex.variables, made.vertex.colour) if made else "",
        "target": sketcher.label(made.target.variables, made.target.colour) if made else "",
        "steps": len(run) - 1,
        "forks": len(end.children),
        "status": end.status,
        "dimension": len(blocks),
        "blocks": [ids.listed(block) for block in blocks if block not in inherited],
        "moved": ids.listed(made.vertex.variables) if made else [],
    }
    if made and outline.problem.is_constrained:
        value = run[0].fixed.get(next(iter(made.vertex.variables)))
        if value is not None or made.offset:
            row["offset"] = f"offset {made.offset:+.3g}" if value is None else f"at {value:.3g}"
    if len(blocks) <= _LARGEST_PICTURED and (picture := _thumbnail(end, sketcher)):
        row["picture"] = picture
        if not key and run[1:] and (start := _thumbnail(run[0], sketcher)):
            row["start"] = start
    return row


def _thumbnail(node: TreeNode, sketcher: groups.Sketcher) -> Thumbnail | None:
    if len((diagram := node.diagram).groups) > _LARGEST_PICTURED:
        return None
    sketch = sketcher.of_diagram(diagram, labelled=False)
    points = [vertex.at for vertex in sketch.vertices]
    xs, ys = zip(*points, *(bend for bends in sketch.bends for bend in bends), strict=True)
    middle, wide, tall = (min(xs) + max(xs)) / 2, max(max(xs) - min(xs), 80), max(ys) or 1

    def place(x: float, y: float) -> tuple[int, int]:
        return round(_SIDE * (0.5 + (x - middle) / wide)), round(_SIDE * y / tall)

    paths = ["", ""]
    for (high, low, is_frozen), bends in zip(sketch.edges, sketch.bends, strict=True):
        corners = (place(*point) for point in (points[high], *bends, points[low]))
        paths[is_frozen] += "M" + " ".join(f"{x} {y}" for x, y in corners)
    return {
        "colours": "".join(_LETTERS[vertex.colour] for vertex in sketch.vertices),
        "at": [number for point in points for number in place(*point)],
        "edges": paths[0],
        "frozen": paths[1],
    }


@view(
    lambda s: (s.outline, s.outline.cursor, s.ids, s.analysis.positions),
    when=lambda s: "tree" in s.panels and s.outline.cursor,
)
def step(
    outline: Outline, cursor: tuple[Key, int] | None, ids: Ids, at: Mapping[Variable, Position]
) -> StepView:
    assert cursor
    key, number = cursor
    node = outline.runs[key][number]
    made, diagram = node.contraction, node.diagram
    is_legible = len(diagram.groups) <= _LARGEST_SKETCHED
    return {
        "key": key_text(key),
        "step": number,
        "depth": node.depth,
        "status": node.status,
        "explanation": node.explanation,
        "moved": ids.listed(made.vertex.variables) if made else [],
        "blocks": [ids.listed(block) for block in node.blocks],
        "hasse": Sketcher(outline.problem, ids, at).tree_diagram(diagram) if is_legible else None,
    }
