"""Which columns of a table name the environments, and which hold the readings."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple, TypedDict

from ..._support.errors import ParetoError, brief, listing, suggestion
from ..._support.table import Table, fold
from ...biology.environments.building import BLOCK_COLUMNS
from ...biology.environments.selection import Selection
from ...model.context import Axis
from ...model.problem import Problem
from . import matching
from .design import is_mostly_numeric, marks_repeats
from .matrix import READING
from .sources import long_table


class Options(TypedDict, total=False):
    """How to read a table; `read_measurements` describes each."""

    value: str | Sequence[str] | None
    where: Selection
    pool: bool | str | Sequence[str] | None
    signals: Mapping[str, str] | None
    variable: str | None
    rows: str | None
    ranks: bool
    skip_unknown: bool
    sheet: str | int | None
    decimal: str | None


class Layout(NamedTuple):
    """The columns that say which variable a row is of, and those that hold its readings."""

    axes: tuple[Axis, ...]  # named as their columns; empty if one column names the variables
    keys: list[str]
    values: list[str]
    is_matrix: bool


def column_names(given: Any, argument: str) -> tuple[Hashable, ...]:
    """One column's name or several, as a tuple."""
    found = tuple(given) if isinstance(given, list | tuple) else () if given is None else (given,)
    if not all(isinstance(name, str | int | float) for name in found):
        raise ParetoError(f"{argument} must name a column or list some, not {brief(given)}.")
    return found


def lay_out(
    problem: Problem, source: Any, spoken_for: list[Hashable], options: Options
) -> tuple[Table, Layout]:
    variable = column_names(options.get("variable"), "variable")
    if len(variable) > 1:
        raise ParetoError(f"variable must name one column, not {brief(variable)}.")
    values = column_names(options.get("value"), "value")
    axes = () if variable else _axes(problem, options.get("signals") or {})
    table, is_matrix = long_table(
        source,
        axes,
        (*variable, *values),
        rows=options.get("rows"),
        sheet=options.get("sheet"),
        decimal=options.get("decimal"),
    )
    present = [table.heading(axis.name) for axis in axes if axis.name in table]
    unique = len(matching.located(problem)) == len(problem.context.coordinates)
    if axes and len(present) == len(axes) and unique:
        keys = present
    else:
        name = variable[0] if variable else matching.variable_column(problem, table, axes)
        keys, axes = [table.heading(name)], ()
    if not values:
        pooled = pooled_columns(table, options.get("pool"))
        others = [*keys, *present, *spoken_for]
        values = (READING if is_matrix else _value_column(table, others, pooled),)
    headings = list(dict.fromkeys(table.heading(name) for name in values))
    if both := [name for name in headings if name in keys]:
        raise ParetoError(f"value={brief(both[0])} names the environments, not the readings.")
    return table, Layout(axes, keys, headings, is_matrix)


def _axes(problem: Problem, columns: Any) -> tuple[Axis, ...]:
    known = [axis.name for axis in problem.context.axes]
    if not isinstance(columns, Mapping):
        raise ParetoError(f"signals must map signals to columns, unlike {brief(columns)}.")
    for signal in columns:
        if signal not in known:
            raise ParetoError(
                f"signals= maps the problem's signals ({listing(known) or 'it has none'}) to "
                f"columns, and {brief(signal)} is not one.{suggestion(signal, known)}"
            )
    return tuple(replace(a, name=str(columns.get(a.name, a.name))) for a in problem.context.axes)


def _value_column(table: Table, spoken_for: list[Hashable], pooled: set[int] | None) -> str:
    used = {table.index(name) for name in spoken_for} | (pooled or set())
    left = [
        position
        for position, name in enumerate(table.columns)
        if position not in used and not marks_repeats(name) and fold(name) not in BLOCK_COLUMNS
    ]
    numeric = [position for position in left if is_mostly_numeric(table, position)]
    if len(numeric or left) == 1:
        return table.columns[(numeric or left)[0]]
    choices = [table.columns[position] for position in numeric] or table.columns
    raise ParetoError(
        f"Which column of {table.source} holds the readings? Pass value= with one of "
        f"{listing(choices, 20)}, or with a list of those that are replicates."
    )


def pooled_columns(table: Table, pool: Any) -> set[int] | None:
    """The columns that the user has said to pool over; None for all."""
    if isinstance(pool, bool):
        return None if pool else set()
    return {table.index(name) for name in column_names(pool, "pool")}
