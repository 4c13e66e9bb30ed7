"""The saved analysis: one versioned JSON file. docs/saved-format.md describes it."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar, get_args

from ..._support import limits
from ..._support.errors import ParetoError, brief, listing
from ..._support.files import FilePath, as_path
from ..._support.literals import decode, encode
from ...analysis import Analysis, Notes, face_key
from ...model.context import Axis, Context, Sign
from ...model.problem import Problem
from .. import json_text
from ..text import read_text
from . import measurements as measurement_data
from . import wiring as wiring_data

FORMAT = "paretowidget-analysis"
VERSION = 1
_LINE_WIDTH = 160
_DEPTH_OF_NAMES = 6  # the most arrays and objects round a name: those of a note on a face
_JSON_TYPES: dict[type, str] = {list: "an array", dict: "an object", str: "a string"}
_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
_T = TypeVar("_T")


def load_analysis(path: FilePath) -> Analysis:
    """Open a saved analysis: problem, positions, notes, network and measurements."""
    return loads(read_text(path), as_path(path).name)


def dumps(analysis: Analysis) -> str:
    """The file's text. What could not be opened again is refused, lest it replace a good file."""
    try:
        text = _layout(_data(analysis), 0) + "\n"
    except ParetoError:
        raise
    except (ValueError, RecursionError):
        raise ParetoError("A name is too long a number, or too deeply nested, to save.") from None
    limits.check(len(text.encode(errors="backslashreplace")), limits.FILE_BYTES, "bytes to save")
    return text


def _encoded_names(problem: Problem) -> dict[Any, Any]:
    names = {variable: encode(variable) for variable in problem.variables}
    depth = json_text.depth_of(list(names.values())) - 1
    limits.check(depth, limits.NESTING - _DEPTH_OF_NAMES, "levels of nesting in a name")
    for variable, data in names.items():
        if decode(data) not in names:
            raise ParetoError(f"{brief(variable)} cannot be saved: it holds a NaN. Rename it.")
    return names


def _data(analysis: Analysis) -> dict[str, Any]:
    problem, notes, context = analysis.problem, analysis.notes, analysis.problem.context
    names, variables = _encoded_names(problem), []
    for variable, name in names.items():
        entry = {"name": name, "objective": problem.objective(variable)}
        if variable in context.coordinates:
            entry["levels"] = encode(context.coordinates[variable])
        if variable in analysis.positions:
            entry["position"] = list(analysis.positions[variable])
        variables.append(entry)
    measurements = analysis.measurements
    return {
        "format": FORMAT,
        "version": VERSION,
        "kind": context.kind,
        "remarks": list(context.remarks),
        "axes": [
            {"name": a.name, "levels": encode(a.levels), "sign": a.sign} for a in context.axes
        ],
        "variables": variables,
        "edges": [[names[high], names[low]] for high, low in problem.edges],
        "notes": {
            "analysis": notes.analysis.split("\n"),
            "variables": _note_entries(notes.variables, encode),
            "edges": _note_entries(notes.edges, encode),
            "faces": _note_entries(notes.faces, lambda face: _sorted(map(_encoded_set, face))),
        },
        "projection": [
            {"name": name, "variables": encode(tuple(group))}
            for name, group in analysis.projection.items()
        ],
        "wiring": analysis._wiring and wiring_data.to_data(analysis._wiring),
        "measurements": None if measurements is None else measurement_data.to_data(measurements),
    }


def _sorted(items: Iterable[Any]) -> list[Any]:
    return sorted(items, key=repr)


def _encoded_set(block: Iterable[Any]) -> list[Any]:
    return _sorted(map(encode, block))


def _note_entries(notes: Mapping[_T, str], subject: Callable[[_T], Any]) -> list[Any]:
    return [{"on": subject(key), "text": text.split("\n")} for key, text in notes.items()]


def _layout(data: Any, depth: int) -> str:
    """JSON with a variable, an edge or a line of a note on each line, so that diffs are small."""
    if not data or not isinstance(data, dict | list):
        return _compact(data)
    if depth > 1 and len(compact := _compact(data)) <= _LINE_WIDTH:
        return compact
    if isinstance(data, dict):
        lines = [f"{_compact(key)}: {_layout(item, depth + 1)}" for key, item in data.items()]
    else:
        lines = [_layout(item, depth + 1) for item in data]
    opening, closing = "{}" if isinstance(data, dict) else "[]"
    indent = "\n" + "  " * depth
    return f"{opening}{indent}  " + f",{indent}  ".join(lines) + indent + closing


def loads(text: str, source: str) -> Analysis:
    if not text.strip():
        raise ParetoError(f"{source} is empty.")
    data = json_text.parse(text, source) if text.lstrip().startswith(("{", "[")) else None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise ParetoError(
            f'{source} is not a saved analysis: it lacks "format": "{FORMAT}". '
            "To read a graph file, use paretowidget.load."
        )
    version = data.get("version")
    if isinstance(version, float) and version.is_integer():  # as some JSON tools rewrite it
        version = int(version)
    if type(version) is not int or version < 1:
        raise ParetoError(f"{source} needs a whole number as its version, not {brief(version)}.")
    if version > VERSION:
        raise ParetoError(
            f"{source} is in format {version}, from a newer paretowidget; this one reads formats "
            f"up to {VERSION}. Upgrade paretowidget to open it."
        )
    try:
        return _analysis(data)
    except ParetoError as error:
        raise ParetoError(f"{source}: {error}") from None


def _typed(value: Any, kind: type[_T], what: str) -> _T:
    if not isinstance(value, kind):
        raise ParetoError(f"{what} must be {_JSON_TYPES[kind]}, not {brief(value)}.")
    return value


def _record(value: Any, what: str, required: str, optional: str = "") -> dict[str, Any]:
    """An object with these keys. Others are refused, since the next save would drop them."""
    record = _typed(value, dict, what)
    if missing := [key for key in required.split() if key not in record]:
        raise ParetoError(f"{what} lacks {listing(missing)}.")
    if unknown := [key for key in record if key not in f"{required} {optional}".split()]:
        raise ParetoError(f"{what} has an unknown key: {listing(unknown)}.")
    return record


def _records(parent: dict[str, Any], key: str, required: str, optional: str = "") -> list[Any]:
    entries = enumerate(_typed(parent.get(key, []), list, f'"{key}"'), 1)
    return [_record(entry, f'Entry {n} of "{key}"', required, optional) for n, entry in entries]


def _names(value: Any, what: str) -> tuple[Any, ...]:
    return tuple(decode(item) for item in _typed(value, list, what))


def _lines(value: Any, what: str) -> list[str]:
    return [_typed(line, str, f"A line of {what}") for line in _typed(value, list, what)]


def _unique(pairs: Iterable[tuple[Any, _T]], what: str) -> dict[Any, _T]:
    found: dict[Any, _T] = {}
    for key, value in pairs:
        if key in found:
            raise ParetoError(f"{brief(key)} stands twice in {what}.")
        found[key] = value
    return found


def _analysis(data: dict[str, Any]) -> Analysis:
    sections = "kind remarks axes notes projection wiring measurements"
    _record(data, "The file", "format version variables edges", sections)
    entries = _records(data, "variables", "name objective", "levels position")
    variables = _unique(((decode(entry["name"]), entry) for entry in entries), '"variables"')
    edges = [_names(edge, "An edge") for edge in _typed(data["edges"], list, '"edges"')]
    problem = Problem(edges, variables=variables, context=_context(data, variables))
    if strangers := problem.variables[len(variables) :]:
        raise ParetoError(f'An edge names {listing(strangers)}, which "variables" lacks.')
    _encoded_names(problem)  # what opens must be fit to save again
    problem = problem.with_objectives({v: entry["objective"] for v, entry in variables.items()})
    measurements = data.get("measurements")
    axes = _records(data, "projection", "name variables")
    return Analysis(
        problem,
        {v: _names(e["position"], "A position") for v, e in variables.items() if "position" in e},
        _notes(_record(data.get("notes", {}), '"notes"', "", "analysis variables edges faces")),
        None if measurements is None else measurement_data.from_data(measurements, problem),
        _unique(
            ((decode(axis["name"]), _names(axis["variables"], "A group")) for axis in axes),
            '"projection"',
        ),
    )


def _context(data: dict[str, Any], variables: dict[Any, dict[str, Any]]) -> Context:
    kind = data.get("kind", "expression")
    if kind not in ("expression", "schedule"):
        raise ParetoError(f'"kind" must be "expression" or "schedule", not {brief(kind)}.')
    axes = []
    for axis in _records(data, "axes", "name levels sign"):
        if axis["sign"] not in get_args(Sign):
            raise ParetoError(f"A signal's sign must be + - 0 or ?, not {brief(axis['sign'])}.")
        name = _typed(axis["name"], str, "A signal's name")
        levels = _names(axis["levels"], '"levels"')
        if not _unique(zip(levels, levels, strict=True), f"the levels of {brief(name)}"):
            raise ParetoError(f"The signal {brief(name)} has no levels.")
        axes.append(Axis(name, levels, axis["sign"]))
    _unique(((axis.name, axis) for axis in axes), '"axes"')
    known = [frozenset(axis.levels) for axis in axes]
    coordinates = {
        v: _names(e["levels"], '"levels"') for v, e in variables.items() if "levels" in e
    }
    for variable, levels in coordinates.items():
        if len(levels) != len(axes) or not all(map(frozenset.__contains__, known, levels)):
            raise ParetoError(f'The levels of {brief(variable)} are not among those of "axes".')
    wiring = None if data.get("wiring") is None else wiring_data.from_data(data["wiring"])
    if wiring and wiring.axes != tuple(axes):
        raise ParetoError('The signals, levels and signs of "wiring" are not those of "axes".')
    remarks = tuple(_lines(data.get("remarks", []), '"remarks"'))
    return Context(kind, tuple(axes), coordinates, remarks, wiring)


def _notes(data: dict[str, Any]) -> Notes:
    def section(key: str, subject: Callable[[Any], Any]) -> dict[Any, str]:
        entries = _records(data, key, "on text")
        pairs = ((subject(e["on"]), "\n".join(_lines(e["text"], "a note"))) for e in entries)
        return _unique(pairs, f"the notes on {key}")

    return Notes(
        "\n".join(_lines(data.get("analysis", []), "a note")),
        section("variables", decode),
        section("edges", decode),
        section(
            "faces", lambda on: face_key(_names(b, "A block") for b in _typed(on, list, "A face"))
        ),
    )
