"""Markdown tables, printed row by row."""


def duration(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def memory(megabytes: float) -> str:
    return f"{megabytes:.0f} MB" if megabytes >= 1 else "< 1 MB"


def title(levels: tuple[int, ...]) -> str:
    if len(levels) > 4 and set(levels) == {2}:
        return "2" + "⁰¹²³⁴⁵⁶⁷⁸⁹"[len(levels)]
    return "×".join(map(str, levels)) if len(levels) > 1 else f"chain of {levels[0]:,}"


def header(*names: str) -> None:
    row(*names)
    print("|" + "---|" * len(names))


def row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def check(agrees: bool, what: str) -> None:
    if not agrees:
        raise SystemExit(f"Wrong result: {what}.")
