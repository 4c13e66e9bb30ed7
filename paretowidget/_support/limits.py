"""The largest inputs accepted. docs/limits.md gives the reasons."""

from .errors import ParetoError

VARIABLES = 1_000_000
EDGES = 5_000_000
SIGNALS = 10_000
WIDGET_VARIABLES = 10_000
WIDGET_EDGES = 50_000
FILE_BYTES = 64 * 2**20
UNPACKED_BYTES = 256 * 2**20
CELLS = 10_000_000
ELEMENTS = 5_000_000
NESTING = 64
RULE_NESTING = 10_000
COORDINATE = 1e9
NOTE_CHARACTERS = 100_000


def check(amount: int, limit: int, what: str) -> None:
    """Refuse an amount of `what`, a plural noun phrase, that passes its limit."""
    if amount > limit:
        raise ParetoError(f"Too many {what}: the limit is {limit:,}.")
