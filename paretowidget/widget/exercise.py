"""Exercises that the widget marks while the reader works."""

import math
import re
from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass
from decimal import Decimal

from .._support.errors import ParetoError, brief
from ..solver.front import Front


@dataclass(frozen=True)
class Exercise:
    """A task shown above the diagram. Give `check`, `answer` or both; texts are Markdown.

    `check(front)` runs after every edit. It returns True when the diagram meets the task, and
    otherwise False or a sentence of feedback. `answer` adds a box to type in: it is the right
    number or word, or a function of the front that gives it. `choices` turns the box into buttons.

    >>> Exercise("Make a front with two faces.", check=lambda front: front.count == 2)
    <Exercise: 'Make a front with two faces.'>
    """

    prompt: str
    _: KW_ONLY
    check: Callable[[Front], bool | str] | None = None
    answer: Callable[[Front], object] | str | float | None = None
    choices: tuple[str, ...] | list[str] = ()
    hint: str = ""
    success: str = "That's it."

    def __post_init__(self) -> None:
        if self.check is None and self.answer is None:
            raise ParetoError("An exercise needs check= or answer=, or it could never be marked.")
        if self.check is not None and not callable(self.check):
            raise ParetoError(f"check must be a function of the front, not {brief(self.check)}.")
        if not isinstance(self.choices, tuple | list):
            raise ParetoError(f"choices must be a list of texts, not {brief(self.choices)}.")
        object.__setattr__(self, "choices", tuple(self.choices))
        for text in (self.prompt, self.hint, self.success, *self.choices):
            if not isinstance(text, str):
                raise ParetoError(f"An exercise's texts must be strings, not {brief(text)}.")
        fixed = self.choices and not callable(self.answer)
        if fixed and not any(_agrees(choice, self.answer) for choice in self.choices):
            raise ParetoError(f"The answer {brief(self.answer)} is not among the choices.")

    def mark(self, front: Front, reply: str = "") -> tuple[bool, str]:
        """Whether this front and typed reply solve the exercise, and what to tell the reader."""
        if self.check is not None:
            outcome = self.check(front)
            if isinstance(outcome, str) or not outcome:
                return False, outcome or ""
        if self.answer is not None:
            expected = self.answer(front) if callable(self.answer) else self.answer
            if not _agrees(reply, expected):
                return False, "Not quite. Try again." if reply.strip() else ""
        return True, self.success

    def __repr__(self) -> str:
        return f"<Exercise: {brief(self.prompt)}>"


def _agrees(reply: str, expected: object) -> bool:
    if reply.strip().casefold() == str(expected).strip().casefold():
        return True
    if re.fullmatch(r"\s*-?[1-9][0-9]{0,2}(,[0-9]{3})+\s*", reply):  # as the widget writes counts
        reply = reply.replace(",", "")
    try:
        if isinstance(expected, float):
            return math.isclose(float(reply), expected)
        return bool(Decimal(reply) == expected)  # a float would round a large count
    except (ArithmeticError, TypeError, ValueError):
        return False
