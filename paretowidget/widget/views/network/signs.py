"""Where the signs come from, which are undecided, and what holds however those are decided."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NotRequired, TypedDict

from ....biology.environments.remarks import caveats, other_methods
from ....biology.evidence import Grounds, grounds_of
from ....biology.network.graph import Method
from ....biology.rewiring import wiring_of
from ....biology.scenarios import Outcome, overview_of
from ....biology.tradeoffs import signals_in_words
from ....model.context import Sign
from ....model.naming import readable
from ....model.problem import Problem
from ...document import Ids
from ...feeds import Feed
from ...protocol import view
from ...session import Session
from ...wire import Pair
from .scores import Frequencies, frequencies_of
from .shared import Sliced, gene_numbers, is_wanted, real_wiring, with_progress

_MOST_SCENARIOS = 256  # to list; what holds under all is said of any number that can be solved
_DIGITS = 12  # of a loss, past which it is rounding


class BasisView(TypedDict):
    gene: str
    basis: str
    method: Method
    methods: list[Method]  # those that this network allows
    offered: list[Method]  # those that might decide more
    caveats: list[str]
    assumed: int
    undecided: str
    outdated: str


class SignGrounds(TypedDict):
    sentences: list[str]
    steps: list[Pair]  # the regulations on its paths
    ids: list[int]  # the environments that show it


class GroundsView(Sliced):
    signals: NotRequired[list[SignGrounds]]


class ScenarioRow(TypedDict):
    signs: Mapping[str, Sign]
    conflicts: int | None
    loss: float | None


class ScenariosView(Sliced):
    sentences: NotRequired[list[str]]
    rows: NotRequired[list[ScenarioRow]]
    total: NotRequired[int]


def _outdated(session: Session) -> str:
    wiring = real_wiring(session)
    return (wiring and wiring.outdated) or ""


@view(
    lambda s: (s.document.current.structure, _outdated(s)),
    when=lambda s: real_wiring(s) or s.problem.undecided,
)
def basis(problem: Problem, outdated: str) -> BasisView:
    wiring = wiring_of(problem)
    methods: list[Method] = ["walks", "shortest", "model"]
    return {
        "gene": "" if wiring.implied else readable(wiring.gene),
        "basis": wiring.basis,
        "method": wiring.method,
        "methods": [m for m in methods if m != "model" or wiring.network.has_rules],
        "offered": other_methods(wiring),
        "caveats": list(caveats(wiring)),
        "assumed": sum(getattr(a, "gene", wiring.gene) == wiring.gene for a in wiring.assumptions),
        "undecided": signals_in_words(problem, problem.undecided),
        "outdated": outdated,
    }


@view(
    lambda s: (s.document.current.structure, s.ids),
    when=lambda s: is_wanted(s, "grounds") and real_wiring(s),
)
def grounds(problem: Problem, ids: Ids) -> Feed[GroundsView]:
    wiring = wiring_of(problem)
    number, asserted = gene_numbers(wiring.network), wiring.asserted(wiring.gene)
    variables = {at: variable for variable, at in problem.context.coordinates.items()}

    def shown(found: Grounds) -> SignGrounds:
        steps = (step for walk in found.paths.values() for step in walk)
        places = {at for shift in found.shifts.values() for at in (shift.lower, shift.higher)}
        return {
            # An asserted sign adds a last sentence, which is listed with the assumptions.
            "sentences": list(found.sentences[: -1 if found.signal in asserted else None]),
            "steps": [(number[step.source], number[step.target]) for step in steps],
            "ids": ids.listed(variables[at] for at in places if at in variables),
        }

    found = yield from with_progress(grounds_of(problem))
    yield {"signals": list(map(shown, found))}


def _what_matters(problem: Problem, outcomes: Sequence[Outcome]) -> Iterator[str]:
    """The signs to find out first, where only some of them ever change the loss."""
    losses = {tuple(o.scenario.signs.values()): o.loss and round(o.loss, _DIGITS) for o in outcomes}
    telling = [
        signal
        for i, signal in enumerate(problem.undecided)
        if any(loss != losses[(*way[:i], "+", *way[i + 1 :])] for way, loss in losses.items())
    ]
    if 0 < len(telling) < len(problem.undecided):
        yield f"It depends only on the influence of {signals_in_words(problem, telling)}."


@view(
    lambda s: (s.problem, frequencies_of(s)),
    when=lambda s: is_wanted(s, "scenarios") and s.problem.undecided,
)
def scenarios(problem: Problem, frequencies: Frequencies) -> Feed[ScenariosView]:
    overview = yield from with_progress(overview_of(problem, frequencies))
    outcomes = sorted(overview.outcomes, key=lambda o: (o.loss is None, o.loss or 0))
    yield {
        # The first sentence names the undecided signals, which are on screen already.
        "sentences": [*overview.sentences[1:], *_what_matters(problem, overview.outcomes)],
        "rows": [
            {"signs": o.scenario.signs, "conflicts": o.conflicts, "loss": o.loss}
            for o in outcomes[:_MOST_SCENARIOS]
        ],
        "total": len(outcomes),
    }
