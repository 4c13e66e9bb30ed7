// Where the map's genes and regulations go: signals on top, and the rest in rows by their distance
// from the chosen gene. dagre would take seconds on a model with feedback, and thrice the room.
import type { Arrow, View } from "../../state/views";

export interface Point {
  x: number;
  y: number;
}
export interface Box extends Point {
  width: number;
}
export interface Route {
  d: string;
  /** The transform that puts a head on its end. */
  head: string;
  /** It leads towards the chosen gene. */
  onward: boolean;
}
export interface Layout {
  boxes: Map<number, Box>;
  routes: Route[];
  extent: [left: number, top: number, width: number, height: number];
}
type Drawn = Pick<View<"network">, "drawn" | "regulations" | "inputs" | "gene">;

export const HEIGHT = 20;
const WIDEST = 620;
const [LEAST_GAP, MOST_GAP, CLEARANCE, MARGIN] = [12, 44, 3, 10];
const BENDS = [0, 24, 42, 60, 80, 105, 135, 170].flatMap((bend) => (bend ? [bend, -bend] : 0));
const SWEEPS = 6;

const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);

/** The chosen gene's row first. */
function ranked({ drawn, regulations, inputs, gene }: Drawn): number[][] {
  const rows = [[gene]];
  const placed = new Set([gene, ...inputs]);
  for (const row of rows) {
    const sources = regulations.filter((r) => row.includes(r.target) && !placed.has(r.source));
    const next = [...new Set(sources.map(({ source }) => source))];
    for (const source of next) placed.add(source);
    if (next.length) rows.push(next);
  }
  const signals = drawn.filter((node) => node !== gene && inputs.includes(node));
  return [...rows, drawn.filter((node) => !placed.has(node)), signals].filter((row) => row.length);
}

/** A row that is too wide is dealt into several. */
function wrapped(row: Box[]): Box[][] {
  const count = Math.ceil(sum(row.map(({ width }) => width + LEAST_GAP)) / WIDEST);
  return Array.from({ length: count }, (_, line) => row.filter((_, i) => i % count === line));
}

/** Move each box as near to its wish as its neighbours in the row allow. */
function pack(row: Box[], wish: (box: Box) => number): void {
  const wishes = new Map(row.map((box) => [box, wish(box)]));
  row.sort((a, b) => (wishes.get(a) ?? 0) - (wishes.get(b) ?? 0));
  const filled = sum(row.map(({ width }) => width));
  const gap = Math.max(LEAST_GAP, Math.min(MOST_GAP, (WIDEST - filled) / row.length));
  const runs: { boxes: Box[]; left: number; width: number }[] = [];
  for (const box of row) {
    const width = box.width + gap;
    let run = { boxes: [box], left: (wishes.get(box) ?? 0) - width / 2, width };
    for (;;) {
      run.left = Math.max(-WIDEST / 2, Math.min(run.left, WIDEST / 2 - run.width));
      const last = runs.at(-1);
      if (!last || last.left + last.width <= run.left) break;
      runs.pop();
      const boxes = [...last.boxes, ...run.boxes];
      const left = last.left * last.boxes.length + (run.left - last.width) * run.boxes.length;
      run = { boxes, left: left / boxes.length, width: last.width + run.width };
    }
    runs.push(run);
  }
  for (let { boxes, left } of runs) {
    for (const box of boxes) {
      box.x = left + (box.width + gap) / 2;
      left += box.width + gap;
    }
  }
}

const covers = (box: Box, { x, y }: Point) =>
  Math.abs(y - box.y) < HEIGHT / 2 + CLEARANCE && Math.abs(x - box.x) < box.width / 2 + CLEARANCE;

/** A parabola in its polar form: (t, t) lies on it, and (s, t) steers the part from s to t. */
function parabola(from: Point, to: Point, bend: number) {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const across = bend / Math.hypot(dx, dy);
  return (s: number, t = s): Point => {
    const [along, aside] = [(s + t) / 2, (s + t - 2 * s * t) * across];
    return { x: from.x + dx * along - dy * aside, y: from.y + dy * along + dx * aside };
  };
}

/** The least bent parabola of those that pass behind the fewest genes. */
function curve(from: Box, to: Box, isMutual: boolean, rowAt: (y: number) => Box[]) {
  const steps = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 6);
  let best = { at: parabola(from, to, 0), crossed: Infinity };
  for (const bend of isMutual ? BENDS.filter((bend) => bend > 0) : BENDS) {
    const at = parabola(from, to, bend);
    let crossed = Math.abs(bend) / 100;
    if (crossed >= best.crossed) break;
    for (let step = 1; step < steps; step++) {
      const point = at(step / steps);
      if (rowAt(point.y).some((box) => box !== from && box !== to && covers(box, point))) crossed++;
    }
    if (crossed < best.crossed) best = { at, crossed };
  }
  const fine = 1 / (8 * steps);
  let [start, end] = [0, 1];
  while (start < 0.9 && covers(from, best.at(start))) start += fine;
  while (end > start + fine && covers(to, best.at(end))) end -= fine;
  const points = [best.at(start), best.at(start, end), best.at(end)];
  return { points, isClear: best.crossed < 2 }; // a bend alone counts for less
}

/** Down through the nearest gap in each row on the way. */
function threaded(from: Box, to: Box, rows: Box[][]): Point[] {
  const reach = HEIGHT / 2 + CLEARANCE;
  let last = { x: from.x, y: from.y + reach };
  const points = [last];
  for (const row of rows) {
    const y = row[0]?.y ?? 0;
    const aim = last.x + ((to.x - last.x) * (y - last.y)) / (to.y - last.y);
    const hit = row.find((box) => Math.abs(aim - box.x) < (box.width + LEAST_GAP) / 2);
    const x = hit ? hit.x + ((aim < hit.x ? -1 : 1) * (hit.width + LEAST_GAP)) / 2 : aim;
    last = { x, y: y + reach };
    points.push({ x, y: y - reach }, last);
  }
  return [...points, { x: to.x, y: to.y - reach }];
}

/** A gene's regulation of itself, over its upper right corner. */
function loop({ x, y, width }: Box): Point[] {
  const [right, top] = [x + width / 2, y - HEIGHT / 2];
  return [
    { x: right + 1, y: top + 4 },
    { x: right + 8, y: top - 26 },
    { x: right - 14, y: top - CLEARANCE },
  ];
}

const between = (a: Point, b: Point, t = 0.5) => ({
  x: a.x + (b.x - a.x) * t,
  y: a.y + (b.y - a.y) * t,
});

/** A line that each inner point steers. Points along it are added to `reached`. */
function rounded([start, ...controls]: Point[], reached: Point[]): Omit<Route, "onward"> {
  const text = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const [end, last] = [controls.pop(), controls.at(-1)] as [Point, Point];
  let from = start as Point;
  let d = `M${text(from)}`;
  controls.forEach((control, place) => {
    const next = controls[place + 1];
    const to = next ? between(control, next) : end;
    for (const t of [0.25, 0.5, 0.75]) {
      reached.push(between(between(from, control, t), between(control, to, t), t));
    }
    d += `Q${text(control)} ${text(to)}`;
    from = to;
  });
  const angle = (Math.atan2(end.y - last.y, end.x - last.x) * 180) / Math.PI;
  return { d, head: `translate(${text(end)}) rotate(${angle.toFixed(1)})` };
}

export function laidOut(network: Drawn, widthOf: (gene: number) => number): Layout {
  const { drawn, regulations } = network;
  const boxes = new Map(drawn.map((gene) => [gene, { x: 0, y: 0, width: widthOf(gene) }]));
  const boxOf = (gene: number) => boxes.get(gene) as Box;
  const rows = ranked(network).flatMap((row) => wrapped(row.map(boxOf)));
  const pitch = rows.length > 8 ? 44 : 54;
  rows.forEach((row, rank) => {
    for (const box of row) box.y = -rank * pitch;
  });
  const neighbours = new Map([...boxes.values()].map((box) => [box, [] as Box[]]));
  for (const { source, target } of regulations) {
    neighbours.get(boxOf(source))?.push(boxOf(target));
    neighbours.get(boxOf(target))?.push(boxOf(source));
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const row of rows.slice(1)) {
      pack(row, (box) => {
        const near = neighbours.get(box)?.filter(({ y }) => (sweep ? y !== box.y : y > box.y));
        return near?.length ? sum(near.map(({ x }) => x)) / near.length : box.x;
      });
    }
  }
  const pairs = new Set(regulations.map(regulationKey));
  const rowAt = (y: number) => rows[Math.round(-y / pitch)] ?? [];
  const corners = [...boxes.values()].flatMap(({ x, y, width }) => [
    { x: x - width / 2, y: y - HEIGHT / 2 },
    { x: x + width / 2, y: y + HEIGHT / 2 },
  ]);
  const routes = regulations.map(({ source, target }): Route => {
    const [from, to] = [boxOf(source), boxOf(target)];
    const isMutual = pairs.has(regulationKey({ source: target, target: source }));
    let { points, isClear } =
      from === to ? { points: loop(from), isClear: true } : curve(from, to, isMutual, rowAt);
    // Behind a gene, an arrow would read as two regulations.
    const passed = rows.filter(([box]) => box && from.y < box.y && box.y < to.y).reverse();
    if (!isClear && passed.length) points = threaded(from, to, passed);
    return { ...rounded(points, corners), onward: from.y < to.y };
  });
  const [xs, ys] = [corners.map(({ x }) => x), corners.map(({ y }) => y)];
  const [left, top] = [Math.min(...xs) - MARGIN, Math.min(...ys) - MARGIN];
  const [right, bottom] = [Math.max(...xs) + MARGIN, Math.max(...ys) + MARGIN];
  return { boxes, routes, extent: [left, top, right - left, bottom - top] };
}

export const regulationKey = ({ source, target }: Pick<Arrow, "source" | "target">): string =>
  `${source} ${target}`;
