"""The resolution tree's rows, the selected node, and the product form."""

import itertools
import time
from collections.abc import Mapping

from ..._support.text import amount, plural
from ...analysis import Position
from ...model.problem import Problem, Variable
from ...solver.front import Front
from ...solver.tree.decomposition import ComponentLeaf, decompose
from ...solver.tree.snapshot import Group
from ..document import Ids
from ..feeds import QUANTUM, Feed, Json
from ..outline import Key, Outline
from .hasse import Sketcher
from .words import names, words_for

_LEAVES_SHOWN = 6


def key_text(key: Key) -> str:
    return ".".join(map(str, key))


def tree(outline: Outline, front: Front, counted: bool, requests: int) -> Feed:
    """`requests` only serves to restart this view when the user opens more of the tree."""
    rows: dict[Key, Json] = {}

    def view() -> Json:
        for key in outline.runs:
            if "forks" not in rows.get(key, ()):
                rows[key] = _row(outline, key, front if counted else None)
        runs = {key_text(key): row for key, row in rows.items()}
        return {"algorithm": outline.algorithm, "runs": runs}

    yield view()
    shown = time.perf_counter()
    for _ in outline.grow():
        if time.perf_counter() - shown < 5 * QUANTUM:
            yield None
        else:
            yield view()
            shown = time.perf_counter()
    yield view()


def _row(outline: Outline, key: Key, counted: Front | None) -> Json:
    run, problem = outline.runs[key], outline.problem
    row: Json = {"label": "Start", "steps": len(run) - 1}
    if made := run[0].contraction:
        row["label"] = f"{_title(problem, made.vertex)} joins {_title(problem, made.target)}"
    if key in outline.finished:
        end = run[-1]
        row |= {"forks": len(end.children), "status": end.status}
        if end.status == "face":
            blocks = end.blocks
            number = f" {amount(counted.index(counted.face(blocks)) + 1)}" if counted else ""
            row["outcome"] = f"face{number} · dimension {len(blocks):,}"
        elif end.status:
            row["outcome"] = end.status
    return row


def _title(problem: Problem, group: Group) -> str:
    if group.colour in ("top", "bottom"):
        return f"“{getattr(words_for(problem), group.colour)}”"
    first = names(problem, [min(group.variables, key=problem.index)])
    return f"{first} +{len(group.variables) - 1:,}" if len(group.variables) > 1 else first


def step(
    outline: Outline, cursor: tuple[Key, int], ids: Ids, at: Mapping[Variable, Position]
) -> Json:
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


def parts(problem: Problem, number: int, ids: Ids, at: Mapping[Variable, Position]) -> Feed:
    """The interface, and one of its resolutions with the components that it leaves."""
    yield {}
    decomposition = decompose(problem)
    view: Json = {
        "interface": ids.listed(decomposition.interface),
        "interfaceText": names(problem, decomposition.interface, 8),
    }
    yield view
    found = []
    for resolution in itertools.islice(decomposition.resolutions, number + 2):
        found.append(resolution)
        yield None
    number = min(number, len(found) - 1)
    components = []
    for component in found[number].components:
        leaves = []
        for leaf in itertools.islice(component.leaves(), _LEAVES_SHOWN + 1):
            leaves.append(leaf)
            yield None
        ways = _ways(problem, leaves, component.variables)
        more = "at least " if len(ways) > _LEAVES_SHOWN else ""
        components.append(
            {
                "ids": ids.listed(component.variables),
                "colour": component.colour,
                "text": names(problem, component.variables),
                "count": more + plural(len(ways), "leaf", "leaves"),
                "leaves": ways[:_LEAVES_SHOWN],
            }
        )
    yield view | {
        "number": number,
        "last": len(found) == number + 1,
        "components": components,
        "hasse": Sketcher(problem, ids, at).tree_diagram(found[number].diagram),
    }


def _ways(problem: Problem, leaves: list[ComponentLeaf], own: frozenset[Variable]) -> list[str]:
    """Where each leaf puts a component's variables, less those on which all agree."""
    words = words_for(problem)
    homes = []
    for leaf in leaves:
        places = [
            (f"with {names(problem, [min(b - own, key=problem.index)])}", b) for b in leaf.blocks
        ]
        places += [(words.top, leaf.top), (words.bottom, leaf.bottom)]
        homes.append({v: place for place, group in places for v in group & own})
    free = sorted((v for v in own if len({home[v] for home in homes}) > 1), key=problem.index)
    ways = []
    for home in homes:
        groups: dict[str, list[Variable]] = {}
        for variable in free or sorted(own, key=problem.index):
            groups.setdefault(home[variable], []).append(variable)
        said = [f"{names(problem, group)} {place}" for place, group in groups.items()]
        ways.append("; ".join(said[:_LEAVES_SHOWN] + ["…"] * (len(said) > _LEAVES_SHOWN)))
    return ways
