// The genes between the signals and the chosen gene, and their regulations.
import dagre from "@dagrejs/dagre";
import { useMemo } from "preact/hooks";
import { useBench } from "../../bench";
import type { Arrow as Regulation, View } from "../../state/views";
import { shortened } from "../../text";

export const regulationKey = ({ source, target }: Regulation): string => `${source} ${target}`;
export const ARROWS: Record<string, string> = { "+": "→", "-": "⊣", "+-": "→/⊣", "?": "?" };

interface Point {
  x: number;
  y: number;
}

const HEIGHT = 22;
const MARGIN = 12;
const GAP = 3; // between a regulation's head and its gene
const KINDS: Record<string, [name: string, head: string]> = {
  "+": ["activates", "M0 0l-8-4v8z"],
  "-": ["represses", "M0-6v12h-2v-12z"],
};
const UNSIGNED = ["unsigned", "M0 0l-5-4-5 4 5 4z"];

/** A smooth line along dagre's corners, and where its head goes. */
function route([start, ...rest]: Point[]): { d: string; head: string } {
  const end = rest.pop();
  if (!start || !end) return { d: "", head: "" };
  const curves = rest.map(({ x, y }, place) => {
    const next = rest[place + 1];
    return `Q${x} ${y} ${next ? `${(x + next.x) / 2} ${(y + next.y) / 2}` : `${end.x} ${end.y}`}`;
  });
  const last = rest.at(-1) ?? start;
  const angle = (Math.atan2(end.y - last.y, end.x - last.x) * 180) / Math.PI;
  return {
    d: `M${start.x} ${start.y}${curves.join("") || `L${end.x} ${end.y}`}`,
    head: `translate(${end.x} ${end.y}) rotate(${angle})`,
  };
}

function laidOut({ drawn, genes, inputs, regulations }: View<"network">) {
  const layout = new dagre.graphlib.Graph();
  layout.setGraph({ ranksep: 30, nodesep: 18, edgesep: 12, marginx: MARGIN, marginy: 8 });
  // dagre turns feedback round where its walk first meets it, so the walk starts at the signals.
  for (const gene of new Set([...inputs.filter((input) => drawn.includes(input)), ...drawn])) {
    const width = shortened(genes[gene] ?? "").length * 7.4 + 18;
    layout.setNode(String(gene), { width: width + 2 * GAP, height: HEIGHT + 2 * GAP });
  }
  // dagre's own loops are garbled, so it only keeps room for them.
  for (const { source, target } of regulations) layout.setEdge(String(source), String(target), {});
  dagre.layout(layout);
  const lines = regulations.map(({ source, target }): Point[] =>
    source === target
      ? loop(layout.node(String(source)))
      : layout.edge(String(source), String(target)).points,
  );
  // The size that it reports leaves out the lines, which feedback takes round the outside.
  const { width = 0, height = 0 } = layout.graph();
  const xs = lines.flat().map(({ x }) => x);
  const left = Math.min(0, ...xs.map((x) => x - MARGIN));
  const right = Math.max(width, ...xs.map((x) => x + MARGIN));
  return { layout, lines, left, width: right - left, height };
}

/** A gene's regulation of itself, on its right. */
function loop({ x, y, width }: Point & { width: number }): Point[] {
  const [near, far] = [x + width / 2, x + width / 2 + 22];
  return [
    { x: near, y: y - 7 },
    { x: far, y: y - 12 },
    { x: far, y: y + 12 },
    { x: near, y: y + 7 },
  ];
}

interface Props {
  network: View<"network">;
  chosen: string;
  choose(key: string): void;
}

export function NetworkMap({ network, chosen, choose }: Props) {
  const { link, editable } = useBench();
  const { layout, lines, left, width, height } = useMemo(() => laidOut(network), [network]);
  const name = (gene: number) => network.genes[gene] ?? "";
  const click = (event: MouseEvent) => {
    const { regulation, gene } = (event.target as Element).closest("g")?.dataset ?? {};
    if (network.implied) return;
    if (regulation) choose(regulation);
    else if (gene && editable && Number(gene) !== network.gene) {
      link.request({ op: "gene", gene: Number(gene) });
    }
  };
  return (
    <div class="pw-scroll pw-network-box">
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: the lists beside it do the same */}
      <svg
        class="pw-network"
        role="img"
        aria-label="The network between the signals and the gene"
        viewBox={`${left} 0 ${width} ${height}`}
        style={{ maxWidth: `${width}px`, minWidth: `${0.75 * width}px` }}
        onClick={click}
      >
        {network.regulations.map((regulation, place) => {
          const { source, target, sign, muted } = regulation;
          const key = regulationKey(regulation);
          const { d, head } = route(lines[place] ?? []);
          const [kind, outline] = KINDS[sign] ?? UNSIGNED;
          const classes = [kind, muted && "muted", key === chosen && "chosen"].filter(Boolean);
          return (
            <g key={key} class={`pw-regulation pw-${classes.join(" pw-")}`} data-regulation={key}>
              <title>{`${name(source)} ${ARROWS[sign]} ${name(target)}`}</title>
              <path class="pw-reach" d={d} />
              <path class="pw-shaft" d={d} />
              <path class="pw-head" d={outline} transform={head} />
            </g>
          );
        })}
        {network.drawn.map((gene) => {
          const { x, y, width: outer } = layout.node(String(gene));
          const role = gene === network.gene ? "target" : network.inputs.includes(gene) && "input";
          return (
            <g key={gene} class={`pw-gene pw-${role || "relay"}`} data-gene={gene}>
              <title>{name(gene)}</title>
              <rect
                {...{ x: x - outer / 2 + GAP, y: y - HEIGHT / 2, width: outer - 2 * GAP }}
                height={HEIGHT}
                rx={role === "input" ? 2 : 8}
              />
              <text x={x} y={y} dy="0.35em">
                {shortened(name(gene))}
              </text>
            </g>
          );
        })}
      </svg>
    </div>
  );
}
