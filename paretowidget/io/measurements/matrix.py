"""Measurements in matrix form, one signal down the rows and one across, turned into long form."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from ..._support import numerals
from ..._support.errors import ParetoError, brief, listing, suggestion
from ..._support.table import Table, fold
from ...model.context import Axis
from ..tables.cells import Cells, Row
from .matching import Finder

BLOCK, READING = "block", "reading"


@dataclass
class Block:
    """A matrix, and the labelled values above it, such as `Cell: HeLa`."""

    header: Row
    labels: dict[str, Any]
    body: list[Row] = field(default_factory=list)


def frame_cells(frame: Any, decimal: str | None) -> Cells:
    """A DataFrame as a sheet would hold it, with the index in the first column."""
    plain = frame.astype(object).where(frame.notna(), None)
    corner = "\\".join(str(axis.name or "") for axis in (frame.index, frame.columns))
    rows = [(corner, *frame.columns), *plain.itertuples(name=None)]
    if type(frame.index).__name__ == "RangeIndex" and isinstance(frame.columns[0], str):
        first = frame.columns[0]  # as `read_csv` leaves a matrix: its levels in the first column
        if not numerals.is_number(first):
            rows = [(first, *rows[0][2:]), *(row[1:] for row in rows[1:])]
    numbered = tuple(Row(line, row) for line, row in enumerate(rows))
    return Cells("the DataFrame", numbered, unit="row", decimal=decimal)


def find_blocks(cells: Cells, axes: Sequence[Axis]) -> tuple[list[Block], list[Row]]:
    """The matrices in some cells, if any, and the rows that are only titles or notes."""
    finders = [Finder(axis.levels) for axis in axes]

    def is_level(cell: Any) -> bool:
        return numerals.is_number(cell) or any(f.find(cell) is not None for f in finders)

    blocks: list[Block] = []
    titles: list[Row] = []
    above: list[Row] = []
    for number, row in enumerate(cells.rows):
        corner, *rest = row.cells
        following = cells.rows[number + 1].cells if number + 1 < len(cells.rows) else (None,)
        heads = len(rest) > 1 and not is_level(corner) and is_level(following[0])
        if blocks and not above and row.line == cells.rows[number - 1].line + 1:
            heads = heads and row.cells == blocks[-1].header.cells  # or it is a mistyped row
        if heads and 2 * sum(map(is_level, rest)) >= len(rest):
            labelled = [r for r in above if len(r.cells) == r.filled == 2]
            titles += (r for r in above if r not in labelled)
            blocks.append(Block(row, {str(r.cells[0]).rstrip(": "): r.cells[1] for r in labelled}))
            above = []
        elif blocks and (is_level(corner) or any(map(numerals.is_number, rest[1:]))):
            if above:
                raise _stray(cells, above[0])
            blocks[-1].body.append(row)
        else:
            above.append(row)
    if blocks and (stray := [row for row in above if any(map(numerals.is_number, row.cells))]):
        raise _stray(cells, stray[0])
    return blocks, titles + above


def _stray(cells: Cells, row: Row) -> ParetoError:
    return ParetoError(
        f"{cells.place(row, 0)}: {brief(row.cells[0])} is not a level, but stands among the rows "
        "of a matrix. Correct it, or start a note with #."
    )


def long_form(
    cells: Cells, blocks: list[Block], titles: list[Row], axes: Sequence[Axis], down: Any
) -> Table:
    """A row for each cell, with the signals' levels, its block's number and its block's labels."""
    taken = [axes[0].name, axes[1].name, READING, BLOCK]
    labels: dict[str, str] = {}
    for key in (key for block in blocks for key in block.labels):
        labels.setdefault(fold(key), f"{key} label" if fold(key) in map(fold, taken) else key)
    first = _axis_down(cells, blocks, axes, down)
    numeric = [Finder(axis.levels).is_numeric for axis in axes]
    rows, lines = [], []
    for number, block in enumerate(blocks, 1):
        own = {fold(key): value for key, value in block.labels.items()}
        width = len(block.header.cells)
        across = [_level(cells, block.header, i, numeric[1 - first]) for i in range(1, width)]
        for row in block.body:
            if len(row.cells) > width:
                raise ParetoError(
                    f"{cells.place(row, width)}: this cell is under no level. Give its column a "
                    "level, or leave the top left corner of the matrix empty."
                )
            for column in range(1, width):
                reading = cells.number(row, column, missing=True)
                pair = _level(cells, row, 0, numeric[first]), across[column - 1]
                rows.append((*pair[:: -1 if first else 1], reading, number, *map(own.get, labels)))
                lines.append(row.line)
    remarks = [
        *cells.remarks,
        *([cells.skipped(titles, "title row")] if titles else []),
        f"Read {cells.source} as a matrix with {axes[first].name} down the rows and "
        f"{axes[1 - first].name} across.",
    ]
    if len({(*row[:2], row[3]) for row in rows}) < len(rows):
        remarks.append("Rows or columns of a matrix with the same level count as replicates.")
    columns = (*taken, *labels.values())
    return Table(
        cells.source, columns, tuple(rows), lines, cells.unit, cells.decimal, remarks=tuple(remarks)
    )


def _level(cells: Cells, row: Row, column: int, numeric: bool = False) -> Any:
    if row.cells[column] is None:
        beside = ", or put matrices one under another, not side by side" if column else ""
        raise ParetoError(f"{cells.place(row, column)}: the level is missing. Fill it in{beside}.")
    if numeric or numerals.is_number(row.cells[column]):
        return cells.number(row, column)
    return row.cells[column]


def _axis_down(cells: Cells, blocks: list[Block], axes: Sequence[Axis], down: Any) -> int:
    """Which signal runs down the rows: as stated, as the corner says, or the only one that can."""
    signals = [axis.name for axis in axes]
    folded = [fold(name) for name in signals]
    if down is not None:
        if fold(down) not in folded:
            raise ParetoError(
                f"rows={brief(down)} is not one of the signals {listing(signals)}."
                + suggestion(down, signals)
            )
        return folded.index(fold(down))
    finders = [Finder(axis.levels) for axis in axes]
    votes = set()
    for block in blocks:
        corner = fold(block.header.cells[0])
        left, _, right = re.sub("[/|]", r"\\", corner).partition("\\")
        if corner in folded or left in folded:
            votes.add(folded.index(corner if corner in folded else left))
            continue
        if right in folded:
            votes.add(1 - folded.index(right))
            continue
        across = [i for i, cell in enumerate(block.header.cells) if i and cell is not None]
        sides = (
            [_level(cells, row, 0) for row in block.body],
            [_level(cells, block.header, column) for column in across],
        )
        matched = [
            sum(finders[k ^ way].find(level) is not None for k in (0, 1) for level in sides[k])
            for way in (0, 1)
        ]
        # A majority is evidence; a few shared levels, such as 0, are not.
        if matched[0] != matched[1] and 2 * max(matched) > len(sides[0]) + len(sides[1]):
            votes.add(matched.index(max(matched)))
    if len(votes) != 1:
        raise ParetoError(
            f"{cells.place(blocks[0].header)}: the levels of this matrix do not show which signal "
            f"runs down its rows. Pass rows={brief(signals[0])} or rows={brief(signals[1])}."
        )
    return votes.pop()
