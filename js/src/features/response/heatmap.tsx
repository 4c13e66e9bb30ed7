// A response over two signals. Dragging across it paints objectives.
import { useRef } from "preact/hooks";
import { useBench } from "../../bench";
import { flipped, type Variable } from "../../state/graph";
import type { Objective, Series } from "../../state/views";
import { shortened } from "../../text";
import { Shape } from "../../ui/glyph";
import { thinned, widestLabel } from "../diagram/axes";

interface Props {
  title: string;
  /** In place of the title, and left out of pictures. */
  advice?: string;
  values: Series;
  /** The longest side of the map, in pixels. */
  side: number;
}

export function HeatMap({ title, advice, values, side }: Props) {
  const { graph, views, link, live, tool, brush, settings, theme } = useBench();
  const stroke = useRef<{ ids: Set<number>; objective: Objective; x: number; y: number }>(null);
  const [across, up] = views.diagram.axes;
  if (!across || !up) return null;
  const em = settings.large_text ? 16 : 11;
  const [columns, rows] = [across.levels.length, up.levels.length];
  const cell = Math.min(56, side / Math.max(columns, rows));
  const [left, bottom] = [widestLabel(up.levels, em) + 2 * em + 4, rows * cell];
  // As on the diagram, a repressor's axis runs downward.
  const rowOf = (rank: number) => (up.sign === "-" ? rank : rows - 1 - rank);
  const cells = new Map<string, Variable & { column: number; row: number }>();
  for (const variable of graph.variables.values()) {
    const [column, rank] = variable.at ?? [];
    if (column === undefined || rank === undefined) continue;
    cells.set(`${column} ${rowOf(rank)}`, { ...variable, column, row: rowOf(rank) });
  }

  const point = (event: PointerEvent) => {
    const box = (event.currentTarget as Element).getBoundingClientRect();
    return { x: (event.clientX - box.x - left) / cell, y: (event.clientY - box.y) / cell };
  };
  const under = (x: number, y: number) => cells.get(`${Math.floor(x)} ${Math.floor(y)}`);
  const paint = (event: PointerEvent) => {
    const from = stroke.current;
    if (!from) return;
    const { x, y } = point(event);
    const steps = Math.ceil(4 * Math.hypot(x - from.x, y - from.y)) + 1;
    for (let step = 1; step <= steps; step++) {
      const share = step / steps;
      const variable = under(from.x + (x - from.x) * share, from.y + (y - from.y) * share);
      if (variable) from.ids.add(variable.id);
    }
    Object.assign(from, { x, y });
    link.sketch({ op: "objectives", ids: [...from.ids], objective: from.objective });
  };
  const begin = (event: PointerEvent) => {
    const at = point(event);
    const first = under(at.x, at.y);
    if (!first || !live || event.button) return;
    const objective = tool === "paint" ? brush : flipped(first.objective);
    stroke.current = { ids: new Set(), objective, ...at };
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    paint(event);
  };
  const finish = () => {
    if (stroke.current) link.commit();
    stroke.current = null;
  };

  return (
    <figure class="pw-heat">
      <figcaption class={advice && "pw-chrome"} style={{ paddingLeft: `${left}px` }}>
        {advice ?? title}
      </figcaption>
      <svg
        role="img"
        aria-label={`Heat map: ${title}`}
        width={left + columns * cell + 8}
        height={bottom + 3 * em}
        font-size={em}
        onPointerDown={begin}
        onPointerMove={paint}
        onLostPointerCapture={finish}
      >
        <g transform={`translate(${left} 0)`}>
          {[...cells.values()].map(({ id, label, objective, column, row }) => {
            const [x, y, value] = [column * cell, row * cell, values[id]];
            return (
              <g key={id} data-id={id} data-value={value}>
                <title>{`${label}: ${value?.toFixed(2) ?? "no value"}`}</title>
                <rect
                  class={value === undefined ? "pw-cell pw-blank" : "pw-cell"}
                  {...{ x, y, width: cell, height: cell }}
                  fill={theme.heat}
                  fill-opacity={Math.max(0, Math.min(1, value ?? 0))}
                />
                <Shape
                  colour={objective}
                  x={x + cell / 2}
                  y={y + cell / 2}
                  size={Math.min(7, cell / 3.5)}
                />
              </g>
            );
          })}
          {thinned([...across.levels.entries()], cell, widestLabel(across.levels, em) + 2).map(
            ([rank, level]) => (
              <text key={rank} x={(rank + 0.5) * cell} y={bottom + 1.1 * em} text-anchor="middle">
                {shortened(level, 14)}
              </text>
            ),
          )}
          {thinned([...up.levels.entries()], cell, em).map(([rank, level]) => (
            <text key={rank} x={-4} y={(rowOf(rank) + 0.5) * cell} dy="0.35em" text-anchor="end">
              {shortened(level, 14)}
            </text>
          ))}
          <text class="pw-title" x={(columns * cell) / 2} y={bottom + 2.5 * em}>
            {shortened(across.name)}
          </text>
        </g>
        <text class="pw-title" transform={`translate(${em} ${bottom / 2}) rotate(-90)`}>
          {shortened(up.name)}
        </text>
      </svg>
    </figure>
  );
}

export function HeatScale() {
  const { theme, views } = useBench();
  const { top, bottom } = views.diagram.words;
  return (
    <div class="pw-legend">
      <span>
        0, {bottom}
        <svg class="pw-scale" width="100" height="10" aria-hidden="true">
          {Array.from({ length: 10 }, (_, step) => (
            <rect
              key={step}
              class="pw-cell"
              {...{ x: step * 10, width: 10, height: 10 }}
              fill={theme.heat}
              fill-opacity={step / 9}
            />
          ))}
        </svg>
        1, {top}
      </span>
    </div>
  );
}
