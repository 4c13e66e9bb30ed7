"""The places that a file gives its nodes, as a widget's positions."""

import math
from collections.abc import Hashable

from ...analysis import Position
from ...model.problem import Variable
from .drawing import Drawing

# Layouts come in pixels, points, inches or from -1 to 1. One is rescaled if the room that each
# node has, in pixels, is outside these.
_LEAST, _USUAL, _MOST = 30.0, 80.0, 2_000.0


def pixels(drawing: Drawing, names: dict[Hashable, Variable]) -> dict[Variable, Position]:
    """Positions with y growing downward; none if the file puts all its nodes in one place."""
    places = {names[key]: at for key, at in drawing.places.items() if key in names}
    if len(set(places.values())) < 2:
        return {}
    xs, ys = zip(*places.values(), strict=True)
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    room = max(math.sqrt(width * height / len(places)), max(width, height) / (len(places) - 1))
    if _LEAST <= room <= _MOST:
        return places
    left, top = min(xs), min(ys)
    return {
        name: (round((x - left) / room * _USUAL, 2), round((y - top) / room * _USUAL, 2))
        for name, (x, y) in places.items()
    }
