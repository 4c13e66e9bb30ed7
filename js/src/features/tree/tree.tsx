// The resolution tree as an outline, and the diagram of its selected node.
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { useBench } from "../../bench";
import type { Algorithm, Run } from "../../state/views";
import { amount, capital, plural } from "../../text";
import { Button, Choices } from "../../ui/controls";
import { Glyph } from "../../ui/glyph";
import { Hasse } from "../../ui/hasse";
import { useLatest, useResetting } from "../../ui/hooks";
import { Hidden, Waiting } from "../../ui/waiting";
import { childKey, following, preceding, visit } from "./stepping";

const BEAT = 1500; // milliseconds between steps while playing
const DEEPEST_INDENTED = 12;
const ALGORITHMS: Record<Algorithm, string> = {
  exact: "Each leaf is a face of its own, or a dead end",
  improved: "Frozen edges prevent duplicates, but a leaf may lie inside another",
  basic: "Tries every contraction, so leaves may repeat",
};

type Line = { key: string; depth: number } & ({ run: Run } | { closed: number });

function linesOf(runs: Record<string, Run>, folded: Set<string>): Line[] {
  const lines: Line[] = [];
  const waiting: Line[] = runs[""] ? [{ key: "", depth: 0, run: runs[""] }] : [];
  for (let line = waiting.pop(); line; line = waiting.pop()) {
    lines.push(line);
    if (!("run" in line) || folded.has(line.key)) continue;
    const [forks, depth, children] = [line.run.forks ?? 0, line.depth + 1, [] as Line[]];
    for (let choice = 0; choice < forks; choice++) {
      const key = childKey(line.key, choice);
      if (runs[key]) children.push({ key, depth, run: runs[key] });
    }
    const closed = forks - children.length;
    if (children.length && closed) waiting.push({ key: line.key, depth, closed });
    waiting.push(...children.reverse());
  }
  return lines;
}

function Outline({ runs }: { runs: Record<string, Run> }) {
  const bench = useBench();
  const { views, link, settings } = bench;
  const tree = `${views.status.revision} ${settings.algorithm}`;
  const [closed, setClosed] = useResetting(new Set<string>(), tree);
  const here = views.step?.key;
  // The selected row is never folded away.
  const folded = new Set([...closed].filter((k) => !here?.startsWith(k && `${k}.`) || here === k));
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => {
    const row = list.current?.querySelector<HTMLElement>(`[data-key="${here}"]`);
    if (!row || !list.current) return;
    const { scrollTop, clientHeight } = list.current;
    const lowest = row.offsetTop + row.offsetHeight - clientHeight;
    list.current.scrollTop = Math.min(row.offsetTop, Math.max(scrollTop, lowest));
  }, [here]);

  const row = (key: string, run: Run) => {
    const loaded = childKey(key, 0) in runs;
    const open = loaded && !folded.has(key);
    const toggle = () => {
      if (!loaded) link.request({ op: "unfold", key });
      if (open && here?.startsWith(key && `${key}.`)) visit(bench, { key, step: run.steps });
      setClosed(new Set(open ? [...closed, key] : [...closed].filter((k) => k !== key)));
    };
    const shown = here === undefined && run.face !== undefined && run.face === views.face?.index;
    return (
      <>
        {run.forks ? (
          <Button
            icon={open ? "down" : "next"}
            class="pw-twist"
            title={`${open ? "Close" : "Open"} ${plural(run.forks, "way")} on from ${run.label}`}
            onClick={toggle}
          />
        ) : (
          <span class="pw-twist" />
        )}
        <Button
          class={`pw-run${shown ? " pw-shown" : ""}`}
          pressed={key === here}
          title={run.label}
          onClick={() => visit(bench, { key, step: run.steps })}
        >
          <span class="pw-run-text">
            <span class="pw-run-label">{run.label}</span>
            {run.steps > 0 && <span class="pw-faint">+{amount(run.steps)} forced</span>}
          </span>
          <span class={`pw-leaf pw-${run.status?.replace(" ", "-") ?? "fork"}`}>
            {run.outcome ?? (run.forks ? plural(run.forks, "way") : "…")}
          </span>
        </Button>
      </>
    );
  };
  return (
    <ul class="pw-outline" ref={list}>
      {linesOf(runs, folded).map((line) => (
        <li
          key={"run" in line ? line.key : `more ${line.key}`}
          data-key={"run" in line ? line.key : undefined}
          style={{ "--pw-depth": Math.min(line.depth, DEEPEST_INDENTED) }}
        >
          {line.depth > DEEPEST_INDENTED && <small title="Branchings above">{line.depth}</small>}
          {"run" in line ? (
            row(line.key, line.run)
          ) : (
            <Button class="pw-link" onClick={() => link.request({ op: "unfold", key: line.key })}>
              {plural(line.closed, "more way")}
            </Button>
          )}
        </li>
      ))}
    </ul>
  );
}

function Stepper() {
  const bench = useBench();
  const { link, views, settings } = bench;
  const latest = useLatest(bench);
  const tree = `${views.status.revision} ${settings.algorithm}`;
  const [playing, play] = useResetting(false, tree);
  // Whatever leaves the tree, such as turning to another face, also stops the playing.
  const stepping = views.step !== undefined;
  useLayoutEffect(() => {
    if (!stepping) play(false);
  }, [stepping]);
  useEffect(() => {
    if (!playing) return;
    const advance = () => {
      const { link, views } = latest.current;
      const next = following(latest.current);
      if (link.busy) return;
      if (link.error || (!next && !views.status.working)) play(false);
      else visit(latest.current, next);
    };
    advance();
    const timer = setInterval(advance, BEAT);
    return () => clearInterval(timer);
  }, [playing, latest]);
  const [back, next] = [preceding(bench), following(bench)];
  const toggle = () => {
    link.fail("");
    if (!playing && !next) visit(bench, { key: "", step: 0 });
    play(!playing);
  };
  return (
    <div class="pw-row pw-chrome">
      <Button icon="back" title="Step back" disabled={!back} onClick={() => visit(bench, back)} />
      <Button icon="next" title="Step on" disabled={!next} onClick={() => visit(bench, next)} />
      <Button onClick={toggle}>{playing ? "Pause" : "Play"}</Button>
      <span class="pw-faint">
        {views.step ? `after ${plural(views.step.depth, "contraction")}` : "step through the tree"}
      </span>
      {views.step && (
        <Button
          icon="close"
          class="pw-button pw-icon pw-end"
          title="Back to the face"
          onClick={() => link.request({ op: "leave_tree" })}
        />
      )}
    </div>
  );
}

function Node() {
  const { step, details, face } = useBench().views;
  const sketch = step?.hasse ?? details?.hasse;
  if (!sketch) return <p class="pw-faint">Select a row to see its contracted diagram.</p>;
  return (
    <>
      <Hasse
        sketch={sketch}
        label={step ? "The contracted diagram" : `The diagram of ${face?.title}`}
        blocks={(step ?? face)?.blocks}
        moved={step?.moved}
      />
      <div class="pw-legend">
        <span>
          <Glyph colour="trade-off" /> trade-off
        </span>
        <span>
          <Glyph colour="top" /> boundary
        </span>
        {step && (
          <span>
            <i class="pw-swatch pw-frozen" /> frozen edge
          </span>
        )}
      </div>
      <p class={step ? "pw-explanation" : "pw-faint"} aria-live="polite">
        {step?.explanation ?? `Where the tree ends for ${face?.title}. Higher means larger.`}
      </p>
    </>
  );
}

export function Tree() {
  const { views, settings, link, hidden } = useBench();
  const runs = views.tree?.runs;
  return (
    <div class="pw-tree-slot">
      <div class="pw-tree" data-panel="Tree">
        <div class="pw-row">
          <b>Resolution tree</b>
          <span class="pw-end" />
          <Choices label="Rules">
            {(Object.keys(ALGORITHMS) as Algorithm[]).map((algorithm) => (
              <Button
                key={algorithm}
                title={ALGORITHMS[algorithm]}
                pressed={algorithm === settings.algorithm}
                disabled={link.kernel === "dead"}
                onClick={() => link.set("algorithm", algorithm)}
              >
                {capital(algorithm)}
              </Button>
            ))}
          </Choices>
        </div>
        {hidden ? (
          <Hidden />
        ) : runs ? (
          <div class="pw-outcome pw-tree-body" data-algorithm={views.tree?.algorithm}>
            <Outline runs={runs} />
            <Stepper />
            <Node />
          </div>
        ) : (
          <Waiting view="tree" />
        )}
      </div>
    </div>
  );
}
