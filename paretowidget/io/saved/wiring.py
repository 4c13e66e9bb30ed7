"""A wiring as plain JSON, and back."""

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from ..._support.errors import ParetoError, brief, listing
from ..._support.literals import decode, encode
from ..._support.numerals import is_missing
from ...biology.environments.wiring import Signal, Wiring
from ...biology.network.assumptions import AssumedInfluence, AssumedRegulation, Assumption
from ...biology.network.graph import Network
from ...biology.network.signs import influence_sign, regulation_sign


def to_data(wiring: Wiring) -> dict[str, Any]:
    network = wiring.network
    return {
        "network": {
            "genes": encode(network.genes),
            "regulations": encode(network.regulations),
            "signals": encode(network.signals),
            "remarks": list(network.remarks),
        },
        "gene": encode(wiring.gene),
        "signals": [
            {"name": s.name, "levels": encode(s.levels), "inputs": encode(s.inputs)}
            for s in wiring.signals
        ],
        "excluded": encode(wiring.excluded),
        "assumptions": [
            {"signal": a.signal, "gene": encode(a.gene), "sign": a.sign}
            if isinstance(a, AssumedInfluence)
            else {"source": encode(a.source), "target": encode(a.target), "sign": a.sign}
            for a in wiring.assumptions
        ],
        "implied": wiring.implied,
        "drawn": encode(wiring.drawn),
    }


def from_data(data: object) -> Wiring:
    stored = _field(data, "network", dict)
    _refuse_unknown(data, "network gene signals excluded assumptions implied drawn")
    _refuse_unknown(stored, "genes regulations signals remarks")
    for entry in _field(data, "signals", list):
        _refuse_unknown(entry, "name levels inputs")
    network = Network(
        _names(stored, "regulations"),
        signals=_names(stored, "signals"),
        genes=_names(stored, "genes"),
        remarks=[_typed(remark, str, "remark") for remark in _field(stored, "remarks", list)],
    )
    signals = tuple(
        Signal(_field(entry, "name", str), _names(entry, "levels"), _names(entry, "inputs"))
        for entry in _field(data, "signals", list)
    )
    excluded = _names(data, "excluded")
    known = [set(signal.levels) for signal in signals]
    if any(is_missing(v) for levels in known for v in levels if not isinstance(v, str)):
        raise ParetoError("A level of the saved network is missing.")
    for at in excluded:
        whole = isinstance(at, tuple) and len(at) == len(known)
        if not (whole and all(map(set.__contains__, known, at))):
            raise ParetoError(f"The saved network leaves out {brief(at)}, which is no environment.")
    wiring = Wiring(
        network, _name(data, "gene"), signals, excluded, implied=_field(data, "implied", bool)
    )
    entries = _field(data, "assumptions", list)
    assumptions = tuple(_assumption(entry, wiring) for entry in entries)
    if len({assumption.subject for assumption in assumptions}) < len(assumptions):
        raise ParetoError("The saved network has two assumptions about the same thing.")
    drawn = _names(data, "drawn") if isinstance(data, dict) and "drawn" in data else ()
    return replace(wiring, assumptions=assumptions, drawn=drawn)


def _assumption(entry: Any, wiring: Wiring) -> Assumption:
    sign = _field(entry, "sign", object)
    _refuse_unknown(entry, "signal gene sign" if "signal" in entry else "source target sign")
    if "signal" in entry:
        signal, gene = wiring.signal(_field(entry, "signal", str)).name, _name(entry, "gene")
        wiring.network.regulators(gene)
        return AssumedInfluence(signal, gene, influence_sign(sign, signal))
    source, target = _name(entry, "source"), _name(entry, "target")
    was = wiring.network.sign(source, target)
    if sign is not None:
        return AssumedRegulation(source, target, regulation_sign(sign, "A saved assumption"), was)
    if was is None:
        raise ParetoError(f"The saved network mutes {brief((source, target))}, which it lacks.")
    return AssumedRegulation(source, target, None, was)


def _refuse_unknown(data: object, known: str) -> None:
    """The next save would drop such keys."""
    if isinstance(data, dict) and (unknown := [key for key in data if key not in known.split()]):
        raise ParetoError(f"The saved network has an unknown key: {listing(unknown)}.")


def _typed(value: object, kind: type, what: str) -> Any:
    if not isinstance(value, kind):
        raise ParetoError(f"The saved network's {what} is damaged: {brief(value)}.")
    return value


def _field(data: object, key: str, kind: type) -> Any:
    if not isinstance(data, dict) or key not in data:
        raise ParetoError(f"The saved network lacks {key!r} in {brief(data)}.")
    return _typed(data[key], kind, repr(key))


def _name(data: object, key: str) -> Hashable:
    return decode(_field(data, key, object))


def _names(data: object, key: str) -> tuple[Any, ...]:
    return tuple(decode(item) for item in _field(data, key, list))
