// The response in its picture, with any readings. A click selects; only the marked map paints.
import { useMemo, useRef, useState } from "preact/hooks";
import { useBench } from "../../bench";
import { flipped } from "../../state/graph";
import type { Command, Objective, Picture, Series, View } from "../../state/views";
import { capital } from "../../text";
import { Button, Choices } from "../../ui/controls";
import { idsAt, Scene } from "../../ui/scene";
import { showing } from "./moving";

const LABELS = {
  curves: "Dose–response curves",
  map: "Heat map of the response",
  bars: "Profile of the response",
  schedule: "Gantt chart",
};

export function useLook({ form, forms, along, only, better }: View<"chart">) {
  const { link } = useBench();
  // The first form is left unsaid, so that Python may choose one with room for a range.
  const chosen = form === forms[0] || better ? undefined : form;
  const now = { form: chosen, along: along ?? undefined, only: only ?? undefined, better };
  return (change: Partial<Extract<Command, { op: "look" }>>) =>
    link.request({ op: "look", ...now, ...change });
}

function Looks({ chart }: { chart: View<"chart"> }) {
  const { form, forms, signals, along, curves, only } = chart;
  const look = useLook(chart);
  if (forms.length < 2 && curves.length < 2) return null;
  return (
    <div class="pw-row pw-chrome">
      {forms.length > 1 && (
        <Choices label="Kind of chart">
          {forms.map((each) => (
            <Button key={each} pressed={each === form} onClick={() => look({ form: each })}>
              {capital(each)}
            </Button>
          ))}
        </Choices>
      )}
      {signals.length > 1 && (
        <select
          aria-label="Signal on the axis"
          value={along ?? ""}
          onChange={({ currentTarget }) =>
            look({ along: Number(currentTarget.value), only: undefined })
          }
        >
          {signals.map(({ value, name }) => (
            <option key={value} value={value}>
              against {name}
            </option>
          ))}
        </select>
      )}
      {curves.length > 1 && (
        <select
          aria-label="Curves shown"
          value={only ?? ""}
          onChange={({ currentTarget: { value } }) =>
            look({ only: value ? Number(value) : undefined })
          }
        >
          <option value="">all curves</option>
          {curves.map((name, place) => (
            <option key={name} value={place}>
              {name}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}

function Selecting({ picture, label }: { picture: Picture; label: string }) {
  const { link } = useBench();
  const select = ({ target }: Event) => link.select(idsAt(target));
  return <Scene picture={picture} label={label} onClick={select} />;
}

interface Stroke {
  ids: Set<number>;
  objective: Objective;
  x: number;
  y: number;
}

function Painting({ picture }: { picture: Picture }) {
  const { graph, link, tool, brush } = useBench();
  const stroke = useRef<Stroke>(null);
  const [painted, setPainted] = useState<Set<number>>();
  const paint = ({ clientX: x, clientY: y, currentTarget }: PointerEvent) => {
    const from = stroke.current;
    if (!from) return;
    const page = (currentTarget as Element).getRootNode() as Document;
    const steps = Math.ceil(Math.hypot(x - from.x, y - from.y) / 3) + 1;
    for (let step = 1; step <= steps; step++) {
      const at = (start: number, end: number) => start + ((end - start) * step) / steps;
      const under = page.elementFromPoint(at(from.x, x), at(from.y, y));
      if (under?.closest("svg") === currentTarget) for (const id of idsAt(under)) from.ids.add(id);
    }
    Object.assign(from, { x, y });
    setPainted(new Set(from.ids));
    link.sketch({ op: "objectives", ids: [...from.ids], objective: from.objective });
  };
  const begin = (event: PointerEvent) => {
    const first = graph.variables.get(idsAt(event.target)[0] ?? -1);
    if (!first || event.button) return;
    const objective = tool === "paint" ? brush : flipped(first.objective);
    stroke.current = { ids: new Set(), objective, x: event.clientX, y: event.clientY };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    paint(event);
  };
  const finish = () => {
    if (stroke.current) link.commit();
    stroke.current = null;
    setPainted(undefined);
  };
  const inks = picture.inks.map((ink) =>
    painted?.has(ink.ids?.[0] ?? -1)
      ? { ...ink, fill: stroke.current?.objective.replace("neutral", "faint"), opacity: 0.4 }
      : ink,
  );
  return (
    <Scene
      picture={{ ...picture, inks }}
      label={LABELS.map}
      onPointerDown={begin}
      onPointerMove={paint}
      onLostPointerCapture={finish}
    />
  );
}

export function Chart({ chart, values }: { chart: View<"chart">; values: Series }) {
  const { live } = useBench();
  const picture = useMemo(
    () => chart.picture && showing(chart, chart.picture, values),
    [chart, values],
  );
  if (!picture) return <p class="pw-faint">There are too many variables to draw one by one.</p>;
  // Beside a map of readings, a click that changed an objective would come as a surprise.
  const paints = live && chart.form === "map" && !chart.beside.length;
  const beside = chart.beside.map(({ title, picture }) => (
    <figure key={title} class="pw-scroll">
      <figcaption>{capital(title)}</figcaption>
      <Selecting picture={picture} label={`Heat map: ${title}`} />
    </figure>
  ));
  return (
    <div class="pw-charts">
      {live && <Looks chart={chart} />}
      <div class="pw-maps">
        {chart.form === "map" && beside}
        <figure class={`pw-scroll pw-response${paints ? " pw-painting" : ""}`}>
          {chart.form === "map" && (
            <figcaption>
              An optimal response
              {paints && <span class="pw-chrome">. Drag over it to paint objectives.</span>}
            </figcaption>
          )}
          {paints ? (
            <Painting picture={picture} />
          ) : (
            <Selecting picture={picture} label={LABELS[chart.form]} />
          )}
        </figure>
        {chart.form !== "map" && beside}
      </div>
    </div>
  );
}
