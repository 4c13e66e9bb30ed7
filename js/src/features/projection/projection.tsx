// The faces' shadows on two or three axes, each the mean of a group of variables.
import { polygonHull } from "d3-polygon";
import { useRef } from "preact/hooks";
import { useBench } from "../../bench";
import { names } from "../../state/graph";
import type { Pair, View } from "../../state/views";
import { shortened } from "../../text";
import { Button, Field } from "../../ui/controls";
import { useKept } from "../../ui/hooks";
import { Term } from "../../ui/term";
import { Waiting } from "../../ui/waiting";

type Axes = View<"projection">["axes"];

const SIZE = 360;
const CORNERS = [0, 1].flatMap((x) => [0, 1].flatMap((y) => [0, 1].map((z) => [x, y, z])));
const BOX = CORNERS.flatMap((corner) =>
  corner.flatMap((value, axis) => (value ? [] : [[corner, corner.with(axis, 1)]])),
);

function camera(axes: number, [turn, tilt]: Pair): (point: number[]) => Pair {
  return ([x = 0, y = 0, z = 0]) => {
    if (axes === 2) return [(x - 0.5) * 270 + 12, (0.5 - y) * 270 - 12];
    const across = (x - 0.5) * Math.cos(turn) - (y - 0.5) * Math.sin(turn);
    const away = (x - 0.5) * Math.sin(turn) + (y - 0.5) * Math.cos(turn);
    return [across * 185, -((z - 0.5) * Math.cos(tilt) + away * Math.sin(tilt)) * 185];
  };
}

function Plot({ projection }: { projection: View<"projection"> }) {
  const { views, link } = useBench();
  const { axes } = projection;
  const all = projection.bodies?.flatMap(({ points }) => points) ?? [];
  // From 0 to 1, unless bounds or a horizon take the faces beyond that.
  const ranges = axes.map((_, axis): Pair => {
    const values = all.map((point) => point[axis] ?? 0);
    return [Math.floor(Math.min(0, ...values)), Math.ceil(Math.max(1, ...values))];
  });
  const share = (point: number[]) =>
    ranges.map(([low, high], axis) => ((point[axis] ?? 0) - low) / (high - low));
  const bodies = (projection.bodies ?? []).map((b) => ({ ...b, points: b.points.map(share) }));
  const [angles, setAngles] = useKept<Pair>("projection.angles", [0.5, 0.35]);
  const dragged = useRef(false);
  const place = camera(axes.length, angles);
  const path = (points: number[][]) => `M${points.map(place).join("L")}`;
  const rotate = (dx: number, dy: number) =>
    setAngles([angles[0] + dx / 100, Math.max(-1.5, Math.min(1.5, angles[1] + dy / 100))]);
  const isShown = (index: string | null) => index === null || index === views.face?.index;
  const drawn = bodies.toSorted((a, b) => Number(isShown(a.index)) - Number(isShown(b.index)));
  const outward = (point: number[], by: number) => {
    const [x, y] = place(point);
    const length = Math.hypot(x, y) || 1;
    return { x: x + (x / length) * by, y: y + (y / length) * by };
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the pager turns to faces by keyboard
    <svg
      class={`pw-projection${axes.length === 3 ? " pw-turning" : ""}`}
      role="img"
      aria-label={`The faces on the axes ${axes.map((axis) => axis.name).join(", ")}`}
      viewBox={`${-SIZE / 2} ${-SIZE / 2} ${SIZE} ${SIZE}`}
      onPointerDown={() => {
        dragged.current = false;
      }}
      onPointerMove={(event) => {
        if (event.buttons !== 1 || axes.length < 3) return;
        dragged.current = true;
        rotate(event.movementX, event.movementY);
      }}
      onClick={(event) => {
        const index = (event.target as Element).closest("g")?.dataset.index;
        if (index && !dragged.current) link.request({ op: "face", index });
      }}
    >
      <path class="pw-grid" d={BOX.map(path).join("")} />
      {drawn.map(({ index, points, edges }) => (
        <g key={index} class={isShown(index) ? "pw-body pw-shown" : "pw-body"} data-index={index}>
          <title>{index ? `face ${BigInt(index) + 1n}` : views.face?.title}</title>
          <polygon points={polygonHull(points.map(place))?.join(" ")} />
          <path d={edges.map((ends) => path(ends.map((end) => points[end] ?? []))).join("")} />
          <path class="pw-corners" d={points.map((point) => `${path([point])}h0`).join("")} />
        </g>
      ))}
      {axes.map(({ name }, axis) => {
        // In three dimensions the second axis runs along an edge that the faces do not hide.
        const along = (value: number) => [0, 0, 0].with(axis, value);
        const start = axes.length === 3 && axis === 2 ? [0, 1, 0] : along(0);
        const at = (value: number) => start.with(axis, value);
        const title = outward(at(0.5), 24);
        const upright = axis === axes.length - 1;
        return (
          <g key={axis} class="pw-axes" text-anchor="middle">
            <path d={path([at(0), at(1)])} />
            <text
              class="pw-title"
              dy="0.35em"
              transform={`translate(${title.x} ${title.y}) rotate(${upright ? -90 : 0})`}
            >
              {shortened(name)}
            </text>
            {[0, 1].map((tick) => {
              const { x, y } = outward(at(0.06 + 0.88 * tick), 11);
              return (
                <text key={tick} x={x} y={y} dy="0.35em">
                  {ranges[axis]?.[tick]}
                </text>
              );
            })}
          </g>
        );
      })}
    </svg>
  );
}

function AxisEditor(props: { axes: Axes }) {
  const { graph, link, live, selection } = useBench();
  const axes = link.latest("project")?.axes ?? props.axes;
  const project = (changed: Axes, gesture?: string) =>
    link.request({ op: "project", axes: changed, gesture });
  const unused = ["Z", "W", "V"].find((name) => axes.every((axis) => axis.name !== name)) ?? "";
  return (
    <div>
      <p class="pw-faint">
        Each axis of the <Term of="projection" /> is the mean of a group of variables. Select some
        on the diagram (Shift+click adds one), then give them to an axis.
      </p>
      {axes.map((axis, place) => (
        <div class="pw-entry" key={place}>
          <div class="pw-row">
            <Field
              label={`Name of axis ${place + 1}`}
              value={axis.name}
              disabled={!live}
              commit={(name, gesture) => project(axes.with(place, { ...axis, name }), gesture)}
              eager={(name) =>
                name.trim() !== "" && axes.every((a) => a === axis || a.name !== name.trim())
              }
            />
            <Button
              class="pw-button pw-chrome"
              disabled={!live || !selection.nodes.length}
              onClick={() => project(axes.with(place, { ...axis, ids: selection.nodes }))}
            >
              Use the selection<span class="pw-unseen"> for axis {place + 1}</span>
            </Button>
          </div>
          <Button class="pw-link" title="Select them" onClick={() => link.select(axis.ids)}>
            {names(graph, axis.ids) || "no variables"}
          </Button>
        </div>
      ))}
      <Button
        class="pw-button pw-chrome"
        disabled={!live}
        onClick={() =>
          project(
            axes.length > 2 ? axes.slice(0, 2) : [...axes, { name: unused, ids: selection.nodes }],
          )
        }
      >
        {axes.length > 2 ? "Use two axes" : "Use three axes"}
      </Button>
    </div>
  );
}

export function ProjectionTab() {
  const { projection, face } = useBench().views;
  if (!projection) return <Waiting view="projection" />;
  const { bodies, complete, axes, reason } = projection;
  const numbered = bodies?.filter((body) => body.index !== null).length;
  return (
    <div class="pw-split">
      <figure>
        {reason ? <p>{reason}</p> : <Plot projection={projection} />}
        {bodies ? (
          <figcaption class="pw-faint">
            {complete ? "Every face" : `Only the first ${numbered} faces and the one on screen`},
            with {face?.title} in colour. {axes.length === 3 && "Drag to turn."}
          </figcaption>
        ) : (
          !reason && <Waiting view="projection" />
        )}
      </figure>
      <AxisEditor axes={axes} />
    </div>
  );
}
