"""Measurements held against the front: the quick findings first, then the searches."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypedDict

from ..._support.errors import ParetoError
from ..._support.text import label
from ...biology.assessment.measurements import Measurements
from ...biology.assessment.response import ROUNDING
from ...biology.report import wording
from ...biology.report.assessment import Assessment
from ...model.problem import Problem, Variable
from ..document import Ids
from ..feeds import QUANTUM, Feed
from ..protocol import view
from ..wire import Pair

# The search cannot be paused, so this is how long it may keep a click waiting.
QUICK_SEARCH = 0.15
LONG_SEARCH = 5.0


@dataclass
class Search:
    seconds: float = QUICK_SEARCH


class MeasuredView(TypedDict, total=False):
    pending: bool
    name: str
    verdict: str
    headline: str
    good: bool
    summary: str
    violations: list[Pair]
    contradicting: list[int]
    values: dict[str, float]
    replicates: dict[str, list[float]]
    fit: dict[str, float]
    nearest: dict[str, float]
    proven: bool
    scale: str
    grounds: list[str]
    method: list[str]
    caveats: list[str]


@view(
    lambda s: (
        s.problem,
        s.analysis.measurements,
        s.ids,
        s.until_edited(Search).seconds * (s.tab == "response"),
    ),
    when=lambda s: s.analysis.measurements is not None,
)
def measured(
    problem: Problem, measurements: Measurements | None, ids: Ids, search: float
) -> Feed[MeasuredView]:
    """With a `search` time of 0, only the verdict and the violations."""

    def series(point: Mapping[Variable, float]) -> dict[str, float]:
        return {str(ids.of[variable]): round(value, 5) for variable, value in point.items()}

    assert measurements is not None
    yield {"pending": True}
    assessment = Assessment(problem, measurements)
    means, allowed = assessment.values, assessment.tolerance + ROUNDING
    measured_edges = (edge for edge in problem.edges if means.keys() >= set(edge))
    broken = [(high, low) for high, low in measured_edges if means[low] - means[high] > allowed]
    shown: MeasuredView = {
        "name": measurements.name,
        "verdict": assessment.verdict,
        "headline": wording.headline(assessment),
        "good": assessment.verdict == "optimal" and not assessment.fitted,
        "summary": assessment.summary,
        "violations": [(ids.of[high], ids.of[low]) for high, low in broken],
        "contradicting": ids.listed(assessment.contradicting),
    }
    yield shown
    if not search:
        return
    shown = shown | {
        "values": series(assessment.values),
        "replicates": {str(ids.of[v]): list(r) for v, r in assessment.replicates.items()},
        "fit": series(assessment.fit),
        "scale": f"bounds {label(assessment.bounds[0])} to {label(assessment.bounds[1])}, "
        f"{assessment.scale} scale",
        "grounds": list(assessment.grounds),
        "method": list(assessment.method),
        "caveats": list(assessment.caveats),
    }
    yield shown
    try:
        nearest = assessment.nearest(search)
        said = wording.nearest(nearest)
    except ParetoError as error:  # scipy is missing
        nearest, said = assessment.nearest(0), str(error)
    shown = shown | {
        "nearest": series(nearest.point),
        "proven": nearest.proven,
        "grounds": [*shown["grounds"], said],
    }
    yield shown
    test = assessment.shuffle_test()
    while not test.work(QUANTUM):
        yield None
    yield shown | {"grounds": [*shown["grounds"], wording.shuffles(test)]}
