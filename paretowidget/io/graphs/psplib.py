"""The precedence relations of a PSPLIB project."""

import re
from collections.abc import Iterator

from ..._support.errors import ParetoError, brief
from ..._support.table import fold
from .drawing import Drawing

_JOBS = re.compile(r"^[ \t]*jobs\b[^:\n]*:[ \t]*([0-9]{1,9})\b", re.IGNORECASE | re.MULTILINE)
_AGAIN = "Correct the file or download it again."


def read(text: str, drawing: Drawing) -> None:
    source = drawing.source
    for number, line in _section(text, source):
        words = line.split()
        if len(words) < 3 or not all(re.fullmatch("[0-9]{1,9}", word) for word in words):
            raise ParetoError(
                f"{source}, line {number}: expected a job, its number of modes, its number of "
                f"successors and those successors, but found {brief(line)}. {_AGAIN}"
            )
        job, _, count, *successors = map(int, words)
        if count != len(successors):
            raise ParetoError(
                f"{source}, line {number}: job {job} should have {count} successors but lists "
                f"{len(successors)}. {_AGAIN}"
            )
        drawing.add_node(job, {})
        for successor in successors:
            drawing.add_edge(job, successor)
    if (stated := _JOBS.search(text)) and int(stated[1]) != len(drawing.nodes):
        raise ParetoError(
            f"{source} states {stated[1]} jobs, but its precedence relations list "
            f"{len(drawing.nodes)}. {_AGAIN}"
        )
    drawing.attributes["direction"] = "<="
    drawing.remarks.append("Only the jobs' order is used, not their durations or resources.")


def _section(text: str, source: str) -> Iterator[tuple[int, str]]:
    lines = [line.strip() for line in text.split("\n")]
    starts = [i for i, line in enumerate(lines, 1) if fold(line).startswith("precedencerelations")]
    if not starts:
        raise ParetoError(f"{source} has no PRECEDENCE RELATIONS, so it is no PSPLIB project.")
    if len(starts) > 1:
        raise ParetoError(
            f"{source}, line {starts[1]}: a second project starts here. Give each its own file."
        )
    for number, line in enumerate(lines[starts[0] :], starts[0] + 1):
        if line.startswith("*") or fold(line).startswith("requests"):
            return
        if line.strip("-") and not fold(line).startswith(("jobnr", "#")):
            yield number, line
