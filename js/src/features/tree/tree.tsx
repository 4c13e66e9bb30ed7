// The resolution tree's panel: the tree, the way through it, and the selected node in full.
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useBench } from "../../bench";
import type { Algorithm, View } from "../../state/views";
import { amount, capital, plural } from "../../text";
import { Button, Choices } from "../../ui/controls";
import { Glyph } from "../../ui/glyph";
import { Hasse } from "../../ui/hasse";
import { useLate, useLatest, useResetting } from "../../ui/hooks";
import { useLast } from "../../ui/last";
import { Explained, Term } from "../../ui/term";
import { Hidden, Waiting } from "../../ui/waiting";
import { type Browsing, useBrowsing } from "./browsing";
import { Drawn } from "./drawn";
import { Outline } from "./outline";
import { following, preceding, visit } from "./stepping";

const BEAT = 1500; // milliseconds between steps while playing
const ALGORITHMS: Record<Algorithm, string> = {
  exact: "Each leaf is a face of its own, or a dead end",
  improved: "Frozen edges prevent duplicates, but a leaf may lie inside another",
  basic: "Tries every contraction, so leaves may repeat",
};

function Stepper() {
  const bench = useBench();
  const { link, views, settings } = bench;
  const latest = useLatest(bench);
  const tree = `${views.status.revision} ${settings.algorithm}`;
  const [playing, play] = useResetting<typeof following | undefined>(undefined, tree);
  // Whatever leaves the tree, such as turning to another face, also stops the playing.
  const stepping = views.step !== undefined;
  useLayoutEffect(() => {
    if (!stepping) play(undefined);
  }, [stepping]);
  useEffect(() => {
    if (!playing) return;
    const advance = () => {
      const { link, views } = latest.current;
      const next = playing(latest.current);
      const isAtLeaf = playing === preceding || views.step?.status;
      if (link.busy) return;
      if (link.error || (!next && (isAtLeaf || !views.status.working))) play(undefined);
      else visit(latest.current, next);
    };
    advance();
    const timer = setInterval(advance, BEAT);
    return () => clearInterval(timer);
  }, [playing, latest]);
  const [back, next] = [preceding(bench), following(bench)];
  const toggle = (move: typeof following) => () => {
    link.fail("");
    if (move === following && playing !== move && !next) visit(bench, { key: "", step: 0 });
    play(playing === move ? undefined : move);
  };
  return (
    <div class="pw-row pw-stepper pw-chrome">
      <Button icon="back" title="Step back" disabled={!back} onClick={() => visit(bench, back)} />
      <Button icon="next" title="Step on" disabled={!next} onClick={() => visit(bench, next)} />
      <Button onClick={toggle(following)}>{playing === following ? "Pause" : "Play"}</Button>
      <Button disabled={!back && playing !== preceding} onClick={toggle(preceding)}>
        {playing === preceding ? "Pause" : "Rewind"}
      </Button>
      <span class="pw-faint">
        {views.step
          ? `after ${plural(views.step.depth, "contraction")}`
          : `the way to ${views.face?.title ?? "the face"}`}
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

function Key({ browsing, tree }: { browsing: Browsing; tree: View<"tree"> }) {
  const { views, link, live } = useBench();
  const { now, before, changed, way } = browsing;
  const runs = Object.values(tree.runs);
  const nodes = `${amount(changed.size)} ${changed.size > 1 ? "nodes make" : "node makes"}`;
  return (
    <div class="pw-tree-key">
      {before && (
        <p class="pw-edited pw-chrome">
          {changed.size > 0 && <i class="pw-news" />}
          {changed.size ? `${nodes} other trade-offs` : "The open nodes make the same trade-offs"}
          {before.size && before.size !== now?.size
            ? `; before the edit, ${before.size}.`
            : " since the edit."}
        </p>
      )}
      <div class="pw-legend">
        <span>
          <Glyph colour="trade-off" /> <Term of="trade-off" />
        </span>
        <span>
          <Glyph colour="top" /> <Term of="boundary" />
        </span>
        {runs.some((run) => run.steps) && (
          <span>
            +n <Term of="forced">forced steps</Term>
          </span>
        )}
        {(runs.some((run) => run.picture?.frozen) ||
          views.step?.hasse?.edges.some((e) => e[2])) && (
          <span>
            <i class="pw-swatch pw-frozen" /> <Term of="frozen">frozen edge</Term>
          </span>
        )}
        {live && way !== undefined && !tree.runs[way] && (
          <Button class="pw-link pw-chrome" onClick={() => link.request({ op: "reveal" })}>
            Open the way to {views.face?.title}
          </Button>
        )}
      </div>
    </div>
  );
}

function Step({ step, isWide }: { step: View<"step">; isWide: boolean }) {
  const { hasse, blocks, moved, explanation } = step;
  const box = useRef<HTMLDivElement>(null);
  // Where the diagram is too large for its box, what has moved is brought into view.
  useEffect(() => {
    const scroller = box.current?.querySelector(".pw-hasse");
    const group = hasse?.groups.find(({ ids }) => ids.includes(moved[0] ?? -1));
    if (!scroller || !hasse || !group) return;
    const depth = Math.max(...hasse.groups.map(({ y }) => y));
    scroller.scrollTo(
      (group.x / hasse.width) * scroller.scrollWidth - scroller.clientWidth / 3,
      (group.y / depth) * scroller.scrollHeight - scroller.clientHeight / 2,
    );
  }, [hasse]);
  return (
    <div class={`pw-step${isWide ? " pw-wide" : ""}`} ref={box}>
      {hasse && <Hasse sketch={hasse} label="The contracted diagram" {...{ blocks, moved }} />}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls */}
      <p class="pw-explanation" aria-live="polite" tabIndex={0}>
        <Explained text={explanation} />
      </p>
    </div>
  );
}

function Body({
  tree,
  isOld,
  isListed,
}: {
  tree: View<"tree">;
  isOld: boolean;
  isListed: boolean;
}) {
  const { views, graph } = useBench();
  const { step } = views;
  // By the names, and not by each diagram's width, so that the panel keeps its shape between steps.
  const isWide = [...graph.variables.values()].slice(0, 50).some(({ label }) => label.length > 14);
  const browsing = useBrowsing(tree, isOld);
  const isDim = useLate(isOld, 400);
  return (
    <div
      class={`pw-outcome pw-tree-body${isDim ? " pw-old" : ""}`}
      data-algorithm={isOld ? undefined : tree.algorithm}
    >
      <div class="pw-tree-whole">
        <div class="pw-tree-view">
          {!isListed && <Drawn browsing={browsing} />}
          <Outline browsing={browsing} isAsked={isListed} />
        </div>
        <Key {...{ browsing, tree }} />
        <Stepper />
      </div>
      {step && <Step {...{ step, isWide }} />}
    </div>
  );
}

function Rules() {
  const { settings, link } = useBench();
  return (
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
  );
}

export function Tree() {
  const { views, link, hidden, live } = useBench();
  const [tree, isOld] = useLast("tree");
  const [isListed, setListed] = useState(false);
  const [isEnlarged, setEnlarged] = useState(false);
  const widen = () => link.request({ op: "widen_tree" });
  const isBegun = !!views.tree?.runs[""];
  useEffect(() => {
    if (isEnlarged && isBegun && live) widen();
  }, [isEnlarged, isBegun]);
  return (
    <div class={`pw-tree-slot${isEnlarged ? " pw-enlarged" : ""}`}>
      <div class="pw-tree" data-panel="Tree">
        <div class="pw-row pw-tree-head">
          <b>
            <Term of="resolution tree">Resolution tree</Term>
          </b>
          <span class="pw-end" />
          {!views.limits && <Rules />}
          <Button
            icon="list"
            class="pw-button pw-icon pw-chrome"
            title="Outline"
            pressed={isListed}
            onClick={() => setListed(!isListed)}
          />
          <Button
            icon="widen"
            class="pw-button pw-icon pw-chrome"
            title="Enlarge the tree"
            pressed={isEnlarged}
            onClick={() => setEnlarged(!isEnlarged)}
          />
        </div>
        {hidden ? (
          <Hidden />
        ) : tree?.runs[""] ? (
          <Body {...{ tree, isOld, isListed }} />
        ) : tree && !isOld && live ? (
          <p class="pw-faint">
            For so many variables, the tree takes a while. <Button onClick={widen}>Draw it</Button>
          </p>
        ) : (
          <Waiting view="tree" />
        )}
      </div>
    </div>
  );
}
