import type { StylesheetJson } from "cytoscape";
import type { Theme } from "../../theme";

/** Past this many edges, nodes are drawn larger and edges more cheaply. */
export const CROWDED = 1200;

export function stylesheet(
  theme: Theme,
  font: number,
  largeText: boolean,
  crowded: boolean,
): StylesheetJson {
  const size = crowded ? 38 : largeText ? 30 : 25;
  const colouredEdge = (colour: string) => ({ "line-color": colour, "target-arrow-color": colour });
  const sheet: Record<string, Record<string, unknown>> = {
    core: {
      "active-bg-opacity": 0,
      "selection-box-color": theme.accent,
      "selection-box-border-color": theme.accent,
      "selection-box-opacity": 0.2,
    },
    node: { width: size, height: size, "overlay-opacity": 0 },
    "node[label]": {
      label: "data(label)",
      color: theme.ink,
      "font-family": "system-ui, sans-serif",
      "font-size": font,
      "min-zoomed-font-size": 5,
      "text-valign": "bottom",
      "text-margin-y": 2,
      "text-outline-color": theme.paper,
      "text-outline-width": 1.5,
    },
    // The tips are off centre, as cytoscape misses a click exactly above or below a corner.
    ".maximize": {
      shape: "polygon",
      "shape-polygon-points": [0.001, -1, 1, 0.75, -1, 0.75],
      "background-color": theme.maximize,
    },
    ".minimize": {
      shape: "polygon",
      "shape-polygon-points": [0.001, 1, 1, -0.75, -1, -0.75],
      "background-color": theme.minimize,
    },
    ".neutral": {
      width: size * 0.75,
      height: size * 0.75,
      "background-color": theme.paper,
      "border-color": theme.faint,
      "border-width": 2,
    },
    edge: {
      width: 1.5,
      "curve-style": "straight",
      "target-arrow-shape": "triangle",
      "arrow-scale": 0.8,
      "source-distance-from-node": 4,
      "target-distance-from-node": 4,
      "overlay-opacity": 0,
      ...colouredEdge(theme.edge),
    },
    // From far out, arrowheads are too small to see and edges too small to click, yet both are slow.
    "edge.far": { "curve-style": "haystack", "haystack-radius": 0, events: "no" },
    // Curved, since it would often run along the edges that imply it.
    ".implied": {
      "curve-style": "unbundled-bezier",
      "control-point-distances": 60,
      "line-style": "dashed",
      opacity: 0.45,
    },
    ".tied": {
      "curve-style": "bezier",
      width: 3,
      label: "=",
      color: theme.ink,
      "font-weight": "bold",
      "font-size": 14,
      "text-background-color": theme.paper,
      "text-background-opacity": 1,
      "text-background-shape": "roundrectangle",
      ...colouredEdge(theme.faint),
    },
    "edge.noted": { label: "✎", color: theme.ink, "font-size": 13, "text-margin-x": 8 },
    "edge.violated": { width: 4, opacity: 1, ...colouredEdge(theme.warning) },
    "edge:selected": { width: 4, opacity: 1, ...colouredEdge(theme.accent) },
    ".eh-ghost-edge, .eh-preview": { width: 2.5, ...colouredEdge(theme.accent) },
    ".eh-ghost-edge.eh-preview-active": { opacity: 0 },
  };
  return Object.entries(sheet).map(([selector, style]) => ({ selector, style })) as StylesheetJson;
}
