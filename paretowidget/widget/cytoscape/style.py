"""The look of the diagram as a Cytoscape style sheet."""

from typing import Any

from ...drawing.palette import THEMES

_LIGHT = THEMES["light"]
_INK, _EDGE, _PAPER = _LIGHT["ink"], _LIGHT["edge"], _LIGHT["paper"]
_HOLLOW = {"background-color": _PAPER, "border-color": _LIGHT["faint"], "border-width": 2}
_RULES: dict[str, dict[str, Any]] = {
    "node": {
        "width": 24,
        "height": 22,
        "background-color": _EDGE,
        "color": _INK,
        "font-size": 12,
        "text-valign": "bottom",
        "text-margin-y": 3,
        "text-wrap": "ellipsis",
        "text-max-width": "160px",
        # The page behind may be dark.
        "text-background-color": _PAPER,
        "text-background-opacity": 0.8,
    },
    "node[label]": {"label": "data(label)"},
    # The tips are off centre, as Cytoscape misses a click exactly above or below a corner.
    'node[objective = "maximize"]': {
        "shape": "polygon",
        "shape-polygon-points": "-1 1 1 1 0.001 -1",
        "background-color": _LIGHT["maximize"],
    },
    'node[objective = "minimize"]': {
        "shape": "polygon",
        "shape-polygon-points": "-1 -1 1 -1 0.001 1",
        "background-color": _LIGHT["minimize"],
    },
    'node[objective = "neutral"]': {"width": 18, "height": 18, **_HOLLOW},
    'node[role = "block"]': {"shape": "diamond", "height": 24},
    'node[role = "top"], node[role = "bottom"]': {"shape": "rectangle", "background-color": _INK},
    'node[role = "gene"]': {"height": 24, **_HOLLOW},
    'node[role = "signal"]': {"shape": "round-rectangle"},
    "edge": {
        "width": 1.5,
        "curve-style": "bezier",
        "line-color": _EDGE,
        "target-arrow-color": _EDGE,
        "target-arrow-shape": "triangle",
    },
    'edge[sign = "-"]': {"target-arrow-shape": "tee"},
    'edge[sign = "+-"]': {"target-arrow-shape": "diamond"},
    'edge[sign = "?"]': {"target-arrow-shape": "circle", "line-style": "dashed"},
}
STYLE = [{"selector": selector, "style": style} for selector, style in _RULES.items()]
