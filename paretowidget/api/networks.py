"""From signed networks and tables of environments to a problem."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from .._support.errors import ParetoError, brief
from ..biology.environments.building import table_problem, wiring_problem
from ..biology.environments.selection import Selection
from ..biology.environments.wiring import Wiring
from ..biology.levels import Levels, stated_levels
from ..biology.network.graph import Gene, Method, Network, known_method
from ..biology.network.signs import influence_sign
from ..model.problem import Problem


def read_network(
    network: Any,
    *,
    signals: Iterable[Gene] | None = None,
    format: str | None = None,
    source: str | int | None = None,
    target: str | int | None = None,
    sign: str | int | None = None,
    sheet: str | int | None = None,
) -> Network:
    """A signed network from a file, a DataFrame of edges, a networkx graph or a list of triples.

    Files are .aeon, .bnet, SBML-qual, SIF, a table of edges, or a graph file whose edges have a
    sign, as `write` makes; `format` ("aeon", "bnet", "sbml", "sif", "table" or "graph") overrides
    the file's name. Where a model has rules, the signs come from them.
    `signals` are by default the nodes that nothing else regulates. `source`, `target` and `sign`
    give a table's columns, by heading or by position from 0, where they are not evident; for a
    graph, `sign` names the edge attribute. The result's `remarks` say what was decided in reading.

    >>> read_network([("glucose", "CRP", "-"), ("CRP", "lacZ", "activates")]).influence("lacZ")
    {'glucose': '-'}
    """
    from ..io import networks

    found = networks.read(network, format, (source, target, sign), sheet)
    return found if signals is None else found.with_signals(signals)


def from_environments(
    table: Any,
    signs: Mapping[Any, object],
    maximize: Selection = None,
    neutral: Selection = None,
    *,
    levels: Mapping[Any, Any] | None = None,
    label: Hashable | None = None,
    where: Selection = None,
    exclude: Selection = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
) -> Problem:
    """The problem of the environments in a DataFrame, a mapping of columns, or a CSV, TSV or .xlsx.

    `signs` maps each signal's column to its influence: "+", "-", "0" or "?". Levels are numbers,
    an ordered categorical, or names that `levels` puts in order: {"glucose": "low < high"}.

    A variable is a tuple of levels in the order of `signs`, and replicates count once. It is a name
    instead if `label` gives a column of names; by default, if the DataFrame has an index of strings
    or a column "environment", "label" or "name" names each environment once (`label=False`: never).

    `maximize` and `neutral` pick environments, and the rest are minimised; `where` keeps rows and
    `exclude` drops them. Each takes a rule, the name of a yes-or-no column, a list of environments,
    a mapping from columns to values, a Boolean mask or a function of the levels.

    >>> doses = {"glucose": [0, 0, 1, 1], "galactose": [0, 2, 0, 2]}
    >>> p = from_environments(doses, {"glucose": "-", "galactose": "+"}, "galactose > glucose")
    >>> sorted(p.maximize)
    [(0, 2), (1, 2)]
    """
    from ..io.tables.reading import read_table

    signs = _mapping(signs, "signs", "{'glucose': '-', 'lactose': '+'}")
    if not signs:
        raise ParetoError("signs must name at least one signal, as in {'lactose': '+'}.")
    influences = [influence_sign(sign, name) for name, sign in signs.items()]
    read = read_table(table, sheet=sheet, columns=signs, decimal=decimal)
    by_heading = dict(zip(map(read.heading, signs), influences, strict=True))
    if len(by_heading) < len(signs):
        raise ParetoError(f"signs names one column twice: {brief(list(signs))}.")
    stated = _categories(table)
    for name, order in _mapping(levels, "levels", "{'glucose': ['low', 'high']}").items():
        stated[read.heading(name)] = stated_levels(order, name, sort=False)
    return table_problem(
        read,
        by_heading,
        stated,
        label=label,
        maximize=maximize,
        neutral=neutral,
        where=where,
        exclude=exclude,
    )


def from_network(
    network: Any,
    gene: Gene,
    levels: Any = None,
    maximize: Selection = None,
    neutral: Selection = None,
    *,
    method: Method = "walks",
    merge: Mapping[str, Iterable[Gene]] | None = None,
    exclude: Selection = None,
    signs: Mapping[Any, object] | None = None,
) -> Problem:
    """The problem of one gene of a network, or of anything that `read_network` reads.

    `levels` maps each signal that varies to its levels: their number, a list from lowest to
    highest, or "low < high". Any node may be a signal. A list of names makes those signals 0 or 1
    each; by default, the network's own. A variable is a tuple of levels, in the order of `levels`.

    `merge` makes one signal of several Boolean inputs, listed in the order in which they turn on.
    `signs` asserts influences, which are recorded as assumptions. `exclude` leaves out impossible
    environments; it, `maximize` and `neutral` pick them as in `from_environments`.

    >>> net = [("glucose", "lacZ", "-"), ("some", "lacZ", "+"), ("much", "lacZ", "+")]
    >>> p = from_network(
    ...     net, "lacZ", {"glucose": "low < high", "lactose": "low < medium < high"},
    ...     merge={"lactose": ["some", "much"]}, maximize="lactose > glucose",
    ... )
    >>> sorted(p.maximize)
    [('low', 'high'), ('low', 'medium')]
    """
    merge = _mapping(merge, "merge", "{'lactose': ['Lem', 'Le']}")
    read = read_network(network)
    wiring = Wiring(read, gene, read._stated(levels, merge, known_method(method)), method=method)
    for signal, sign in _mapping(signs, "signs", "{'glucose': '-'}").items():
        wiring = wiring.assume_influence(signal, sign)
    return wiring_problem(wiring, maximize=maximize, neutral=neutral, exclude=exclude)


def _mapping(value: object, argument: str, example: str) -> Mapping[Any, Any]:
    if value is not None and not isinstance(value, Mapping):
        raise ParetoError(f"{argument} must be a mapping such as {example}, not {brief(value)}.")
    return value or {}


def _categories(table: Any) -> dict[str, Levels]:
    """The levels of a DataFrame's ordered categorical columns, and of such an index."""
    if not hasattr(table, "dtypes"):
        return {}
    index = [
        (name, table.index.get_level_values(i).dtype) for i, name in enumerate(table.index.names)
    ]
    return {
        str(name).strip(): stated_levels(dtype.categories, name, sort=False)
        for name, dtype in (*index, *table.dtypes.items())
        if getattr(dtype, "ordered", False)
    }
