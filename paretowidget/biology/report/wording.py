"""What an assessment says, in sentences that can stand in a paper."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..._support.text import plural
from ..assessment.findings import Findings
from ..assessment.intervals import Breach
from ..assessment.nearest import Nearest
from ..assessment.noise import CONFIDENCE
from ..assessment.response import INCONCLUSIVE, ROUNDING, Response
from ..assessment.shuffles import ShuffleTest
from ..assessment.steepness import Steepness
from . import premises, readings
from .phrases import demand_sentences, environment, figure
from .readings import WIDE_TOLERANCE

_LARGE_PROBLEM = 400  # above this, the grounds leave out what takes many verdicts
_LIMITS = {"hill": "the Hill limit", "gap": "the gaps", "bound": "the bounds"}
_MONOTONE = "closest monotone response (least squares)"


def qualified(a: Findings) -> str:
    return a.verdict + ", unproven" * (a.verdict == "improvable" and bool(a.problem.undecided))


def headline(a: Findings) -> str:
    """The verdict in a few words, with whatever keeps it from being stated flatly."""
    text = qualified(a)
    if a.verdict != "contradicts signs" and (limits := premises.limits(a.problem)):
        text += f" ({limits})"
    if signals := premises.undecided(a.problem):
        text += f" (undecided: {signals})"
    return text + ", with objectives fitted to these readings" * a.fitted


def summary(a: Findings) -> str:
    text = _finding(a)
    if a.fitted and not text.startswith("Optimal, but only by"):
        text += " The objectives were fitted to these readings."
    if a.verdict != "improvable" and (signals := premises.undecided(a.problem)):
        text += f" Undecided: {signals}."
    return text


def _finding(a: Findings) -> str:
    if a.verdict == "contradicts signs":
        high, low, amount, _ = a.worst_violations[0]
        return (
            f"Contradicts signs: expression in {environment(a.problem, high)} should be at least "
            f"that in {environment(a.problem, low)}, but is lower by "
            f"{figure(amount, a.tolerance)} of the range (tolerance "
            f"{figure(a.tolerance, amount)})."
        )
    if a.breach:
        return _breach(a, a.breach)
    if a.verdict == "inconclusive":
        return (
            f"Inconclusive: the tolerance is {figure(a.tolerance)} of the range, too wide to tell "
            "an optimal response from a poor one. Add replicates, or check the bounds."
        )
    # Under constraints the fit takes many passes, and the verdict does not rest on it.
    largest = a.tolerance if a.problem.is_constrained else a.largest_headroom
    gain = f"{figure(largest, a.tolerance)} of the range"
    tolerance = f"(tolerance {figure(a.tolerance, largest)})"
    under = f" under {limits}" if (limits := premises.limits(a.problem)) else ""
    if a.verdict == "improvable":
        best = max(a.certain_headroom, key=a.certain_headroom.__getitem__)
        move = "rise" if best in a.problem.maximize else "fall"
        signals = premises.undecided(a.problem)
        unless = f", unless the undecided {signals} forbids it" if signals else ""
        if under:
            gain = f"at least {figure(a.certain_headroom[best])} of the range, allowing for noise,"
        return (
            f"Improvable{under}{unless}: "
            f"expression in {environment(a.problem, best)} could {move} by {gain} at no cost in "
            f"any other environment {tolerance}."
        )
    if a.problem.neutral.issuperset(a.values):
        return "Optimal, but only because no measured environment has an objective."
    if a.fitted:
        return (
            "Optimal, but only by construction: the objectives were fitted to these readings"
            f"{under} {tolerance}."
        )
    limit = f" by more than {gain}" if largest > ROUNDING else ""
    lead = f"Optimal{under}"
    if a.tolerance >= WIDE_TOLERANCE and largest > ROUNDING:
        lead += ", but only within a very wide tolerance"
    if under:
        return f"{lead}: no environment is sure to gain at no cost in another {tolerance}."
    return f"{lead}: no environment could do better{limit} at no cost in another {tolerance}."


def _breach(a: Findings, breach: Breach) -> str:
    first, second, allowed, kinds = breach
    mean = a.values[first]
    cause = " and ".join(_LIMITS[kind] for kind in kinds if kind in _LIMITS)
    beside = ""
    if second is not None:
        beside = f"with {environment(a.problem, second)} at up to "
        beside += f"{figure(a.intervals[second][1])} "
    return (
        f"Breaks constraints: {environment(a.problem, first)} reads {figure(mean, allowed)}, but "
        f"{beside}it can be at {'most' if mean > allowed else 'least'} {figure(allowed, mean)} by "
        f"{cause}, and noise cannot close the gap ({premises.limits(a.problem)}; tolerance "
        f"{figure(a.tolerance)})."
    )


def steepness(found: Steepness) -> str:
    signals = " and ".join(found.signals)
    if found.least == math.inf:
        return f"No Hill limit for {signals} allows these readings."
    text = f"The readings need a Hill coefficient of at least {found.least:g} for {signals}"
    if found.optimal is None:
        return f"{text}; no limit was found under which they are optimal."
    low, high = found.optimal
    stretch = f"from {low:g} " + ("upward" if high == math.inf else f"to {high:g}")
    return f"{text}, and are optimal under limits {stretch}."


def _steepness_grounds(a: Findings) -> Iterator[str]:
    problem = a.problem
    doses = (axis.levels for axis in problem.context.axes if axis.name in problem.dosed_signals)
    # The levels 0, 1, 2 of a grid are ranks, unless a Hill limit says that they are doses.
    if a.verdict == "contradicts signs" or (
        not problem.hill and all(levels == tuple(range(len(levels))) for levels in doses)
    ):
        return
    if len(problem.variables) > _LARGE_PROBLEM:
        yield "The Hill limits that suit so many readings take a while to find: ask for steepness."
    elif a.steepness:
        yield steepness(a.steepness)


def fitted(a: Findings) -> Iterator[str]:
    """Which of the fitted objectives the data force; nothing unless they were fitted."""
    if a.demands is not None:
        yield from demand_sentences(a.problem, a.demands)
    elif a.fitted:
        yield (
            "The objectives were fitted under another order, other limits or other settings. "
            "Infer them again to see which demands the data force now."
        )


def grounds(a: Findings, *, steepness_too: bool = True) -> Iterator[str]:
    low, high = min(a.values.values()), max(a.values.values())
    near = min(max(a.tolerance, 0.1), WIDE_TOLERANCE)
    if low >= 1 - near or high <= near:
        means = a.in_units(a.values).values()
        yield (
            f"The gene is always {'on' if low > 0.5 else 'off'}: its means stay between "
            f"{min(means):.3g} and {max(means):.3g}."
        )
    if steepness_too:
        yield from _steepness_grounds(a)
    if a.worst_violations:
        past = len(a.contradicting)
        fit = "fit within the limits" if a.problem.is_constrained else _MONOTONE
        moved = max(abs(a.fit[v] - x) for v, x in a.values.items())
        extent = f"{past:,} environments are in pairs" if past else "no pair is"
        yield (
            f"The largest step against the signs is {figure(a.largest_violation)}; {extent} out "
            f"of order by more than the tolerance. The {fit} "
            f"moves no mean by more than {figure(moved)}; headroom and shortfall refer to it."
        )
    else:
        yield "Every pair of environments is in the order that the signs require."
    if a.breach or not a.headroom:
        return
    size = len(a.headroom)
    roomy = f"{len(a.certain_headroom):,} of {plural(size, 'environment')}"
    extent = f"passes the tolerance in {roomy}:"
    if a.problem.is_constrained:
        extent = f"is certain in {roomy}, with each mean ± half the tolerance. On the fit it is"
    yield (
        f"Headroom, the gain to be had at no cost elsewhere, {extent} at most "
        f"{figure(a.largest_headroom)}, and {figure(math.fsum(a.headroom.values()) / size)} on "
        "average."
    )
    if (forced := max(a.shortfall.values())) <= ROUNDING:
        yield "The wiring forces no shortfall on this response."
    else:
        yield (
            "The shortfall that the wiring forces, which no environment can make up without a cost "
            f"in another, is at most {figure(forced)}, and "
            f"{figure(math.fsum(a.shortfall.values()) / size)} on average."
        )
    if a.verdict == "improvable":
        start = a.feasible_point
        gain = math.fsum(abs(a.dominating[v] - start[v]) for v in a.headroom) / size
        yield (
            "A point of the front is worse in no environment, and better by "
            f"{figure(gain)} on average."
        )
    needed = max(a.largest_headroom, a.largest_violation)
    if not a.problem.is_constrained and a.tolerance + ROUNDING < needed < INCONCLUSIVE:
        yield f"It would take a tolerance of {figure(needed, a.tolerance)} to call this optimal."


def nearest(found: Nearest) -> str:
    if found.proven:
        return (
            f"The nearest point of the front differs from the means by {figure(found.distance)} "
            f"on average, and lies on a face of dimension {found.face.dimension:,}."
        )
    if found.problem.is_constrained:
        return (
            f"A point of the front differs from the means by {figure(found.distance)} on average. "
            "Under constraints, nearer ones are not searched for."
        )
    return (
        "Time ran out in the search for the nearest point of the front. The best found differs "
        f"from the means by {figure(found.distance, found.bound)} on average; none can be nearer "
        f"than {math.floor(found.bound * 1000) / 1000:g}."
    )


def chance(a: Findings, test: ShuffleTest) -> str:
    """What a shuffle test of these findings shows."""
    if a.fitted or a.verdict in ("contradicts signs", "breaks constraints"):
        cause = "the objectives were fitted to it" if a.fitted else f"it {a.verdict}"
        return f"A shuffle test says nothing of this response, since {cause}."
    return shuffles(test)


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


def caveats(a: Findings, response: Response) -> Iterator[str]:
    if a.fitted:
        yield (
            "The objectives were fitted to these readings, so their agreement is no evidence. "
            "Test them on other readings."
        )
    elif record := a.measurements.fitted:
        changed = record.differences(a.problem)
        if 4 * len(changed) <= len(record.choices) or all(c.demand == "either" for c in changed):
            yield (
                f"The objectives differ in only {plural(len(changed), 'environment')} from some "
                "that were inferred from the same readings. If they were made from those, the "
                "verdict is no independent test of them."
            )
    if not a.problem.hill:  # which holds on a linear scale alone
        yield from _scale(a)
    floor = ROUNDING + (a.problem.floor or 0)
    for on, side in ((True, a.problem.maximize), (False, a.problem.minimize)):
        free = {v for v in side.intersection(a.certain_headroom) if a.shortfall.get(v, 1) <= floor}
        if at := [i for i in response.plateau(on=on) if response.variables[i] in free]:
            yield readings.plateau(a.problem, response, at, on=on)
    yield from readings.caveats(a.problem, response)
    yield from premises.caveats(a.problem)
    yield premises.steepness(a.problem, "a smooth response shows headroom") + (
        " Headroom is what the model allows, not what the molecules can do."
    )
    if a.verdict == "optimal":
        yield (
            "“Optimal” means that these data show no free gain under these objectives. It does not "
            "show that selection shaped the response."
        )


def _scale(a: Findings) -> Iterator[str]:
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
            f"The verdict depends on the scale: on a {other.scale} scale it is “{qualified(other)}”"
            if a.depends_on_scale
            else f"On a {other.scale} scale the verdict is the same"
        ) + (
            f", with a largest headroom of {figure(other.largest_headroom)}, a largest violation "
            f"of {figure(other.largest_violation)} and a tolerance of {figure(other.tolerance)}."
        )
