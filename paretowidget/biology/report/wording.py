"""What an assessment says, in sentences that can stand in a paper."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from ..._support.errors import ParetoError
from ..._support.text import label, plural
from ...model.problem import Problem, Variable
from ..assessment.findings import Findings
from ..assessment.nearest import Nearest
from ..assessment.noise import CONFIDENCE
from ..assessment.program import checked_seconds
from ..assessment.response import ROUNDING, Response
from ..assessment.shuffles import ShuffleTest

_WIDE_TOLERANCE = 0.25
_NOTICEABLE = 0.001
_LARGE_PROBLEM = 500  # above this, a display makes do with fewer shuffles


def environment(problem: Problem, variable: Variable) -> str:
    """A variable by its signals' levels, unless it has a name of its own."""
    levels = problem.context.coordinates.get(variable)
    if not levels or variable not in (levels, levels[0]):
        return f"“{label(variable)}”"
    pairs = zip(problem.context.axes, levels, strict=False)
    return "(" + ", ".join(f"{axis.name} = {label(level)}" for axis, level in pairs) + ")"


def environments(problem: Problem, variables: Sequence[Variable], most: int = 4) -> str:
    shown = ", ".join(environment(problem, variable) for variable in variables[:most])
    return shown if len(variables) <= most else f"{shown} and {len(variables) - most:,} more"


def _figure(value: float, beside: float | None = None) -> str:
    """Two digits, or as many as tell it from the figure `beside` it."""
    value = round(value, 9) + 0.0
    digits = 2
    while beside is not None and digits < 9 and abs(value - beside) > ROUNDING:
        if f"{value:.{digits}g}" != f"{beside:.{digits}g}":
            break
        digits += 1
    return f"{value:.{digits}g}"


def summary(a: Findings) -> str:
    if a.verdict == "contradicts signs":
        high, low, amount, _ = a.worst_violations[0]
        return (
            f"Contradicts signs: expression in {environment(a.problem, high)} should be at least "
            f"that in {environment(a.problem, low)}, but is lower by "
            f"{_figure(amount, a.tolerance)} of the range (tolerance "
            f"{_figure(a.tolerance, amount)})."
        )
    largest = a.largest_headroom
    gain = f"{_figure(largest, a.tolerance)} of the range"
    tolerance = f"(tolerance {_figure(a.tolerance, largest)})"
    if a.verdict == "improvable":
        best = max(a.headroom, key=a.headroom.__getitem__)
        move = "rise" if best in a.problem.maximize else "fall"
        return (
            f"Improvable: expression in {environment(a.problem, best)} could {move} by {gain} at "
            f"no cost in any other environment {tolerance}."
        )
    if not a.headroom:
        return "Optimal, but only because no measured environment has an objective."
    limit = f" by more than {gain}" if largest > ROUNDING else ""
    lead = "Optimal"
    if a.tolerance >= _WIDE_TOLERANCE and largest > ROUNDING:
        lead += ", but only within a very wide tolerance"
    return f"{lead}: no environment could do better{limit} at no cost in another {tolerance}."


def grounds(a: Findings) -> Iterator[str]:
    low, high = min(a.values.values()), max(a.values.values())
    near = min(max(a.tolerance, 0.1), _WIDE_TOLERANCE)
    if low >= 1 - near or high <= near:
        means = a.in_units(a.values).values()
        yield (
            f"The gene is always {'on' if low > 0.5 else 'off'}: its means stay between "
            f"{min(means):.3g} and {max(means):.3g}."
        )
    if a.worst_violations:
        past = len(a.contradicting)
        moved = max(abs(a.fit[v] - x) for v, x in a.values.items())
        extent = f"{past:,} environments are in pairs" if past else "no pair is"
        yield (
            f"The largest step against the signs is {_figure(a.largest_violation)}; {extent} out "
            f"of order by more than the tolerance. The closest monotone response (least squares) "
            f"moves no mean by more than {_figure(moved)}; headroom and shortfall refer to it."
        )
    else:
        yield "Every pair of environments is in the order that the signs require."
    if not a.headroom:
        return
    size = len(a.headroom)
    roomy = sum(room > a.tolerance + ROUNDING for room in a.headroom.values())
    yield (
        f"Headroom, the gain to be had at no cost elsewhere, passes the tolerance in {roomy:,} of "
        f"{plural(size, 'environment')}: at most {_figure(a.largest_headroom)}, and "
        f"{_figure(math.fsum(a.headroom.values()) / size)} on average."
    )
    if (forced := max(a.shortfall.values())) <= ROUNDING:
        yield "The wiring forces no shortfall on this response."
    else:
        yield (
            "The shortfall that the wiring forces, which no environment can make up without a cost "
            f"in another, is at most {_figure(forced)}, and "
            f"{_figure(math.fsum(a.shortfall.values()) / size)} on average."
        )
    if a.verdict == "improvable":
        gain = math.fsum(abs(a.dominating[v] - a.fit[v]) for v in a.headroom) / size
        yield (
            "A point of the front is worse in no environment, and better by "
            f"{_figure(gain)} on average."
        )
    if a.verdict != "optimal":
        needed = max(a.largest_headroom, a.largest_violation)
        yield f"It would take a tolerance of {_figure(needed, a.tolerance)} to call this optimal."


def nearest(found: Nearest) -> str:
    if found.proven:
        return (
            f"The nearest point of the front differs from the means by {_figure(found.distance)} "
            f"on average, and lies on a face of dimension {found.face.dimension:,}."
        )
    return (
        "Time ran out in the search for the nearest point of the front. The best found differs "
        f"from the means by {_figure(found.distance, found.bound)} on average; none can be nearer "
        f"than {math.floor(found.bound * 1000) / 1000:g}."
    )


def shuffles(test: ShuffleTest) -> str:
    if test.total == 1 and test.exact:
        return "The objectives are all alike, so shuffling them tests nothing."
    p_value = test.p_value
    kind = "possible arrangements" if test.exact else "random shuffles"
    return (
        f"Of {test.total:,} {kind} of the objectives, {test.as_good:,} left as little mean "
        f"headroom or less (p = {p_value:.2g}), so the fit is "
        + ("closer than" if p_value <= 1 - CONFIDENCE else "not shown to be closer than")
        + " chance. This holds only for objectives chosen without seeing the response; and "
        "shuffles scatter the objectives, which by itself leaves a smooth response little headroom."
    )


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
            f" Replicates have a pooled standard deviation of {_figure(response.spread)} "
            f"({plural(response.degrees, 'degree')} of freedom)."
        )
    if given.tolerance is not None:
        yield f"The tolerance, {given.tolerance:g}, is as given.{scatter}"
    elif scatter:
        yield (
            f"The tolerance, {_figure(response.tolerance)}, is a {CONFIDENCE:.0%} limit on the "
            "noise in all differences between means at once (Student's t with Bonferroni's "
            "correction, for the two least replicated environments). It assumes independent, "
            f"normal noise of one size on this scale.{scatter}"
        )
    else:
        yield "The tolerance is 0: none was given, and there are no replicates to estimate it from."


def data_caveats(problem: Problem, response: Response) -> Iterator[str]:
    """What limits any conclusion from these readings, whatever the objectives."""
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
    if response.tolerance >= _WIDE_TOLERANCE:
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
            f"{_figure(worst)}; the fit stops at the bounds.{doubt}"
        )
    floor = units.off * (1 - ROUNDING) if units.scale == "log" else -math.inf
    if floored := sum(x < floor for readings in response.readings.values() for x in readings):
        yield (
            f"{plural(floored, 'reading')} below the lower bound counted as {units.off:.6g}, the "
            "floor of the log scale."
        )
    if response.missing:
        yield (
            f"Left out for want of readings: {environments(problem, response.missing)}. The order "
            "through them is kept, but their demands are not, and could change the result."
        )
    if response.unused:
        yield (
            f"Readings of {environments(problem, response.unused)} were left out: the problem has "
            "no such variable."
        )


def caveats(a: Findings, response: Response) -> Iterator[str]:
    if (other := a.other_scale) is None:
        if a.scale == "linear":
            yield (
                "Headroom depends on the scale. A log scale was not tried, as it needs a lower "
                "bound above 0."
            )
        else:
            yield "Headroom depends on the scale. These readings do not fit a linear one's bounds."
    else:
        yield (
            f"The verdict depends on the scale: on a {other.scale} scale it is “{other.verdict}”"
            if a.depends_on_scale
            else f"On a {other.scale} scale the verdict is the same"
        ) + (
            f", with a largest headroom of {_figure(other.largest_headroom)}, a largest violation "
            f"of {_figure(other.largest_violation)} and a tolerance of {_figure(other.tolerance)}."
        )
    yield from data_caveats(a.problem, response)
    yield (
        "The model puts no limit on steepness, so a smooth response shows headroom for that reason "
        "alone. Headroom is what the signs allow, not what the molecules can do."
    )
    if a.verdict == "optimal":
        yield (
            "“Optimal” means that these data show no free gain under these objectives. It does not "
            "show that selection shaped the response."
        )


def sections(a: Findings, response: Response, time_limit: float | None) -> dict[str, Sequence[str]]:
    seconds = checked_seconds(time_limit, "time_limit")
    try:
        distance = nearest(a.nearest(seconds))
    except ParetoError as error:  # no scipy here; the rest still stands
        distance = str(error)
    test = a.shuffle_test(999 if len(a.problem.variables) <= _LARGE_PROBLEM else 99)
    return {
        "Grounds": (*grounds(a), distance, shuffles(test)),
        "Method": tuple(method(response)),
        "Caveats": tuple(caveats(a, response)),
    }
