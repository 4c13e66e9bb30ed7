// The diagram as the user should see it now: Python's, plus the edits that are on their way.
import type { Ends, Message } from "../transport/messages";
import type { Objective, Selection, Views } from "./views";

export interface Variable {
  id: number;
  label: string;
  objective: Objective;
  x: number;
  y: number;
  /** Its level on each signal, as a rank. */
  at?: number[];
  namedByLevels?: boolean;
}

export interface Edge extends Ends {
  kind: "plain" | "implied" | "tied";
}

export interface Graph {
  variables: Map<number, Variable>;
  edges: Edge[];
}

const OBJECTIVES: Record<string, Objective> = { "+": "maximize", "-": "minimize" };
export const DRAWN: ReadonlySet<Message["op"]> = new Set([
  ...(["objectives", "add", "rename", "move", "connect", "delete"] as const),
]);

export const edgeKey = ({ high, low }: Ends): string => `${high}>${low}`;
export const flipped = (objective: Objective): Objective =>
  objective === "maximize" ? "minimize" : "maximize";

export function graphOf(views: Views, edits: Message[], realIds: Map<number, number>): Graph {
  const variables = new Map<number, Variable>();
  views.diagram.nodes.forEach((node, place) => {
    const [x, y] = views.positions.points[place] ?? [0, 0];
    const objective = OBJECTIVES[views.objectives.codes.charAt(place)] ?? "neutral";
    variables.set(node.id, { ...node, objective, x, y });
  });
  let edges = views.diagram.edges.map(([high, low, kind]): Edge => ({ high, low, kind }));
  const current = (id: number) => (variables.has(id) ? id : (realIds.get(id) ?? id));
  const ends = ({ high, low }: Ends) => ({ high: current(high), low: current(low) });
  const change = (id: number, changes: Partial<Variable>) =>
    Object.assign(variables.get(current(id)) ?? {}, changes);

  for (const edit of edits) {
    if (edit.op === "objectives") {
      for (const id of edit.ids) change(id, { objective: edit.objective });
    } else if (edit.op === "rename") {
      change(edit.id, { label: edit.name, namedByLevels: false });
    } else if (edit.op === "move") {
      for (const { id, x, y } of edit.moves) change(id, { x, y });
    } else if (edit.op === "add") {
      const { standIn: id, x, y } = edit;
      if (x === undefined || y === undefined || variables.has(current(id))) continue;
      variables.set(id, { id, label: edit.name ?? "…", objective: "minimize", x, y });
    } else if (edit.op === "connect") {
      const edge: Edge = { ...ends(edit), kind: "plain" };
      if (!edges.some((old) => edgeKey(old) === edgeKey(edge))) edges.push(edge);
    } else if (edit.op === "delete") {
      const gone = new Set(edit.edges.map(ends).map(edgeKey));
      for (const id of edit.ids) variables.delete(current(id));
      edges = edges.filter((edge) => !gone.has(edgeKey(edge)));
    }
  }
  return { variables, edges: edges.filter((e) => variables.has(e.high) && variables.has(e.low)) };
}

export const selecting = ({ nodes, edges }: Selection, op: "select" | "delete"): Message => ({
  op,
  ids: nodes,
  edges: edges.map(([high, low]) => ({ high, low })),
});

/** Those of these variables that are still in the diagram. */
export const variablesOf = (graph: Graph, ids: number[]): Variable[] =>
  ids.flatMap((id) => graph.variables.get(id) ?? []);

/** The first few names, and how many more there are. */
export function names(graph: Graph, ids: number[], most = 6, by = ", "): string {
  const shown = ids.slice(0, ids.length > most + 1 ? most : ids.length).map((id) => {
    const label = graph.variables.get(id)?.label ?? "…";
    return label.includes(",") ? `(${label})` : label;
  });
  return shown.join(by) + (shown.length < ids.length ? ` and ${ids.length - most} more` : "");
}
