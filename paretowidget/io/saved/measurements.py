"""Measurements as plain JSON, and back."""

from typing import Any

from ..._support import literals
from ..._support.errors import ParetoError, brief, suggestion
from ...biology.assessment.measurements import Measurements
from ...model.problem import Problem, Variable

_FIELDS = ("readings", "bounds", "scale", "tolerance", "name", "remarks")


def to_data(measurements: Measurements) -> dict[str, Any]:
    """Plain JSON, which `from_data` restores."""
    bounds = measurements.bounds
    return {
        "name": measurements.name,
        "bounds": list(bounds) if isinstance(bounds, tuple) else bounds,
        "scale": measurements.scale,
        "tolerance": measurements.tolerance,
        "remarks": list(measurements.remarks),
        "readings": [[literals.encode(v), list(r)] for v, r in measurements.replicates.items()],
    }


def from_data(data: Any, problem: Problem) -> Measurements:
    """The inverse of `to_data`. Variables take the form that they have in `problem`."""
    if not isinstance(data, dict) or not isinstance(data.get("readings"), list):
        raise ParetoError("Saved measurements must be an object with a list of 'readings'.")
    for key in data:
        if key not in _FIELDS:
            raise ParetoError(
                f"Saved measurements have no field {brief(key)}." + suggestion(key, _FIELDS)
            )
    replicates: dict[Variable, Any] = {}
    for entry in data["readings"]:
        if not (isinstance(entry, list) and len(entry) == 2 and isinstance(entry[1], list)):
            raise ParetoError(
                f"A saved measurement must be [variable, [readings]], not {brief(entry)}."
            )
        variable = literals.decode(entry[0])
        if variable in problem:
            variable = problem.variables[problem.index(variable)]
        if variable in replicates:
            raise ParetoError(f"The saved measurements list {brief(variable)} twice.")
        replicates[variable] = entry[1]
    return Measurements(replicates, **{key: data[key] for key in data if key != "readings"})
