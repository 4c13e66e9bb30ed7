"""The LaTeX in an exercise's texts as MathML, which browsers set without a library or a font."""

import functools
import html
import re
from collections.abc import Iterable
from xml.etree.ElementTree import tostring

_FORMULA = re.compile(r"(?<!\\)(\$\$?)([^$]+)\1")
_UNWANTED = ("xmlns", "href", "style", "class", "id")


def formulas_in(texts: Iterable[str]) -> dict[str, str]:
    """MathML by source less white space. What cannot be read is left out, and so shows as code.

    >>> formulas_in(["Is $a < b$?"])
    {'a<b': '<math display="inline"><mrow><mi>a</mi><mo>&lt;</mo><mi>b</mi></mrow></math>'}
    """
    found = (match for text in texts for match in _FORMULA.finditer(text))
    pairs = (("".join(m[2].split()), _as_mathml(m[2], m[1] == "$$")) for m in found)
    return {source: mathml for source, mathml in pairs if mathml}


@functools.lru_cache(256)
def _as_mathml(source: str, is_block: bool) -> str | None:
    from latex2mathml.converter import convert_to_element

    try:
        root = convert_to_element(source, display="block" if is_block else "inline")
    except Exception:  # its errors share no base class
        return None
    for element in root.iter():
        # Its own writer would pass the text on as HTML, and keep links and styles.
        element.text = element.text and html.unescape(element.text)
        if element.tag == "mi" and (element.text or "").startswith("\\"):  # an unknown command
            return None
        element.attrib = {k: v for k, v in element.attrib.items() if k not in _UNWANTED}
    return tostring(root, encoding="unicode")
