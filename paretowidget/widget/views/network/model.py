"""What a logical model itself does in each environment, beside the front."""

from dataclasses import replace
from typing import NotRequired

from ....biology import evidence
from ....drawing.scenes.heat import heat_scene
from ....drawing.scenes.response import Layers, bars_scene
from ....drawing.wire import Picture, as_picture
from ....solver.front import Front
from ...document import Ids
from ...feeds import Feed
from ...protocol import view
from ...session import Session
from .shared import Sliced, has_few_environments, is_wanted, real_wiring, with_progress

_MOST_COLUMNS, _MOST_CELLS = 64, 1_024


class ModelResponseView(Sliced):
    verdict: NotRequired[str]
    sentences: NotRequired[list[str]]
    improvable: NotRequired[list[int]]
    heat: NotRequired[Picture]
    profile: NotRequired[Picture]


def _is_shown(session: Session) -> bool:
    if (wiring := real_wiring(session)) is None or not wiring.network.has_rules:
        return False
    is_quick = wiring.method == "model" or has_few_environments(session)
    return is_wanted(session, "model_response", "response", unasked=is_quick)


@view(lambda s: (s.front, s.ids), when=_is_shown)
def model_response(front: Front, ids: Ids) -> Feed[ModelResponseView]:
    problem, size = front.problem, len(front.problem.variables)
    found = yield from with_progress(evidence.model_response(problem))
    shown: ModelResponseView = {
        "verdict": found.verdict,
        "sentences": list(found.sentences),
        "improvable": ids.listed(found.improvable),
    }
    # The premises stand in the result line, so the pictures do without their notes.
    if size <= _MOST_CELLS and (heat := heat_scene(problem, found.settled, found.unsettled)):
        shown["heat"] = as_picture(replace(heat, notes=()), ids.listed)
    if size <= _MOST_COLUMNS:
        band = {}
        for variable in problem.variables:
            yield None
            band[variable] = front.range(variable)
        bars = bars_scene(problem, Layers(band=band, model=found.ranges))
        shown["profile"] = as_picture(replace(bars, notes=()), ids.listed)
    yield shown
