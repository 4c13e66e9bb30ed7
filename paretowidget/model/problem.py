"""The immutable problem: a partial order whose variables are maximised, minimised or neutral."""

from __future__ import annotations

import copy
import itertools
import math
import operator
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, get_args

from .._support import limits
from .._support.errors import ParetoError, brief, suggestion
from .._support.text import plural
from .context import Axis, Context, Kind

if TYPE_CHECKING:
    import networkx as nx

Variable: TypeAlias = Hashable
Edge: TypeAlias = tuple[Variable, Variable]
Objective: TypeAlias = Literal["maximize", "minimize", "neutral"]
OBJECTIVES: tuple[Objective, ...] = get_args(Objective)
_NOT_PAIRS = (str, bytes, set, frozenset, dict)  # though two items of one would unpack


class Problem:
    """Variables in [0, 1], partially ordered, each maximised, minimised or neutral.

    `graph` is a networkx DiGraph or a list of edges. An edge (u, v) means x_u >= x_v, or the
    reverse with `direction="<="`. What is in neither `maximize` nor `neutral` is minimised; if both
    are left out, a graph's "objective" node attribute is used. `variables` come first, in their
    order, and need no edge. `kind` chooses the words: "expression" speaks of a gene, and
    "schedule", the default for "<=", of a plan.

    >>> p = Problem([("rich", "poor")], maximize=["poor"])
    >>> p
    <Problem: 2 variables (1 maximised, 1 minimised), 1 edge>
    >>> p.with_objectives({"rich": "neutral"}).neutral
    frozenset({'rich'})
    """

    __slots__ = ("_context", "_edges", "_index", "_maximize", "_neutral", "_variables")

    def __init__(
        self,
        graph: nx.DiGraph[Any] | Iterable[Edge] = (),
        maximize: Iterable[Variable] | None = None,
        neutral: Iterable[Variable] | None = None,
        *,
        direction: Literal[">=", "<="] = ">=",
        variables: Iterable[Variable] = (),
        kind: Kind | None = None,
        context: Context | None = None,
    ) -> None:
        if direction not in (">=", "<="):
            raise ParetoError(f"direction must be '>=' or '<=', not {brief(direction)}.")
        if kind not in (None, *get_args(Kind)):
            raise ParetoError(f"kind must be 'expression' or 'schedule', not {brief(kind)}.")
        nodes, pairs, stated = _read_graph(graph)
        self._index: dict[Variable, int] = {}
        for variable in itertools.chain(_items(variables, "variables"), nodes):
            self._add(variable)
        edges = self._read_edges(pairs)
        self._variables = tuple(self._index)
        self._edges = tuple(edges if direction == ">=" else ((v, u) for u, v in edges))
        self._context = context or Context(kind="schedule" if direction == "<=" else "expression")
        if kind:
            self._context = replace(self._context, kind=kind)
        self._replace_objectives(maximize, neutral)
        if maximize is None and neutral is None:
            self._set_objectives(stated)

    def _replace_objectives(
        self, maximize: Iterable[Variable] | None, neutral: Iterable[Variable] | None
    ) -> None:
        self._maximize = self.subset(maximize, "maximize")
        self._neutral = self.subset(neutral, "neutral")
        if both := self._maximize & self._neutral:
            first = min(both, key=self.index)
            raise ParetoError(f"{brief(first)} is in both maximize and neutral; choose one.")

    def _rename(self, new: Mapping[Variable, Variable]) -> None:
        """Give each variable its new name, and forget all that concerns any other."""
        self._index = {}
        for place, name in enumerate(new.values()):
            if self._add(name) != place:
                raise ParetoError(f"There is already a variable named {brief(name)}.")
        self._variables = tuple(self._index)
        self._edges = tuple((new[u], new[v]) for u, v in self._edges)
        self._maximize = frozenset(new[v] for v in self._maximize if v in new)
        self._neutral = frozenset(new[v] for v in self._neutral if v in new)
        at = {new[v]: levels for v, levels in self._context.coordinates.items() if v in new}
        self._context = replace(self._context, coordinates=at)

    def _add(self, variable: Variable) -> int:
        try:
            position = self._index.get(variable)
        except TypeError:
            raise ParetoError(
                f"{brief(variable)} cannot be a variable: it is not hashable. Use a tuple."
            ) from None
        if position is None:
            if variable is None or (isinstance(variable, float) and math.isnan(variable)):
                raise ParetoError(f"{variable} cannot be a variable. Is a value missing?")
            position = self._index[variable] = len(self._index)
            limits.check(position + 1, limits.VARIABLES, "variables")
        return position

    def _read_edges(self, pairs: Iterable[Any]) -> list[Edge]:
        found: dict[tuple[int, int], None] = {}
        for number, pair in enumerate(pairs, 1):
            try:
                if isinstance(pair, _NOT_PAIRS):
                    raise TypeError
                u, v = pair
            except (TypeError, ValueError):
                raise ParetoError(f"Edge {number} is not a pair (u, v): {brief(pair)}.") from None
            found[self._add(u), self._add(v)] = None
            limits.check(number, limits.EDGES, "edges")
        names = list(self._index)
        # x >= x says nothing, so a loop only declares its variable.
        return [(names[u], names[v]) for u, v in found if u != v]

    def subset(self, chosen: Iterable[Variable] | None, argument: str) -> frozenset[Variable]:
        """These variables as the problem holds them; `argument` names them in an error."""
        items = () if chosen is None else _items(chosen, argument)
        held = {v: self._variables[self.index(v, argument)] for v in items}
        # Either kind of mask would pass for variables: True and False equal 1 and 0.
        if (isinstance(chosen, Mapping) and _has_flag(chosen.values())) or (
            _has_flag(held.keys()) and not _has_flag(held.values())
        ):
            raise ParetoError(f"{argument} must list variables, not True or False for each one.")
        return frozenset(held.values())

    def _set_objectives(self, objectives: Mapping[Any, Objective]) -> None:
        maximize, neutral = set(self._maximize), set(self._neutral)
        for name, objective in objectives.items():
            variable = self._variables[self.index(name)]
            if objective not in OBJECTIVES:
                raise ParetoError(
                    f"The objective of {brief(variable)} must be 'maximize', 'minimize' or "
                    f"'neutral', not {brief(objective)}."
                )
            (maximize.add if objective == "maximize" else maximize.discard)(variable)
            (neutral.add if objective == "neutral" else neutral.discard)(variable)
        self._maximize, self._neutral = frozenset(maximize), frozenset(neutral)

    @property
    def variables(self) -> tuple[Variable, ...]:
        """Every variable, in the order first given. Faces and trees follow this order."""
        return self._variables

    @property
    def edges(self) -> tuple[Edge, ...]:
        """Pairs (high, low) with x_high >= x_low, whatever `direction` they were given in."""
        return self._edges

    @property
    def maximize(self) -> frozenset[Variable]:
        return self._maximize

    @property
    def neutral(self) -> frozenset[Variable]:
        return self._neutral

    @property
    def minimize(self) -> frozenset[Variable]:
        return frozenset(self._variables) - self._maximize - self._neutral

    @property
    def context(self) -> Context:
        """Signals, levels and how a file was read. It plays no part in `==` or in solving."""
        return self._context

    def index(self, variable: Variable, where: str | None = None) -> int:
        """A variable's place in `variables`. `where` names its source in the error, if unknown."""
        try:
            return self._index[variable]
        except (KeyError, TypeError):
            source = f" in {where}" if where else ""
            raise ParetoError(
                f"{brief(variable)}{source} is not a variable of this problem."
                + suggestion(variable, self._variables)
            ) from None

    def objective(self, variable: Variable) -> Objective:
        self.index(variable)
        if variable in self._maximize:
            return "maximize"
        return "neutral" if variable in self._neutral else "minimize"

    def with_objectives(self, objectives: Mapping[Any, Objective]) -> Problem:
        """This problem with the objectives of some variables changed."""
        if not hasattr(objectives, "items"):
            raise ParetoError(f"objectives must map variables to aims, unlike {brief(objectives)}.")
        twin = copy.copy(self)
        twin._set_objectives(objectives)
        return twin

    def with_variable(self, variable: Variable, objective: Objective = "minimize") -> Problem:
        self._refuse_taken(variable)
        grown = changed(self, variables=(*self._variables, variable))
        return grown.with_objectives({variable: objective})

    def without_variables(self, variables: Iterable[Variable]) -> Problem:
        """This problem less some variables and their edges. Make one neutral to keep its order."""
        gone = self.subset(variables, "variables")
        return changed(self, variables=[v for v in self._variables if v not in gone])

    def with_edge(self, high: Variable, low: Variable) -> Problem:
        """This problem with the constraint x_high >= x_low."""
        if self.index(high) == self.index(low):
            raise ParetoError(f"An edge needs two different variables, not {brief(high)} twice.")
        return changed(self, edges=(*self._edges, (high, low)))

    def without_edges(self, edges: Iterable[Edge]) -> Problem:
        kept = dict.fromkeys(self._edges)
        for high, low in Problem(edges).edges:
            if (high, low) not in kept:
                raise ParetoError(f"There is no edge from {brief(high)} to {brief(low)}.")
            del kept[high, low]
        return changed(self, edges=kept.keys())

    def renamed(self, old: Variable, new: Variable) -> Problem:
        place = self.index(old)
        if new in self and self.index(new) == place:
            return self
        self._refuse_taken(new)
        return changed(self, names={old: new})

    def _refuse_taken(self, variable: Variable) -> None:
        Problem(variables=[variable])
        if variable in self:
            raise ParetoError(f"There is already a variable named {brief(variable)}.")

    def to_networkx(self) -> nx.DiGraph[Any]:
        """A new DiGraph in which u -> v means x_u >= x_v, and each node has its "objective"."""
        import networkx as nx

        graph: nx.DiGraph[Any] = nx.DiGraph()
        graph.add_nodes_from((v, {"objective": self.objective(v)}) for v in self._variables)
        graph.add_edges_from(self._edges)
        return graph

    def __contains__(self, variable: object) -> bool:
        try:
            return variable in self._index
        except TypeError:
            return False

    def _identity(self) -> tuple[frozenset[Any], ...]:
        return frozenset(self._variables), frozenset(self._edges), self._maximize, self._neutral

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Problem):
            return NotImplemented
        return self is other or self._identity() == other._identity()

    def __hash__(self) -> int:
        return hash(self._identity())

    def __repr__(self) -> str:
        size, high, free = len(self._variables), len(self._maximize), len(self._neutral)
        kinds = f"{high:,} maximised, {size - high - free:,} minimised"
        if free:
            kinds += f", {free:,} neutral"
        edges = plural(len(self._edges), "edge")
        return f"<Problem: {plural(size, 'variable')} ({kinds}), {edges}>"


def changed(
    problem: Problem,
    *,
    variables: Iterable[Variable] | None = None,
    edges: Iterable[Edge] | None = None,
    maximize: Iterable[Variable] | None = None,
    neutral: Iterable[Variable] | None = None,
    context: Context | None = None,
    names: Mapping[Any, Variable] | None = None,
) -> Problem:
    """The one way to make a changed problem: what is not given is kept, whatever it is.

    A variable that is left out takes with it all that names it, and a new one is minimised. Either
    of `maximize` and `neutral` replaces all the objectives. `names`, old to new, is applied last.

    >>> changed(Problem([("a", "b"), ("b", "c")]), variables=["a", "b"], names={"b": "B"}).edges
    (('a', 'B'),)
    """
    twin = copy.copy(problem)
    twin._context = context or problem.context
    if variables is not None or edges is not None:
        twin._index = {}
        for variable in problem.variables if variables is None else variables:
            twin._add(variable)
        if edges is None:
            edges = (e for e in problem.edges if e[0] in twin._index and e[1] in twin._index)
        twin._edges = tuple(twin._read_edges(edges))
        twin._variables = tuple(twin._index)
    if maximize is not None or neutral is not None:
        twin._replace_objectives(maximize, neutral)
    if variables is not None or names or context:
        twin._rename({v: names.get(v, v) if names else v for v in twin._variables})
    return twin


def grid(
    *levels: int,
    maximize: Iterable[Variable] = (),
    neutral: Iterable[Variable] = (),
    signals: Iterable[str] | None = None,
) -> Problem:
    """Every combination of levels of some activating signals. Variables are tuples of levels.

    >>> grid(2, 2, maximize=[(0, 1)], signals=["heat", "salt"]).variables
    ((0, 0), (0, 1), (1, 0), (1, 1))
    """
    try:
        sizes = [operator.index(size) for size in levels]
    except TypeError:
        sizes = []
    if not sizes or min(sizes) < 1:
        raise ParetoError(
            f"grid takes each signal's number of levels, 1 or more, as in grid(5, 5); "
            f"got {brief(levels)}."
        )
    total = math.prod(sizes)
    limits.check(total, limits.VARIABLES, "variables")
    limits.check(sum(total - total // size for size in sizes), limits.EDGES, "edges")
    if signals is None:
        signals = (f"signal {number}" for number in range(1, len(sizes) + 1))
    names = [str(name) for name in _items(signals, "signals")]
    if len(set(names)) != len(names) or len(names) != len(sizes):
        raise ParetoError(f"signals must be {len(sizes)} different names, not {brief(names)}.")
    points = list(itertools.product(*map(range, sizes)))
    edges = (
        (point, (*point[:axis], level - 1, *point[axis + 1 :]))
        for point in points
        for axis, level in enumerate(point)
        if level
    )
    axes = tuple(Axis(name, tuple(range(size))) for name, size in zip(names, sizes, strict=True))
    context = Context(axes=axes, coordinates={point: point for point in points})
    return Problem(edges, maximize, neutral, variables=points, context=context)


def _items(values: Any, argument: str) -> Iterable[Any]:
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise ParetoError(f"{argument} must be a list, such as [{brief(values)}].")
    # A set's own order changes from one run to the next.
    return sorted(values, key=_spelling) if isinstance(values, set | frozenset) else values


def _spelling(value: object) -> str:
    """A `repr` in which no frozenset shows its own order."""
    if isinstance(value, tuple):
        return f"({', '.join(map(_spelling, value))})"
    if isinstance(value, frozenset):
        return f"{{{', '.join(sorted(map(_spelling, value)))}}}"
    return repr(value)


def _has_flag(values: Iterable[object]) -> bool:
    return any(kind.__name__ in ("bool", "bool_") for kind in set(map(type, values)))


def _read_graph(graph: Any) -> tuple[Iterable[Variable], Iterable[Any], dict[Variable, Objective]]:
    """Nodes, edges and stated objectives, without importing networkx to recognise its graphs."""
    if hasattr(graph, "is_directed") and hasattr(graph, "nodes"):
        if not graph.is_directed():
            raise ParetoError(
                "The graph is undirected, so it does not say which end of an edge is higher. "
                "Use a networkx DiGraph."
            )
        for u, v, sign in graph.edges(data="sign"):
            if sign is not None and str(sign) not in ("+", "1"):
                raise ParetoError(
                    f"The edge from {brief(u)} to {brief(v)} has the sign {brief(sign)}, so this "
                    "is a regulatory network, not an order. Use read_network and from_network, "
                    "or pass list(graph.edges) to read each edge as u >= v."
                )
        stated = {v: aim for v, aim in graph.nodes(data="objective") if aim is not None}
        return graph.nodes, graph.edges(), stated
    if isinstance(graph, str | bytes | Mapping) or not isinstance(graph, Iterable):
        raise ParetoError(
            f"A problem is built from a networkx DiGraph or a list of edges, not {brief(graph)}. "
            "To read a file, use paretowidget.load."
        )
    return (), _items(graph, "graph"), {}
