// A point of the front, set by sliders or by frequencies, drawn with the readings and their verdict.
import { useLayoutEffect } from "preact/hooks";
import { useBench } from "../../bench";
import { names } from "../../state/graph";
import type { Series, View } from "../../state/views";
import { blockName } from "../../text";
import { BlockChip } from "../../ui/glyph";
import { useKept, useLate, useMore } from "../../ui/hooks";
import { Explained } from "../../ui/term";
import { Waiting } from "../../ui/waiting";
import { ModelResponse } from "../network/model";
import { Chart } from "./chart";
import { Frequencies, Loss } from "./frequencies";
import { useHeld } from "./held";
import { Grounds, Verdict } from "./measured";
import { figure, turned } from "./moving";

interface SlidersProps {
  face: View<"dials">;
  values: Series;
  /** The blocks are those that the diagram shades. */
  lettered: boolean;
  move(values: Series): void;
}

function Sliders({ face, values, lettered, move }: SlidersProps) {
  const { graph, theme } = useBench();
  const [shown, more] = useMore(face.dials.slice(0, face.blocks), 12);
  if (!face.blocks) {
    const rest = face.dials.length
      ? ". A neutral variable may take any level that is allowed."
      : ": this is the one best response.";
    return (
      <p class="pw-faint">
        <Explained text={`There is no trade-off to settle${rest}`} />
      </p>
    );
  }
  const rigid = face.step === 0.01 ? "" : " It sets the first that it names, and the rest follow.";
  return (
    <>
      <p class="pw-faint">
        <Explained
          text={`Each slider settles one trade-off, and every setting is optimal.${rigid}`}
        />
      </p>
      {shown.map(({ ids, least, most }, block) => (
        <label class="pw-slider" key={block}>
          {lettered && <BlockChip theme={theme} block={block} />}
          <input
            type="range"
            aria-label={`Level of ${blockName(block)}`}
            {...{ min: least, max: most, step: face.step ?? "any" }}
            value={values[ids[0] ?? 0]}
            onInput={({ currentTarget }) =>
              move(turned(face, values, block, currentTarget.valueAsNumber))
            }
          />
          <output>
            {face.step === 1 ? figure(values[ids[0] ?? 0] ?? 0) : values[ids[0] ?? 0]?.toFixed(2)}
          </output>
          <span class="pw-faint pw-clipped" title={names(graph, ids, 30)}>
            {names(graph, ids, 3)}
          </span>
        </label>
      ))}
      {more}
    </>
  );
}

/** The point on screen: where the sliders were left, or the best, or the face's own start. */
function usePoint() {
  const { views, link, live } = useBench();
  const { chart, dials, face, best, frequencies, status } = views;
  const problem = chart && frequencies && `${status.revision} ${frequencies.given} ${chart.better}`;
  const blocks = JSON.stringify(face?.blocks);
  const onFace = problem && problem + blocks;
  const [moved, move] = useKept<Series | undefined>("response.moved", undefined, onFace);
  const [asked, ask] = useKept("response.asked", false, problem);
  const [followed, follow] = useKept("response.followed", false, problem);
  const isWanted = !chart?.better && (asked || Boolean(frequencies?.given.length));
  const isHere = JSON.stringify(best?.blocks) === blocks;
  const turn = () => isHere || link.request({ op: "show_best" });
  // Once the user has given frequencies, each new answer is shown; they may then page away.
  const isDue = live && problem && isWanted && !followed && best?.loss !== undefined;
  useLayoutEffect(() => {
    if (!isDue) return;
    follow(true);
    turn();
  });
  const show = () => {
    ask(true);
    move(undefined);
    turn();
  };
  const isBest = isWanted && isHere && !moved;
  const values = moved ?? (isBest ? best?.values : dials?.values);
  const isAwaited = live && isWanted && best && (!best.loss || isDue || link.latest("show_best"));
  const point = useHeld(
    chart && dials && values && !isAwaited ? { chart, dials, values, isBest } : undefined,
  );
  const canShow = !isBest && !chart?.better && (live || isHere);
  const isOld = !chart || !dials || Boolean(isAwaited);
  return { point, isOld, move, show: canShow ? show : undefined };
}

export function ResponseTab() {
  const { views, graph, failures } = useBench();
  const { point, isOld, move, show } = usePoint();
  const isDim = useLate(isOld, 400);
  const failed = (["chart", "dials"] as const).find((name) => failures[name]);
  if (!graph.variables.size) return <p class="pw-faint">There are no variables yet.</p>;
  if (!point || failed) return <Waiting view={failed ?? "chart"} />;
  const { chart, dials, values, isBest } = point;
  const noun = chart.form === "schedule" ? "plan" : "response";
  const hasChoice = dials.blocks > 0 || views.result?.count !== "0x1";
  const title = chart.better
    ? "An optimum that is better than the readings"
    : isBest
      ? `The best ${noun}, on ${views.face?.title}`
      : `An optimal ${noun}${hasChoice ? `, on ${views.face?.title}` : ""}`;
  return (
    <>
      <div class={`pw-responding${isDim ? " pw-old" : ""}`} aria-busy={isOld}>
        <Chart chart={chart} values={values} />
        <div class="pw-beside">
          <Verdict chart={chart} />
          <h4>{title}</h4>
          <Sliders
            face={dials}
            values={values}
            lettered={!chart.better}
            move={isOld ? Boolean : move}
          />
          <Loss noun={noun} show={hasChoice ? show : undefined} />
        </div>
      </div>
      <Frequencies isSchedule={chart.form === "schedule"} />
      <ModelResponse />
      <Grounds />
    </>
  );
}
