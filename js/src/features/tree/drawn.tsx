// The resolution tree drawn top down. It is for the pointer; the outline serves the keyboard.
import { useMemo } from "preact/hooks";
import { useBench } from "../../bench";
import type { Colour, Thumbnail } from "../../state/views";
import { amount, plural } from "../../text";
import { shade, type Theme } from "../../theme";
import { Button } from "../../ui/controls";
import { Shape } from "../../ui/glyph";
import { useSize } from "../../ui/hooks";
import type { Browsing } from "./browsing";
import { useCamera } from "./camera";
import { LEADING, type Placed, worded } from "./layout";
import { type Line, labelOf, leadsTo } from "./rows";
import { visit } from "./stepping";

const COLOURS: Record<string, Colour> = { "+": "maximize", "-": "minimize", t: "trade-off" };
const SIDE = 99;
const [START, FEW] = ["start", 3];
const FAR = 0.55; // the scale under which words and pictures are left out

function Picture({ picture, box, theme }: { picture: Thumbnail; box: number; theme: Theme }) {
  const { colours, at, edges, frozen } = picture;
  const layers = new Set(at.filter((_, i) => i % 2)).size;
  const size = Math.min(7, 42 / layers, 19 / Math.sqrt(colours.length));
  const scale = box / (SIDE + 2 * size + 12);
  let block = 0;
  return (
    <g
      class="pw-thumbnail"
      transform={`translate(${(-SIDE * scale) / 2} ${(box - SIDE * scale) / 2}) scale(${scale})`}
    >
      <path d={edges} stroke-width={Math.max(0.8, 0.4 / scale)} />
      <path d={frozen} class="pw-frozen" />
      {[...colours].map((letter, place) => {
        const [x, y] = at.slice(2 * place);
        return (
          <g key={place}>
            {letter === "t" && <circle cx={x} cy={y} r={1.6 * size} fill={shade(theme, block++)} />}
            <Shape
              colour={COLOURS[letter] ?? "top"}
              {...{ x, y }}
              size={letter === "t" ? size : 1.3 * size}
            />
          </g>
        );
      })}
    </g>
  );
}

function Words({
  lines,
  y,
  font,
  kind,
}: {
  lines: string[];
  y: number;
  font: number;
  kind: string;
}) {
  return (
    <g class={kind}>
      {lines.map((line, row) => (
        <text key={row} y={y + (row * LEADING + 0.95) * font}>
          {line}
        </text>
      ))}
    </g>
  );
}

function Twist({ y, font, isOpen }: { y: number; font: number; isOpen: boolean }) {
  const arm = 0.3 * font;
  return (
    <g class="pw-toggle pw-chrome" transform={`translate(0 ${y})`} data-toggle>
      <title>{isOpen ? "Close" : "Open"}</title>
      <circle class="pw-reach" r={font} />
      <circle r={0.58 * font} />
      <path d={`M${-arm} 0H${arm}${isOpen ? "" : `M0 ${-arm}V${arm}`}`} />
    </g>
  );
}

function Node(props: { node: Placed; box: number; font: number; theme: Theme; marks: string }) {
  const { node, box, font, theme, marks } = props;
  const { line, over, under, isOpen } = node;
  const choice = (
    <Words lines={over} y={-over.length * LEADING * font - 3} font={font} kind="pw-choice" />
  );
  const place = { transform: `translate(${node.x} ${node.y})`, "data-key": line.key };
  if (!("run" in line)) {
    return (
      <g class="pw-more" {...place}>
        {choice}
        <Twist y={0.7 * font} font={font} isOpen={false} />
      </g>
    );
  }
  const { run } = line;
  const card = { x: -box / 2, width: box, height: box, rx: 4 };
  const forced = run.steps ? `, then ${plural(run.steps, "forced step")}` : "";
  return (
    <g class={`pw-node pw-${run.status?.replace(" ", "-") ?? "fork"} ${marks}`} {...place}>
      <title>{labelOf(run) + forced}</title>
      {choice}
      {run.steps > 0 && <rect class="pw-folded" {...card} transform="translate(2.5 -2.5)" />}
      <rect class="pw-card" {...card} />
      {run.picture ? (
        <Picture picture={run.picture} {...{ box, theme }} />
      ) : (
        <g class="pw-thumbnail">
          <Shape colour="trade-off" y={0.32 * box} size={0.4 * font} />
          <text y={0.82 * box}>{amount(run.dimension)}</text>
        </g>
      )}
      {run.steps > 0 && (
        <text class="pw-forced" x={box / 2 + 5} y={font}>
          +{run.steps}
        </text>
      )}
      {marks.includes("pw-changed") && <circle class="pw-news" cx={-box / 2} r={0.4 * font} />}
      <Words lines={under} y={box + 2} font={font} kind="pw-status" />
      {run.forks > 0 && (
        <Twist y={isOpen ? node.foot - node.y : box + 2.1 * font} {...{ font, isOpen }} />
      )}
    </g>
  );
}

/** A tree with room to spare also shows the diagram that it starts from. */
function withStart(lines: Line[]): Line[] {
  const [root] = lines;
  if (!root || !("run" in root) || !root.run.start || lines.length > FEW) return lines;
  const { run } = root;
  const start = { ...run, picture: run.start, steps: 0, forks: 0, status: null, target: "Start" };
  return [
    { key: START, depth: 0, run: start },
    { ...root, depth: 1, run: { ...run, target: plural(run.steps, "forced step") } },
    ...lines.slice(1).map((line) => ({ ...line, depth: line.depth + 1 })),
  ];
}

function useMeasure(font: number): (text: string) => number {
  const { root } = useBench();
  return useMemo(() => {
    const family = root.current ? getComputedStyle(root.current).fontFamily : "sans-serif";
    const pen = new OffscreenCanvas(1, 1).getContext("2d");
    if (pen) pen.font = `${font}px ${family}`;
    return (text) => pen?.measureText(text).width ?? 0.6 * font * text.length;
  }, [font, root.current?.isConnected]);
}

export function Drawn({ browsing }: { browsing: Browsing }) {
  const bench = useBench();
  const { settings, theme, views } = bench;
  const { lines, way, changed } = browsing;
  const [frame, width, height] = useSize<HTMLDivElement>();
  const font = settings.large_text ? 15 : 11;
  const measure = useMeasure(font);
  const nodes = useMemo(() => worded(withStart(lines), font, measure), [lines, measure]);
  const isAtStart = nodes[0]?.line.key === START && views.step?.depth === 0;
  const here = isAtStart ? START : browsing.here;
  const focus = here ?? lines.findLast((line) => leadsTo(line.key, way))?.key ?? "";
  const camera = useCamera(frame, { nodes, font, width, height, focus });
  const { layout } = camera;

  const drawing = useMemo(() => {
    const links = { "pw-branch": "", "pw-branch pw-taken": "" };
    for (const { line, x, y, over, parent } of layout.nodes) {
      const from = layout.nodes[parent];
      if (!from) continue;
      const start = from.y + layout.box + from.under.length * LEADING * font + 4;
      const path = `M${from.x} ${start}V${from.foot}H${x}V${y - over.length * LEADING * font - 3}`;
      links["run" in line && leadsTo(line.key, way) ? "pw-branch pw-taken" : "pw-branch"] += path;
    }
    return [
      ...Object.entries(links).map(([kind, d]) => <path key={kind} class={kind} d={d} />),
      ...layout.nodes.map((node) => {
        const { key } = node.line;
        const flags = {
          taken: key === START || leadsTo(key, way),
          here: key === here,
          changed: changed.has(key),
        };
        const marks = Object.entries(flags).flatMap(([name, on]) => (on ? `pw-${name}` : []));
        const name = `${"run" in node.line ? "run" : "more"} ${key}`;
        return (
          <Node key={name} {...{ node, font, theme }} box={layout.box} marks={marks.join(" ")} />
        );
      }),
    ];
  }, [layout, here, way, changed, theme]);

  const keyAt = ({ target }: Event, kind: string) =>
    (target as Element).closest<SVGElement>(kind)?.dataset.key;
  const click = (event: MouseEvent) => {
    const [key, more] = [keyAt(event, ".pw-node"), keyAt(event, ".pw-more")];
    const node = layout.nodes.find(({ line }) => line.key === (key ?? more));
    if (!node) return;
    camera.hold(node);
    if (more !== undefined) browsing.unfold(more);
    else if (key === START) visit(bench, { key: "", step: 0 });
    else if ((event.target as Element).closest("[data-toggle]")) browsing.toggle(node.line.key);
    else browsing.select(node.line.key);
  };
  return (
    <div class="pw-drawn">
      <div class="pw-drawn-frame" ref={frame}>
        {/* biome-ignore lint/a11y/useKeyWithClickEvents: the outline has a button for each node */}
        <svg
          role="img"
          aria-label="The resolution tree, drawn. Its outline follows."
          class={camera.scale < FAR ? "pw-far" : undefined}
          style={{ width: `${width}px`, height: `${height}px` }}
          font-size={font}
          data-whole={`0 0 ${Math.ceil(layout.width)} ${Math.ceil(layout.height)}`}
          onClick={click}
          onPointerOver={(event) => browsing.point(keyAt(event, ".pw-node"))}
          onPointerLeave={() => browsing.point(undefined)}
        >
          <g
            class="pw-camera"
            transform={`translate(${camera.x} ${camera.y}) scale(${camera.scale})`}
          >
            {drawing}
          </g>
        </svg>
      </div>
      <div class="pw-tree-zoom pw-chrome">
        <Button icon="plus" title="Larger nodes" onClick={() => camera.zoom(1.4)} />
        <Button icon="minus" title="Smaller nodes" onClick={() => camera.zoom(1 / 1.4)} />
        <Button icon="whole" title="Show all that is open" onClick={camera.fit} />
      </div>
    </div>
  );
}
