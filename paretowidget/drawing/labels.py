"""What variables, signals and levels are called in a picture, and how much room that takes."""

import functools
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, TypeVar
from weakref import WeakKeyDictionary

from .._support.text import distinct, shortened
from ..model.context import Axis
from ..model.naming import Names, names_of
from ..model.problem import Problem, Variable

_Found = TypeVar("_Found")
EM = 12.0  # the size of ordinary text, in pixels
_ENVIRONMENT = 36  # characters
_EFFECTS = {"+": "activates", "-": "represses", "0": "no effect", "?": "undecided"}
# In ems, and on the generous side, since the font is the reader's.
_WIDTHS = (
    dict.fromkeys(" !'(),-./:;I[]fijlrt|·", 0.38)
    | dict.fromkeys("ABCDGHKNOQRUVXZ&#", 0.74)
    | dict.fromkeys("MWmw%@+=<>≥≤−…→", 0.95)
)


def text_width(text: str, size: float = EM) -> float:
    return size * sum(
        _WIDTHS.get(c) or (0.63 if c.isascii() or unicodedata.east_asian_width(c) != "W" else 1)
        for c in text
    )


def wrapped(text: str, width: float, size: float = EM) -> Iterator[str]:
    """
    >>> list(wrapped("one face of two", 60))
    ['one face', 'of two']
    """
    line = ""
    for word in text.split():
        if line and text_width(f"{line} {word}", size) > width:
            yield line
            line = ""
        line = f"{line} {word}".lstrip()
    if line:
        yield line


def by_names(function: Callable[[Problem], _Found]) -> Callable[[Problem], _Found]:
    """Keep what depends only on a problem's variables and context, as long as its names are."""
    known: WeakKeyDictionary[Names, _Found] = WeakKeyDictionary()

    @functools.wraps(function)
    def find(problem: Problem) -> _Found:
        if (names := names_of(problem)) not in known:
            known[names] = function(problem)
        return known[names]

    return find


@by_names
def short_labels(problem: Problem) -> Mapping[Variable, str]:
    """A label for each variable, no two alike."""
    names = names_of(problem)
    texts = [names[variable] for variable in problem.variables]
    # The name of an environment needs all its words.
    is_named = all(map(names.is_own, problem.variables))
    shorts = distinct(texts) if is_named else distinct(texts, _ENVIRONMENT, whole=True)
    return dict(zip(problem.variables, shorts, strict=True))


def in_a_list(problem: Problem, variable: Variable) -> str:
    """A variable's short label, in brackets if it has a comma."""
    text = short_labels(problem)[variable]
    return f"({text})" if "," in text else text


class Signal(NamedTuple):
    """An axis in words. A heading names a level where no axis does: "glucose 0.5", "no EGFR"."""

    axis: Axis
    name: str
    levels: list[str]
    headings: list[str]

    @property
    def title(self) -> str:
        return f"{shortened(self.name, 30)} ({_EFFECTS[self.axis.sign]})"


def signals_of(problem: Problem) -> list[Signal]:
    names = names_of(problem)
    return [
        Signal(
            axis,
            names.signals[axis.name],
            distinct(names.levels(i), 14, whole=True),
            distinct([names.level(i, rank) for rank in range(len(axis.levels))], 30, whole=True),
        )
        for i, axis in enumerate(problem.context.axes)
    ]
