"""Measurements as a table that reads back whole: names that text would blur go as JSON too."""

import json
from typing import Any

from ..._support import literals
from ..._support.table import Table
from ...biology.assessment.measurements import Measurements
from .. import json_text
from ..tables.cells import Cells
from ..tables.names import as_read, is_plain, restored
from ..tables.reading import is_summary
from ..tables.writing import as_text
from .matching import Finder

HEADER = ("variable", "reading", "pareto_variable")


def rows_of(measurements: Measurements) -> tuple[tuple[str, ...], list[tuple[Any, ...]]]:
    """The columns and the rows."""
    readings = measurements.replicates
    rows = [(variable, x) for variable, replicates in readings.items() for x in replicates]
    finder = Finder(readings)

    def survives(name: Any) -> bool:
        is_usual = is_plain(name) or isinstance(name, int | tuple)
        is_usual |= isinstance(name, float) and abs(name) < 1e300
        is_usual &= as_text(name).isprintable()
        return is_usual and not is_summary(name) and finder.find(as_read(name)) is name

    if all(map(survives, readings)):
        return HEADER[:2], list(rows)
    return HEADER, [(*row, json.dumps(literals.encode(row[0]))) for row in rows]


def read(cells: Cells) -> Table:
    """What `rows_of` wrote under all of `HEADER`."""
    rows = []
    for row in cells.rows[1:]:
        name, reading, text = row.padded(3)[:3]
        place = cells.place(row)
        rows.append(
            (restored(name, json_text.parse(str(text), place), place) if text else name, reading)
        )
    lines = [row.line for row in cells.rows[1:]]
    return Table(
        cells.source,
        HEADER[:2],
        tuple(rows),
        lines,
        cells.unit,
        cells.decimal,
        remarks=cells.remarks,
    )
