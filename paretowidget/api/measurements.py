"""Is a measured response optimal, and which objectives would make it so?"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import replace
from typing import Any, TypeVar, Unpack, overload

from .._support.errors import ParetoError, brief
from ..biology.assessment.measurements import Bounds, Measurements, Scale
from ..biology.assessment.response import extremes
from ..biology.report.assessment import Assessment, Assessments
from ..biology.report.inference import Inference, Inferences, infer
from ..io.measurements.reading import Options, read_groups, refuse_options
from ..model.problem import Problem

_Result = TypeVar("_Result")


class _Settings(Options, total=False):
    bounds: Bounds | None
    scale: Scale | None
    tolerance: float | None


@overload
def read_measurements(
    problem: Problem, source: Any, *, by: None = None, **options: Unpack[_Settings]
) -> Measurements: ...
@overload
def read_measurements(
    problem: Problem, source: Any, *, by: str | Sequence[str], **options: Unpack[_Settings]
) -> dict[Hashable, Measurements]: ...
def read_measurements(
    problem: Problem,
    source: Any,
    *,
    bounds: Bounds | None = None,
    scale: Scale | None = None,
    tolerance: float | None = None,
    by: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Measurements | dict[Hashable, Measurements]:
    """Readings matched to a problem's variables; with `by`, a dict of them by group.

    `source` is a mapping or Series by variable (a list is replicates), an array with an axis for
    each signal, a DataFrame, or the path of a CSV, TSV or .xlsx file. A table in long form has a
    column for each signal, or one of variable names. A matrix has one signal's levels down its
    first column and the other's along its first row; stacked matrices get the column "block",
    from 1, and one for each label above them. `assess` describes `bounds`, `scale`, `tolerance`.

    value: the column of readings, or several columns of replicates.
    where: the rows to read, as in `from_environments`, such as a rule or {column: values}.
    by: columns whose values make groups to be read apart.
    pool: columns, or True for all, in which replicates may differ. Rows that differ in what looks
        like part of the design are otherwise refused.
    signals: {signal: column}, where their names differ.
    variable: the column of variable names.
    rows: the signal that runs down a matrix, if its levels and corner do not show it.
    ranks: match each signal's lowest level in the table to its first in the problem, and so on.
    skip_unknown: report and leave out rows of environments that the problem lacks.
    sheet, decimal: a workbook's sheet, and the decimal mark.

    >>> import paretowidget as pw
    >>> table = {"IPTG": [0, 0, 1, 1], "strain": ["a", "b", "a", "b"], "YFP": [3, 40, 95, 99]}
    >>> p = pw.grid(2, signals=["IPTG"])
    >>> read_measurements(p, table, where={"strain": "b"}).replicates
    {(0,): (40.0,), (1,): (99.0,)}
    """
    return _each(problem, source, by, options, lambda m: m, bounds, scale, tolerance)


@overload
def assess(
    problem: Problem, values: Any, *, by: None = None, **options: Unpack[_Settings]
) -> Assessment: ...
@overload
def assess(
    problem: Problem, values: Any, *, by: str | Sequence[str], **options: Unpack[_Settings]
) -> Assessments: ...
def assess(
    problem: Problem,
    values: Any,
    *,
    bounds: Bounds | None = None,
    scale: Scale | None = None,
    tolerance: float | None = None,
    by: str | Sequence[str] | None = None,
    **options: Unpack[Options],
) -> Assessment | Assessments:
    """Hold a measured response against the front; with `by`, a dict of assessments by group.

    `values` are Measurements, whose settings hold unless given here, or anything that
    `read_measurements` reads, with its options.

    bounds: (off, on), the readings that mean no and full expression. Without them the readings
        must be fractions. "data" takes the lowest and highest mean, over all groups.
    scale: "linear", the default, or "log".
    tolerance: the largest difference between environments that is put down to noise, as a
        fraction of the range. By default, a 95% limit from the replicates; without any, 0.

    >>> import paretowidget as pw
    >>> p = pw.Problem([("rich", "poor")], maximize=["poor"])
    >>> assess(p, {"rich": 52, "poor": 50}, bounds=(0, 100), tolerance=0.05).verdict
    'optimal'
    >>> found = assess(p, {"rich": 0.75, "poor": 0.25})
    >>> found.verdict, found.headroom["poor"], found.shortfall["poor"]
    ('improvable', 0.5, 0.25)
    """
    found = _each(
        problem, values, by, options, lambda m: Assessment(problem, m), bounds, scale, tolerance
    )
    return found if isinstance(found, Assessment) else Assessments(found)


@overload
def infer_objectives(
    problem: Problem,
    values: Any,
    *,
    by: None = None,
    time_limit: float | None = ...,
    **options: Unpack[_Settings],
) -> Inference: ...
@overload
def infer_objectives(
    problem: Problem,
    values: Any,
    *,
    by: str | Sequence[str],
    time_limit: float | None = ...,
    **options: Unpack[_Settings],
) -> Inferences: ...
def infer_objectives(
    problem: Problem,
    values: Any,
    *,
    bounds: Bounds | None = None,
    scale: Scale | None = None,
    tolerance: float | None = None,
    by: str | Sequence[str] | None = None,
    time_limit: float | None = 60.0,
    **options: Unpack[Options],
) -> Inference | Inferences:
    """If this response is optimal, where must expression help, and where must it hurt?

    The result maps each measured variable to "maximize", "minimize", "either" or "unexplained",
    whatever objectives `problem` has now, and its `.problem` has objectives that fit. The
    arguments are those of `assess`. It needs scipy, and after `time_limit` seconds it raises a
    ParetoError rather than guess.

    >>> import paretowidget as pw
    >>> p = pw.Problem([("d", "c"), ("c", "b"), ("b", "a")])
    >>> found = infer_objectives(p, {"a": 0.2, "b": 0.5, "c": 0.5, "d": 1})
    >>> found
    {'d': 'maximize', 'c': 'minimize', 'b': 'maximize', 'a': 'unexplained'}
    >>> assess(found.problem, found.measurements).verdict
    'optimal'
    """
    found = _each(
        problem,
        values,
        by,
        options,
        lambda m: infer(problem, m, time_limit),
        bounds,
        scale,
        tolerance,
    )
    return found if isinstance(found, Inference) else Inferences(found)


def _each(
    problem: Problem,
    source: Any,
    by: Any,
    options: Options,
    work: Callable[[Measurements], _Result],
    bounds: Bounds | None,
    scale: Scale | None,
    tolerance: float | None,
) -> _Result | dict[Hashable, _Result]:
    if not isinstance(problem, Problem):
        raise ParetoError(f"The first argument must be a Problem, not {brief(problem)}.")
    if isinstance(source, Measurements):
        refuse_options(options, by, "Measurements, which are already read")
        groups: dict[Hashable, Measurements] = {(): source}
    else:
        groups = read_groups(problem, source, by, options)
    given = {"bounds": bounds, "scale": scale, "tolerance": tolerance}
    if settings := {name: value for name, value in given.items() if value is not None}:
        groups = {key: one.with_settings(**settings) for key, one in groups.items()}
    if by is None:
        return work(groups[()])
    results = {}
    for key, one in _on_one_range(groups).items():
        try:
            results[key] = work(one)
        except ParetoError as error:
            raise ParetoError(f"In the group {brief(key)}: {error}") from None
    return results


def _on_one_range(groups: dict[Hashable, Measurements]) -> dict[Hashable, Measurements]:
    """Bounds from the data span all groups, or a strain that is always on would be stretched."""
    first = next(iter(groups.values()))
    if first.bounds != "data" or len(groups) == 1:
        return groups
    readings = [pair for one in groups.values() for pair in one.replicates.items()]
    off, on = extremes(readings, first.scale)
    remark = "The bounds were set to the lowest and highest mean in any group."
    return {
        key: replace(one, bounds=(off, on), remarks=(*one.remarks, remark))
        for key, one in groups.items()
    }
