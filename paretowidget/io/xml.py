"""XML without entity expansion, outside references or unbounded nesting."""

import re
from collections.abc import Iterator
from typing import Any, NoReturn
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from .._support import limits
from .._support.errors import ParetoError
from .._support.files import FilePath
from .text import decode, name_of, read_bytes

_NAMESPACE_CHARACTERS = 1_000
_DECLARATION = re.compile(r"\A(\s*)<\?xml\s[^>\n]*\?>")
_ENCODING = re.compile(rb"""<\?xml\s[^>]*encoding\s*=\s*["']([\w-]+)""")


def local(name: str) -> str:
    """A tag or attribute name without its namespace.

    >>> local("{http://graphml.graphdrawing.org/xmlns}node")
    'node'
    """
    return name.rpartition("}")[2]


def children(element: Element, name: str) -> Iterator[Element]:
    """The children with this tag, in any namespace."""
    return (child for child in element if local(child.tag) == name)


def guarded_parser(source: str, namespaces: bool = True) -> expat.XMLParserType:
    """A parser that refuses the declarations by which a small file grows or reads others."""

    def refuse(*_: Any) -> NoReturn:
        raise ParetoError(
            f"{source} declares XML entities or defaults, which can expand without bound and "
            "are not read. Remove its <!DOCTYPE …> and write their text in place."
        )

    def check_namespace(_: str | None, address: str | None) -> None:
        what = f"characters in a namespace of {source}"
        limits.check(len(address or ""), _NAMESPACE_CHARACTERS, what)

    parser = expat.ParserCreate(namespace_separator="}" if namespaces else None)
    parser.buffer_text = True
    parser.EntityDeclHandler = parser.AttlistDeclHandler = parser.SkippedEntityHandler = refuse
    parser.StartNamespaceDeclHandler = check_namespace
    return parser


def parse(path: FilePath, remarks: list[str] | None = None) -> Element:
    """A file's root element. Names are "{namespace}name", as ElementTree gives them."""
    data, source = read_bytes(path), name_of(path)
    return parse_text(decode(data, source, remarks, declared_encoding(data)), source)


def declared_encoding(data: bytes) -> str | None:
    declared = _ENCODING.search(data[:200])
    return declared[1].decode() if declared else None


def parse_text(text: str, source: str) -> Element:
    builder, parser = TreeBuilder(), guarded_parser(source)
    depth = count = 0
    deepest = limits.NESTING
    levels, elements = f"levels of nesting in {source}", f"XML elements in {source}"

    def qualified(name: str) -> str:
        return "{" + name if "}" in name else name

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count, deepest
        if not count and local(tag) == "sbml":  # whose reader alone does not recurse
            deepest = limits.RULE_NESTING
        depth, count = depth + 1, count + 1
        limits.check(depth, deepest, levels)
        limits.check(count, limits.ELEMENTS, elements)
        builder.start(qualified(tag), {qualified(k): v for k, v in attributes.items()})

    def end(tag: str) -> None:
        nonlocal depth
        depth -= 1
        builder.end(qualified(tag))

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    try:
        # The text is decoded already, and people leave blank lines above the declaration.
        parser.Parse(_DECLARATION.sub(r"\1", text).encode("utf-8", "replace"), True)
    except (expat.ExpatError, LookupError, ValueError) as error:
        if isinstance(error, ParetoError):
            raise
        raise ParetoError(
            f"{source} is not well-formed XML ({error}). Correct it or export it again."
        ) from None
    return builder.close()
