"""The network between the signals and the gene, and what the user has assumed about it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypedDict

from ....biology.environments.wiring import Wiring
from ....biology.network.assumptions import AssumedRegulation, Assumption
from ....biology.network.graph import Gene, Regulation
from ....biology.rewiring import wiring_of
from ....model.context import Sign
from ....model.naming import names_of
from ....model.problem import Problem
from ...protocol import view
from .shared import gene_names, gene_numbers

_MOST_GENES, _MOST_REGULATIONS = 80, 200  # past these, a drawing is a tangle


class Signal(TypedDict):
    name: str
    label: str
    sign: Sign
    derived: Sign
    assumed: bool


class Arrow(TypedDict):
    source: int
    target: int
    sign: str
    muted: bool


class HeldGene(TypedDict):
    gene: int
    on: bool


class NetworkMap(TypedDict):
    drawn: list[int]
    regulations: list[Arrow]
    omitted: int


class NetworkView(NetworkMap):
    genes: list[str]
    gene: int
    inputs: list[int]
    held: list[HeldGene]
    implied: bool
    signals: list[Signal]
    assumptions: list[str]


def assumptions_in_words(problem: Problem) -> dict[str, Assumption]:
    """Each assumption by its description, in the names that are on screen."""
    wiring = wiring_of(problem)
    names: dict[str, Mapping[Any, Any]] = {"signal": names_of(problem).signals}
    names |= dict.fromkeys(("gene", "source", "target", "node"), gene_names(wiring.network))

    def said(made: Assumption) -> str:
        shown = {key: names[key][value] for key, value in vars(made).items() if key in names}
        return replace(made, **shown).description

    return {said(made): made for made in wiring.assumptions}


@view(
    lambda s: (s.document.current.structure,),
    when=lambda s: s.tab == "network" and s.problem.context.axes,
)
def network(problem: Problem) -> NetworkView:
    wiring, labels = wiring_of(problem), names_of(problem).signals
    number = gene_numbers(wiring.network)
    derived, asserted = wiring.derived_influence, wiring.asserted(wiring.gene)
    return {
        "genes": list(gene_names(wiring.network).values()),
        "gene": number[wiring.gene],
        "inputs": [number[gene] for gene in wiring.inputs],
        "held": [{"gene": number[gene], "on": on} for gene, on in wiring.held.items()],
        "implied": wiring.implied,
        "signals": [
            {
                "name": name,
                "label": labels[name],
                "sign": sign,
                "derived": derived[name],
                "assumed": name in asserted,
            }
            for name, sign in wiring.influence.items()
        ],
        "assumptions": list(assumptions_in_words(problem)),
        **_drawing(wiring, number),
    }


def _drawing(wiring: Wiring, number: dict[Gene, int]) -> NetworkMap:
    part, muted = wiring.view(), wiring.muted
    genes, regulations, omitted = list(part.genes), list(part.regulations), 0
    if wiring.implied:  # a stand-in has nothing to show but the influences, assumed ones too
        signs = wiring.influence.items()
        regulations = [Regulation(name, wiring.gene, sign) for name, sign in signs if sign != "0"]
    elif len(genes) > _MOST_GENES or len(regulations) > _MOST_REGULATIONS:
        walks = [walk for name in wiring.levels for walk in wiring.paths(name).values()]
        kept = {wiring.gene, *wiring.inputs, *(r.target for walk in walks for r in walk)}
        kept.update(wiring.held)
        for change in wiring.assumptions:
            if isinstance(change, AssumedRegulation):
                kept.update((change.source, change.target))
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
