// The size of the variables' labels, which grow as the diagram shrinks, as far as there is room.
import type { Graph } from "../../state/graph";
import { shortened } from "../../text";

const CHARACTER = 0.6; // of the font's size
const LARGEST = 19; // any more would run into the next row
const ROW = 16;

/** The largest font in which no label runs into its neighbour's. */
export function roomForLabels(graph: Graph): number {
  const row = ({ y }: { y: number }) => Math.round(y / ROW);
  const sorted = [...graph.variables.values()].sort((a, b) => row(a) - row(b) || a.x - b.x);
  return sorted.reduce((room, right, place) => {
    const left = sorted[place - 1];
    if (!left || row(left) !== row(right)) return room;
    const characters = (shortened(left.label).length + shortened(right.label).length) / 2 + 1;
    return Math.min(room, (right.x - left.x) / (characters * CHARACTER));
  }, LARGEST);
}

export function labelSize(usual: number, zoom: number, room: number): number {
  return Math.max(usual, Math.floor(Math.min((usual - 1) / zoom, room)));
}
