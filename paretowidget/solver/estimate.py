"""About how many faces a front has."""

import math
from dataclasses import dataclass

from .._support.text import amount, plural

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True, repr=False)
class Estimate:
    """About how many faces a front has. See `Front.estimate`.

    Attributes
    ----------
    count : int
        The best guess, to two significant digits unless it is exact.
    low, high : int
        An interval that is calibrated to hold the true count at least 9 times in 10.
    at_least : int
        A proven lower bound on the count.
    dimension_at_least : int
        A proven lower bound on the dimension: that of a face which was found.
    is_exact : bool
        Whether these are the true count and dimension.

    Examples
    --------
    >>> Estimate(31 * 10**49, 12 * 10**49, 8 * 10**50, 10**40, 290, False)
    <Estimate: about 3.1 × 10⁵⁰ faces (1.2 × 10⁵⁰ to 8.0 × 10⁵⁰), dimension at least 290>
    """

    count: int
    low: int
    high: int
    at_least: int
    dimension_at_least: int
    is_exact: bool

    def __str__(self) -> str:
        if self.is_exact:
            return plural(self.count, "face")
        return f"about {roughly(self.count)} faces ({roughly(self.low)} to {roughly(self.high)})"

    def __repr__(self) -> str:
        bound = "" if self.is_exact else "at least "
        return f"<Estimate: {self}, dimension {bound}{self.dimension_at_least:,}>"


def exactly(count: int, dimension: int) -> Estimate:
    return Estimate(count, count, count, count, dimension, True)


def roughly(number: int) -> str:
    """A number in full if it is short, and otherwise its first two digits.

    >>> roughly(4800), roughly(48_000_000)
    ('4,800', '4.8 × 10⁷')
    """
    if number < 10**6:
        return amount(number)
    dropped = int(math.log10(number)) - 3
    digits = str(number // 10**dropped)
    return f"{digits[0]}.{digits[1]} × 10{str(dropped + len(digits) - 1).translate(_RAISED)}"
