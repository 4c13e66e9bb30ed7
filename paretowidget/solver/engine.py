"""What a `Front` asks of an engine. faces/ solves plain orders, and gaps/ all other problems."""

import random
from collections.abc import Iterator, Sequence, Set
from typing import Protocol

from ..model.problem import Variable
from .estimate import Estimate
from .face import Block, Face
from .points import Point, Points
from .progress import Progress


class Counter(Protocol):
    """A count that can be paused. Deadlines are on `time.monotonic()`."""

    @property
    def totals(self) -> tuple[int, int] | None:
        """The number of faces and the dimension, once they are known."""

    def count(self) -> tuple[int, int]:
        """The totals, however long they take."""

    def work(self, deadline: float) -> bool:
        """Count until the deadline, and say whether that is done."""

    def progress(self) -> Progress: ...

    def release(self, deadline: float) -> bool:
        """Give up an unfinished count, and say whether its memory is all freed."""


class Engine(Protocol):
    """The faces of one problem, in a fixed order. It is safe to use from several threads."""

    budget: int
    """The bytes that counting may use."""

    @property
    def counter(self) -> Counter: ...

    @property
    def points(self) -> Points: ...

    @property
    def ties(self) -> tuple[Block, ...]: ...

    def preparing(self) -> Iterator[None]:
        """Work out the first face and the ties, pausing often."""

    def __iter__(self) -> Iterator[Face]: ...

    def at(self, index: int) -> Face | None:
        """The face with this index, if any."""

    def index(self, blocks: Set[Block]) -> int:
        """The index of the face with these blocks."""

    def find(self, blocks: Set[Block]) -> Face | None:
        """The face with exactly these blocks, if any."""

    def holding(self, values: Sequence[float]) -> Face:
        """A face that holds the front point with these values, one for each variable."""

    def estimate(self, deadline: float, seed: int) -> Estimate | None:
        """Go on estimating until the deadline. The best estimate so far, if there is one."""

    def draw(self, rng: random.Random) -> Face:
        """A face drawn nearly uniformly, without a count."""

    def vertices(self) -> Iterator[frozenset[Variable]]:
        """Each vertex as its objectives at 1, if that describes it."""

    def vertex_points(self) -> Iterator[Point]: ...
