"""Tables with a row for each regulation: with a header or none, and the sign in any column."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

from ..._support.errors import ParetoError, brief, listing, suggestion
from ..._support.numerals import is_error
from ..._support.table import fold
from ..._support.text import plural
from ...biology.network.graph import Network
from ...biology.network.signs import (
    HOW_TO_WRITE,
    RegulationSign,
    pooled,
    recognise,
    regulation_sign,
)
from ..tables.cells import Cells, Row

Columns: TypeAlias = tuple[str | int | None, str | int | None, str | int | None]


def _headings(stems: str) -> list[str]:
    """Likely headings, the best first: names come before ids."""
    ends = ("name", "symbol", "genesymbol", "genename", "", "gene", "node", "id")
    return [stem + end for stem in stems.split() for end in ends]


SIGN_HEADINGS = (
    *("sign", "effect", "regulatoryeffect", "modeofregulation", "mode", "mor", "regulation"),
    *("interaction", "interactiontype", "regulationtype", "function", "relation", "relationship"),
    *("type", "edgetype", "polarity", "influence", "direction", "action", "weight"),
)
_ROLES: tuple[Sequence[str], ...] = (
    _headings("source regulator tf transcriptionfactor from src upstream factor node1 gene1"),
    _headings("target regulated to dst tgt downstream node2 gene2 gene"),
    SIGN_HEADINGS,
)
_RANKS = [{heading: rank for rank, heading in enumerate(role)} for role in _ROLES]
_REGULONDB_ID = re.compile(r"ECK[0-9]{6,}|RDBECOLI\w+")
_SAMPLE = 1_000
_SAY_WHICH = "Pass source=, target= and sign=, each a heading or a position from 0."


def heading_key(heading: object) -> str:
    """RegulonDB numbers its headings, as in "2)regulatorName"."""
    return re.sub(r"^\(?[0-9]+\)|[-.:]", "", fold(heading))


def is_header(cells: Iterable[Any]) -> bool:
    """Whether some cells name two of source, target and sign."""
    keys = {heading_key(cell) for cell in cells if isinstance(cell, str)}
    return sum(not keys.isdisjoint(ranks) for ranks in _RANKS) >= 2


def read_edges(cells: Cells, columns: Columns, has_header: bool = False) -> Network:
    header = cells.rows[0] if has_header else _find_header(cells, columns)
    body = [row for row in cells.rows if header is None or row.line > header.line]
    if not body:
        raise ParetoError(f"{cells.source} has no rows under its header.")
    stated = [_stated(cells, header, column) for column in columns]
    sign = _sign_column(cells, header, body, stated) if stated[2] is None else stated[2]
    if header is None:
        header, body = _without_preamble(cells, body, sign)
    elif has_header and _sign_in(header, sign) and header.cells[0] != "0":
        raise ParetoError(
            f"The headings of {cells.source} are a regulation: {listing(header.cells)}. "
            "Read it with header=None, or pass the file's path."
        )
    source, target = _name_columns(cells, header, body, sign, stated)
    remarks = list(cells.remarks)
    first = body[0].line
    if titles := [row for row in cells.rows if row.line < first and row is not header]:
        remarks.append(cells.skipped(titles, "title row"))
    shown = [
        brief(header.cells[i]) if header and _cell(header, i) else f"column {i + cells.margin + 1}"
        for i in (source, target, sign)
    ]
    remarks.append(f"Read {shown[0]} as regulating {shown[1]}, with the sign in {shown[2]}.")
    # A stray cell after three is likelier a second target or a split name than a note.
    width = len(header.cells) if header else _usual_width(body)
    triples = []
    for row in body:
        if width == 3 < len(row.cells) and not str(row.cells[3]).startswith("#"):
            raise ParetoError(
                f"{cells.place(row)} has {len(row.cells)} cells where the others have 3. Give each "
                "regulation its own row, quote a name with spaces, and start a note with #."
            )
        names = [_name(cells, row, column) for column in (source, target)]
        triples.append((names[0], names[1], _sign(cells, row, sign)))
    return Network(triples, remarks=remarks + _repeats(triples))


def _cell(row: Row, column: int) -> Any:
    return row.cells[column] if column < len(row.cells) else None


def _uncommented(cell: Any) -> Any:
    return cell.partition(" #")[0].rstrip() if isinstance(cell, str) else cell


def _sign_in(row: Row, column: int) -> RegulationSign | None:
    return recognise(_uncommented(_cell(row, column)))


def _usual_width(rows: Sequence[Row]) -> int:
    return Counter(len(row.cells) for row in rows).most_common(1)[0][0]


def _name(cells: Cells, row: Row, column: int) -> Any:
    name = _cell(row, column)
    if name is None or name == "NA" or is_error(name):
        raise ParetoError(
            f"{cells.place(row, column)}: the gene's name is missing. Fill it in or remove the row."
        )
    if hasattr(name, "strftime"):
        raise ParetoError(
            f"{cells.place(row, column)}: the gene's name has become the date {name}. "
            "Format the column as text and type the name again."
        )
    return _uncommented(name)


def _sign(cells: Cells, row: Row, column: int) -> RegulationSign:
    if sign := _sign_in(row, column):
        return sign
    if _cell(row, column) is None:
        raise ParetoError(f"{cells.place(row, column)}: the sign is missing. {HOW_TO_WRITE}")
    if is_header(row.cells):
        raise ParetoError(
            f"{cells.place(row)}: a second table starts here. Give each its own sheet or file, "
            "or remove this header to join them."
        )
    return regulation_sign(row.cells[column], cells.place(row, column))


def _find_header(cells: Cells, columns: Columns) -> Row | None:
    """The row of known headings, if it comes before the first sign."""
    named = {fold(column) for column in columns if isinstance(column, str)}

    def fits(row: Row) -> bool:
        if named:
            return row.filled > 2 and named <= set(map(fold, row.cells))
        return row.filled > 2 and is_header(row.cells) and not any(map(recognise, row.cells))

    for row in cells.rows:
        if fits(row):
            return row
        if not named and row.filled > 2 and any(map(recognise, row.cells)):
            break
    above = [comment for comment in cells.comments if comment.line < cells.rows[0].line]
    if above and fits(above[-1]) and len(above[-1].cells) == _usual_width(cells.rows):
        return above[-1]
    return next((row for row in cells.rows if row.filled > 2), None) if named else None


def _stated(cells: Cells, header: Row | None, column: object) -> int | None:
    if column is None:
        return None
    if type(column) is int and 0 <= column - cells.margin < max(len(r.cells) for r in cells.rows):
        return column - cells.margin
    headings = header.cells if header else ()
    found = [i for i, heading in enumerate(headings) if fold(heading) == fold(column)]
    if len(found) != 1:
        known = f" Its headings are {listing(headings, 12)}." if headings else ""
        raise ParetoError(
            f"{cells.source} has {plural(len(found), 'column') if found else 'no column'} "
            f"{brief(column)}.{known}{suggestion(column, headings)}"
        )
    return found[0]


def _by_heading(header: Row | None, role: int, columns: Iterable[int]) -> list[int]:
    """The columns whose heading suits a role, the best first."""
    ranks = {i: _RANKS[role].get(heading_key(_cell(header, i))) for i in columns if header}
    return [i for _, i in sorted((rank, i) for i, rank in ranks.items() if rank is not None)]


def _sign_column(
    cells: Cells, header: Row | None, body: list[Row], stated: list[int | None]
) -> int:
    sample = body[:_SAMPLE]
    found: dict[int, list[Any]] = {}
    for row in sample:
        for column, cell in enumerate(row.cells):
            if column not in stated and _sign_in(row, column):
                found.setdefault(column, []).append(cell)
    most = max(map(len, found.values()), default=0)
    likely = [column for column, signs in found.items() if 2 * len(signs) > most]
    if header:
        headed = _by_heading(header, 2, range(len(header.cells)))
        # A column of ones is a weight or a flag, if any other column could be the sign.
        headed = [i for i in headed if heading_key(header.cells[i]) != "weight"] or headed
        if headed := [i for i in headed if i in found] or headed[:1]:
            return headed[0]
    telling = [i for i in likely if any(cell not in (1, "1", "1.0") for cell in found[i])]
    if not telling and _usual_width(sample) == 3:
        telling = [column for column in likely if len(found[column]) == most]
    if len(telling) == 1:
        return telling[0]
    if telling:
        columns = " and ".join(str(column + cells.margin + 1) for column in sorted(telling)[:4])
        raise ParetoError(f"{cells.source}: columns {columns} could hold the signs. {_SAY_WHICH}")
    raise ParetoError(
        f"{cells.place(body[0])}: no column holds signs; this row is {listing(body[0].cells)}. "
        f"Each row needs a source, a target and a sign. {HOW_TO_WRITE}"
    )


def _without_preamble(cells: Cells, rows: list[Row], sign: int) -> tuple[Row | None, list[Row]]:
    """Less the titles, and a header that is only partly known. A faulty first row is neither."""
    start = next((i for i, row in enumerate(rows) if _sign_in(row, sign)), 0)
    if not start:
        return None, rows
    body, width = rows[start:], _usual_width(rows[start:])
    genes = {cell for row in body for cell in row.cells if isinstance(cell, str)}
    header = None
    for row in rows[:start]:
        fits = row.filled > 1 and len(row.cells) <= width
        if fits and not genes.isdisjoint(row.cells):
            _sign(cells, row, sign)
        if fits and row is rows[start - 1] and _cell(row, sign) is not None:
            if not any(heading_key(cell) in ranks for cell in row.cells for ranks in _RANKS):
                raise ParetoError(
                    f"{cells.place(row, sign)}: {brief(row.cells[sign])} is not a sign. "
                    f"{HOW_TO_WRITE} If it is a heading, pass sign={brief(row.cells[sign])}."
                )
            header = row
        elif fits and row.line + 1 == body[0].line:
            _sign(cells, row, sign)
    return header, body


def _name_columns(
    cells: Cells, header: Row | None, body: list[Row], sign: int, stated: list[int | None]
) -> tuple[int, int]:
    width = max(len(header.cells) if header else _usual_width(body), 3)
    free = [
        column
        for column in range(width)
        if column not in (sign, *stated)
        and not _is_index(header, body, column, width)
        and ((header and _cell(header, column)) or _sample(body, column))
    ]
    chosen = stated[:2]
    for role in (0, 1):
        if chosen[role] is None and (headed := _by_heading(header, role, free)):
            chosen[role] = headed[0]
            free.remove(headed[0])
    # RegulonDB puts an id before each name.
    free = [i for i in free if not _REGULONDB_ID.fullmatch(str(_cell(body[0], i)))] or free
    wanted = chosen.count(None)
    # With nothing to go by, further columns are safe to ignore only after "source, target, sign".
    is_clear = len(free) == wanted or (len(free) > wanted == sum(i < sign for i in free))
    if is_clear and wanted:  # references or scores beside names are no genes
        ends = [column for column in chosen if column is not None] + free[:wanted]
        is_clear = _is_numbers(body, ends[0]) == _is_numbers(body, ends[1])
    if wanted and not is_clear:
        raise ParetoError(
            f"{cells.place(header or body[0])}: it is not clear which columns hold the regulator "
            f"and its target, among {listing((header or body[0]).cells, 12)}. {_SAY_WHICH}"
        )
    source, target = (free.pop(0) if column is None else column for column in chosen)
    if len({source, target, sign}) < 3:
        raise ParetoError(f"{cells.source}: source, target and sign must be different columns.")
    return source, target


def _sample(body: list[Row], column: int) -> list[str]:
    """What a column holds in the first rows, notes aside."""
    cells = (_cell(row, column) for row in body[:_SAMPLE])
    return [str(cell) for cell in cells if cell is not None and not str(cell).startswith("#")]


def _is_numbers(body: list[Row], column: int) -> bool:
    return all(re.fullmatch(r"[-0-9.,; ]+", cell) for cell in _sample(body, column))


def _is_index(header: Row | None, body: list[Row], column: int, width: int) -> bool:
    """Whether a column is the row numbers that pandas and R write, under no heading."""
    return bool(header and width > 3 and not column and header.cells[0] is None)


def _repeats(triples: list[tuple[Any, Any, RegulationSign]]) -> list[str]:
    signs: dict[tuple[str, str], set[RegulationSign]] = {}
    for source, target, sign in triples:
        signs.setdefault((repr(source), repr(target)), set()).add(sign)
    several = [found for found in signs.values() if len(found) > 1]
    dual = sum(pooled(*found) == "+-" for found in several)
    counts = {
        "Read as dual, being listed with both signs": dual,
        "Read as unknown, being listed as such and with a sign": len(several) - dual,
    }
    return [f"{what}: {plural(count, 'pair')}." for what, count in counts.items() if count]
