// The strip under the diagram: the legend, and the selection or else how to use the tool.
import { type Bench, useBench } from "../../bench";
import { names, selecting, variablesOf } from "../../state/graph";
import type { Objective } from "../../state/views";
import { capital, colourName, plural, shortened } from "../../text";
import { Button, Choices, Field } from "../../ui/controls";
import { Glyph } from "../../ui/glyph";

export const OBJECTIVES: Objective[] = ["maximize", "minimize", "neutral"];

export function Legend() {
  const { views, theme, hidden } = useBench();
  const { words, axes, planar, nodes } = views.diagram;
  return (
    <div class="pw-legend">
      {OBJECTIVES.map((objective) => (
        <span key={objective}>
          <Glyph colour={objective} /> {colourName(objective, words)}
        </span>
      ))}
      <span>
        <i class="pw-swatch" style={{ background: theme.shade0 }} /> one trade-off
      </span>
      <span>{words.above === "above" ? "a → b: a ≥ b" : "a → b: a waits for b"}</span>
      {!planar && nodes.some((node) => node.namedByLevels) && (
        <span>names are levels of {axes.map(({ name }) => shortened(name)).join(", ")}</span>
      )}
      {!hidden && Boolean(views.measured?.contradicting?.length) && (
        <span>
          <i class="pw-swatch pw-violating" /> measured against the order
        </span>
      )}
    </div>
  );
}

function Objectives(props: { label: string; now?: Objective; set(objective: Objective): void }) {
  const { views, live } = useBench();
  return (
    <Choices label={props.label}>
      {OBJECTIVES.map((objective) => (
        <Button
          key={objective}
          pressed={objective === props.now}
          disabled={!live}
          onClick={() => props.set(objective)}
        >
          <Glyph colour={objective} /> {capital(colourName(objective, views.diagram.words))}
        </Button>
      ))}
    </Choices>
  );
}

function advice({ tool, views, live }: Bench): string {
  const { maximize, minimize, above } = views.diagram.words;
  if (!live) return "Click a variable to select it. Drag to pan; Ctrl+scroll to zoom.";
  return {
    select: `Click a variable: ${maximize} ⇄ ${minimize}. Right-click to select it as it is.`,
    paint: "Drag across variables to paint them.",
    connect: `Drag from a variable to one that it must stay level with or ${above}.`,
    add: "Click on empty space to add a variable.",
  }[tool];
}

const EDGE_KINDS = {
  plain: "",
  implied: "Other edges imply this one, so it changes nothing.",
  tied: "This edge lies on a cycle, so all variables of that cycle are equal.",
};

function Selected() {
  const { graph, selection, link, views, editable, hidden } = useBench();
  const variables = variablesOf(graph, selection.nodes);
  const objectives = new Set(variables.map((variable) => variable.objective));
  const only = variables.length === 1 ? variables[0] : undefined;
  const [pair] = variables.length || selection.edges.length > 1 ? [] : selection.edges;
  const edge = pair && graph.edges.find(({ high, low }) => high === pair[0] && low === pair[1]);
  const counts = [
    ...(variables.length ? [plural(variables.length, "variable")] : []),
    ...(selection.edges.length ? [plural(selection.edges.length, "edge")] : []),
  ];
  const inspected = only && !hidden && views.inspector?.id === only.id && views.inspector;
  return (
    <>
      <div class="pw-row">
        {only ? (
          <Field
            key={only.id}
            class="pw-name"
            label="Name"
            value={only.label}
            disabled={!editable}
            commit={(name) => link.request({ op: "rename", id: only.id, name })}
          />
        ) : (
          <b class="pw-name">{pair ? names(graph, pair, 2, " ≥ ") : counts.join(", ")}</b>
        )}
        {variables.length > 0 && (
          <Objectives
            label="Objective"
            now={objectives.size === 1 ? variables[0]?.objective : undefined}
            set={(objective) => link.request({ op: "objectives", ids: selection.nodes, objective })}
          />
        )}
        {editable && (
          <Button onClick={() => link.request(selecting(selection, "delete"))}>Delete</Button>
        )}
      </div>
      <p class="pw-outcome pw-finding">
        {inspected && inspected.opponents.length > 0 && <i class="pw-swatch pw-opponent" />}{" "}
        {inspected ? `${inspected.text} ${inspected.flip}` : edge && EDGE_KINDS[edge.kind]}
      </p>
    </>
  );
}

export function Inspector() {
  const bench = useBench();
  const { selection, tool, brush, setBrush, views } = bench;
  const remarks = views.diagram.remarks.join(" ");
  const selected = selection.nodes.length + selection.edges.length > 0;
  return (
    <div class="pw-inspector">
      {selected && tool !== "paint" && tool !== "connect" ? (
        <Selected />
      ) : (
        <>
          {tool === "paint" && <Objectives label="Brush" now={brush} set={setBrush} />}
          <p class="pw-faint">{advice(bench)}</p>
          {tool === "select" && remarks && <p class="pw-faint">In the source: {remarks}</p>}
        </>
      )}
    </div>
  );
}
