"""What variables, signals and levels are called in a picture, and how much room that takes."""

import unicodedata
from collections.abc import Iterator

from .._support.text import distinct, label
from ..model.context import Axis
from ..model.problem import Problem, Variable

EM = 12.0  # the size of ordinary text, in pixels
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


def short_labels(problem: Problem) -> dict[Variable, str]:
    """A label for each variable, no two alike."""
    texts = distinct([label(variable) for variable in problem.variables])
    return dict(zip(problem.variables, texts, strict=True))


def signal_name(axis: Axis) -> str:
    return axis.name


def level_labels(axis: Axis) -> list[str]:
    return distinct([label(level) for level in axis.levels], 14)


def level_headings(axis: Axis) -> list[str]:
    """Each level with its signal's name, to stand over a small grid or beside a curve."""
    name = signal_name(axis)
    if axis.levels == (0, 1):
        return [f"no {name}", name]
    return [f"{name} {level}" for level in level_labels(axis)]
