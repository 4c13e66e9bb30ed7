"""Splitting CSV, TSV and their relatives into cells."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, Literal, TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError
from ..._support.numerals import is_error

# A line's number, its cells, and whether it is a comment or has quotes.
Record: TypeAlias = tuple[int, list[Any], Literal["plain", "quoted", "comment"]]
_CHUNK = 2**20
_SAMPLE_LINES = 500
_SAMPLE_CHARACTERS = 500_000
_QUOTED = re.compile(r'"[^"]*"')
_HINT = re.compile(r'"?sep=(.)"?[^\S\n]*\n', re.IGNORECASE)


def is_comment(line: str) -> bool:
    line = line.lstrip(" ")
    return line.startswith("#") and not is_error(line)


def split(text: str, source: str) -> tuple[str, Iterator[Record]]:
    """The delimiter, and the records that it parts."""
    if hint := _HINT.match(text):  # Excel's way to state the delimiter
        delimiter, text = hint[1], text[hint.end() - 1 :]
        if delimiter == '"':
            raise ParetoError(f"{source}, line 1: a quote cannot separate columns. Use a comma.")
    else:
        delimiter = _find_delimiter(text, source)
    if len(text) > _CHUNK:
        _check_size(text, delimiter, source)
    return delimiter, _records(text, delimiter, source)


def _check_size(text: str, delimiter: str, source: str) -> None:
    """Count cells in bulk, so that a table past the limit is refused before any is made."""
    start = height = width = quoted = 0
    while start < len(text):
        end = text.find("\n", start + _CHUNK) + 1 or len(text)
        chunk, start = text[start:end], end
        parts = (re.sub(r"(?m)^ *#.*", "", chunk) if "#" in chunk else chunk).split('"')
        bare, quoted = "q".join(parts[quoted::2]), (quoted + len(parts) - 1) % 2
        lines = list(filter(None, map(str.rstrip, bare.split("\n"), itertools.repeat(delimiter))))
        if delimiter == " ":
            widths = map(len, map(str.split, lines))
        else:
            widths = map((1).__add__, map(str.count, lines, itertools.repeat(delimiter)))
        height, width = height + len(lines), max(width, max(widths, default=0))
        limits.check(height * width, limits.CELLS, f"cells in {source}")


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in re.finditer(r"[^\n]*\n|[^\n]+", text))


def _find_delimiter(text: str, source: str) -> str:
    content = (line for line in _lines(text) if line.strip() and not is_comment(line))
    sample = "".join(itertools.islice(content, _SAMPLE_LINES))[:_SAMPLE_CHARACTERS]
    # The bar of an inhibition arrow separates nothing.
    bare = _QUOTED.sub("q", sample).replace("-|", "->")
    lines = [line.strip(" ") for line in bare.split("\n") if line.strip()]
    scores = {mark: _regularity([line.count(mark) for line in lines]) for mark in "\t;,|"}
    best = max(scores, key=scores.__getitem__)
    if best == ";" and scores[";"] == scores[","] > 0:
        return _comma_or_semicolon(bare, source)
    if sum(best in line for line in lines) * 2 <= len(lines):
        spaced = _regularity([len(line.split()) - 1 for line in lines])
        # In a .csv, spaces are more likely to be inside the names of a single column.
        enough = len(lines) if source.lower().endswith(".csv") else len(lines) / 2
        if spaced >= enough and spaced > scores[best]:
            return " "
    return best if scores[best] else ","


def _regularity(counts: list[int]) -> int:
    """How many lines share the most usual number of delimiters, other than none."""
    return max(Counter(filter(None, counts)).values(), default=0)


def _comma_or_semicolon(sample: str, source: str) -> str:
    if not re.search(r"(?<![0-9]),(?! )|,(?![0-9 ])", sample):  # decimal commas, or prose
        return ";"
    if not re.search(r"(?<![0-9]);(?! )|;(?![0-9 ])", sample):  # lists of references
        return ","
    raise ParetoError(
        f"{source}: either commas or semicolons could separate its columns. "
        "Add a first line that says sep=, or sep=; or put names in double quotes."
    )


def _records(text: str, delimiter: str, source: str) -> Iterator[Record]:
    lines = enumerate(_lines(text), 1)
    for number, line in lines:
        if line.isspace():
            continue
        if len(line) > limits.CELLS:  # the empty cells that end a line were not counted
            limits.check(line.count(delimiter), limits.CELLS, f"cells in {source}")
        if delimiter == " ":
            line = line.replace("\t", " ").strip() + "\n"
        if is_comment(line):
            words = line.lstrip("# ").split(None if delimiter == " " else delimiter)
            yield number, [word.strip().strip('"') for word in words], "comment"
        elif '"' in line:
            yield (
                number,
                _quoted_record(line, lines, delimiter, f"{source}, line {number}"),
                "quoted",
            )
        else:
            yield number, line.split(None if delimiter == " " else delimiter), "plain"


def _quoted_record(
    first: str, rest: Iterator[tuple[int, str]], delimiter: str, place: str
) -> list[str]:
    # Strict, since an unclosed quote would otherwise swallow the rows after it.
    padding = re.compile(rf'(?<=[^"{re.escape(delimiter)} ]") +(?={re.escape(delimiter)}|$)')
    lines = itertools.chain([first], (line for _, line in rest))
    tidy = lines if delimiter == " " else (padding.sub("", line) for line in lines)
    try:
        return next(csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True))
    except (csv.Error, ValueError) as error:
        raise ParetoError(
            f"{place}: a quoted cell does not end properly ({error}). "
            'Close the quote, and write a quote inside a cell as "".'
        ) from None
