"""Keeping a file up to date with the widget, without overwriting what others wrote to it."""

from .._support.errors import ParetoError
from .._support.files import FilePath, as_bytes, as_path, write_atomically
from ..analysis import Analysis
from ..io.saved import analysis as saved
from ..io.text import read_text


class Binding:
    def __init__(self, path: FilePath) -> None:
        self.path = as_path(path).absolute()  # the kernel may change its directory later
        self.trouble = ""
        self.conflict = False
        self._known: str | None = None  # the file's text when we last read or wrote it
        self._kept: Analysis | None = None

    def is_at(self, path: FilePath) -> bool:
        return as_path(path).resolve() == self.path.resolve()

    def has_content(self) -> bool:
        """An empty file holds nothing to reopen, and nothing to lose."""
        try:
            return self.path.stat().st_size > 0
        except (FileNotFoundError, NotADirectoryError):
            return False
        except OSError:
            return True  # reading it will say what is wrong

    def read(self) -> tuple[Analysis, str]:
        text = read_text(self.path)
        return saved.loads(text, self.path.name), text

    def settle(self, analysis: Analysis, text: str) -> None:
        """Take this text to be the analysis, so that merely opening a file never rewrites it."""
        self._kept, self._known = analysis, as_bytes(text).decode()
        self.trouble, self.conflict = "", False

    def keep(self, analysis: Analysis, *, overwrite: bool = False) -> None:
        """Write the analysis if it is new. A failure is recorded, and the next edit tries again."""
        if analysis is self._kept and not overwrite:
            return
        try:
            text = saved.dumps(analysis)
            self.conflict = not overwrite and self._changed_elsewhere(text)
            if self.conflict:
                raise ParetoError(f"{self.path.name} was changed by another widget or program.")
            write_atomically(self.path, text)
        except ParetoError as error:
            self._kept, self.trouble = analysis, f"Your edits are not being saved. {error}"
        else:
            self.settle(analysis, text)

    def _changed_elsewhere(self, ours: str) -> bool:
        try:
            return self.has_content() and read_text(self.path) not in (self._known, ours)
        except ParetoError:
            return True
