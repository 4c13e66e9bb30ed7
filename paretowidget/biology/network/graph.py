"""A signed regulatory network, and the influence of its signals on a gene."""

from __future__ import annotations

import html
from collections import deque
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from ..._support import limits
from ..._support.errors import ParetoError, brief, suggestion
from ..._support.text import label, plural
from ...model.context import Sign
from .signs import RegulationSign, overall, pooled, recognise, regulation_sign

if TYPE_CHECKING:
    import networkx as nx

Gene: TypeAlias = Hashable
_State: TypeAlias = tuple[Gene, bool]  # a node, and whether the walk from it is negative
_PARITIES = {"+": (False,), "-": (True,), "+-": (False, True), "?": (False, True)}
_ARROWS = {"+": "→", "-": "⊣", "+-": "→±", "?": "→?"}


class Regulation(NamedTuple):
    """An edge. Its sign is "+", "-", "+-" (dual) or "?" (unknown)."""

    source: Gene
    target: Gene
    sign: RegulationSign

    def __str__(self) -> str:
        return f"{label(self.source)} {_ARROWS[self.sign]} {label(self.target)}"


class Network:
    """Genes and the signed regulations between them. It is immutable; edits return a new one.

    `regulations` are triples (source, target, sign); a pair listed with both signs is dual.
    `signals` are held fixed, so regulations into them are ignored. By default they are the nodes
    that nothing but themselves regulates. `genes` come first, and need no regulation.

    >>> net = Network([("glucose", "CRP", "-"), ("CRP", "lacZ", "+"), ("lactose", "lacZ", "+")])
    >>> net
    <Network: 4 genes, 3 regulations, 2 signals>
    >>> net.influence("lacZ")
    {'glucose': '-', 'lactose': '+'}
    """

    def __init__(
        self,
        regulations: Iterable[tuple[Gene, Gene, object]] = (),
        *,
        signals: Iterable[Gene] | None = None,
        genes: Iterable[Gene] = (),
        remarks: Iterable[str] = (),
    ) -> None:
        self._into: dict[Gene, dict[Gene, RegulationSign]] = {}
        for gene in _listed(genes, "genes"):
            self._add(gene)
        disputed: dict[tuple[Gene, Gene], set[RegulationSign]] = {}
        for number, triple in enumerate(_listed(regulations, "regulations"), 1):
            limits.check(number, limits.EDGES, "regulations")
            try:
                source, target, written = [] if isinstance(triple, str) else triple
            except (TypeError, ValueError):
                raise ParetoError(
                    f"Regulation {number} is not a triple (source, target, sign): {brief(triple)}."
                ) from None
            sign = recognise(written) or regulation_sign(written, f"Regulation {number}")
            self._add(source)
            regulators = self._add(target)
            if regulators.setdefault(source, sign) != sign:
                disputed.setdefault((source, target), {regulators[source]}).add(sign)
        for (source, target), signs in disputed.items():
            self._into[target][source] = pooled(*signs)
        self._chosen = signals is not None
        if signals is None:
            signals = [gene for gene, by in self._into.items() if by.keys() <= {gene}]
        self._signals = dict.fromkeys(self._known(s) for s in _listed(signals, "signals"))
        self._remarks = tuple(remarks)

    def _add(self, gene: Gene) -> dict[Gene, RegulationSign]:
        if gene not in self:
            if gene is None or not _usable(gene):
                raise ParetoError(f"{brief(gene)} cannot name a gene. Is a name missing?")
            self._into[gene] = {}
            limits.check(len(self._into), limits.VARIABLES, "genes")
        return self._into[gene]

    def _known(self, gene: Gene) -> Gene:
        if gene not in self:
            hint = suggestion(gene, self._into)
            if not hint and isinstance(gene, str) and f"v_{gene}" in self:
                hint = f" Did you mean {brief(f'v_{gene}')}?"
            raise ParetoError(f"{brief(gene)} is not in the network.{hint}")
        return gene

    @cached_property
    def genes(self) -> tuple[Gene, ...]:
        """Every node, signals included, in the order first met."""
        return tuple(self._into)

    @property
    def signals(self) -> tuple[Gene, ...]:
        """The nodes that the environment sets."""
        return tuple(self._signals)

    @cached_property
    def regulations(self) -> tuple[Regulation, ...]:
        """One for each regulated pair, grouped by target."""
        return tuple(
            Regulation(source, target, sign)
            for target, regulators in self._into.items()
            for source, sign in regulators.items()
        )

    @property
    def remarks(self) -> tuple[str, ...]:
        """What was decided or left out while the network was read."""
        return self._remarks

    def regulators(self, gene: Gene) -> dict[Gene, RegulationSign]:
        """The direct regulators of a gene, with their signs."""
        return dict(self._into[self._known(gene)])

    def sign(self, source: Gene, target: Gene) -> RegulationSign | None:
        """The sign of one regulation, or None if there is none."""
        return self._into[self._known(target)].get(self._known(source))

    def _walks_to(self, gene: Gene) -> dict[_State, _State | None]:
        """For each node and parity of a walk to the gene, the next step of a shortest one."""
        onward: dict[_State, _State | None] = {(self._known(gene), False): None}
        queue = deque(onward)
        while queue:
            node, negative = state = queue.popleft()
            if node in self._signals:
                continue
            for source, sign in self._into[node].items():
                for parity in _PARITIES[sign]:
                    if (earlier := (source, negative != parity)) not in onward:
                        onward[earlier] = state
                        queue.append(earlier)
        return onward

    def influence(self, gene: Gene) -> dict[Gene, Sign]:
        """Each signal's influence, from the signs of all its walks to the gene, feedback included.

        It is "+" or "-" if all walks agree, "0" if there is none, and "?" if there are both.
        A dual or unknown regulation has both signs.
        """
        walks = self._walks_to(gene)
        return {
            signal: overall(
                "-" if negative else "+"
                for negative in (False, True)
                if (signal, negative) in walks
            )
            for signal in self._signals
        }

    def paths(self, signal: Gene, gene: Gene) -> dict[Sign, tuple[Regulation, ...]]:
        """A shortest positive ("+") and a shortest negative ("-") walk, of those that exist.

        A "?" influence has both. A walk may go round a feedback loop, and the two are the same
        if they pass a dual or unknown regulation.

        >>> net = Network([("s", "g", "+"), ("s", "r", "+"), ("r", "g", "-")])
        >>> [str(step) for step in net.paths("s", "g")["-"]]
        ['s → r', 'r ⊣ g']
        """
        walks = self._walks_to(gene)
        found: dict[Sign, tuple[Regulation, ...]] = {}
        for negative in (False, True):
            state = (self._known(signal), negative)
            if state in walks:
                steps = []
                while (after := walks[state]) is not None:
                    steps.append(Regulation(state[0], after[0], self._into[after[0]][state[0]]))
                    state = after
                found["-" if negative else "+"] = tuple(steps)
        return found

    def between(self, gene: Gene, signals: Iterable[Gene] | None = None) -> Network:
        """The gene, the signals (all, by default) and whatever lies on a walk between them."""
        starts = self.signals if signals is None else self.with_signals(signals).signals
        upstream = {node for node, _ in self._walks_to(gene)}
        targets: dict[Gene, list[Gene]] = {}
        for target in upstream.difference(self._signals):
            for source in self._into[target]:
                targets.setdefault(source, []).append(target)
        kept, waiting = set(starts), list(starts)
        while waiting:
            fresh = set(targets.get(waiting.pop(), ())) - kept
            kept |= fresh
            waiting += fresh
        regulated = kept.difference(self._signals, starts)
        return Network(
            (r for r in self.regulations if r.source in kept and r.target in regulated),
            signals=starts,
            genes=[node for node in self._into if node in kept or node == gene],
        )

    def with_signals(self, signals: Iterable[Gene]) -> Network:
        """This network with other nodes as its signals."""
        changed = Network(remarks=self._remarks)
        changed._into, changed._chosen = self._into, True
        changed._signals = dict.fromkeys(self._known(s) for s in _listed(signals, "signals"))
        return changed

    def with_regulation(self, source: Gene, target: Gene, sign: object) -> Network:
        """This network with a regulation between two of its genes added, or its sign replaced."""
        self.sign(source, target)
        new = regulation_sign(sign, f"The regulation of {brief(target)} by {brief(source)}")
        return self._with_regulators(target, {**self._into[target], source: new})

    def without_regulation(self, source: Gene, target: Gene) -> Network:
        """This network less one regulation. The signals stay as they are."""
        if self.sign(source, target) is None:
            raise ParetoError(f"{brief(source)} does not regulate {brief(target)}.")
        kept = {gene: sign for gene, sign in self._into[target].items() if gene != source}
        return self._with_regulators(target, kept)

    def _with_regulators(self, target: Gene, regulators: dict[Gene, RegulationSign]) -> Network:
        # A node that was a signal only for want of regulators is one no longer when it gains one.
        freed = not self._chosen and not regulators.keys() <= {target}
        changed = self.with_signals(s for s in self._signals if not (freed and s == target))
        changed._into, changed._chosen = {**self._into, target: regulators}, self._chosen
        return changed

    def to_networkx(self) -> nx.DiGraph[Any]:
        """A new DiGraph. Each edge has its "sign", and each node says whether it is a "signal"."""
        import networkx as nx

        graph: nx.DiGraph[Any] = nx.DiGraph()
        graph.add_nodes_from((gene, {"signal": gene in self._signals}) for gene in self._into)
        graph.add_edges_from((r.source, r.target, {"sign": r.sign}) for r in self.regulations)
        return graph

    def __contains__(self, gene: object) -> bool:
        try:
            return gene in self._into
        except TypeError:
            return False

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Network):
            return NotImplemented
        return self._into == other._into and self._signals == other._signals

    def __hash__(self) -> int:
        return hash((frozenset(self._into), frozenset(self._signals)))

    def _summary(self) -> str:
        sizes = len(self._into), sum(map(len, self._into.values())), len(self._signals)
        return ", ".join(map(plural, sizes, ("gene", "regulation", "signal")))

    def __repr__(self) -> str:
        return f"<Network: {self._summary()}>"

    def _repr_html_(self) -> str:
        names = ", ".join(map(label, self.signals[:20])) + (", …" if self.signals[20:] else "")
        lines = [f"Signals: {names or 'none'}", *self._remarks]
        return f"<b>Network</b>: {self._summary()}<br>" + "<br>".join(map(html.escape, lines))


def _usable(gene: object) -> bool:
    try:
        hash(gene)
        return bool(gene == gene)  # not so for the missing values of numpy and pandas
    except TypeError:
        return False


def _listed(values: Any, argument: str) -> Iterable[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise ParetoError(f"{argument} must be a list, not {brief(values)}.")
    return sorted(values, key=repr) if isinstance(values, set | frozenset) else values
