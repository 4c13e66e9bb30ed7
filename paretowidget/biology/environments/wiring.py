"""How a network orders the environments of one gene, and what the user has assumed about it."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property

from ..._support import limits
from ..._support.errors import ParetoError, brief, listing, suggestion
from ..._support.text import plural
from ...model.context import Axis, Sign
from ..network.assumptions import AssumedInfluence, AssumedRegulation, Assumption
from ..network.graph import Gene, Network, Regulation
from ..network.signs import OPPOSITE, influence_sign, overall, regulation_sign
from .ordering import Steps

ASSUMPTIONS = 1_000
SIGNALS = 10_000


@dataclass(frozen=True)
class Signal:
    """An axis of the environments: its levels from lowest to highest, and the nodes that it sets.

    Several `inputs` are Boolean nodes merged into one signal: each level turns on one more.
    """

    name: str
    levels: tuple[Hashable, ...]
    inputs: tuple[Gene, ...]

    def __post_init__(self) -> None:
        if not self.levels or len(set(self.levels)) < len(self.levels):
            raise ParetoError(f"{brief(self.name)} needs one or more levels, all different.")
        if not self.inputs:
            raise ParetoError(f"{brief(self.name)} must merge one or more nodes of the network.")
        if len(self.inputs) > 1 and len(self.levels) != len(self.inputs) + 1:
            raise ParetoError(
                f"{brief(self.name)} merges {len(self.inputs)} Boolean inputs, which encode "
                f"{len(self.inputs) + 1} levels, not {len(self.levels)}."
            )


@dataclass(frozen=True, repr=False)
class Wiring:
    """The origin of a problem that comes from a network. Edits return a new wiring.

    `network` is the one given, and `rewired` is that network under the `assumptions`. `excluded`
    holds the combinations of levels that were left out. `implied` marks a stand-in for a problem
    that had only signs: each signal regulates the gene directly.

    >>> net = Network([("s", "g", "+"), ("s", "r", "+"), ("r", "g", "-")])
    >>> wiring = Wiring(net, "g", (Signal("s", (0, 1), ("s",)),))
    >>> wiring.influence, wiring.mute("r", "g").influence
    ({'s': '?'}, {'s': '+'})
    >>> wiring.mute("r", "g").assumptions[0].description
    'The regulation r ⊣ g is muted.'
    """

    network: Network
    gene: Gene
    signals: tuple[Signal, ...]
    excluded: tuple[tuple[Hashable, ...], ...] = field(default=(), hash=False)
    assumptions: tuple[Assumption, ...] = ()
    implied: bool = False
    # Edges that the user added between environments, by their levels. Once some signs imply such
    # an edge, nothing else would tell that it must outlast them.
    drawn: tuple[Hashable, ...] = field(default=(), hash=False)

    def __post_init__(self) -> None:
        self.network.regulators(self.gene)
        limits.check(len(self.assumptions), ASSUMPTIONS, "assumptions")
        limits.check(len(self.signals), SIGNALS, "signals")
        if not self.signals:
            raise ParetoError("There is no signal. Name the nodes that the environment sets.")
        if len({signal.name for signal in self.signals}) < len(self.signals):
            raise ParetoError(f"Two signals have one name: {listing(list(self.levels))}.")
        seen = set()
        for node in self.inputs:
            self.network.regulators(node)
            if node in seen:
                raise ParetoError(f"{brief(node)} is set by two signals; keep it in one.")
            seen.add(node)

    @property
    def levels(self) -> dict[str, tuple[Hashable, ...]]:
        return {signal.name: signal.levels for signal in self.signals}

    @property
    def inputs(self) -> tuple[Gene, ...]:
        """The nodes that the signals set."""
        return tuple(node for signal in self.signals for node in signal.inputs)

    def signal(self, name: object) -> Signal:
        for signal in self.signals:
            if signal.name == name or signal.inputs == (name,):
                return signal
        names = list(self.levels)
        hint = suggestion(name, names) or f" The signals are {listing(names)}."
        raise ParetoError(f"{brief(name)} is not a signal.{hint}")

    @cached_property
    def _held(self) -> Network:
        """The network with what is held fixed as its signals: the inputs, and any other node that
        the user made a signal in spite of its regulators."""
        clamped = [s for s in self.network.signals if self.network.regulators(s).keys() - {s}]
        return self.network.with_signals([*self.inputs, *clamped])

    @cached_property
    def rewired(self) -> Network:
        network = self._held
        for change in self.assumptions:
            if isinstance(change, AssumedRegulation):
                if change.sign is None:
                    network = network.without_regulation(change.source, change.target)
                else:
                    network = network.with_regulation(change.source, change.target, change.sign)
        return network

    @property
    def muted(self) -> tuple[Regulation, ...]:
        """The regulations that are muted, with the signs that they had."""
        return tuple(
            Regulation(change.source, change.target, change.was)
            for change in self.assumptions
            if isinstance(change, AssumedRegulation) and change.sign is None and change.was
        )

    def view(self) -> Network:
        """What to draw: the part between the signals and the gene, `muted` regulations included."""
        network = self.rewired
        for regulation in self.muted:
            network = network.with_regulation(*regulation)
        return network.between(self.gene, self.inputs)

    @cached_property
    def _input_influence(self) -> Mapping[Gene, Sign]:
        return self.rewired.influence(self.gene)

    @property
    def derived_influence(self) -> dict[str, Sign]:
        """Each signal's influence by the rewired network alone, before any asserted sign."""
        return {s.name: overall(self._input_influence[n] for n in s.inputs) for s in self.signals}

    @property
    def influence(self) -> dict[str, Sign]:
        """Each signal's influence as the order uses it."""
        return self.derived_influence | self._asserted

    @property
    def _asserted(self) -> dict[str, Sign]:
        return {
            change.signal: change.sign
            for change in self.assumptions
            if isinstance(change, AssumedInfluence) and change.gene == self.gene
        }

    @property
    def axes(self) -> tuple[Axis, ...]:
        influence = self.influence
        return tuple(Axis(s.name, s.levels, influence[s.name]) for s in self.signals)

    @property
    def steps(self) -> tuple[Steps, ...]:
        """For each signal, the sign of each step from one level to the next.

        Merged inputs of opposite influence make a "?" signal whose every step still has a sign.
        """
        found = []
        for signal in self.signals:
            signs = [self._input_influence[node] for node in signal.inputs]
            if asserted := self._asserted.get(signal.name):
                # A merged input that has no influence gains none while another input has some.
                acting = overall(signs) != "0"
                signs = ["0" if acting and sign == "0" else asserted for sign in signs]
            found.append(tuple(signs if len(signs) > 1 else signs * (len(signal.levels) - 1)))
        return tuple(found)

    def paths(self, signal: str) -> dict[Sign, tuple[Regulation, ...]]:
        """A shortest walk of each sign from a signal to the gene; a "?" has both."""
        found: dict[Sign, tuple[Regulation, ...]] = {}
        for node in self.signal(signal).inputs:
            for sign, walk in self.rewired.paths(node, self.gene).items():
                found[sign] = min(found.get(sign, walk), walk, key=len)
        return found

    def with_gene(self, gene: Gene) -> Wiring:
        """The wiring of another gene. Signs asserted for one gene do not apply to another."""
        return replace(self, gene=gene)

    def assume_influence(self, signal: str, sign: object) -> Wiring:
        """Assert a signal's whole influence: "+", "-", "?", or "0" to remove it."""
        name = self.signal(signal).name
        change = AssumedInfluence(name, self.gene, influence_sign(sign, name))
        return self._assuming(change, needed=change.sign != self.derived_influence[name])

    def flip_influence(self, signal: str) -> Wiring:
        sign = self.influence[self.signal(signal).name]
        if sign not in OPPOSITE:
            raise ParetoError(
                f"The influence of {brief(signal)} is {sign}, which has no opposite. "
                "Assert '+' or '-' instead."
            )
        return self.assume_influence(signal, OPPOSITE[sign])

    def assume_regulation(self, source: Gene, target: Gene, sign: object) -> Wiring:
        """Add a regulation, or give one another sign."""
        was = self.network.sign(source, target)
        if target in self._held.signals:
            raise ParetoError(
                f"{brief(target)} is a signal and is held fixed, so regulating it has no effect."
            )
        new = regulation_sign(sign, f"The regulation of {brief(target)} by {brief(source)}")
        return self._assuming(AssumedRegulation(source, target, new, was), needed=new != was)

    def flip_regulation(self, source: Gene, target: Gene) -> Wiring:
        sign = self._acting(source, target)
        if sign not in OPPOSITE:
            raise ParetoError(
                f"The regulation of {brief(target)} by {brief(source)} is "
                f"{'dual' if sign == '+-' else 'unsigned'}, so it has no opposite. "
                "Give it the sign '+' or '-' instead."
            )
        return self.assume_regulation(source, target, OPPOSITE[sign])

    def mute(self, source: Gene, target: Gene) -> Wiring:
        """Leave out a regulation. One that was added by assumption is withdrawn."""
        self._acting(source, target)
        was = self.network.sign(source, target)
        return self._assuming(AssumedRegulation(source, target, None, was), needed=was is not None)

    def unmute(self, source: Gene, target: Gene) -> Wiring:
        was = self.network.sign(source, target)
        if (source, target, was) not in self.muted:
            raise ParetoError(f"No regulation of {brief(target)} by {brief(source)} is muted.")
        return self.withdraw(AssumedRegulation(source, target, None, was))

    def withdraw(self, assumption: Assumption | int) -> Wiring:
        """Drop one of the `assumptions`, given itself or its index."""
        if type(assumption) is int and 0 <= assumption < len(self.assumptions):
            assumption = self.assumptions[assumption]
        if assumption not in self.assumptions:
            raise ParetoError(f"{brief(assumption)} is not one of the assumptions.")
        return replace(self, assumptions=tuple(a for a in self.assumptions if a != assumption))

    def _acting(self, source: Gene, target: Gene) -> str:
        sign = self.rewired.sign(source, target)
        if sign is None:
            raise ParetoError(f"{brief(source)} does not regulate {brief(target)}, or is muted.")
        return sign

    def _assuming(self, change: Assumption, needed: bool) -> Wiring:
        """A change replaces any earlier one of its subject, so that two flips leave no trace."""
        kept = tuple(a for a in self.assumptions if a.subject != change.subject)
        return replace(self, assumptions=(*kept, change) if needed else kept)

    def __repr__(self) -> str:
        signals = plural(len(self.signals), "signal")
        assumptions = plural(len(self.assumptions), "assumption")
        return f"<Wiring of {brief(self.gene)}: {signals}, {assumptions}>"
