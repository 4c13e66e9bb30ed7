import dagre from "@dagrejs/dagre";
import type { Graph } from "../../state/graph";
import { shortened } from "../../text";
import type { Move } from "../../transport/messages";

/** dagre's time grows faster than the graph: seconds here, and over a minute at 2,500. */
export const MOST_UNTANGLED = 400;

export function untangled(graph: Graph): Move[] {
  const layout = new dagre.graphlib.Graph();
  layout.setGraph({ ranksep: 34, nodesep: 14 });
  for (const { id, label } of graph.variables.values()) {
    layout.setNode(String(id), { width: Math.max(44, 7 * shortened(label).length), height: 30 });
  }
  for (const { high, low, kind } of graph.edges) {
    if (kind !== "implied") layout.setEdge(String(high), String(low), {});
  }
  dagre.layout(layout);
  return [...graph.variables.keys()].map((id) => {
    const { x, y } = layout.node(String(id));
    return { id, x: Math.round(x), y: Math.round(y) };
  });
}
