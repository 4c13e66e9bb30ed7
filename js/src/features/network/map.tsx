// The genes between the signals and the chosen gene, and their regulations.
import { useMemo, useRef, useState } from "preact/hooks";
import { useBench } from "../../bench";
import type { Pair, View } from "../../state/views";
import { shortened } from "../../text";
import { Button } from "../../ui/controls";
import { useResetting, useSize } from "../../ui/hooks";
import { textWidth } from "../diagram/labels";
import { HEIGHT, type Layout, laidOut, type Point, regulationKey } from "./layout";
import { ARROWS } from "./parts";

interface Camera extends Point {
  zoom: number;
}

const FONT = 12;
const READABLE = 0.72; // of the font's size
const SLIP = 4; // pixels that a click may move
export const BUSY = 30; // past so many regulations, those that do not lead on to the gene recede
const KINDS: Record<string, [name: string, head: string]> = {
  "+": ["activates", "M0 0l-7-3.5v7z"],
  "-": ["represses", "M0-5v10h-2v-10z"],
};
const UNSIGNED = ["unsigned", "M0 0l-4-3.5-4 3.5 4 3.5z"];

const classes = (flags: Record<string, unknown>) =>
  Object.entries(flags)
    .flatMap(([name, on]) => (on ? `pw-${name}` : []))
    .join(" ");

/** All of it, unless that takes less than the `least` zoom: then the part around the gene. */
function framed(layout: Layout, width: number, height: number, least: number, most: number) {
  const [left, top, across, down] = layout.extent;
  const zoom = Math.max(least, Math.min(most, width / across, height / down));
  const place = (room: number, start: number, size: number) => {
    const [first, last] = [-start * zoom, room - (start + size) * zoom];
    return first <= last ? (first + last) / 2 : Math.max(last, Math.min(first, room / 2));
  };
  return { zoom, x: place(width, left, across), y: place(height, top, down) }; // the gene is at 0, 0
}

interface Props {
  network: View<"network">;
  /** A gene's number, or a regulation's key. */
  chosen: string;
  choose(key: string): void;
  /** The regulations on some paths. */
  lit: Pair[];
}

export function NetworkMap({ network, chosen, choose, lit }: Props) {
  const { link, editable, settings } = useBench();
  const { genes, regulations, held } = network;
  const name = (gene: number) => genes[gene] ?? "";
  const shape = JSON.stringify([
    network.gene,
    network.drawn.map(name),
    regulations.map(regulationKey),
  ]);
  const layout = useMemo(
    () =>
      laidOut(
        network,
        (gene) => textWidth(shortened(name(gene)), FONT) * (gene === network.gene ? 1.15 : 1) + 14,
      ),
    [shape],
  );
  const [box, width, height] = useSize<HTMLDivElement>();
  const scale = settings.large_text ? 1.4 : 1;
  const [steered, steer] = useResetting<Camera | undefined>(undefined, layout);
  const camera = steered ?? framed(layout, width, height, READABLE * scale, scale);
  const whole = framed(layout, width, height, 0, scale);
  const [pointed, point] = useState("");
  const drag = useRef<{ from: Point; camera: Camera; moved: boolean }>(undefined);

  const zoomBy = (factor: number, { x, y } = { x: width / 2, y: height / 2 }) => {
    const zoom = Math.max(whole.zoom / 2, Math.min(4, camera.zoom * factor));
    const by = zoom / camera.zoom;
    steer({ zoom, x: x - (x - camera.x) * by, y: y - (y - camera.y) * by });
  };
  const wheel = (event: WheelEvent) => {
    // A plain wheel scrolls the notebook. A pinch comes with Ctrl.
    if (!(event.ctrlKey || event.metaKey) || !box.current) return;
    event.preventDefault();
    const { x, y } = box.current.getBoundingClientRect();
    const notches = Math.max(-1, Math.min(1, event.deltaY / 40));
    zoomBy(1.25 ** -notches, { x: event.clientX - x, y: event.clientY - y });
  };
  const keyAt = ({ target }: Event) => (target as Element).closest("g")?.dataset.key ?? "";
  const move = (event: PointerEvent) => {
    const start = drag.current;
    if (!start || !event.buttons) return point(keyAt(event));
    const [dx, dy] = [event.clientX - start.from.x, event.clientY - start.from.y];
    if (!start.moved && Math.hypot(dx, dy) <= SLIP) return;
    start.moved = true;
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    steer({ ...start.camera, x: start.camera.x + dx, y: start.camera.y + dy });
  };
  const open = (event: MouseEvent) => {
    const gene = Number(keyAt(event) || Number.NaN);
    const isOther = gene >= 0 && gene !== network.gene && !network.inputs.includes(gene);
    if (isOther && editable && !network.implied) link.request({ op: "gene", gene });
  };

  const steps = new Set(lit.map(([source, target]) => regulationKey({ source, target })));
  const onPaths = new Set(lit.flat());
  const isHeld = (gene: number) => held.find((each) => each.gene === gene);
  const [left, top, across, down] = layout.extent;
  return (
    <div class="pw-network-box" ref={box} style={{ height: `${down * scale + 2}px` }}>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the list under it does the same */}
      <svg
        class={classes({ network: true, busy: regulations.length > BUSY, tracing: lit.length })}
        role="img"
        aria-label="The network between the signals and the gene"
        data-whole={[left, top, across, down].map(Math.round).join(" ")}
        onPointerDown={({ clientX: x, clientY: y }) => {
          drag.current = { from: { x, y }, camera, moved: false };
        }}
        onPointerMove={move}
        onPointerLeave={() => point("")}
        onWheel={wheel}
        onClick={(event) => !drag.current?.moved && !network.implied && choose(keyAt(event))}
        onDblClick={open}
      >
        <g class="pw-camera" transform={`translate(${camera.x} ${camera.y}) scale(${camera.zoom})`}>
          {regulations.map((regulation, place) => {
            const { source, target, sign, muted } = regulation;
            const [key, route] = [regulationKey(regulation), layout.routes[place]];
            const [kind = "", outline] = KINDS[sign] ?? UNSIGNED;
            const look = classes({
              regulation: true,
              [kind]: true,
              onward: route?.onward,
              muted: muted || isHeld(target),
              chosen: key === chosen,
              near: [source, target].some((end) => [pointed, chosen].includes(String(end))),
              lit: steps.has(key),
            });
            return (
              <g key={key} class={look} data-key={key}>
                <title>{`${name(source)} ${ARROWS[sign]} ${name(target)}`}</title>
                <path class="pw-reach" d={route?.d} />
                <path class="pw-shaft" d={route?.d} />
                <path class="pw-head" d={outline} transform={route?.head} />
              </g>
            );
          })}
          {[...layout.boxes].map(([gene, { x, y, width }]) => {
            const [input, on] = [network.inputs.includes(gene), isHeld(gene)?.on];
            const look = classes({
              gene: true,
              input,
              target: gene === network.gene,
              chosen: String(gene) === chosen,
              lit: onPaths.has(gene),
              "knocked-out": on === false,
              "over-expressed": on,
            });
            return (
              <g key={gene} class={look} data-key={gene}>
                <title>
                  {name(gene) + (on === undefined ? "" : on ? ", over-expressed" : ", knocked out")}
                </title>
                <rect
                  x={x - width / 2}
                  y={y - HEIGHT / 2}
                  width={width}
                  height={HEIGHT}
                  rx={input ? 2 : 8}
                />
                <text x={x} y={y} dy="0.35em">
                  {shortened(name(gene))}
                </text>
                {on === false && <path d={`M${x - width / 2 + 3} ${y}h${width - 6}`} />}
              </g>
            );
          })}
        </g>
      </svg>
      <div class="pw-zoom pw-chrome">
        <Button icon="plus" title="Enlarge the map" onClick={() => zoomBy(1.4)} />
        <Button icon="minus" title="Shrink the map" onClick={() => zoomBy(1 / 1.4)} />
        <Button icon="expand" title="Show the whole map" onClick={() => steer(whole)} />
      </div>
    </div>
  );
}
