"""The result line, and the front summed up in words."""

from typing import Literal, NotRequired, TypedDict

from ..._support.errors import ParetoError
from ..._support.text import plural
from ...solver.front import Front
from ..document import Ids
from ..feeds import QUANTUM, Feed
from ..protocol import view
from .words import names, words_for

CountState = Literal["counted", "counting", "stopped", "failed"]


class ResultView(TypedDict):
    state: CountState
    text: str
    count: NotRequired[str]
    fraction: NotRequired[float | None]
    states: NotRequired[str]
    reason: NotRequired[str]


class Fact(TypedDict):
    lead: str
    text: str
    ids: list[int]


class SummaryView(TypedDict):
    headline: str
    facts: list[Fact]


def size_of(front: Front) -> str:
    return f"{plural(front.count, 'face')} · dimension {front.dimension:,}"


@view(lambda s: (s.front, s.counting or s.front.is_counted, s.front.is_counted))
def result(front: Front, counting: bool, counted: bool) -> Feed[ResultView]:
    if counting and not counted:
        yield _so_far(front, "counting")
        try:
            while not front.work(QUANTUM):
                yield _so_far(front, "counting")
        except (ParetoError, MemoryError) as error:
            reason = str(error) or "The kernel ran out of memory while counting the faces."
            yield _so_far(front, "failed") | {"reason": reason}
            return
    if front.is_counted:
        yield {"state": "counted", "text": size_of(front), "count": hex(front.count)}
    else:
        yield _so_far(front, "stopped")


def _so_far(front: Front, state: CountState) -> ResultView:
    progress = front.progress
    return {
        "state": state,
        "text": f"at least {plural(progress.at_least, 'face')}",
        "fraction": progress.fraction,
        "states": f"{plural(progress.states, 'state')} explored",
    }


@view(lambda s: (s.front, s.ids))
def summary(front: Front, ids: Ids) -> SummaryView:
    """What holds in every optimum. It needs no count."""
    problem, words = front.problem, words_for(front.problem)
    ties = [group for group in front.ties if len(group) > 1]
    # A class of one colour must join some trade-off, and would be tied to it if it had no choice.
    undecided = [
        variable
        for group in front.ties
        if group <= problem.maximize or group.isdisjoint(problem.maximize)
        for variable in group
    ]
    unknown = [axis.name for axis in problem.context.axes if axis.sign == "?"]
    if not problem.variables:
        headline = "Nothing here yet. Choose Add and click on the page to draw an order."
    elif not (front.top or front.bottom or front.ties):
        headline = "No variable has an objective, so every response is optimal."
    elif not front.ties and unknown:
        headline = "No trade-off follows from the signs that are known."
    elif not front.ties:
        headline = f"No trade-off: the {words.structure} can meet every demand at once."
    elif not undecided:
        several = plural(len(front.ties), "trade-off") if front.ties[1:] else "trade-off"
        headline = f"Every optimum makes the same {several}."
    else:
        headline = "The optima differ in which trade-offs they make."
    if unknown:
        headline += f" The sign of {' and of '.join(unknown)} is unknown, and may hide some."
    tied = "; ".join(names(problem, group, 2, " = ") for group in ties[:2])
    if len(ties) > 2:
        tied += f"; {plural(len(ties) - 2, 'more group')}"
    facts = [
        (f"Always {words.top}", names(problem, front.top), front.top),
        (f"Always {words.bottom}", names(problem, front.bottom), front.bottom),
        ("Always tied", tied, [variable for group in ties for variable in group]),
        ("The real choices", f"which trade-off takes in {names(problem, undecided)}", undecided),
    ]
    return {
        "headline": headline,
        "facts": [
            {"lead": lead, "text": text, "ids": ids.listed(variables)}
            for lead, text, variables in facts
            if variables
        ],
    }
