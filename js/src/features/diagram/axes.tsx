// The axes of two signals, for as long as the variables stand on them.

import type { Graph } from "../../state/graph";
import type { Axis, View } from "../../state/views";
import { shortened } from "../../text";

export interface Ticks {
  axis: Axis;
  /** From left to right, or from top to bottom. */
  ticks: { label: string; at: number }[];
}

export function ticksOf(graph: Graph, diagram: View<"diagram">): [Ticks, Ticks] | undefined {
  if (!diagram.planar) return undefined;
  const [across, up] = diagram.axes.map((axis, side) => {
    const places = new Map<number, number>();
    for (const { at, x, y } of graph.variables.values()) {
      const [rank, place] = [at?.[side], side ? y : x];
      if (rank === undefined) continue;
      if ((places.get(rank) ?? place) !== place) return undefined;
      places.set(rank, place);
    }
    const ticks = [...places].map(([rank, at]) => ({ label: axis.levels[rank] ?? "", at }));
    return ticks.length ? { axis, ticks: ticks.sort((a, b) => a.at - b.at) } : undefined;
  });
  return across && up ? [across, up] : undefined;
}

const EFFECTS = { "+": "activates", "-": "represses", "0": "not sensed", "?": "sign unknown" };
export const axisTitle = ({ name, sign }: Axis): string =>
  `${shortened(name, 30)} (${EFFECTS[sign]})`;

export const widestLabel = (labels: string[], em: number, most = 14): number =>
  Math.max(...labels.map((label) => shortened(label, most).length), 1) * 0.6 * em;

/** Every so many ticks, so that their labels do not collide. */
export function thinned<T>(ticks: T[], spacing: number, needed: number): T[] {
  const every = Math.max(1, Math.ceil(needed / spacing));
  return ticks.filter((_, place) => place % every === 0);
}

interface Props {
  axes: [Ticks, Ticks];
  view: { x: number; y: number; zoom: number };
  em: number;
  width: number;
  height: number;
}

/** Drawn in the screen's pixels and held at its edges, so that they can be read at any zoom. */
export function Axes({ axes: [across, up], view, em, width, height }: Props) {
  const onScreen = ({ ticks }: Ticks, offset: number) => {
    const all = ticks.map(({ label, at }) => ({ label, at: offset + at * view.zoom }));
    const [first, last] = [all[0]?.at ?? 0, all.at(-1)?.at ?? 0];
    const widest = widestLabel(
      all.map((tick) => tick.label),
      em,
    );
    return { all, first, last, widest, spacing: (last - first) / (all.length - 1) || Infinity };
  };
  const [xs, ys] = [onScreen(across, view.x), onScreen(up, view.y)];
  const gap = 26 * view.zoom + 4;
  const left = Math.max(xs.first - gap, ys.widest + 2 * em);
  const bottom = Math.min(ys.last + gap, height - 2.8 * em);
  const [top, right] = [Math.max(ys.first - gap / 2, 0), Math.min(xs.last + gap / 2, width)];
  if (right < left || bottom < top) return null;
  return (
    <g class="pw-axes">
      {left > xs.first - gap && <rect width={left} height={height} />}
      {bottom < ys.last + gap && <rect y={bottom} width={width} height={height - bottom} />}
      <path d={`M${left} ${top}V${bottom}H${right}`} />
      {thinned(xs.all, xs.spacing, xs.widest + 2)
        .filter(({ at }) => left <= at && at <= right)
        .map(({ label, at }) => (
          <text key={at} x={at} y={bottom + em * 1.1} text-anchor="middle">
            {shortened(label, 14)}
          </text>
        ))}
      {thinned(ys.all, ys.spacing, em)
        .filter(({ at }) => top <= at && at <= bottom)
        .map(({ label, at }) => (
          <text key={at} x={left - 5} y={at} dy="0.35em" text-anchor="end">
            {shortened(label, 14)}
          </text>
        ))}
      <text class="pw-title" x={(left + right) / 2} y={bottom + em * 2.4}>
        {axisTitle(across.axis)}
      </text>
      <text
        class="pw-title"
        transform={`translate(${left - ys.widest - em} ${(top + bottom) / 2}) rotate(-90)`}
      >
        {axisTitle(up.axis)}
      </text>
    </g>
  );
}
