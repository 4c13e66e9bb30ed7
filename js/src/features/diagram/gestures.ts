// What the mouse does on the diagram, under each tool.
import cytoscape, {
  type Core,
  type EventObject,
  type NodeSingular,
  type Position,
} from "cytoscape";
import edgehandles from "cytoscape-edgehandles";
import type { Bench, Tool } from "../../bench";
import { flipped, type Graph } from "../../state/graph";
import { colourName, shortened } from "../../text";
import type { Elements } from "./elements";

cytoscape.use(edgehandles);

const REACH = 16; // how near to a variable's centre the brush must pass
const MOST_FOLLOWING = 600; // in a larger diagram, the shading waits for the end of a drag

function near(graph: Graph, from: Position, to: Position): number[] {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const touched = [...graph.variables.values()].filter(({ x, y }) => {
    const along = ((x - from.x) * dx + (y - from.y) * dy) / (dx * dx + dy * dy || 1);
    const share = Math.max(0, Math.min(1, along));
    return Math.hypot(from.x + share * dx - x, from.y + share * dy - y) <= REACH;
  });
  return touched.map((variable) => variable.id);
}

/** The shift that brings a node which was dropped outside the canvas back to its edge. */
function intoView(node: NodeSingular): Position {
  const [{ x, y }, { x1, x2, y1, y2 }] = [node.position(), node.cy().extent()];
  const back = (at: number, low: number, high: number) =>
    at < low ? low + 2 * REACH - at : at > high ? high - 2 * REACH - at : 0;
  return { x: back(x, x1, x2), y: back(y, y1, y2) };
}

const idOf = (node: NodeSingular) => Number(node.id());

/** Returns the function that switches tools. */
export function attachGestures(cy: Core, elements: Elements, latest: { current: Bench }) {
  const { link } = latest.current;
  const using = (tool: Tool) => latest.current.tool === tool;

  // Cytoscape selects after it has announced the tap, so the selection is read a moment later.
  const shareSelection = () =>
    queueMicrotask(() => {
      const { nodes, edges } = elements.selection;
      link.select(nodes, edges);
    });
  cy.on("tap", ({ target, position, originalEvent: { shiftKey, ctrlKey, metaKey } }) => {
    const { graph } = link.state;
    // A triangle is a small mark, so a click just beside one counts too.
    const [beside] = target === cy && using("select") ? near(graph, position, position) : [];
    const variable = graph.variables.get(
      target !== cy && target.isNode() ? idOf(target) : (beside ?? Number.NaN),
    );
    if (variable && using("select") && !(shiftKey || ctrlKey || metaKey)) {
      const objective = flipped(variable.objective);
      if (latest.current.live) link.request({ op: "objectives", ids: [variable.id], objective });
      queueMicrotask(() => elements.select({ nodes: [variable.id], edges: [] }));
    } else if (target === cy && using("add")) {
      link.add({ x: Math.round(position.x), y: Math.round(position.y) });
    }
    shareSelection();
  });
  cy.on("boxend", shareSelection);
  cy.on("cxttap", "node, edge", (event) => {
    cy.$(":selected").unselect();
    event.target.select();
    shareSelection();
  });

  const dragged = new Set<NodeSingular>();
  const sketchMove = (shift: Position = { x: 0, y: 0 }) => {
    const moves = [...dragged].map((node) => {
      const { x, y } = node.position();
      return { id: idOf(node), x: Math.round(x + shift.x), y: Math.round(y + shift.y) };
    });
    link.sketch({ op: "move", moves });
  };
  cy.on("drag", "node", (event) => dragged.add(event.target));
  cy.on("tapdrag", () => {
    if (dragged.size && latest.current.graph.variables.size <= MOST_FOLLOWING) sketchMove();
  });
  cy.on("dragfreeon", "node", (event) => {
    sketchMove(intoView(event.target));
    link.commit();
    dragged.clear();
  });

  let stroke: { at: Position; ids: Set<number> } | undefined;
  const paint = ({ position }: EventObject) => {
    if (!stroke) return;
    const before = stroke.ids.size;
    for (const id of near(link.state.graph, stroke.at, position)) stroke.ids.add(id);
    stroke.at = position;
    if (stroke.ids.size === before) return;
    link.sketch({ op: "objectives", ids: [...stroke.ids], objective: latest.current.brush });
  };
  cy.on("tapstart", (event) => {
    stroke = using("paint") ? { at: event.position, ids: new Set() } : undefined;
    paint(event);
  });
  cy.on("tapdrag", paint);
  cy.on("tapend", () => {
    if (stroke) link.commit();
    stroke = undefined;
  });

  const handles = cy.edgehandles({ snap: false, hoverDelay: 0 });
  cy.on("ehcomplete", (_event, source: NodeSingular, target: NodeSingular, preview) => {
    preview.remove();
    link.request({ op: "connect", high: idOf(source), low: idOf(target) });
  });

  cy.on("mouseover", "node", (event) => {
    const { graph, views } = latest.current;
    const variable = graph.variables.get(idOf(event.target));
    if (!variable) return;
    const objective = colourName(variable.objective, views.diagram.words);
    const note = views.notes?.entries.find(({ ids }) => String(ids) === String(variable.id));
    const title = `${variable.label}: ${objective}\n\n${shortened(note?.text ?? "", 400)}`;
    cy.container()?.setAttribute("title", title.trim());
  });
  cy.on("mouseout tapstart", "node", () => cy.container()?.removeAttribute("title"));

  return (tool: Tool, editable: boolean) => {
    handles.stop();
    if (tool === "connect") handles.enableDrawMode();
    else handles.disableDrawMode();
    cy.autoungrabify(!editable || tool === "connect" || tool === "paint");
    cy.userPanningEnabled(tool !== "paint");
    cy.boxSelectionEnabled(tool === "select");
  };
}
