"""Scales whose ticks fall on round numbers."""

import math
from collections.abc import Sequence

from .._support.text import label, power_of_ten
from .scene import Scale


def linear(low: float, high: float, title: str = "", margin: float = 0.0) -> Scale:
    """
    >>> [text for _, text in linear(0, 45).ticks]
    ['0', '10', '20', '30', '40']
    """
    span = high - low or 1.0
    unit = 10.0 ** math.floor(math.log10(span / 6))
    step = next(unit * times for times in (1, 2, 5, 10) if span <= 6 * unit * times)
    steps = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    ticks = [(step * i, label(round(step * i, 12))) for i in steps]
    return Scale(low - margin * span, low + (1 + margin) * span, ticks, title)


def logarithmic(values: Sequence[float], labels: Sequence[str], title: str) -> Scale:
    """For ascending values, the first of which may be 0. Few decades get a tick for each value.

    >>> [text for _, text in logarithmic([0, 0.5, 30, 5000], "0abc", "").ticks]
    ['0', '1', '10', '100', '1000']
    """
    least, most = next(value for value in values if value > 0), values[-1]
    powers = range(math.ceil(math.log10(least) - 1e-9), math.floor(math.log10(most) + 1e-9) + 1)
    ticks = list(zip(values, labels, strict=True))
    if len(powers) > 2:
        is_plain = powers[0] >= -3 and powers[-1] <= 4
        decades = [(10.0**p, label(10.0**p) if is_plain else power_of_ten(p)) for p in powers]
        ticks = ticks[: values[0] == 0] + decades
    margin = 0.04 * (math.log10(most / least) + (values[0] == 0)) or 0.5
    if values[0] == 0:
        return Scale(-margin * least, most * 10**margin, ticks, title, log_from=least)
    return Scale(least / 10**margin, most * 10**margin, ticks, title, log_from=least / 10**margin)
