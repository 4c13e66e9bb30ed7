"""Python code that rebuilds a problem. Names go in as literals, so none can run as code."""

import contextlib
import math
from collections.abc import Iterable
from typing import Any

from ..._support.errors import ParetoError
from ..._support.literals import decode, encode
from ...model.problem import Problem, grid

_IMPORTS = {
    "date": "import datetime",
    "datetime": "import datetime",
    "time": "import datetime",
    "decimal": "from decimal import Decimal",
    "fraction": "from fractions import Fraction",
    "numpy": "import numpy",
    "uuid": "from uuid import UUID",
}


def as_python(problem: Problem) -> str:
    imports = {"import paretowidget as pw"}

    def listed(name: str, items: Iterable[Any]) -> list[str]:
        lines, parts = [""], [f"{_literal(encode(item), imports)}," for item in items]
        for part in parts:
            if lines[-1] and len(lines[-1]) + len(part) > 78:
                lines.append("")
            lines[-1] = f"{lines[-1]} {part}".lstrip()
        if len(lines) == 1:
            return [f"{name}[{lines[0].removesuffix(',')}],"]
        return [f"{name}[", *(f"    {line}" for line in lines), "],"]

    if sizes := _grid_sizes(problem):
        call, signals = "grid", [axis.name for axis in problem.context.axes]
        lines = [", ".join(map(str, sizes)) + ",", *listed("signals=", signals)]
    elif problem.context.kind == "schedule":
        call, lines = "Problem", listed("", (edge[::-1] for edge in problem.edges))
        lines += ['direction="<=",', *listed("variables=", problem.variables)]
    else:
        call, lines = "Problem", listed("", problem.edges) + listed("variables=", problem.variables)
    lines += listed("maximize=", (v for v in problem.variables if v in problem.maximize))
    if problem.neutral:
        lines += listed("neutral=", (v for v in problem.variables if v in problem.neutral))
    body = "".join(f"    {line}\n" for line in lines)
    return "\n".join(sorted(imports)) + f"\n\nproblem = pw.{call}(\n{body})\n"


def _grid_sizes(problem: Problem) -> list[int] | None:
    sizes = [len(axis.levels) for axis in problem.context.axes]
    if sizes and math.prod(sizes) == len(problem.variables):
        with contextlib.suppress(ParetoError):
            plain = grid(*sizes)
            same_names = repr(plain.variables) == repr(problem.variables)  # 1 is not 1.0
            if same_names and set(plain.edges) == set(problem.edges):
                return sizes
    return None


def _literal(data: Any, imports: set[str]) -> str:
    if isinstance(data, list):
        parts = [_literal(part, imports) for part in data]
        return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
    if not isinstance(data, dict):
        return repr(data)
    [(tag, content)] = data.items()
    imports.update([_IMPORTS[tag]] if tag in _IMPORTS else [])
    if tag == "frozenset":
        return f"frozenset({_literal(content, imports)})"
    if tag == "numpy":
        kind = content[0] + "_" * (content[0] in ("bool", "str"))
        return f"numpy.{kind}({_literal(content[1], imports)})"
    return f"{tag}({content!r})" if tag in ("float", "complex") else repr(decode(data))
