"""Small problems for a class, each making one point."""

from collections.abc import Callable

from ...model.problem import Problem, grid

_DOSES = ["none", "low", "medium", "high"]
_CHAIN = list(zip(_DOSES[1:], _DOSES, strict=False))

PRESETS: dict[str, Callable[[], Problem]] = {
    "One signal, no conflict": lambda: Problem(_CHAIN, ["medium", "high"], variables=_DOSES),
    "One signal, one trade-off": lambda: Problem(_CHAIN, ["low", "high"], variables=_DOSES),
    "3×3 with two faces": lambda: grid(3, 3, maximize=[(0, 0), (0, 1), (1, 0), (1, 1), (1, 2)]),
    "A dead end in the tree": lambda: Problem(
        [(high, low) for high in "cd" for low in "ab"], ["a", "b"], variables=list("abcd")
    ),
    "5×5 with three patches": lambda: grid(
        5, 5, maximize=[(0, 1), (0, 2), (2, 1), (3, 1), (3, 3), (4, 3)]
    ),
    "Blank page": Problem,
}
