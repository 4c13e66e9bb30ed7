"""Questions about single points, each answered by passes over the order or by one minimum cut."""

import math
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeAlias

from .._support.errors import ParetoError, brief, listing
from ..model.problem import Problem, Variable
from .prepare.condensed import Skeleton

Point: TypeAlias = dict[Variable, float]
Values: TypeAlias = dict[int, float]
TOLERANCE = 1e-9


def number(value: Any, what: str) -> float:
    try:
        result = math.nan if isinstance(value, str | bytes) else float(value)
    except (TypeError, ValueError, OverflowError):
        result = math.nan
    if not math.isfinite(result):
        raise ParetoError(f"{what} must be a finite number, not {brief(value)}.")
    return result


def tolerance(tol: float) -> float:
    if number(tol, "tol") < 0:
        raise ParetoError(f"tol must be 0 or more, not {brief(tol)}.")
    return float(tol)


def read(problem: Problem, point: Mapping[Any, float]) -> Values:
    """A point's values by index. Neutral variables may be left out."""
    values = {
        problem.index(variable, "the point"): number(value, f"The value of {brief(variable)}")
        for variable, value in _items(point, "A point")
    }
    missing = [
        v for i, v in enumerate(problem.variables) if i not in values and v not in problem.neutral
    ]
    if missing:
        raise ParetoError(f"The point has no value for {listing(missing)}.")
    return values


def _items(mapping: Any, what: str) -> Any:
    if not hasattr(mapping, "items"):  # a pandas Series is welcome, though it is no Mapping
        raise ParetoError(f"{what} must map variables to numbers, unlike {brief(mapping)}.")
    return mapping.items()


def infeasibility(skeleton: Skeleton, values: Values, tol: float) -> str | None:
    """The first bound or inequality that these values break by more than `tol`, in words."""
    names = skeleton.problem.variables
    for i, value in values.items():
        if not -tol <= value <= 1 + tol:
            return f"{brief(names[i])} is {value}, outside [0, 1]"
    highest: list[tuple[float, int]] = []
    for indices, below in zip(skeleton.groups, skeleton.below, strict=True):
        own = [(values[i], i) for i in indices if i in values]
        floor, low = max([*own, *(highest[g] for g in below)], default=(-math.inf, 0))
        highest.append((floor, low))
        for value, high in own:
            if value < floor - tol:
                return (
                    f"{brief(names[high])} is {value}, "
                    f"but must be at least {brief(names[low])}, which is {floor}"
                )
    return None


def _least_above(skeleton: Skeleton, values: Values, among: list[tuple[int, ...]]) -> list[float]:
    least = [1.0] * len(among)
    for group in reversed(range(len(among))):
        own = (values[i] for i in among[group])
        least[group] = min([1.0, *own, *(least[g] for g in skeleton.above[group])])
    return least


def _most_below(skeleton: Skeleton, values: Values, among: list[tuple[int, ...]]) -> list[float]:
    most: list[float] = []
    for indices, below in zip(among, skeleton.below, strict=True):
        most.append(max([0.0, *(values[i] for i in indices), *(most[g] for g in below)]))
    return most


def contains(skeleton: Skeleton, values: Values, tol: float) -> bool:
    if infeasibility(skeleton, values, tol):
        return False
    rules = (
        (skeleton.blues, _least_above(skeleton, values, skeleton.reds)),
        (skeleton.reds, _most_below(skeleton, values, skeleton.blues)),
    )
    return all(
        abs(values[i] - target) <= tol
        for members, targets in rules
        for indices, target in zip(members, targets, strict=True)
        for i in indices
    )


def improve(skeleton: Skeleton, values: Values) -> Point:
    """Raise each maximised variable to its ceiling, then lower each minimised one."""
    least = _least_above(skeleton, values, skeleton.reds)
    raised = {i: least[g] for g, blues in enumerate(skeleton.blues) for i in blues}
    floors = _most_below(skeleton, raised, skeleton.blues)
    better = {i: floors[group] for i, group in enumerate(skeleton.home)}
    # A neutral variable moves no further than its neighbours make it.
    objectives = [b + r for b, r in zip(skeleton.blues, skeleton.reds, strict=True)]
    roofs = _least_above(skeleton, better, objectives)
    for i in map(skeleton.problem.index, skeleton.problem.neutral):
        better[i] = min(values.get(i, 0.0), roofs[skeleton.home[i]])
    return completed(skeleton, better)


def completed(skeleton: Skeleton, values: Values) -> Point:
    """The least feasible point that is nowhere below these values."""
    given = [tuple(i for i in indices if i in values) for indices in skeleton.groups]
    floors = _most_below(skeleton, values, given)
    return {v: floors[g] for v, g in zip(skeleton.problem.variables, skeleton.home, strict=True)}


def best(skeleton: Skeleton, weights: Mapping[Any, float]) -> Point:
    """The least up-set of greatest weight: what the source still reaches after a maximum flow."""
    import networkx as nx

    exact = {
        skeleton.problem.index(variable, "weights"): _weight(variable, weight)
        for variable, weight in _items(weights, "weights")
    }
    # Whole numbers keep the flow exact, and so ties too.
    unit = math.lcm(*(weight.denominator for weight in exact.values()))
    whole = {i: int(weight * unit) for i, weight in exact.items()}
    source, sink = -1, -2
    network: nx.DiGraph[int] = nx.DiGraph()
    network.add_nodes_from([source, sink])
    for group, above in enumerate(skeleton.above):
        network.add_edges_from((group, higher) for higher in above)
        gain = sum(whole.get(i, unit) for i in skeleton.blues[group])
        gain -= sum(whole.get(i, unit) for i in skeleton.reds[group])
        if gain:
            network.add_edge(*((source, group) if gain > 0 else (group, sink)), capacity=abs(gain))
    flows = nx.flow.boykov_kolmogorov(network, source, sink)
    slack = nx.subgraph_view(
        flows, filter_edge=lambda u, v: flows[u][v]["flow"] < flows[u][v]["capacity"]
    )
    chosen = nx.descendants(slack, source)
    return completed(skeleton, {skeleton.groups[group][0]: 1.0 for group in chosen})


def _weight(variable: Variable, weight: Any) -> Fraction:
    what = f"The weight of {brief(variable)}"
    if isinstance(weight, Rational):
        exact = Fraction(int(weight.numerator), int(weight.denominator))
    else:  # as written, so that 0.1 + 0.2 ties with 0.3
        exact = Fraction(Decimal(repr(number(weight, what))))
    if exact <= 0:
        raise ParetoError(f"{what} must be positive, not {brief(weight)}.")
    return exact
