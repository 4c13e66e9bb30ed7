"""Signs inferred from readings as their user meets them, with the support for each."""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING

from ..._support.text import plural
from ...model.context import Sign
from ...model.problem import Problem
from ..assessment.measurements import Measurements
from ..assessment.response import Response
from ..assessment.signs import Support, support_for
from . import display, readings
from .phrases import environment, figure

if TYPE_CHECKING:
    import pandas as pd

_MEANINGS = {"+": "activates", "-": "represses", "0": "shows no effect", "?": "is undecided"}


class Signs(dict[Hashable, Sign]):
    """For each signal "+", "-", "0" or "?", as `from_environments` takes them.

    `infer_signs` makes one. Printing or displaying it gives the evidence.

    Attributes
    ----------
    support : dict
        A `Support` for each signal: its `strength`, and the pairs of environments behind it.
    tolerance : float
        The largest difference that was put down to noise, as a fraction of the range.
    grounds, method, caveats : tuple of str
        Sentences, as in an assessment.
    """

    support: dict[Hashable, Support]
    tolerance: float
    grounds: tuple[str, ...]
    method: tuple[str, ...]
    caveats: tuple[str, ...]

    @property
    def summary(self) -> str:
        """Each sign and its strength, in a sentence."""
        parts = (f"{s} {_MEANINGS[one.sign]} ({one.strength})" for s, one in self.support.items())
        return f"In these readings, {'; '.join(parts)} (tolerance {figure(self.tolerance)})."

    def report(self) -> str:
        """The signs, their grounds, the method and the caveats in plain text."""
        return display.as_text(self.summary, self._sections())

    def _sections(self) -> display.Sections:
        return {"Grounds": self.grounds, "Method": self.method, "Caveats": self.caveats}

    def to_rows(self) -> list[dict[str, object]]:
        """A row for each signal, as `pandas.DataFrame` takes them."""
        return [
            {"signal": signal}
            | {k.replace("_", " "): x for k, x in one._asdict().items() if "between" not in k}
            for signal, one in self.support.items()
        ]

    def to_dataframe(self) -> pd.DataFrame:
        """The table of `to_rows`."""
        return display.frame(self.to_rows())

    def __str__(self) -> str:
        return self.report()

    def _repr_html_(self) -> str:
        table = display.table(self.to_rows(), "Each signal", shown=True)
        return display.as_html(self.summary, self._sections(), table)


def signs_of(signals: list[Hashable], problem: Problem, measurements: Measurements) -> Signs:
    """`signals` are the caller's names for the problem's axes."""
    response = Response(problem, measurements)
    support = {s: support_for(problem, response, axis) for axis, s in enumerate(signals)}
    result = Signs((signal, one.sign) for signal, one in support.items())
    result.support, result.tolerance = support, response.tolerance
    result.grounds = tuple(_ground(problem, *item) for item in support.items())
    result.method = tuple(readings.method(response))
    result.caveats = (*readings.caveats(problem, response), *_caveats(result))
    return result


def _ground(problem: Problem, signal: Hashable, one: Support) -> str:
    if not one.pairs:
        return f"No two measured environments differ in {signal} alone, so its sign is unknown."
    text = (
        f"Of {plural(one.pairs, 'pair')} of environments that differ in {signal} alone, expression "
        f"rises with it by more than the tolerance in {one.rises:,} and falls in {one.falls:,}."
    )
    steps = (
        ("rise", one.largest_rise, one.rise_between),
        ("fall", one.largest_fall, one.fall_between),
    )
    for name, amount, between in steps:
        if between:
            first, second = (environment(problem, variable) for variable in between)
            text += f" The largest {name} is {figure(amount)}, from {first} to {second}."
    return text


def _caveats(signs: Signs) -> Iterator[str]:
    for signal, one in signs.support.items():
        small, large = sorted((one.largest_rise, one.largest_fall))
        if one.strength == "mixed" and large >= 2 * small:
            leaning = "+" if large == one.largest_rise else "-"
            yield f"At a tolerance just over {figure(small)}, {signal} would be “{leaning}”."
    if "0" in signs.values():
        yield "“0” means that no effect passed the tolerance, not that there is none."
    yield (
        "The signs hold for the levels that were measured. That the same readings follow them is "
        "no evidence for them."
    )
