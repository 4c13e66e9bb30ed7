"""The diagram, the face on screen and the result line as SVG, drawn without a browser."""

import math
import re
from collections.abc import Iterator
from xml.sax.saxutils import escape

from ..._support.text import shortened
from ...drawing.layout import label_width
from ..feeds import Json
from ..views.words import block_name

# The light theme of js/src/theme.ts.
_INK, _EDGE = "#1f2933", "#8793a1"
_SHAPES = {
    "+": '<path d="M{x} {y}m0 -12l12 21h-24z" fill="#2166d1"/>',
    "-": '<path d="M{x} {y}m0 12l12 -21h-24z" fill="#d6392f"/>',
    "0": '<circle cx="{x}" cy="{y}" r="9" fill="#fff" stroke="#52606d" stroke-width="2"/>',
}
_SHADES = ("#fde3a7", "#c4ebc9", "#ddd0f7", "#b5e8e8", "#f9d3e8", "#e2e8ae", "#e6d5c3", "#d5dbe3")
_NOT_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")
_WIDEST = 720
Points = dict[int, tuple[float, float]]


def _text(x: float, y: float, text: str, style: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {style}>{escape(_NOT_XML.sub("�", text))}</text>'


def as_svg(views: dict[str, Json], *, result: bool = True) -> str:
    diagram = views["diagram"]
    nodes = diagram["nodes"]
    at: Points = {
        node["id"]: (round(x, 1), round(y, 1))
        for node, (x, y) in zip(nodes, views["positions"]["points"], strict=True)
    }
    ticks = _ticks(diagram, at)
    margin = max((label_width(node["label"]) / 2 for node in nodes if not ticks), default=36)
    xs, ys = [x for x, _ in at.values()] or [0], [y for _, y in at.values()] or [0]
    left, right, top, bottom = min(xs) - margin, max(xs) + margin, min(ys) - 40, max(ys) + 40
    joins = [edge[:2] for edge in diagram["edges"] if edge[2] != "implied"]
    joins += _diagonals(nodes, views["face"]["blocks"]) if ticks else []
    body = list(_shading(views["face"]["blocks"], joins, at)) if result else []
    body += [_edge(at[high], at[low], kind) for high, low, kind in diagram["edges"]]
    for node, code in zip(nodes, views["objectives"]["codes"], strict=True):
        x, y = at[node["id"]]
        body.append(_SHAPES[code].format(x=f"{x:g}", y=f"{y:g}"))
        if not (ticks and node.get("namedByLevels")):
            name = shortened(node["label"])
            # Twice, the first as a halo, since not every viewer knows paint-order.
            halo = 'text-anchor="middle" stroke="#fff" stroke-width="3" stroke-linejoin="round"'
            body += [_text(x, y + 26, name, halo), _text(x, y + 26, name, 'text-anchor="middle"')]
    if ticks:
        across, up = diagram["axes"]
        body += [_text(x, bottom + 4, level, 'text-anchor="middle"') for level, x in ticks[0]]
        body += [_text(left, y + 4, level, 'text-anchor="end"') for level, y in ticks[1]]
        title = 'text-anchor="middle" font-weight="bold"'
        body.append(_text((left + right) / 2, bottom + 24, across["name"], title))
        left -= 7 * max(len(level) for level, _ in ticks[1]) + 34
        turned = f'transform="rotate(-90)" {title}'
        body.append(_text(-(top + bottom) / 2, left + 18, up["name"], turned))
        bottom += 32
    caption = _caption(views) if result else ""
    body.append(_text(left + 12, bottom + 18, caption, 'font-weight="bold"'))
    words = diagram["words"]
    for place, (code, word) in enumerate(
        zip("+-0", (words["maximize"], words["minimize"], "neutral"), strict=True)
    ):
        x = left + 24 + 100 * place
        body += [
            _SHAPES[code].format(x=f"{x:g}", y=f"{bottom + 42:g}"),
            _text(x + 18, bottom + 46, word),
        ]
    width, height = max(right - left, 310, 7.5 * len(caption) + 24), bottom + 64 - top
    scale = min(1, _WIDEST / width, _WIDEST / height)
    box = f'x="{left:g}" y="{top:g}" width="{width:g}" height="{height:g}"'
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left:g} {top:g} {width:g} {height:g}" '
        f'width="{width * scale:.0f}" height="{height * scale:.0f}" font-family="sans-serif" '
        f'font-size="12" fill="{_INK}"><defs><marker id="pw-arrow" viewBox="0 0 8 8" refX="7" '
        f'refY="4" markerWidth="5" markerHeight="5" orient="auto"><path d="M0 0L8 4L0 8z" '
        f'fill="{_EDGE}"/></marker></defs><rect {box} fill="#fff"/>\n'
        + "\n".join(body)
        + "\n</svg>\n"
    )


def _caption(views: dict[str, Json]) -> str:
    face = views["face"]
    shaded = f" · {face['title']} shaded" if face["blocks"] else ""
    return f"{views['result']['text']}{shaded}"


def _ticks(diagram: Json, at: Points) -> list[list[tuple[str, float]]]:
    """Where each level of two signals lies, or nothing if the nodes have left their axes."""
    if not diagram["planar"]:
        return []
    ticks = []
    for side, axis in enumerate(diagram["axes"]):
        places = {(n["at"][side], at[n["id"]][side]) for n in diagram["nodes"] if "at" in n}
        if len(places) != len(dict(places)):
            return []
        ticks.append([(axis["levels"][rank], place) for rank, place in sorted(places)])
    return ticks


def _diagonals(nodes: list[Json], blocks: list[list[int]]) -> Iterator[list[int]]:
    """On two axes, the pairs that fill each square of variables of one block."""
    ranks = {node["id"]: tuple(node["at"]) for node in nodes if "at" in node}
    for block in blocks:
        at = {ranks[node]: node for node in block if node in ranks}
        for (i, j), node in at.items():
            if at.keys() >= {(i + 1, j), (i, j + 1), (i + 1, j + 1)}:
                yield from ([node, at[i + 1, j + 1]], [at[i + 1, j], at[i, j + 1]])


def _shading(blocks: list[list[int]], joins: list[list[int]], at: Points) -> Iterator[str]:
    home = {node: number for number, block in enumerate(blocks) for node in block}
    strokes = [[(node, node) for node in block] for block in blocks]
    for high, low in joins:
        if high in home and home[high] == home.get(low):
            strokes[home[high]].append((high, low))
    for number, pairs in enumerate(strokes):
        path = "".join("M{:g} {:g}L{:g} {:g}".format(*at[a], *at[b]) for a, b in pairs)
        shade = _SHADES[number % len(_SHADES)]
        yield f'<path d="{path}" stroke="{shade}" stroke-width="42" stroke-linecap="round"/>'
    # A band can pass under a variable of another block or of none, so each has its own ground.
    for node, (x, y) in at.items() if blocks else ():
        shade = _SHADES[home[node] % len(_SHADES)] if node in home else "#fff"
        yield f'<circle cx="{x:g}" cy="{y:g}" r="18" fill="{shade}"/>'
    for number, block in enumerate(blocks):
        x, y = min((at[node] for node in block), key=lambda point: point[::-1])
        yield _text(x - 14, y - 13, block_name(number), 'font-weight="bold" text-anchor="end"')


def _edge(high: tuple[float, float], low: tuple[float, float], kind: str) -> str:
    length = max(math.dist(high, low), 1)
    dx, dy = ((b - a) / length * 15 for a, b in zip(high, low, strict=True))
    look = {"implied": ' opacity="0.35" stroke-dasharray="4 4"', "tied": ' stroke-width="3"'}
    return (
        f'<path d="M{high[0] + dx:.1f} {high[1] + dy:.1f}L{low[0] - dx:.1f} {low[1] - dy:.1f}" '
        f'stroke="{_EDGE}" marker-end="url(#pw-arrow)"'
        + look.get(kind, ' stroke-width="1.5"')
        + "/>"
    )
