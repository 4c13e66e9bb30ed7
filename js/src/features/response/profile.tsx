// A response as one bar for each variable, with any measurements drawn over it.
import { useBench } from "../../bench";
import type { Variable } from "../../state/graph";
import type { Series, View } from "../../state/views";
import { shortened } from "../../text";
import { Shape } from "../../ui/glyph";
import { useSize } from "../../ui/hooks";
import { widestLabel } from "../diagram/axes";

const [LEFT, TOP, HEIGHT] = [30, 8, 150];
const LONGEST = 22; // characters in a label

/** By the signals' levels where there are some, and otherwise as they were given. */
function byLevels(a: Variable, b: Variable): number {
  if (!a.at || !b.at) return Number(!a.at) - Number(!b.at);
  return a.at.map((rank, axis) => rank - (b.at?.[axis] ?? 0)).find(Boolean) ?? 0;
}

export const nearestName = (measured: View<"measured">): string =>
  measured.proven ? "nearest front point" : "a front point (not proven nearest)";

interface Props {
  variables: Variable[];
  values: Series;
  measured?: View<"measured">;
}

export function Profile({ variables, values, measured }: Props) {
  const { settings, views } = useBench();
  const [box, width] = useSize<HTMLDivElement>();
  const em = settings.large_text ? 16 : 11;
  const step = Math.max(em + 2, Math.min(96, (width - LEFT - 4) / (variables.length || 1)));
  const labels = variables.map((variable) => variable.label);
  const widest = widestLabel(labels, em, LONGEST);
  const upright = widest + 3 < step;
  const readings = Object.values(measured?.replicates ?? {}).flat();
  const low = readings.reduce((least, value) => Math.min(least, value), 0);
  const high = readings.reduce((most, value) => Math.max(most, value), 1);
  const y = (value: number) => TOP + (HEIGHT * (high - value)) / (high - low);
  const [base, right, half] = [TOP + HEIGHT, LEFT + step * variables.length, step * 0.36];
  return (
    <figure class="pw-profile">
      <div class="pw-scroll" ref={box}>
        <svg
          role="img"
          aria-label="Profile of the response"
          width={right + 4}
          height={base + 26 + (upright ? em : widest)}
          font-size={em}
        >
          {[0, 0.5, 1].map((tick) => (
            <g key={tick}>
              <path class="pw-grid" d={`M${LEFT} ${y(tick)}H${right}`} />
              <text x={LEFT - 4} y={y(tick)} dy="0.35em" text-anchor="end">
                {tick}
              </text>
            </g>
          ))}
          {variables.toSorted(byLevels).map(({ id, label, objective }, place) => {
            const [value, mean] = [values[id], measured?.values?.[id]];
            const [fit, nearest] = [measured?.fit?.[id], measured?.nearest?.[id]];
            const x = LEFT + (place + 0.5) * step;
            return (
              <g key={id} transform={`translate(${x} 0)`} data-id={id} data-value={value}>
                <title>{`${label}: ${(mean ?? value)?.toFixed(2) ?? "no value"}`}</title>
                {value !== undefined && (
                  <rect
                    class={measured ? "pw-bar pw-behind" : "pw-bar"}
                    {...{ x: -half, y: y(value) - 1, width: 2 * half }}
                    height={y(0) - y(value) + 1}
                  />
                )}
                {measured?.replicates?.[id]?.map((reading, number) => (
                  <circle key={number} class="pw-replicate" cy={y(reading)} r={1.5} />
                ))}
                {fit !== undefined && <path class="pw-fit" d={`M${-half} ${y(fit)}H${half}`} />}
                {nearest !== undefined && <circle class="pw-nearest" cy={y(nearest)} r={5} />}
                {mean !== undefined && <circle class="pw-measured" cy={y(mean)} r={2.8} />}
                <Shape colour={objective} y={base + 12} size={5} />
                <text
                  dy="0.35em"
                  text-anchor={upright ? "middle" : "end"}
                  transform={`translate(0 ${base + (upright ? 27 : 21)}) rotate(${upright ? 0 : -90})`}
                >
                  {shortened(label, LONGEST)}
                </text>
              </g>
            );
          })}
        </svg>
      </div>
      {measured && (
        <figcaption class="pw-legend">
          <Key name="measured">
            <circle class="pw-measured" r={2.8} />
          </Key>
          <Key name="closest monotone response">
            <path class="pw-fit" d="M-7 0H7" />
          </Key>
          {measured.nearest && (
            <Key name={nearestName(measured)}>
              <circle class="pw-nearest" r={5} />
            </Key>
          )}
          <Key name={`the sliders, on ${views.face?.title}`}>
            <rect class="pw-bar pw-behind" x={-5} y={-6} width={10} height={12} />
          </Key>
          <span>{measured.scale}</span>
        </figcaption>
      )}
    </figure>
  );
}

function Key({ name, children }: { name: string; children: preact.ComponentChildren }) {
  return (
    <span>
      <svg class="pw-glyph" viewBox="-7 -7 14 14" aria-hidden="true">
        {children}
      </svg>{" "}
      {name}
    </span>
  );
}
