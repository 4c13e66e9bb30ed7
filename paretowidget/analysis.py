"""A problem together with everything that its user has added to it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import TYPE_CHECKING, Any, NoReturn, TypeAlias, TypeVar

from ._support import limits
from ._support.errors import ParetoError, brief
from ._support.text import plural
from .biology.assessment.measurements import Measurements
from .biology.environments.wiring import Wiring
from .model.problem import Edge, Problem, Variable

if TYPE_CHECKING:
    from .biology.network.graph import Network

Position: TypeAlias = tuple[float, float]
Blocks: TypeAlias = frozenset[frozenset[Variable]]
_Key = TypeVar("_Key")
_Value = TypeVar("_Value")
FARTHEST = 1e9


class _Frozen(dict[_Key, _Value]):
    """A dict that refuses changes, which would rewrite a widget's history behind its back."""

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError(
            "An analysis cannot be changed in place. Use dataclasses.replace, or widget.annotate."
        )

    __setitem__ = __delitem__ = __ior__ = _refuse
    clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[Any, ...]:
        return _Frozen, (dict(self),)


class _Positions(_Frozen[Variable, Position]):
    """Positions that are known to be pairs of floats, so that an edit need not check them again."""


def face_key(blocks: Iterable[Iterable[Variable]]) -> Blocks:
    return frozenset(frozenset(block) for block in blocks)


@dataclass(frozen=True)
class Notes:
    """Markdown notes. A face is known by its blocks; a note outlives what it is about."""

    analysis: str = ""
    variables: Mapping[Any, str] = field(default_factory=dict)
    edges: Mapping[Edge, str] = field(default_factory=dict)
    faces: Mapping[Blocks, str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name in ("variables", "edges", "faces"):
            if not isinstance(section := getattr(self, name), Mapping):
                raise ParetoError(f"The notes on {name} must be a dict, not {brief(section)}.")
            object.__setattr__(self, name, _Frozen(section))
        for text in self._texts():
            if not isinstance(text, str):
                raise ParetoError(f"A note must be text, not {brief(text)}.")
            limits.check(len(text), limits.NOTE_CHARACTERS, "characters in a note")
        for edge in self.edges:
            if not isinstance(edge, tuple) or len(edge) != 2:
                raise ParetoError(f"A note on an edge needs (high, low), not {brief(edge)}.")
        for blocks in self.faces:
            if not isinstance(blocks, frozenset) or any(type(b) is not frozenset for b in blocks):
                raise ParetoError("A note on a face is keyed by frozenset(face.blocks).")

    def _texts(self) -> list[str]:
        return [self.analysis, *self.variables.values(), *self.edges.values(), *self.faces.values()]

    def _renamed(self, rename: Callable[[Variable], Variable]) -> Notes:
        return Notes(
            self.analysis,
            _rekeyed(self.variables, rename),
            _rekeyed(self.edges, lambda edge: (rename(edge[0]), rename(edge[1]))),
            _rekeyed(self.faces, lambda blocks: face_key(map(rename, b) for b in blocks)),
        )

    def __repr__(self) -> str:
        return f"<Notes: {plural(sum(map(bool, self._texts())), 'note')}>"


@dataclass(frozen=True)
class Analysis:
    """What the widget shows and saves. Immutable: use `dataclasses.replace` for a changed one.

    `positions` are in pixels, y growing downward; `projection` names the groups of variables that
    are the axes of the Projection tab.
    """

    problem: Problem
    positions: Mapping[Any, Position] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    measurements: Measurements | None = None
    projection: Mapping[str, tuple[Variable, ...]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        for name, kind in (
            ("problem", Problem),
            ("positions", Mapping),
            ("notes", Notes),
            ("measurements", Measurements | None),
            ("projection", Mapping),
        ):
            if not isinstance(value := getattr(self, name), kind):
                remedy = " Use read_measurements." * (name == "measurements")
                raise ParetoError(f"{brief(value)} cannot be the {name} of an analysis.{remedy}")
        if not isinstance(self.positions, _Positions):
            checked = _Positions((v, _position(v, at)) for v, at in self.positions.items())
            object.__setattr__(self, "positions", checked)
        for stranger in self.positions.keys() - self.problem.variables:
            self.problem.index(stranger, "positions")
        if len(self.projection) not in (0, 2, 3):
            raise ParetoError("A projection needs two or three axes with different names.")
        for name, group in self.projection.items():
            if not isinstance(name, str) or not isinstance(group, tuple | list):
                raise ParetoError(f"The axis {brief(name)} needs a name and a list of variables.")
            where = f"the axis {brief(name)}"
            for variable in group:
                self.problem.index(variable, where)
        groups = _Frozen((name, tuple(group)) for name, group in self.projection.items())
        object.__setattr__(self, "projection", groups)

    @property
    def _wiring(self) -> Wiring | None:
        origin = self.problem.context.origin
        return origin if isinstance(origin, Wiring) else None

    @property
    def network(self) -> Network | None:
        """The network that the order was built from, if any."""
        return self._wiring.network if self._wiring else None

    @property
    def assumptions(self) -> tuple[Any, ...]:
        """What the user has asserted or changed about that network."""
        return tuple(self._wiring.assumptions) if self._wiring else ()

    def with_problem(self, problem: Problem) -> Analysis:
        """This analysis for another problem. Notes and measurements all stay."""
        if problem.variables is self.problem.variables:
            return replace(self, problem=problem)
        return replace(
            self,
            problem=problem,
            positions=_Positions((v, at) for v, at in self.positions.items() if v in problem),
            projection={
                name: tuple(v for v in group if v in problem)
                for name, group in self.projection.items()
            },
        )

    def renamed(self, old: Variable, new: Variable) -> Analysis:
        """This analysis with a variable renamed everywhere."""

        def rename(variable: Variable) -> Variable:
            return {old: new}.get(variable, variable)

        return Analysis(
            self.problem.renamed(old, new),
            _Positions((rename(v), at) for v, at in self.positions.items()),
            self.notes._renamed(rename),
            None if self.measurements is None else self.measurements.renamed(old, new),
            {name: tuple(map(rename, group)) for name, group in self.projection.items()},
        )

    def __repr__(self) -> str:
        parts = [plural(len(self.problem.variables), "variable"), repr(self.notes)[8:-1]]
        parts += ["a network"] if self._wiring else []
        parts += [] if self.measurements is None else ["measurements"]
        return f"<Analysis: {', '.join(parts)}>"


def _position(variable: Variable, value: Any) -> Position:
    pair: Any = value.tolist() if hasattr(value, "tolist") else value  # as networkx's layouts give
    if isinstance(pair, tuple | list) and len(pair) == 2 and all(map(_is_coordinate, pair)):
        return float(pair[0]), float(pair[1])
    raise ParetoError(
        f"The position of {brief(variable)} must be two numbers (x, y) of at most "
        f"{FARTHEST:g}, not {brief(value)}."
    )


def _is_coordinate(x: Any) -> bool:
    # The plain type comes first because testing for Real is slow.
    is_number = type(x) is float or (isinstance(x, Real) and not isinstance(x, bool))
    return is_number and bool(-FARTHEST <= x <= FARTHEST)


def _rekeyed(notes: Mapping[_Key, str], rekey: Callable[[_Key], _Key]) -> dict[_Key, str]:
    """Notes under new keys. Two that meet under one key are joined."""
    result: dict[_Key, str] = {}
    for old, text in notes.items():
        new = rekey(old)
        result[new] = f"{result[new]}\n\n{text}" if new in result else text
    return result
