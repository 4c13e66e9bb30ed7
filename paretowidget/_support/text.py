"""How variables and numbers read on screen and in messages."""

import math
from collections.abc import Hashable

_SUPERSCRIPT = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_LARGEST_IN_FULL = 10**18


def amount(number: int) -> str:
    """A whole number in full, or as a power of ten where that is too long.

    The digits of a power of ten are cut, not rounded, so a lower bound stays one.

    >>> amount(1234567), amount(2**20000)
    ('1,234,567', '≈ 3.98 × 10⁶⁰²⁰')
    """
    if number < _LARGEST_IN_FULL:
        return f"{number:,}"
    dropped = int(math.log10(number)) - 4
    digits = str(number // 10**dropped)
    exponent = str(dropped + len(digits) - 1).translate(_SUPERSCRIPT)
    return f"≈ {digits[0]}.{digits[1:3]} × 10{exponent}"


def plural(number: int, noun: str, nouns: str | None = None) -> str:
    """
    >>> plural(1, "face"), plural(2000, "vertex", "vertices")
    ('1 face', '2,000 vertices')
    """
    return f"{amount(number)} {noun if number == 1 else nouns or noun + 's'}"


def label(variable: Hashable) -> str:
    """A variable's name for people.

    >>> label((0.5, "high")), label("lacZ")
    ('0.5, high', 'lacZ')
    """
    if isinstance(variable, tuple):
        parts = (f"({label(v)})" if isinstance(v, tuple) else label(v) for v in variable)
        return ", ".join(parts) or "()"
    if isinstance(variable, frozenset):
        return "{" + ", ".join(sorted(map(label, variable))) + "}"
    return f"{variable:.6g}" if isinstance(variable, float) else str(variable)


def shortened(text: str, most: int = 22) -> str:
    """Cut in the middle, since long names often differ only at the end.

    >>> shortened("Minimal medium with 0.2% glucose")
    'Minimal med…2% glucose'
    """
    head = most // 2
    return text if len(text) <= most else f"{text[:head]}…{text[head + 1 - most :]}"
