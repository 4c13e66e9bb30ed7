"""The colours of both themes. Scenes name a colour, and whoever draws them looks it up here."""

from typing import Literal, TypeAlias

Theme: TypeAlias = Literal["light", "dark"]

# Each name has its light colour, then its dark one.
COLOURS = {
    "paper": ("#ffffff", "#181b20"),
    "panel": ("#f5f7fa", "#22262d"),
    "line": ("#d9dee5", "#3a414b"),
    "ink": ("#1f2933", "#e6e9ee"),
    "faint": ("#5c6875", "#a3adb9"),
    "edge": ("#8793a1", "#7d8895"),
    "maximize": ("#2166d1", "#62a0ff"),
    "minimize": ("#d6392f", "#ff7064"),
    "trade-off": ("#8a939e", "#9aa3ae"),
    "boundary": ("#111418", "#000000"),
    "accent": ("#0b7285", "#4cc9dd"),
    "wash": ("#dff1f4", "#1c3d45"),
    "good": ("#237a3b", "#6fd08c"),
    "warning": ("#b45309", "#f5b04c"),
    "heat": ("#1b7a43", "#58d68d"),
    # The grounds of a face's trade-offs.
    "shade0": ("#fde3a7", "#5e4a1a"),
    "shade1": ("#c4ebc9", "#24502f"),
    "shade2": ("#ddd0f7", "#46366e"),
    "shade3": ("#b5e8e8", "#1b5050"),
    "shade4": ("#f9d3e8", "#5e2c49"),
    "shade5": ("#e2e8ae", "#494f1c"),
    "shade6": ("#e6d5c3", "#523f2e"),
    "shade7": ("#d5dbe3", "#3b4450"),
    # Curves, in an order of lightness that survives printing in grey.
    "series0": ("#33104f", "#9a72e8"),
    "series1": ("#453781", "#7f8cf0"),
    "series2": ("#34618d", "#5ca6e6"),
    "series3": ("#24868e", "#3fbfc9"),
    "series4": ("#25a584", "#46d1a0"),
    "series5": ("#5cb85c", "#86dc6e"),
    "series6": ("#a3bd2a", "#c4e34f"),
    "series7": ("#e0b400", "#fde74c"),
}
SHADES = SERIES = 8
THEMES: dict[Theme, dict[str, str]] = {
    "light": {name: light for name, (light, _) in COLOURS.items()},
    "dark": {name: dark for name, (_, dark) in COLOURS.items()},
}


def shade(block: int) -> str:
    return f"shade{block % SHADES}"


def series(place: int, count: int) -> str:
    """The colour of one of `count` curves, spread over the whole range.

    >>> [series(place, 3) for place in range(3)]
    ['series0', 'series3', 'series6']
    """
    return f"series{place * min(3, max(1, (SERIES - 1) // max(count - 1, 1))) % SERIES}"
