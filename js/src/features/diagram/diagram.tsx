// The editable diagram: a cytoscape canvas over an SVG backdrop.
import cytoscape, { type Core } from "cytoscape";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Bench, useBench } from "../../bench";
import { edgeKey } from "../../state/graph";
import type { View } from "../../state/views";
import { plural } from "../../text";
import { Button } from "../../ui/controls";
import { useLatest, useSize } from "../../ui/hooks";
import { Axes, ticksOf } from "./axes";
import { Rings, Shading } from "./backdrop";
import { DiagramCamera, type Scene } from "./camera";
import { Elements, type Marks } from "./elements";
import { attachGestures } from "./gestures";
import { settleIn } from "./host";
import { labelSize, roomForLabels } from "./labels";
import { CROWDED, stylesheet } from "./stylesheet";

const NONE: never[] = [];
const FAR = 0.4; // the zoom under which a crowded diagram drops its fine detail

function marksOf(
  notes?: View<"notes">,
  measured?: View<"measured">,
): Pick<Marks, "noted" | "violated"> {
  const entries = notes?.entries.filter((entry) => entry.ids.length) ?? [];
  return {
    noted: new Set(entries.map((entry) => entry.ids.join(">"))),
    violated: new Set(measured?.violations?.map(([high, low]) => edgeKey({ high, low }))),
  };
}

function start(container: HTMLElement, bench: { current: Bench }, scene: { current: Scene }) {
  const cy: Core = cytoscape({ container, layout: { name: "preset" }, minZoom: 0.05, maxZoom: 3 });
  const elements = new Elements(cy);
  const setTool = attachGestures(cy, elements, bench);
  return { cy, elements, setTool, camera: new DiagramCamera(cy, scene) };
}

export function Diagram() {
  const bench = useBench();
  const { graph, views, theme, settings, selection, hidden, tool, editable } = bench;
  const [frame, width, height] = useSize<HTMLDivElement>();
  const container = useRef<HTMLDivElement>(null);
  const [canvas, setCanvas] = useState<ReturnType<typeof start>>();
  const [view, setView] = useState({ x: 0, y: 0, zoom: 1 });
  const em = settings.large_text ? 18 : 13;
  const axes = useMemo(() => ticksOf(graph, views.diagram), [graph, views.diagram]);
  const [latest, scene] = [useLatest(bench), useLatest({ graph, axes, em })];
  const measured = hidden ? undefined : views.measured;
  const marks = useMemo(() => marksOf(views.notes, measured), [views.notes, measured]);
  const crowded = graph.edges.length > CROWDED;
  const far = crowded && view.zoom < FAR;
  const { framing } = views.positions;
  const onAxes = axes !== undefined;
  // Once for each layout, so that dragging one variable does not resize every label.
  const room = useMemo(
    () => (crowded || onAxes ? 0 : roomForLabels(graph)),
    [framing, crowded, onAxes],
  );
  const font = labelSize(settings.large_text ? 16 : 12, view.zoom, room);

  useLayoutEffect(() => {
    if (!container.current || !frame.current) return;
    const started = start(container.current, latest, scene);
    const { cy } = started;
    const listening = new AbortController();
    settleIn(cy, frame.current, listening.signal);
    cy.on("viewport", () => setView({ ...cy.pan(), zoom: cy.zoom() }));
    latest.current.camera.current = started.camera;
    setCanvas(started);
    return () => {
      listening.abort();
      cy.destroy();
    };
  }, [frame, latest, scene]);

  useLayoutEffect(() => {
    canvas?.cy.style(stylesheet(theme, font, settings.large_text, crowded));
  }, [canvas, theme, font, settings.large_text, crowded]);

  useLayoutEffect(() => {
    const fresh = canvas?.elements.show(graph, { ...marks, onAxes, far }) ?? [];
    if (!canvas?.camera.sees(fresh)) canvas?.camera.fit();
    if (fresh.length) canvas?.elements.select(latest.current.selection);
  }, [canvas, graph, marks, onAxes, latest, far]);

  useLayoutEffect(() => canvas?.elements.select(selection), [canvas, selection]);
  useLayoutEffect(() => canvas?.setTool(tool, editable), [canvas, tool, editable]);
  useLayoutEffect(() => canvas?.camera.fit(), [canvas, framing, em]);
  useLayoutEffect(() => {
    if (!canvas || !width || !height) return;
    canvas.cy.resize();
    if (!canvas.camera.steered) canvas.camera.fit();
  }, [canvas, width, height]);

  const blocks = (!hidden && (views.step ?? views.face)?.blocks) || NONE;
  const shading = useMemo(
    () => <Shading {...{ graph, blocks, theme, onAxes }} />,
    [graph, blocks, theme, onAxes],
  );
  const inspected = !hidden && !far && selection.nodes.join() === String(views.inspector?.id);
  const opponents = (inspected && views.inspector?.opponents) || NONE;
  const size = `${plural(graph.variables.size, "variable")} and ${plural(graph.edges.length, "edge")}`;
  return (
    <div class="pw-diagram" data-panel="Diagram">
      <div
        ref={frame}
        class={`pw-frame pw-using-${tool}`}
        role="application"
        aria-label={`Diagram of ${size}. The Variables tab holds the same as a table.`}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the editor's shortcuts
        tabIndex={0}
        data-jp-suppress-context-menu
      >
        <svg class="pw-backdrop" aria-hidden="true">
          <g transform={`translate(${view.x} ${view.y}) scale(${view.zoom})`}>
            <g class="pw-outcome" font-size={Math.min(22, Math.max(12, 11 / view.zoom))}>
              {shading}
              <Rings graph={graph} ids={opponents} kind="opponent" />
              <Rings graph={graph} ids={(!hidden && views.step?.moved) || NONE} kind="moved" />
              <Rings graph={graph} ids={measured?.contradicting ?? NONE} kind="violating" />
            </g>
            <Rings graph={graph} ids={selection.nodes} kind="selected" />
          </g>
        </svg>
        <div class="pw-canvas" ref={container} />
        {axes && (
          <svg class="pw-overlay" aria-hidden="true">
            <Axes {...{ axes, view, em, width, height }} />
          </svg>
        )}
      </div>
      {!graph.variables.size && editable && (
        <p class="pw-empty">Choose Add, then click here to place a variable.</p>
      )}
      <div class="pw-zoom pw-chrome">
        <Button icon="plus" title="Zoom in" onClick={() => canvas?.camera.zoom(1.4)} />
        <Button icon="minus" title="Zoom out" onClick={() => canvas?.camera.zoom(1 / 1.4)} />
      </div>
    </div>
  );
}
