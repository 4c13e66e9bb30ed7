"""Whether a typed reply says what was expected, however a student would put it."""

import math
import re
from decimal import Decimal

from ..._support.text import label

_SMALL = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen"
_TEENS = "fifteen sixteen seventeen eighteen nineteen"
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety"
_NUMBERS = {word: n for n, word in enumerate(f"{_SMALL} {_TEENS}".split())}
_NUMBERS |= {
    f"{tens} {unit}".removesuffix(" zero"): 10 * n + units
    for n, tens in enumerate(_TENS.split(), 2)
    for units, unit in enumerate(_SMALL.split()[:10])
}
_NUMBERS |= {"none": 0, "no": 0}
# After a number, any of these makes it another number, or a hedge.
_NO_UNIT = re.compile(
    rf"\b(or|to|not|and|plus|more|less|fewer|least|most|half|dozen|hundred|thousand|\w+llion|k"
    rf"|{'|'.join(_NUMBERS)})s?\b"
)
_TRUTH = {True: ("yes", "y", "true", "1"), False: ("no", "n", "false", "0")}


def _plain(text: str) -> str:
    return " ".join(text.casefold().split()).rstrip(".!")


def number_in(text: str, *, with_unit: bool = True) -> Decimal | None:
    """The number that a text gives in digits or words, perhaps followed by what it counts.

    >>> [number_in(t) for t in ("Twenty-one", "3 environments.", "1,024", "3 or 4")]
    [Decimal('21'), Decimal('3'), Decimal('1024'), None]
    """
    words = re.sub(r"(?<=[a-z])-(?=[a-z])", " ", _plain(text)).replace("−", "-").split()
    for size in (2, 1):
        head, unit = " ".join(words[:size]), " ".join(words[size:])
        if unit and (not with_unit or re.search(r"[^a-z ]", unit) or _NO_UNIT.search(unit)):
            continue
        if re.fullmatch(r"-?[1-9][0-9]{0,2}(,[0-9]{3})+", head):  # as the widget writes counts
            head = head.replace(",", "")
        if head in _NUMBERS and (head != "no" or unit.endswith("s")):  # "no faces", not "no idea"
            return Decimal(_NUMBERS[head])
        if re.fullmatch(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,9})?", head):
            return Decimal(head)
    return None


def agrees(reply: str, expected: object) -> bool:
    said = _plain(reply)
    if said in (_plain(str(expected)), _plain(label(expected))):
        return bool(reply.strip())
    if type(expected).__name__ in ("bool", "bool_"):
        return said in _TRUTH[bool(expected)]
    if isinstance(expected, str):
        expected = number_in(expected, with_unit=False)
    if expected is None or (number := number_in(reply)) is None:
        return False
    try:
        if isinstance(expected, float):
            return math.isclose(float(number), expected)
        return bool(number == expected)  # a float would round a large count
    except (ArithmeticError, TypeError, ValueError):
        return False
