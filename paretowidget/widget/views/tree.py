"""The resolution tree's rows, and the selected node."""

import time
from collections.abc import Mapping
from typing import NotRequired, TypedDict

from ..._support.text import amount
from ...analysis import Position
from ...model.problem import Problem, Variable
from ...solver.front import Front
from ...solver.tree.rules import Algorithm
from ...solver.tree.snapshot import Group
from ..document import Ids
from ..feeds import QUANTUM, Feed
from ..outline import Key, Outline
from ..protocol import view
from .hasse import Sketch, Sketcher
from .words import names, words_for


class Run(TypedDict):
    label: str
    steps: int
    # These are missing until the run has been walked to its end.
    forks: NotRequired[int]
    status: NotRequired[str | None]
    outcome: NotRequired[str]
    face: NotRequired[str]  # its index, once the faces are counted


class TreeView(TypedDict):
    algorithm: Algorithm
    runs: dict[str, Run]


class StepView(TypedDict):
    key: str
    step: int
    depth: int
    status: str | None
    explanation: str
    moved: list[int]
    blocks: list[list[int]]
    hasse: Sketch


def key_text(key: Key) -> str:
    return ".".join(map(str, key))


@view(
    lambda s: (s.outline, s.front, s.front.is_counted, s.outline.requests),
    when=lambda s: "tree" in s.panels,
)
def tree(outline: Outline, front: Front, counted: bool, requests: int) -> Feed[TreeView]:
    """`requests` only serves to restart this view when the user opens more of the tree."""
    rows: dict[Key, Run] = {}

    def shown() -> TreeView:
        for key in outline.runs:
            if "forks" not in rows.get(key, ()):
                rows[key] = _row(outline, key, front if counted else None)
        runs = {key_text(key): row for key, row in rows.items()}
        return {"algorithm": outline.algorithm, "runs": runs}

    yield shown()
    sent = time.perf_counter()
    for _ in outline.grow():
        if time.perf_counter() - sent < 5 * QUANTUM:
            yield None
        else:
            yield shown()
            sent = time.perf_counter()
    yield shown()


def _row(outline: Outline, key: Key, counted: Front | None) -> Run:
    run, problem = outline.runs[key], outline.problem
    row: Run = {"label": "Start", "steps": len(run) - 1}
    if made := run[0].contraction:
        row["label"] = f"{_title(problem, made.vertex)} joins {_title(problem, made.target)}"
    if key in outline.finished:
        end = run[-1]
        row |= {"forks": len(end.children), "status": end.status}
        if end.status == "face":
            blocks = end.blocks
            number = ""
            if counted:
                index = counted.index(counted.face(blocks))
                row["face"], number = hex(index), f" {amount(index + 1)}"
            row["outcome"] = f"face{number} · dimension {len(blocks):,}"
        elif end.status:
            row["outcome"] = end.status
    return row


def _title(problem: Problem, group: Group) -> str:
    if group.colour in ("top", "bottom"):
        return f"“{getattr(words_for(problem), group.colour)}”"
    first = names(problem, [min(group.variables, key=problem.index)])
    return f"{first} +{len(group.variables) - 1:,}" if len(group.variables) > 1 else first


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
    made = node.contraction
    return {
        "key": key_text(key),
        "step": number,
        "depth": node.depth,
        "status": node.status,
        "explanation": node.explanation,
        "moved": ids.listed(made.vertex.variables) if made else [],
        "blocks": [ids.listed(block) for block in node.blocks],
        "hasse": Sketcher(outline.problem, ids, at).tree_diagram(node.diagram),
    }
