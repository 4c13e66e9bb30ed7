// Where the tree's nodes and their words go, so that none lies over another.
import { type Line, outcomeOf } from "./rows";

/** `over` is the branch's choice; `under` is the leaf's status, or what has the next choice. */
export interface Worded {
  line: Line;
  parent: number;
  isOpen: boolean;
  over: string[];
  under: string[];
  width: number;
}

/** `x` is its middle and `y` the top of its box. Its children hang from a bar at `foot`. */
export interface Placed extends Worded {
  x: number;
  y: number;
  foot: number;
}

export interface Layout {
  nodes: Placed[];
  box: number;
  width: number;
  height: number;
}

export const LEADING = 1.2;
const WRAP = 9; // ems
const GAP = 0.9;
const MARGIN = 6;

/** At spaces, after commas by preference, and never before a count such as "+2". */
function wrapped(text: string, most: number, measure: (text: string) => number): string[] {
  const phrases = text.split(/(?<=,) /);
  const words = phrases.flatMap((p) =>
    measure(p) > 1.4 * most ? p.split(/ (?!\+\d|[\d.]+\W*$)/) : [p],
  );
  const lines: string[] = [];
  for (const word of text ? words : []) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length && measure(longer) <= most) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

export function worded(lines: Line[], font: number, measure: (text: string) => number): Worded[] {
  const above: number[] = [];
  const wrap = (text: string) => wrapped(text, WRAP * font, measure);
  return lines.map((line, place) => {
    above[line.depth] = place;
    const next = lines[place + 1];
    const first = next && next.depth > line.depth && "run" in next ? next.run : undefined;
    let [over, under] = [[], []] as [string[], string[]];
    if ("run" in line) {
      const { run } = line;
      over = [...wrap(run.target), ...wrap(run.offset ?? "")];
      const ways = run.forks ? [`${run.forks} ways`] : outcomeOf(run);
      under = first?.vertex ? wrap(`${first.vertex} joins`) : ways;
    } else over = [`${line.closed} more`];
    const width = Math.max(0, ...[...over, ...under].map(measure));
    return { line, parent: above[line.depth - 1] ?? -1, isOpen: !!first, over, under, width };
  });
}

/** Each subtree comes as near to its left neighbours as their outlines allow, level by level. */
function across(nodes: Worded[], widths: number[]): number[] {
  const children = nodes.map((): number[] => []);
  for (const [place, { parent }] of nodes.entries()) children[parent]?.push(place);
  const outlines: [left: number, right: number][][] = [];
  const xs = nodes.map(() => 0);
  for (let place = nodes.length - 1; place >= 0; place--) {
    const own = children[place] ?? [];
    const below: [number, number][] = [];
    let last = 0;
    for (const child of own) {
      const outline = outlines[child] ?? [];
      const needs = outline.slice(0, below.length).map(([left], i) => (below[i]?.[1] ?? 0) - left);
      last = xs[child] = Math.max(0, ...needs);
      for (const [i, [left, right]] of outline.entries()) {
        below[i] = [below[i]?.[0] ?? left + last, right + last];
      }
    }
    for (const child of own) xs[child] = (xs[child] ?? 0) - last / 2;
    const half = (widths[place] ?? 0) / 2;
    outlines[place] = [
      [-half, half],
      ...below.map(([a, b]): [number, number] => [a - last / 2, b - last / 2]),
    ];
  }
  for (const [place, { parent }] of nodes.entries())
    xs[place] = (xs[place] ?? 0) + (xs[parent] ?? 0);
  const left = Math.min(...xs.map((x, place) => x - (widths[place] ?? 0) / 2));
  return xs.map((x) => x - left + MARGIN);
}

export function laidOut(nodes: Worded[], box: number, font: number): Layout {
  const leading = LEADING * font;
  const widths = nodes.map(({ line, width }) => {
    // The count of forced steps stands beside the box.
    const beside =
      "run" in line && line.run.steps ? 0.7 * font * `+${line.run.steps}`.length + 5 : 0;
    return Math.max(width, box + 2 * beside) + GAP * font;
  });
  const xs = across(nodes, widths);
  const rows: { over: number; under: number }[] = [];
  for (const { line, over, under } of nodes) {
    const most = rows[line.depth] ?? { over: 0, under: 0 };
    rows[line.depth] = {
      over: Math.max(most.over, over.length),
      under: Math.max(most.under, under.length),
    };
  }
  let height = 0;
  const levels = rows.map(({ over, under }) => {
    const y = height + over * leading + 0.9 * font;
    height = y + box + under * leading + 0.9 * font;
    return { y, foot: height };
  });
  return {
    nodes: nodes.map((node, place) => ({
      ...node,
      x: xs[place] ?? 0,
      y: 0,
      foot: 0,
      ...levels[node.line.depth],
    })),
    box,
    width: Math.max(...xs.map((x, place) => x + (widths[place] ?? 0) / 2)) + MARGIN,
    height: height + font,
  };
}
