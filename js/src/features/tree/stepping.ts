// Moving along the resolution tree, whose runs are keyed by their choices, as in "0.2.1".
import type { Bench } from "../../bench";

export interface Cursor {
  key: string;
  step: number;
}

export const childKey = (key: string, choice: number): string =>
  key ? `${key}.${choice}` : String(choice);

const parentKey = (key: string) => key.slice(0, Math.max(key.lastIndexOf("."), 0));
const lastChoice = (key: string) => Number(key.slice(key.lastIndexOf(".") + 1));

const cursorOf = ({ link, views }: Bench): Cursor | undefined => link.latest("visit") ?? views.step;

/** Depth first: from a leaf on to the next branch. */
export function following(bench: Bench): Cursor | undefined {
  const [runs, cursor] = [bench.views.tree?.runs ?? {}, cursorOf(bench)];
  if (!cursor) return runs[""] && { key: "", step: 0 };
  const run = runs[cursor.key];
  if (run && cursor.step < run.steps) return { key: cursor.key, step: cursor.step + 1 };
  if (run?.forks === undefined) return undefined;
  if (run.forks) return { key: childKey(cursor.key, 0), step: 0 };
  for (let { key } = cursor; key; key = parentKey(key)) {
    const [parent, next] = [parentKey(key), lastChoice(key) + 1];
    if (next < (runs[parent]?.forks ?? 0)) return { key: childKey(parent, next), step: 0 };
  }
  return undefined;
}

export function preceding(bench: Bench): Cursor | undefined {
  const cursor = cursorOf(bench);
  if (cursor?.step) return { key: cursor.key, step: cursor.step - 1 };
  if (!cursor?.key) return undefined;
  const key = parentKey(cursor.key);
  return { key, step: bench.views.tree?.runs[key]?.steps ?? 0 };
}

/** A cursor in a stale tree would mean something else, or nothing, in the one that follows. */
export function visit({ link, hidden }: Bench, cursor: Cursor | undefined): void {
  if (!cursor || hidden || link.state.stale) return;
  link.request({ op: "visit", key: cursor.key, step: cursor.step });
}
