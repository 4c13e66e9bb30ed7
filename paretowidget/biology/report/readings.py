"""How the readings were used, and what limits any conclusion from them."""

import math
from collections.abc import Iterator

from ..._support.text import plural
from ...model.problem import Problem
from ..assessment.noise import CONFIDENCE
from ..assessment.response import ROUNDING, Response
from .phrases import environments, figure

WIDE_TOLERANCE = 0.25
_NOTICEABLE = 0.001


def method(response: Response) -> Iterator[str]:
    given, units = response.measurements, response.units
    fewest, most = min(response.counts.values()), max(response.counts.values())
    each = f"{fewest:,}" if fewest == most else f"{fewest:,} to {most:,}"
    yield (
        f"{plural(sum(response.counts.values()), 'reading')}"
        + (f" of {given.name}" if given.name else "")
        + f" in {plural(len(response.counts), 'environment')} ({each} in each)."
    )
    yield from given.remarks
    origin = {None: "the default", "data": "the lowest and highest mean"}
    yield (
        f"Figures are fractions of the range from {units.off:.6g} (off) to {units.on:.6g} (fully "
        f"on), on a {units.scale} scale. These bounds are "
        f"{'as given' if isinstance(given.bounds, tuple) else origin[given.bounds]}."
    )
    scatter = ""
    if response.spread is not None:
        scatter = (
            f" Replicates have a pooled standard deviation of {figure(response.spread)} "
            f"({plural(response.degrees, 'degree')} of freedom)."
        )
    if given.tolerance is not None:
        yield f"The tolerance, {given.tolerance:g}, is as given.{scatter}"
    elif scatter:
        yield (
            f"The tolerance, {figure(response.tolerance)}, is a {CONFIDENCE:.0%} limit on the "
            "noise in all differences between means at once (Student's t with Bonferroni's "
            "correction, for the two least replicated environments). It assumes independent, "
            f"normal noise of one size on this scale.{scatter}"
        )
    else:
        yield "The tolerance is 0: none was given, and there are no replicates to estimate it from."


def plateau(problem: Problem, response: Response, suspects: list[int], *, on: bool) -> str:
    """Why environments at the response's top seem held back, or those at its bottom held up."""
    end = (max if on else min)(response.fit.values())
    bound = response.units.reading(on)
    cause = "is the likely cause" if abs(on - end) <= WIDE_TOLERANCE else "may be the cause"
    return (
        f"The response goes no {'higher' if on else 'lower'} than "
        f"{response.units.reading(end):.3g}, short of the {'upper' if on else 'lower'} bound, "
        f"{bound:.6g}, so expression seems held {'down' if on else 'up'} in "
        f"{environments(problem, [response.variables[i] for i in suspects])}. The bound {cause}: "
        f"if the gene is fully {'on' if on else 'off'} there, set the bounds to say so."
    )


def caveats(problem: Problem, response: Response) -> Iterator[str]:
    given, units = response.measurements, response.units
    if given.tolerance is None and response.spread is None:
        yield (
            "The readings were taken as exact, so any noise counts against them. For measured "
            "data, give a tolerance or replicates."
        )
    if given.tolerance is None and response.identical:
        consequence = (
            "They were left out of the estimate of noise."
            if response.spread
            else "So they show no noise, and the tolerance is 0; give one instead."
        )
        yield (
            f"In {plural(response.identical, 'environment')} the replicates are identical, as "
            f"copied, normalised or clipped values are. {consequence}"
        )
    if response.tolerance >= WIDE_TOLERANCE:
        yield (
            f"The tolerance is {response.tolerance:.0%} of the range, so these data can tell "
            "little apart: responses far from the front would pass too."
        )
    if given.bounds == "data":
        yield (
            "The data's own range was stretched to 0–1, which assumes that the gene is fully off "
            "in one environment and fully on in another. If it hardly responds, this magnifies "
            "noise."
        )
    if (worst := max(response.overshoot.values(), default=0)) >= _NOTICEABLE:
        doubt = " That passes the tolerance: check the bounds." if response.exceeds(worst) else ""
        yield (
            f"{plural(len(response.overshoot), 'mean')} lay outside the bounds, by up to "
            f"{figure(worst)}; the fit stops at the bounds.{doubt}"
        )
    floor = units.off * (1 - ROUNDING) if units.scale == "log" else -math.inf
    if floored := sum(x < floor for readings in response.readings.values() for x in readings):
        yield (
            f"{plural(floored, 'reading')} below the lower bound counted as {units.off:.6g}, the "
            "floor of the log scale."
        )
    if response.missing:
        yield (
            f"Unknown for want of readings: {environments(problem, response.missing)}. Any value "
            "that the other readings allow is granted there, so measuring could change the result."
        )
    if response.unused:
        yield (
            f"Readings of {environments(problem, response.unused)} were left out: the problem has "
            "no such variable."
        )
