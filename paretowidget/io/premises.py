"""What a problem's results rest on, for files and tables to name."""

from ..model.problem import Problem, constraints_of


def premises(problem: Problem | None) -> dict[str, str]:
    """What results rest on, in words: the `method`, `undecided` signals and `constraints`."""
    if problem is None:
        return {}
    origin = problem.context.origin
    found = {
        "method": origin.basis if origin else "",
        "undecided": ", ".join(problem.undecided),
        "constraints": ", ".join(constraints_of(problem).phrases()),
    }
    return {key: text for key, text in found.items() if text}


def notable(problem: Problem | None) -> dict[str, str]:
    """The premises, unless they are only that walks decided every sign, which assumes nothing."""
    found = premises(problem)
    is_walks = problem and getattr(problem.context.origin, "method", None) == "walks"
    return {} if is_walks and len(found) == 1 else found
