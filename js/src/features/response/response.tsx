// A point of the face, set by sliders or by weights, and drawn as a response.
import { useState } from "preact/hooks";
import { useBench } from "../../bench";
import { names } from "../../state/graph";
import type { Pair, Series, View } from "../../state/views";
import { blockName, capital } from "../../text";
import { Button, Field } from "../../ui/controls";
import { BlockChip, Glyph } from "../../ui/glyph";
import { useMore, useResetting } from "../../ui/hooks";
import { Waiting } from "../../ui/waiting";
import { HeatMap, HeatScale } from "./heatmap";
import { Verdict } from "./measured";
import { nearestName, Profile } from "./profile";

/** One block moved, pushing along those that the order would otherwise leave behind. */
function pushed(values: number[], order: Pair[], block: number, value: number): number[] {
  const rising = value > (values[block] ?? 0);
  const moved = values.with(block, value);
  const waiting = [block];
  for (let from = waiting.pop(); from !== undefined; from = waiting.pop()) {
    for (const [high, low] of order) {
      const other = rising ? high : low;
      if ((rising ? low : high) !== from || (moved[high] ?? 1) >= (moved[low] ?? 0)) continue;
      moved[other] = value;
      waiting.push(other);
    }
  }
  return moved;
}

function pointOf({ hasse }: View<"details">, values: number[]): Series {
  const levels = [...values, 1, 0]; // the groups are the blocks, the top and the bottom
  return Object.fromEntries(
    hasse.groups.flatMap((group, place) => group.ids.map((id) => [id, levels[place] ?? 0])),
  );
}

function Weights({ reset }: { reset(): void }) {
  const { graph, link } = useBench();
  const [weights, setWeights] = useState<Record<number, number>>({});
  const aims = [...graph.variables.values()].filter(({ objective }) => objective !== "neutral");
  const [shown, more] = useMore(aims, 60);
  const jump = async (wanted: Record<number, number>) => {
    const given = aims.flatMap(({ id }) => (wanted[id] ? { id, weight: wanted[id] } : []));
    setWeights(wanted);
    if (await link.request({ op: "best", weights: given })) reset();
  };
  const weigh = (id: number, text: string) => {
    const weight = Number(text);
    if (weight > 0 && Number.isFinite(weight)) jump({ ...weights, [id]: weight });
    else link.fail(`A weight is a positive number, and “${text}” is not.`);
  };
  return (
    <details class="pw-chrome">
      <summary>Weights: how much each objective matters</summary>
      <div class="pw-weights">
        {shown.map(({ id, label, objective }) => (
          <span key={id} title={label}>
            <Glyph colour={objective} />
            <span class="pw-clipped">{label}</span>
            <Field
              label={`Weight of ${label}`}
              value={String(weights[id] ?? 1)}
              commit={(text) => weigh(id, text)}
            />
          </span>
        ))}
      </div>
      {more}
      <Button onClick={() => jump(weights)}>Jump to the best response</Button>
    </details>
  );
}

export function ResponseTab() {
  const { views, graph, theme, live, failures } = useBench();
  const { details, face, measured, diagram, status } = views;
  const point = `${status.revision} ${face?.blocks.join(" ")} ${details?.values}`;
  const [moved, setMoved] = useResetting<number[] | undefined>(undefined, point);
  const [sliders, more] = useMore(face?.blocks ?? [], 30);
  if (!details || !face) return <Waiting view="details" />;
  const values = moved ?? details.values;
  const response = pointOf(details, values);
  const variables = [...graph.variables.values()];
  const unmapped = diagram.planar ? variables.filter((variable) => !variable.at) : variables;
  const maps: [string, Series | undefined][] = measured
    ? [
        ["measured", measured.values],
        ["closest monotone response", measured.fit],
        [nearestName(measured), measured.nearest],
      ]
    : [];
  return (
    <>
      {measured?.values && (
        <>
          <Profile variables={variables} values={response} measured={measured} />
          <div class="pw-maps">
            {diagram.planar &&
              maps.map(
                ([title, series]) =>
                  series && (
                    <HeatMap key={title} title={capital(title)} values={series} side={170} />
                  ),
              )}
          </div>
        </>
      )}
      {measured ? (
        <Verdict measured={measured} />
      ) : (
        failures.measured && <Waiting view="measured" />
      )}
      <div class="pw-split">
        <div>
          <h4>A response on {face.title}</h4>
          <p class="pw-faint">
            {values.length
              ? "Every setting is optimal. A slider pushes along any that it may not pass."
              : variables.some(({ objective }) => objective === "neutral")
                ? "There is nothing to trade off. A neutral variable may take any level that the order allows."
                : "There is nothing to trade off: this is the one best response."}
          </p>
          {sliders.map((ids, block) => (
            <label class="pw-slider" key={block}>
              <BlockChip theme={theme} block={block} />
              <input
                type="range"
                aria-label={`Level of ${blockName(block)}`}
                {...{ min: 0, max: 1, step: 0.01 }}
                value={values[block]}
                onInput={({ currentTarget }) =>
                  setMoved(pushed(values, details.order, block, currentTarget.valueAsNumber))
                }
              />
              <output>{values[block]?.toFixed(2)}</output>
              <span class="pw-faint pw-clipped" title={names(graph, ids, 30)}>
                {names(graph, ids, 3)}
              </span>
            </label>
          ))}
          {more}
          {live && <Weights reset={() => setMoved(undefined)} />}
        </div>
        <div class="pw-response">
          {diagram.planar && (
            <>
              <HeatMap
                title="The response"
                advice={live ? "Drag to paint objectives" : undefined}
                values={response}
                side={250}
              />
              <HeatScale />
            </>
          )}
          {unmapped.length > 0 && <Profile variables={unmapped} values={response} />}
        </div>
      </div>
    </>
  );
}
