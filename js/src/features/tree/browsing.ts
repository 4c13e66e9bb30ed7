// What the drawn tree and its outline share: which runs show, and what can be done to them.
import { useEffect, useMemo, useRef } from "preact/hooks";
import { useBench } from "../../bench";
import type { View } from "../../state/views";
import { useLatest, useResetting } from "../../ui/hooks";
import { blocksAt, changedSince, leadsTo, linesOf, parentKey, type Runs, wayTo } from "./rows";
import { visit } from "./stepping";

const NONE: string[] = [];

interface Seen {
  revision: number;
  algorithm: string;
  runs: Runs;
  size: string | undefined;
}

/** The tree on screen, and the one before the last edit, if that had the same rules. */
function useSeen(): { now?: Seen; before?: Seen } {
  const { tree, status, result } = useBench().views;
  const seen = useRef<{ now?: Seen; before?: Seen }>({}).current;
  if (tree) {
    const { revision } = status;
    if (seen.now?.revision !== revision) seen.before = seen.now;
    if (seen.before?.algorithm !== tree.algorithm) seen.before = undefined;
    seen.now = { ...tree, revision, size: result?.count && result.text };
  }
  return seen;
}

export function useBrowsing(tree: View<"tree">, isOld: boolean) {
  const bench = useBench();
  const { views, link, graph } = bench;
  const { runs } = tree;
  const here = views.step?.key;
  const way = isOld ? tree.way?.key : wayTo(tree, views.face);
  const [closed, setClosed] = useResetting(
    NONE,
    `${views.status.revision} ${tree.algorithm} ${way}`,
  );
  // The selected run is never folded away.
  const folded = closed.filter((key) => key === here || !leadsTo(key, here));
  const lines = useMemo(() => linesOf(runs, new Set(folded)), [runs, JSON.stringify(folded)]);
  const open = new Set(lines.flatMap(({ key }) => (key ? [parentKey(key)] : [])));
  const { now, before } = useSeen();
  const changed = useMemo(() => changedSince(before?.runs ?? {}, runs), [before, runs]);

  const pointed = useRef<string | undefined>(undefined);
  const point = (key: string | undefined) => {
    if (key === pointed.current) return;
    pointed.current = key;
    const run = key === undefined || isOld ? undefined : runs[key];
    const blocks = () => blocksAt(runs, key ?? "", graph.variables.keys());
    bench.setGlimpse(run && { blocks: blocks(), moved: run.moved });
  };
  // A step or a face that is asked for comes before the node that the pointer still rests on.
  const latest = useLatest(point);
  useEffect(() => () => latest.current(undefined), [views.step, views.face, tree.algorithm]);

  const select = (key: string) => visit(bench, { key, step: runs[key]?.steps ?? 0 });
  const unfold = (key: string) => isOld || link.request({ op: "unfold", key });
  const toggle = (key: string) => {
    const others = folded.filter((other) => other !== key);
    if (!open.has(key) && others.length === folded.length) unfold(key);
    if (open.has(key) && key !== here && leadsTo(key, here)) select(key);
    setClosed(open.has(key) ? [...others, key] : others);
  };
  return { lines, open, here, way, now, before, changed, point, select, unfold, toggle };
}

export type Browsing = ReturnType<typeof useBrowsing>;
