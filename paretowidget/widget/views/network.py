"""The network between the signals and the gene, and the ways to lift a trade-off."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NotRequired, TypedDict

from ..._support.text import label
from ...biology.environments.wiring import Wiring
from ...biology.lifting import lifts
from ...biology.network.graph import Regulation
from ...biology.rewiring import wiring_of
from ...model.context import Context, Sign
from ...model.problem import Problem
from ...solver.face import Face
from ..feeds import Feed
from ..protocol import view
from ..wire import Pair

_MOST_GENES, _MOST_REGULATIONS = 60, 150  # past these, a drawing is a tangle and slow to lay out


@dataclass
class Lifted:
    """The trade-off whose lifts were asked for."""

    face: Face | None = None
    block: int = 0


class Walk(TypedDict):
    sign: str
    steps: list[Pair]


class Signal(TypedDict):
    name: str
    sign: Sign
    derived: Sign
    paths: list[Walk]


class Arrow(TypedDict):
    source: int
    target: int
    sign: str
    muted: bool


class NetworkMap(TypedDict):
    drawn: list[int]
    regulations: list[Arrow]
    omitted: int


class NetworkView(NetworkMap):
    genes: list[str]
    gene: int
    inputs: list[int]
    implied: bool
    signals: list[Signal]
    assumptions: list[str]


class Way(TypedDict):
    text: str
    changes: Mapping[str, Sign]


class LiftingView(TypedDict):
    block: int
    ways: NotRequired[list[Way]]


@view(lambda s: (s.problem.context,), when=lambda s: s.tab == "network" and s.problem.context.axes)
def network(context: Context) -> NetworkView:
    """Genes are referred to by their place in the network, which no assumption changes."""
    wiring = wiring_of(Problem(context=context))
    number = {gene: i for i, gene in enumerate(wiring.network.genes)}
    derived = wiring.derived_influence
    signals: list[Signal] = []
    for name, sign in wiring.influence.items():
        walks = wiring.paths(name) if derived[name] == "?" else {}
        paths: list[Walk] = [
            {"sign": path_sign, "steps": [(number[r.source], number[r.target]) for r in walk]}
            for path_sign, walk in walks.items()
            if walk
        ]
        signals.append({"name": name, "sign": sign, "derived": derived[name], "paths": paths})
    return {
        "genes": [label(gene) for gene in number],
        "gene": number[wiring.gene],
        "inputs": [number[gene] for gene in wiring.inputs],
        "implied": wiring.implied,
        "signals": signals,
        "assumptions": [assumption.description for assumption in wiring.assumptions],
        **_drawing(wiring, number),
    }


def _drawing(wiring: Wiring, number: dict[object, int]) -> NetworkMap:
    part, muted = wiring.view(), wiring.muted
    genes, regulations, omitted = list(part.genes), list(part.regulations), 0
    if wiring.implied:  # a stand-in has nothing to show but the influences, assumed ones too
        signs = wiring.influence.items()
        regulations = [Regulation(name, wiring.gene, sign) for name, sign in signs if sign != "0"]
    elif len(genes) > _MOST_GENES or len(regulations) > _MOST_REGULATIONS:
        walks = [walk for name in wiring.levels for walk in wiring.paths(name).values()]
        kept = {wiring.gene, *wiring.inputs, *(r.target for walk in walks for r in walk)}
        kept.update(gene for regulation in muted for gene in regulation[:2])
        omitted = len(genes) - len(kept.intersection(genes))
        genes = [gene for gene in genes if gene in kept]
        regulations = [r for r in regulations if r.source in kept and r.target in kept]
    return {
        "drawn": [number[gene] for gene in genes],
        "regulations": [
            {
                "source": number[r.source],
                "target": number[r.target],
                "sign": r.sign,
                "muted": r in muted,
            }
            for r in regulations
        ],
        "omitted": omitted,
    }


@view(
    lambda s: (s.solution.face, s.until_edited(Lifted).block),
    when=lambda s: s.tab == "network" and s.until_edited(Lifted).face is s.solution.face,
)
def lifting(face: Face, block: int) -> Feed[LiftingView]:
    yield {"block": block}
    ways = lifts(face.problem, face.blocks[block])
    yield {"block": block, "ways": [{"text": w.description, "changes": w.changes} for w in ways]}
