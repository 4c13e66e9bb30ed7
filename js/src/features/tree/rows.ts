// The runs of the resolution tree, which are keyed by their choices, as in "0.2.1".
import type { Run, View } from "../../state/views";

export type Runs = Record<string, Run>;

/** A run, or the branches of the run `key` that are not open yet. */
export type Line = { key: string; depth: number } & ({ run: Run } | { closed: number });

export const childKey = (key: string, choice: number): string =>
  key ? `${key}.${choice}` : String(choice);

export const parentKey = (key: string): string => key.slice(0, Math.max(key.lastIndexOf("."), 0));

/** Whether the way from the root to `end` goes through `key`. */
export const leadsTo = (key: string, end: string | undefined): boolean =>
  end !== undefined && (!key || `${end}.`.startsWith(`${key}.`));

/** The run of the face's leaf or, if the tree is not open that far, the first that is not. */
export function wayTo(tree?: View<"tree">, face?: View<"face">): string | undefined {
  if (!tree || !face) return undefined;
  if (tree.way?.face === face.index) return tree.way.key;
  return Object.keys(tree.runs).find((key) => tree.runs[key]?.face === face.index);
}

export const labelOf = ({ vertex, target, offset }: Run): string =>
  vertex ? `${vertex} joins ${target}${offset ? `, ${offset}` : ""}` : "Start";

/** What has come of a leaf, in a line or two. */
export function outcomeOf({ status, number, dimension }: Run): string[] {
  if (status !== "face") return status ? [status] : [];
  return [`face ${number ?? ""}`.trim(), `dimension ${dimension.toLocaleString("en-US")}`];
}

/** Each parent before its children. */
export function linesOf(runs: Runs, folded: Set<string>): Line[] {
  const lines: Line[] = [];
  const waiting: Line[] = runs[""] ? [{ key: "", depth: 0, run: runs[""] }] : [];
  for (let line = waiting.pop(); line; line = waiting.pop()) {
    lines.push(line);
    if (!("run" in line) || folded.has(line.key)) continue;
    const [depth, children] = [line.depth + 1, [] as Line[]];
    for (let choice = 0; choice < line.run.forks; choice++) {
      const key = childKey(line.key, choice);
      if (runs[key]) children.push({ key, depth, run: runs[key] });
    }
    const closed = line.run.forks - children.length;
    if (children.length && closed) waiting.push({ key: line.key, depth, closed });
    waiting.push(...children.reverse());
  }
  return lines;
}

/** The blocks at the end of a run, in the order of their first variables. */
export function blocksAt(runs: Runs, key: string, variables: Iterable<number>): number[][] {
  const home = new Map<number, number[]>();
  for (let above = key; ; above = parentKey(above)) {
    // Blocks only grow, so one that a later run has is not taken again.
    for (const block of runs[above]?.blocks ?? []) {
      if (!home.has(block[0] ?? -1)) for (const id of block) home.set(id, block);
    }
    if (!above) break;
  }
  return [...new Set([...variables].flatMap((id) => (home.has(id) ? [home.get(id) ?? []] : [])))];
}

/** The runs that make trade-offs which no run made before, where the old tree was open to see. */
export function changedSince(before: Runs, runs: Runs): Set<string> {
  const made = ({ blocks, status }: Run) => JSON.stringify([blocks, status]);
  const known = new Set(Object.values(before).map(made));
  const wasSeen = (key: string): boolean => {
    if (key in before || !key) return key in before;
    const parent = before[parentKey(key)];
    return parent ? Number(key.split(".").at(-1)) >= parent.forks : wasSeen(parentKey(key));
  };
  const entries = Object.entries(runs);
  return new Set(
    entries.flatMap(([key, run]) => (wasSeen(key) && !known.has(made(run)) ? [key] : [])),
  );
}
