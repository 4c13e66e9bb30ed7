// A screen: its two histograms, and the joint table whose cells load their examples.
import { useMemo } from "preact/hooks";
import { amount, plural } from "./text";
import { useTheme } from "./theme";
import type { Channel } from "./transport/channel";
import { useNews, useSize } from "./ui/hooks";
import { NoKernel, Shell, Trouble } from "./ui/shell";

interface Table {
  scope: string;
  /** The numbers of faces that occur, as text. */
  faces: string[];
  cells: [row: number, dimension: number, colourings: number][];
}

const [LEFT, HEIGHT] = [64, 110];

function Histogram({ title, bars }: { title: string; bars: [string, number][] }) {
  const [box, width] = useSize<HTMLElement>();
  const decades = Math.ceil(Math.log10(Math.max(...bars.map(([, count]) => count), 2)));
  const y = (count: number) => 8 + HEIGHT * (1 - (Math.log10(count) + 0.3) / (decades + 0.3));
  const step = Math.max(0, Math.min(40, (width - LEFT - 8) / bars.length));
  const every = Math.ceil((8 * (bars.at(-1)?.[0].length ?? 1) + 4) / (step || 1));
  const ticks = Array.from({ length: decades + 1 }, (_, power) => 10 ** power);
  return (
    <figure ref={box}>
      <figcaption>Colourings by {title} (log scale)</figcaption>
      <svg role="img" aria-label={`Histogram of ${title}`} width={width} height={HEIGHT + 28}>
        {ticks
          .filter((_, power) => decades < 6 || power % 2 === 0)
          .map((tick) => (
            <g key={tick}>
              <path class="pw-grid" d={`M${LEFT} ${y(tick)}h${step * bars.length}`} />
              <text x={LEFT - 4} y={y(tick)} dy="0.35em" text-anchor="end">
                {amount(tick)}
              </text>
            </g>
          ))}
        {bars.map(([label, count], place) => (
          <g key={label} transform={`translate(${LEFT + place * step} 0)`}>
            <title>{`${label}: ${plural(count, "colouring")}`}</title>
            <rect
              class="pw-bar"
              {...{ x: step * 0.1, y: y(count), width: step * 0.8 }}
              height={HEIGHT + 8 - y(count)}
            />
            {place % every === 0 && (
              <text x={step / 2} y={HEIGHT + 22} text-anchor="middle">
                {label}
              </text>
            )}
          </g>
        ))}
      </svg>
    </figure>
  );
}

export function ScreenView({ channel, el }: { channel: Channel; el: HTMLElement }) {
  useNews(channel, el);
  const theme = useTheme("auto");
  const { scope, faces, cells } = channel.model.get("_table") as Table;
  const chosen = channel.model.get("_chosen");
  const places = useMemo(() => new Map(cells.map(([r, d], cell) => [`${r} ${d}`, cell])), [cells]);
  const dimensions = [...new Set(cells.map(([, dimension]) => dimension))].sort((a, b) => a - b);
  const total = (side: 0 | 1, value: number) =>
    cells.reduce((sum, cell) => sum + (cell[side] === value ? cell[2] : 0), 0);
  const most = Math.log1p(Math.max(...cells.map((cell) => cell[2])));
  const entry = (row: number, dimension: number) => {
    const cell = places.get(`${row} ${dimension}`);
    const count = cells[cell ?? -1]?.[2];
    if (cell === undefined || count === undefined) return null;
    const strength = Math.round((45 * Math.log1p(count)) / most);
    return (
      <button
        type="button"
        aria-label={`faces ${faces[row]}, dimension ${dimension}: ${plural(count, "colouring")}`}
        aria-pressed={cell === chosen}
        style={{ background: `color-mix(in srgb, ${theme.heat} ${strength}%, ${theme.paper})` }}
        onClick={() => channel.request({ op: "example", cell })}
      >
        {amount(count)}
      </button>
    );
  };
  return (
    <Shell label="Screen" class="pw-screen" theme={theme} busy={channel.pending.length > 0}>
      <h4>Screen of {scope}</h4>
      <div class="pw-split">
        <Histogram title="number of faces" bars={faces.map((text, row) => [text, total(0, row)])} />
        <Histogram title="dimension" bars={dimensions.map((d) => [String(d), total(1, d)])} />
      </div>
      <p class="pw-faint">Click a cell to load one of its colourings into the editor.</p>
      <NoKernel channel={channel} />
      <Trouble channel={channel} />
      <div class="pw-scroll">
        <table>
          <thead>
            <tr>
              <th scope="col">faces ↓ dimension →</th>
              {dimensions.map((dimension) => (
                <th scope="col" key={dimension}>
                  {dimension}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {faces.map((text, row) => (
              <tr key={row}>
                <th scope="row">{text}</th>
                {dimensions.map((dimension) => (
                  <td key={dimension}>{entry(row, dimension)}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </Shell>
  );
}
