// Keeps cytoscape's elements in step with the graph, touching only those that differ.
import type { Core, ElementDefinition } from "cytoscape";
import { edgeKey, type Graph } from "../../state/graph";
import type { Selection } from "../../state/views";
import { shortened } from "../../text";

export interface Marks {
  /** The axes name the variables, so those named by their levels need no label. */
  onAxes: boolean;
  /** The diagram is crowded and zoomed far out. */
  far: boolean;
  /** Ids of variables and keys of edges. */
  noted: Set<string>;
  violated: Set<string>;
}

interface Look {
  classes: string;
  name?: string;
  label?: string;
  x?: number;
  y?: number;
}

export class Elements {
  private looks = new Map<string, Look>();

  constructor(private readonly cy: Core) {
    // So that the next `show` puts a dragged node back, if its move came to nothing.
    cy.on("dragfree", "node", ({ target }) => {
      Object.assign(this.looks.get(target.id()) ?? {}, target.position());
    });
  }

  /** Returns the variables that are new. */
  show(graph: Graph, marks: Marks): number[] {
    const { cy } = this;
    const looks = new Map<string, Look>();
    const added: ElementDefinition[] = [];
    const known = (id: string, look: Look) => {
      const old = this.looks.get(id);
      looks.set(id, look);
      if (old && old.classes !== look.classes) cy.$id(id).classes(look.classes);
      const { name, label } = look;
      if (old && (old.label !== label || old.name !== name)) cy.$id(id).data({ name, label });
      const { x = 0, y = 0 } = look;
      if (old && (old.x !== look.x || old.y !== look.y) && !cy.$id(id).grabbed())
        cy.$id(id).position({ x, y });
      return old !== undefined;
    };
    cy.startBatch();
    for (const {
      id: number,
      label: name,
      objective,
      x,
      y,
      namedByLevels,
    } of graph.variables.values()) {
      const id = String(number);
      const shown = marks.onAxes && namedByLevels ? "" : shortened(name);
      const label = marks.noted.has(id) ? `${shown} ✎`.trim() : shown;
      if (!known(id, { classes: objective, name, label, x, y })) {
        added.push({ data: { id, name, label }, position: { x, y }, classes: objective });
      }
    }
    const fresh = added.map((node) => Number(node.data.id));
    for (const edge of graph.edges) {
      const id = edgeKey(edge);
      const flags = (["noted", "violated"] as const).filter((mark) => marks[mark].has(id));
      const classes = [edge.kind, ...flags, ...(marks.far ? ["far"] : [])].join(" ");
      const data = { id, source: String(edge.high), target: String(edge.low) };
      if (!known(id, { classes })) added.push({ data, classes });
    }
    if (looks.size - added.length < this.looks.size) {
      cy.elements()
        .filter((element) => this.looks.has(element.id()) && !looks.has(element.id()))
        .remove();
    }
    cy.add(added);
    cy.endBatch();
    this.looks = looks;
    return fresh;
  }

  select({ nodes, edges }: Selection): void {
    const keys = [...nodes.map(String), ...edges.map(([high, low]) => edgeKey({ high, low }))];
    const wanted = new Set(keys);
    this.cy.batch(() => {
      this.cy
        .$(":selected")
        .filter((element) => !wanted.has(element.id()))
        .unselect();
      for (const key of keys) this.cy.$id(key).select();
    });
  }

  get selection(): Selection {
    const own = this.cy.$(":selected").filter((element) => this.looks.has(element.id()));
    return {
      nodes: own.nodes().map((node) => Number(node.id())),
      edges: own.edges().map((edge) => [Number(edge.source().id()), Number(edge.target().id())]),
    };
  }
}
