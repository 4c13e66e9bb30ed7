// The wiring behind the order, and the ways to change it.
import { useMemo, useState } from "preact/hooks";
import { useBench } from "../../bench";
import type { Command, Signal, View } from "../../state/views";
import { plural } from "../../text";
import { Button, Choices } from "../../ui/controls";
import { useResetting } from "../../ui/hooks";
import { Waiting } from "../../ui/waiting";
import { Lifting } from "./lifting";
import { ARROWS, NetworkMap, regulationKey } from "./network-map";

type Change = Extract<Command, { op: "regulation" }>["change"];

interface Props {
  network: View<"network">;
}

const SIGNS = [
  ["+", "Activates"],
  ["-", "Represses"],
  ["0", "No effect"],
] as const;

function GeneList(props: Props & { label: string; gene: number; set(gene: number): void }) {
  const { editable } = useBench();
  const { genes } = props.network;
  const options = useMemo(
    () =>
      [...genes.entries()]
        .sort(([, a], [, b]) => a.localeCompare(b))
        .map(([gene, name]) => (
          <option key={gene} value={gene}>
            {name}
          </option>
        )),
    [genes],
  );
  return (
    <select
      aria-label={props.label}
      value={props.gene}
      disabled={!editable}
      onChange={(event) => props.set(Number(event.currentTarget.value))}
    >
      {options}
    </select>
  );
}

function Influence({ network, signal }: Props & { signal: Signal }) {
  const { link, editable } = useBench();
  const { genes, regulations } = network;
  const signOf = (source: number, target: number) =>
    regulations.find((each) => each.source === source && each.target === target)?.sign ?? "?";
  return (
    <div class="pw-entry">
      <div class="pw-row">
        <b class="pw-signal">{signal.name}</b>
        <Choices label={`Influence of ${signal.name}`}>
          {SIGNS.map(([sign, word]) => (
            <Button
              key={sign}
              pressed={sign === signal.sign}
              disabled={!editable}
              onClick={() =>
                sign !== signal.sign &&
                link.request({ op: "influence", changes: [{ signal: signal.name, sign }] })
              }
            >
              {word}
            </Button>
          ))}
        </Choices>
        {signal.sign !== signal.derived && <span class="pw-badge">assumed</span>}
      </div>
      {signal.sign === "?" && (
        <p class="pw-problem">
          Its sign is unknown, so its levels are not compared. Assert one above
          {signal.paths.length > 0 && !network.implied && ", or click a step of a path to mute it"}.
        </p>
      )}
      {signal.paths.map(({ sign, steps }) => (
        <p key={sign} class="pw-path">
          <span class="pw-faint">{sign === "+" ? "Positive" : "Negative"} path:</span>{" "}
          {genes[steps[0]?.[0] ?? 0]}
          {steps.map(([source, target], place) => (
            <span key={place}>
              {" "}
              <Button
                class="pw-link"
                title={`Mute the regulation of ${genes[target]} by ${genes[source]}`}
                disabled={!editable || network.implied}
                onClick={() => link.request({ op: "regulation", source, target, change: "mute" })}
              >
                {ARROWS[signOf(source, target)]} {genes[target]}
              </Button>
            </span>
          ))}
        </p>
      ))}
    </div>
  );
}

function Regulations({
  network,
  chosen,
  choose,
}: Props & { chosen: string; choose(key: string): void }) {
  const { link, editable } = useBench();
  const { genes, regulations } = network;
  const first = { source: network.inputs[0] ?? 0, target: network.gene };
  const [added, setAdded] = useResetting(first, `${network.gene} ${genes.length}`);
  const regulation = regulations.find((each) => regulationKey(each) === chosen);
  const button = (name: string, change: Change, ends = regulation as typeof added | undefined) => (
    <Button
      disabled={!editable || !ends}
      onClick={() =>
        ends && link.request({ op: "regulation", source: ends.source, target: ends.target, change })
      }
    >
      {name}
    </Button>
  );
  const opposite = regulation && { "+": "-", "-": "+" }[regulation.sign];
  return (
    <div class="pw-entry pw-chrome">
      <h4>Regulations</h4>
      <div class="pw-row">
        <select
          aria-label="Regulation"
          value={regulation ? chosen : ""}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value="">Choose, or click one</option>
          {regulations.map((each) => (
            <option key={regulationKey(each)} value={regulationKey(each)}>
              {genes[each.source]} {ARROWS[each.sign]} {genes[each.target]}
            </option>
          ))}
        </select>
        {opposite || !regulation
          ? button("Flip", (opposite as Change) || "+")
          : [button("Make it activate", "+"), button("Make it repress", "-")]}
        {regulation?.muted ? button("Unmute", "unmute") : button("Mute", "mute")}
      </div>
      <div class="pw-row">
        {(["source", "target"] as const).map((end) => (
          <GeneList
            key={end}
            network={network}
            label={`New regulation's ${end}`}
            gene={added[end]}
            set={(gene) => setAdded({ ...added, [end]: gene })}
          />
        ))}
        {button("Add →", "+", added)}
        {button("Add ⊣", "-", added)}
      </div>
    </div>
  );
}

export function NetworkTab() {
  const { views, link, editable, live, hidden } = useBench();
  const { network, status } = views;
  const [chosen, choose] = useState("");
  if (!network) return <Waiting view="network" />;
  return (
    <div class="pw-split">
      <div>
        {network.implied ? (
          <p class="pw-faint">This problem has no network, only the sign of each signal.</p>
        ) : (
          <div class="pw-row">
            <b>Gene</b>
            <GeneList
              network={network}
              label="Gene"
              gene={link.latest("gene")?.gene ?? network.gene}
              set={(gene) => link.request({ op: "gene", gene })}
            />
            <span class="pw-faint">→ activates, ⊣ represses</span>
          </div>
        )}
        <NetworkMap {...{ network, chosen, choose }} />
        {network.omitted > 0 && (
          <p class="pw-faint">
            Only the shortest paths are drawn; {plural(network.omitted, "gene")} on longer ones also
            count.
          </p>
        )}
      </div>
      <div>
        {network.signals.map((signal) => (
          <Influence key={signal.name} network={network} signal={signal} />
        ))}
        {!network.implied && <Regulations {...{ network, chosen, choose }} />}
        {/* Below the controls, which it would otherwise push from under the mouse. */}
        {!hidden && status.changes.length > 0 && (
          <ul class="pw-changes pw-outcome" aria-live="polite">
            {status.changes.map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
        )}
        {network.assumptions.length > 0 && <h4>Assumptions</h4>}
        {network.assumptions.map((assumption) => (
          <p key={assumption} class="pw-assumption">
            {assumption}{" "}
            <Button
              class="pw-link pw-chrome"
              disabled={!editable}
              onClick={() => link.request({ op: "withdraw", assumption })}
            >
              Withdraw
            </Button>
          </p>
        ))}
        {!hidden && live && <Lifting />}
      </div>
    </div>
  );
}
