"""Checked access to a message from the browser, which may hold anything."""

import re
from collections.abc import Collection
from typing import Any, TypeVar, cast

from .._support import limits
from .._support.errors import ParetoError, brief
from ..analysis import FARTHEST

_T = TypeVar("_T")
LONGEST_NAME = 1000
_SURROGATE = re.compile("[\ud800-\udfff]")


class Message:
    def __init__(self, content: object) -> None:
        if not isinstance(content, dict):
            raise ParetoError(f"The widget sent something that is not a message: {brief(content)}.")
        self._content = content

    def _bad(self, name: str) -> ParetoError:
        return ParetoError(f"The widget sent an unusable {name}: {brief(self._content.get(name))}.")

    def has(self, name: str) -> bool:
        return self._content.get(name) is not None

    def get(self, name: str, kind: type[_T]) -> _T:
        value: Any = self._content.get(name)
        if type(value) is not kind:
            raise self._bad(name)
        # Half an emoji is valid in JavaScript, but the kernel could never send it back.
        checked: Any = _SURROGATE.sub("\ufffd", value) if isinstance(value, str) else value
        return cast(_T, checked)

    def choice(self, name: str, options: Collection[_T]) -> _T:
        text = self.get(name, str)
        for option in options:
            if option == text:
                return option
        raise self._bad(name)

    def name(self, name: str) -> str:
        """What the user typed as a name."""
        text = self.get(name, str).strip()
        limits.check(len(text), LONGEST_NAME, "characters in a name")
        if not text:
            raise ParetoError("A name cannot be empty.")
        return text

    def number(self, name: str) -> float:
        value: Any = self._content.get(name)
        if type(value) not in (int, float) or not -FARTHEST <= value <= FARTHEST:
            raise self._bad(name)
        return float(value)

    def big_integer(self, name: str) -> int:
        """Face numbers pass 2**53, and the digits that `int` will read, so they travel in hex."""
        text = self.get(name, str)
        if not re.fullmatch(r"0x[0-9a-f]+", text):
            raise self._bad(name)
        return int(text, 16)

    def key(self, name: str) -> tuple[int, ...]:
        """The choices that lead to a run of the tree, written as "0.2.1"."""
        text = self.get(name, str)
        if not re.fullmatch(r"([0-9]{1,9}(\.[0-9]{1,9})*)?", text):
            raise self._bad(name)
        return tuple(int(choice) for choice in text.split(".") if choice)

    def parts(self, name: str) -> list["Message"]:
        return [Message(part) for part in self.get(name, list)]
