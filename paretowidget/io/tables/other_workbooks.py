"""Reading .xls and .ods within the limits. calamine ends the process when its memory runs out."""

import subprocess
import sys
from typing import TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError
from ..xml import guarded_parser

# The first and the last cell, each as (row, column) from 0.
Merged: TypeAlias = list[tuple[tuple[int, int], tuple[int, int]]]
RESAVE = "Save it as .xlsx or CSV."
_TRIAL = """
import io, sys
try:
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
except (ImportError, ValueError):
    pass
sys.path[:] = sys.argv[1:]
import python_calamine
try:
    python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
except BaseException:
    pass
"""


def check_xls(data: bytes, source: str) -> None:
    """Open a binary workbook in another process first, since its sizes cannot be seen before."""
    command = [sys.executable, "-c", _TRIAL, *sys.path]
    try:
        trial = subprocess.run(command, input=data, capture_output=True, check=False)
    except OSError as error:
        raise ParetoError(f"{source} cannot be checked here ({error}). {RESAVE}") from None
    if trial.returncode:
        raise ParetoError(f"{source} is a damaged workbook, or too large to read. {RESAVE}")


class OpenDocument:
    """A pass over an .ods file, in which a few bytes can repeat a cell or a space without end.

    It also finds each sheet's merged cells, which calamine does not give.
    """

    def __init__(self, content: bytes, source: str) -> None:
        self.source = source
        self.merged: dict[str, Merged] = {}
        self.sheet: Merged = []
        self.row = self.rows = self.column = self.columns = self.width = self.height = 0
        self.cells = self.characters = 0
        parser = guarded_parser(source, namespaces=False)
        parser.StartElementHandler, parser.CharacterDataHandler = self._start, self._text
        parser.Parse(content, True)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        own = {name.rpartition(":")[2]: value for name, value in attributes.items()}

        def count(name: str) -> int:
            return max(1, int(own.get(name, 1)))

        if tag == "table":
            self.cells += self.height * self.width
            self.row = self.rows = self.height = self.width = 0
            self.sheet = self.merged.setdefault(own.get("name", ""), [])
        elif tag == "table-row":
            self.row, self.rows = self.row + self.rows, count("number-rows-repeated")
            self.column = self.columns = 0
        elif tag.endswith("table-cell"):
            self.column += self.columns
            self.columns = count("number-columns-repeated")
            down, across = count("number-rows-spanned"), count("number-columns-spanned")
            if down > 1:
                last = self.row + down - 1, self.column + across - 1
                self.sheet.append(((self.row, self.column), last))
            if any(name.endswith(("value", "value-type", "formula")) for name in own):
                self.height = self.row + self.rows
                self.width = max(self.width, self.column + self.columns)
                cells = self.cells + self.height * self.width
                limits.check(cells, limits.CELLS, f"cells in {self.source}")
                self._grow(len(own.get("string-value", "")) + len(own.get("formula", "")))
        elif tag == "s":
            self._grow(count("c"))

    def _text(self, text: str) -> None:
        self._grow(len(text))

    def _grow(self, characters: int) -> None:
        self.characters += characters * self.rows * self.columns
        limits.check(self.characters, limits.UNPACKED_BYTES, f"characters in {self.source}")
