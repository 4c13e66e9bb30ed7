// What lies under the nodes: the shading of blocks, and rings around variables of interest.
import { type Graph, type Variable, variablesOf } from "../../state/graph";
import { blockName } from "../../text";
import { shade, type Theme } from "../../theme";

const MOST_LETTERED = 120;

/** On two axes, the diagonals that fill each square of variables of one block. */
function diagonals(block: Variable[]): string[] {
  const at = new Map(block.map((variable) => [String(variable.at), variable]));
  return block.flatMap(({ x, y, at: [i = Number.NaN, j = Number.NaN] = [] }) => {
    const [right, above, far] = [`${i + 1},${j}`, `${i},${j + 1}`, `${i + 1},${j + 1}`].map((key) =>
      at.get(key),
    );
    return right && above && far
      ? `M${x} ${y}L${far.x} ${far.y}M${right.x} ${right.y}L${above.x} ${above.y}`
      : [];
  });
}

export function Shading(props: {
  graph: Graph;
  blocks: number[][];
  theme: Theme;
  onAxes: boolean;
}) {
  const { graph, blocks, theme, onAxes } = props;
  const home = new Map(blocks.flatMap((ids, block) => ids.map((id) => [id, block] as const)));
  const members = blocks.map((ids) => variablesOf(graph, ids));
  const paths = members.map((block) =>
    [...block.map(({ x, y }) => `M${x} ${y}h0`), ...(onAxes ? diagonals(block) : [])].join(""),
  );
  for (const { high, low, kind } of graph.edges) {
    const block = home.get(high);
    if (block === undefined || block !== home.get(low) || kind === "implied") continue;
    paths[block] += `M${variablesOf(graph, [high, low])
      .map(({ x, y }) => `${x} ${y}`)
      .join("L")}`;
  }
  // A band can pass under a variable of another block or of none, so each has its own ground.
  const grounds = new Map<string, string>();
  for (const { id, x, y } of blocks.length ? graph.variables.values() : []) {
    const block = home.get(id);
    const colour = block === undefined ? theme.paper : shade(theme, block);
    grounds.set(colour, `${grounds.get(colour) ?? ""}M${x} ${y}h0`);
  }
  return (
    <g class="pw-shading">
      {paths.map((path, block) => (
        <path key={block} d={path} stroke={shade(theme, block)} data-ids={blocks[block]?.join()} />
      ))}
      {[...grounds].map(([colour, path]) => (
        <path key={colour} class="pw-ground" d={path} stroke={colour} />
      ))}
      {blocks.length <= MOST_LETTERED &&
        members.map((block, place) => {
          const [first] = block.toSorted((a, b) => a.y - b.y || a.x - b.x);
          return (
            first && (
              <text key={place} x={first.x - 14} y={first.y - 13}>
                {blockName(place)}
              </text>
            )
          );
        })}
    </g>
  );
}

export function Rings({ graph, ids, kind }: { graph: Graph; ids: number[]; kind: string }) {
  const radius = kind === "selected" ? 19 : 22;
  const ring = `a${radius} ${radius} 0 1 0`;
  const path = variablesOf(graph, ids).map(
    ({ x, y }) => `M${x - radius} ${y}${ring} ${2 * radius} 0${ring} ${-2 * radius} 0`,
  );
  return <path class={`pw-ring pw-${kind}`} d={path.join("")} data-ids={ids.join()} />;
}
