"""A table of environments, in long form or as a matrix of doses."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from ..._support.table import Table, fold
from ...biology.levels import Levels, is_quantity, stated_levels
from ...model.context import Axis
from ..tables.quantities import in_one_unit, without_rounding_noise
from .sources import long_table


def read_environments(
    source: Any,
    signals: Iterable[Hashable],
    levels: Mapping[Any, Any],
    *,
    rows: Hashable | None = None,
    sheet: str | int | None = None,
    decimal: str | None = None,
) -> tuple[Table, dict[str, Levels]]:
    """A table with a column for each signal, and by heading the levels whose order is stated."""
    signals = list(signals)
    orders = {name: stated_levels(order, name, sort=False) for name, order in levels.items()}
    orders = _categories(source) | orders
    by_key = {fold(name): order for name, order in orders.items()}
    axes = [Axis(str(name), by_key.get(fold(name), ())) for name in signals]
    table, _ = long_table(source, axes, (), rows=rows, sheet=sheet, decimal=decimal)
    names = [table.heading(name) for name in signals]
    for name, axis in zip(names, axes, strict=True):
        if all(map(is_quantity, axis.levels)):
            table = without_rounding_noise(in_one_unit(table, [name], names, axis.levels), name)
    return table, {table.heading(name): order for name, order in orders.items()}


def _categories(table: Any) -> dict[str, Levels]:
    """The levels of a DataFrame's ordered categorical columns, and of such an index."""
    if not hasattr(table, "dtypes") or not hasattr(table, "columns"):
        return {}
    index = [
        (name, table.index.get_level_values(i).dtype) for i, name in enumerate(table.index.names)
    ]
    return {
        str(name).strip(): stated_levels(dtype.categories, name, sort=False)
        for name, dtype in (*index, *table.dtypes.items())
        if getattr(dtype, "ordered", False) and name is not None
    }
