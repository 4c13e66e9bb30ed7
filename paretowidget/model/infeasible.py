"""Why nothing is feasible: a chain of constraints that cannot all hold."""

from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from .._support.errors import ParetoError

LinkKind: TypeAlias = Literal["order", "gap", "hill", "duration", "bound", "floor", "horizon"]
_MOST_SHOWN = 24


class Link(NamedTuple):
    """One constraint, by which `high` holds `low` down, as in an edge. `text` puts it in words.

    An upper bound has None for `high`, and a lower bound has None for `low`.
    """

    kind: LinkKind
    high: Hashable
    low: Hashable
    text: str


class InfeasibleError(ParetoError):
    """No point meets all the constraints.

    Attributes
    ----------
    chain : tuple of Link
        Constraints that cannot all hold, each with `kind`, `high`, `low` and `text`. One link's
        `low` is the next one's `high`, round a cycle or from an upper bound to a lower one.
    least_horizon : float or None
        If the horizon is too short, the least that the durations allow.

    Examples
    --------
    >>> import paretowidget as pw
    >>> try:
    ...     pw.Problem([("a", "b")]).with_bounds({"a": (0, 0.2), "b": (0.5, 1)})
    ... except InfeasibleError as error:
    ...     print([link.text for link in error.chain])
    ["'a' is at most 0.2", "'a' is at least 'b'", "'b' is at least 0.5"]
    """

    def __init__(
        self, message: str, chain: Sequence[Link] = (), least_horizon: float | None = None
    ) -> None:
        super().__init__(message)
        self.chain = tuple(chain)
        self.least_horizon = least_horizon


def joined(parts: Sequence[str], between: str) -> str:
    """The parts of a chain, less the middle of a very long one."""
    if (hidden := len(parts) - _MOST_SHOWN) > 1:
        half = _MOST_SHOWN // 2
        parts = [*parts[:half], f"… {hidden:,} more …", *parts[-half:]]
    return between.join(parts)
