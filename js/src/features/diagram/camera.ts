import type { Core } from "cytoscape";
import type { Camera } from "../../bench";
import { type Graph, variablesOf } from "../../state/graph";
import { shortened } from "../../text";
import { type Ticks, widestLabel } from "./axes";

export interface Scene {
  graph: Graph;
  axes: [Ticks, Ticks] | undefined;
  em: number;
}

const CLOSEST_FIT = 1.35;
const READABLE = 0.6;

export class DiagramCamera implements Camera {
  /** The user has panned or zoomed, so a change of size should not fit the diagram again. */
  steered = false;

  constructor(
    private readonly cy: Core,
    private readonly scene: { current: Scene },
  ) {
    cy.on("dragpan scrollzoom pinchzoom", () => {
      this.steered = true;
    });
  }

  fit(ids?: number[]): void {
    const { cy } = this;
    const { graph, axes, em } = this.scene.current;
    const shown = ids ? variablesOf(graph, ids) : [...graph.variables.values()];
    this.steered = ids !== undefined;
    if (!shown.length || !cy.width()) return;
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const { x, y, label, namedByLevels } of shown) {
      const half = axes && namedByLevels ? 30 : Math.max(30, shortened(label).length * 0.28 * em);
      [left, right] = [Math.min(left, x - half), Math.max(right, x + half)];
      [top, bottom] = [Math.min(top, y - 28), Math.max(bottom, y + (axes ? 28 : 34))];
    }
    const labels = axes?.[1].ticks.map((tick) => tick.label);
    const [beside, under] = labels ? [widestLabel(labels, em) + 2.2 * em, 3 * em] : [0, 0];
    const [width, height] = [cy.width() - beside - 12, cy.height() - under - 12];
    const zoom = Math.min(CLOSEST_FIT, width / (right - left), height / (bottom - top));
    cy.minZoom(Math.min(cy.minZoom(), zoom));
    const x = beside + 6 + (width - zoom * (left + right)) / 2;
    cy.viewport({ zoom, pan: { x, y: 6 + (height - zoom * (top + bottom)) / 2 } });
  }

  show(ids: number[]): void {
    if (!this.sees(ids) || this.cy.zoom() < READABLE) this.fit(ids);
  }

  sees(ids: number[]): boolean {
    const { x1, x2, y1, y2 } = this.cy.extent();
    return ids.every((id) => {
      const { x = 0, y = 0 } = this.scene.current.graph.variables.get(id) ?? {};
      return x1 <= x && x <= x2 && y1 <= y && y <= y2;
    });
  }

  zoom(factor: number): void {
    const { cy } = this;
    const renderedPosition = { x: cy.width() / 2, y: cy.height() / 2 };
    this.steered = true;
    cy.zoom({ level: cy.zoom() * factor, renderedPosition });
  }
}
