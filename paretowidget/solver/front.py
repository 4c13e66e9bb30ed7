"""The Pareto front: a lazy, exact sequence of maximal faces."""

from __future__ import annotations

import math
import operator
import random
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from decimal import Decimal
from typing import Any, SupportsIndex, overload

from .._support.errors import ParetoError, brief
from .._support.text import amount, plural
from ..model.problem import Problem, Variable
from . import points
from .engine import Engine
from .face import Block, Face
from .faces.engine import OrderEngine
from .progress import Progress


class _NoSuchFace(ParetoError, IndexError):
    """An index is out of range."""


class _HugeCount(int):
    """A count that Python would refuse to print. It shows as a power of ten; `str` is exact."""

    def __repr__(self) -> str:
        return amount(self)

    def __str__(self) -> str:
        return str(Decimal(self))


def solve(problem: Problem, *, memory_budget: int | None = None) -> Front:
    """The exact Pareto front. This returns at once; the front works when it is asked something.

    A count that needs more than `memory_budget` bytes, 1 GB by default, ends in a ParetoError.

    >>> front = solve(Problem([("a", "low"), ("b", "low")], maximize=["low"]))
    >>> front.count, front.dimension
    (1, 1)
    >>> [sorted(vertex) for vertex in front.vertices()]
    [[], ['a', 'b', 'low']]
    """
    return Front(problem, memory_budget=memory_budget)


class Front:
    """The maximal faces of a problem's Pareto front, in a fixed order.

    Only `count`, `dimension`, `sample` and late or negative indices can take exponential time. They
    may be interrupted and asked again, and `work` does the same count in slices. There is no `len`.
    """

    def __init__(self, problem: Problem, *, memory_budget: int | None = None) -> None:
        if not isinstance(problem, Problem):
            raise ParetoError(
                f"solve takes a Problem, not {brief(problem)}. "
                "Build one with Problem(graph, maximize=[...]), grid or load."
            )
        self._problem = problem
        self._engine: Engine = OrderEngine(problem)
        if memory_budget is not None:
            self.memory_budget = memory_budget

    @property
    def problem(self) -> Problem:
        return self._problem

    @property
    def memory_budget(self) -> int:
        """The bytes that counting may use. It can be set."""
        return self._engine.budget

    @memory_budget.setter
    def memory_budget(self, budget: int) -> None:
        if isinstance(budget, bool) or points.number(budget, "memory_budget") < 1:
            raise ParetoError(f"memory_budget is a positive number of bytes, not {brief(budget)}.")
        self._engine.budget = int(budget)

    @property
    def count(self) -> int:
        """The number of maximal faces."""
        count, most_digits = self._engine.counter.count()[0], sys.get_int_max_str_digits()
        return _HugeCount(count) if 0 < most_digits <= math.log10(count) else count

    @property
    def dimension(self) -> int:
        """The greatest dimension of a face."""
        return self._engine.counter.count()[1]

    @property
    def is_counted(self) -> bool:
        """Whether `count` and `dimension` are known already."""
        return self._engine.counter.totals is not None

    @property
    def progress(self) -> Progress:
        """How far the count has come: `at_least`, `states` and `fraction`."""
        return self._engine.counter.progress()

    def work(self, seconds: float) -> bool:
        """Go on counting for about this long, silently, and return `is_counted`."""
        return self._engine.counter.work(_deadline(seconds))

    def release(self, seconds: float | None = None) -> bool:
        """Free the memory of an unfinished count. If it is asked for again, it starts again.

        With `seconds`, this stops after about that long. It returns whether all is freed.
        """
        return self._engine.counter.release(math.inf if seconds is None else _deadline(seconds))

    @property
    def top(self) -> frozenset[Variable]:
        """The objectives that are 1 on the whole front."""
        return self._engine.points.top

    @property
    def bottom(self) -> frozenset[Variable]:
        """The objectives that are 0 on the whole front."""
        return self._engine.points.bottom

    @property
    def ties(self) -> tuple[Block, ...]:
        """The other objectives, in sets that are equal on the whole front; ordered like blocks."""
        return self._engine.ties

    def opponents(self, variable: Variable) -> frozenset[Variable]:
        """The minimised variables at or above a maximised one, or the reverse; none if neutral."""
        return self._engine.points.opponents(variable)

    def __iter__(self) -> Iterator[Face]:
        return iter(self._engine)

    def __reversed__(self) -> Iterator[Face]:
        return map(self.__getitem__, reversed(range(self.count)))

    @overload
    def __getitem__(self, index: SupportsIndex) -> Face: ...
    @overload
    def __getitem__(self, index: slice) -> list[Face]: ...
    def __getitem__(self, index: SupportsIndex | slice) -> Face | list[Face]:
        """A face, or a list for a slice. This counts only as far as the index."""
        if isinstance(index, slice):
            return [self[i] for i in self._span(index)]
        wanted = _whole(index, "A face's index")
        place = wanted + self.count if wanted < 0 else wanted
        if place < 0 or (face := self._engine.at(place)) is None:
            raise _NoSuchFace(
                f"There is no face {'-' * (wanted < 0)}{amount(abs(wanted))}: "
                f"the front has {plural(self.count, 'face')}, numbered from 0."
            )
        return face

    def _span(self, chosen: slice) -> range:
        parts = chosen.start, chosen.stop, chosen.step
        start, stop, step = (p if p is None else _whole(p, "A slice's bound") for p in parts)
        if step == 0:
            raise ParetoError("A slice's step cannot be 0.")
        early = stop is not None and min(start or 0, stop, step or 1) >= 0
        size = stop if early and stop is not None and self._engine.at(stop) else self.count
        return range(size)[start:stop:step]

    def __contains__(self, item: object) -> bool:
        """Whether this is one of the faces or, given a mapping, a point of the front."""
        if isinstance(item, Mapping):
            return self.contains(item)
        return isinstance(item, Face) and item.problem == self.problem

    def index(self, face: Face) -> int:
        """The i for which `front[i] == face`. This counts only as far as i."""
        if not isinstance(face, Face) or face not in self:
            raise ParetoError(f"{brief(face)} is not a face of this front.")
        return self._engine.index(set(face.blocks))

    def face(self, blocks: Iterable[Iterable[Variable]]) -> Face:
        """The maximal face with exactly these blocks, given in any order."""
        wanted = [frozenset(map(self._known, _listed(block))) for block in _listed(blocks)]
        face = self._engine.find(set(wanted))
        if face is None or face.dimension != len(wanted):
            raise ParetoError(f"The blocks {brief(blocks)} are not a maximal face of this front.")
        return face

    def _known(self, variable: Variable) -> Variable:
        return self.problem.variables[self.problem.index(variable, "the blocks")]

    def face_of(self, x: Mapping[Any, float], tol: float = points.TOLERANCE) -> Face:
        """A face that holds this point of the front. Where faces meet, it is one of several."""
        if not self.contains(x, tol):
            raise ParetoError("The point is not on the front; front.improve(x) gives one that is.")
        exact = self._engine.points.improve(points.read(self.problem, x))
        return self._engine.holding(list(exact.values()))

    def sample(self, k: int, seed: int | None = 0, *, replace: bool = True) -> list[Face]:
        """k faces, each drawn uniformly. They may repeat, unless `replace` is False."""
        if (size := _whole(k, "k")) < 0:
            raise ParetoError(f"k must be 0 or more, not {brief(k)}.")
        rng = random.Random(None if seed is None else _whole(seed, "seed"))
        if replace or not size:
            return [self[rng.randrange(self.count)] for _ in range(size)]
        if size > self.count:
            raise ParetoError(
                f"The front has {plural(self.count, 'face')}, too few for {amount(size)} "
                "different ones."
            )
        drawn: dict[int, None] = {}  # random.sample cannot take a range past 2**63
        while len(drawn) < size:
            drawn[rng.randrange(self.count)] = None
        return [self[i] for i in drawn]

    def vertices(self) -> Iterator[frozenset[Variable]]:
        """The front's 0/1 points, lazily, each as its objectives at 1. The least comes first."""
        return self._engine.vertices()

    def contains(self, x: Mapping[Any, float], tol: float = points.TOLERANCE) -> bool:
        """Whether a point is feasible and undominated, each value to within `tol`.

        Neutral variables may be left out.
        """
        values = points.read(self.problem, x)
        return self._engine.points.contains(values, points.tolerance(tol))

    def improve(self, x: Mapping[Any, float]) -> dict[Variable, float]:
        """A point of the front that is at least as good as this feasible point in every objective.

        >>> solve(Problem([("b", "a")], maximize=["a"])).improve({"a": 0.2, "b": 0.5})
        {'b': 0.5, 'a': 0.5}
        """
        values = points.read(self.problem, x)
        if reason := self._engine.points.infeasibility(values, points.TOLERANCE):
            raise ParetoError(f"The point is not feasible: {reason}.")
        return self._engine.points.improve(values)

    def best(self, weights: Mapping[Any, float] | None = None) -> dict[Variable, float]:
        """The best point for positive weights, 1 where missing. Of several, the least.

        >>> solve(Problem([("b", "a")], maximize=["a"])).best({"a": 2})
        {'b': 1.0, 'a': 1.0}
        """
        given = {} if weights is None else weights
        return self._engine.points.best(points.read_weights(self.problem, given))

    def __eq__(self, other: object) -> bool:
        return self.problem == other.problem if isinstance(other, Front) else NotImplemented

    def __hash__(self) -> int:
        return hash(self.problem)

    def __reduce__(self) -> tuple[Any, ...]:
        return Front, (self.problem,), (None, {"memory_budget": self.memory_budget})

    def _summary(self) -> str:
        if self.is_counted:
            return f"{plural(self.count, 'face')}, dimension {self.dimension:,}"
        progress = self.progress
        return f"{progress}, not fully counted" if progress.at_least > 1 else "not counted yet"

    def __repr__(self) -> str:
        return f"<Front of {plural(len(self.problem.variables), 'variable')}: {self._summary()}>"

    def _repr_html_(self) -> str:
        return (
            f"<p><b>Pareto front</b> of {plural(len(self.problem.variables), 'variable')}: "
            f"{self._summary()}. In every optimum, {len(self.top):,} at 1 and "
            f"{len(self.bottom):,} at 0.</p>"
        )


def _deadline(seconds: float) -> float:
    if points.number(seconds, "seconds") < 0:
        raise ParetoError(f"seconds must be 0 or more, not {brief(seconds)}.")
    return time.monotonic() + float(seconds)


def _whole(value: Any, what: str) -> int:
    try:
        return operator.index(value)
    except TypeError:
        raise ParetoError(f"{what} must be a whole number, not {brief(value)}.") from None


def _listed(values: Any) -> Iterable[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise ParetoError(f"Blocks are a list of lists of variables; {brief(values)} is no list.")
    return values
