// The wiring behind the order: each signal's sign and its grounds, the map, and ways to change it.
import { useBench } from "../../bench";
import type { Signal, View } from "../../state/views";
import { capital, plural } from "../../text";
import { Button, Choices } from "../../ui/controls";
import { GLOSSARY } from "../../ui/glossary";
import { useKept } from "../../ui/hooks";
import { Explained, Term } from "../../ui/term";
import { Waiting } from "../../ui/waiting";
import { METHODS, Pending } from "./basis";
import { Changes, GeneList } from "./changes";
import { Lifting } from "./lifting";
import { BUSY, NetworkMap } from "./map";
import { asserting, Fold, Sliced } from "./parts";
import { Scenarios } from "./scenarios";
import { Genes } from "./scores";

interface Props {
  network: View<"network">;
}

const MOST_UNFOLDED = 180; // characters
const SIGNS = [
  ["+", "Activates"],
  ["-", "Represses"],
  ["0", "No effect"],
] as const;

function Evidence({ network }: Props) {
  const { views, link, editable } = useBench();
  const { basis } = views;
  return (
    <div class="pw-row pw-evidence">
      <b>Gene</b>
      <GeneList
        network={network}
        label="Gene"
        gene={link.latest("gene")?.gene ?? network.gene}
        set={(gene) => link.request({ op: "gene", gene })}
      />
      <b>Signs from</b>
      <Choices label="Evidence for the signs">
        {basis?.methods.map((method) => (
          <Button
            key={method}
            title={GLOSSARY[METHODS[method]]}
            pressed={method === basis.method}
            disabled={!editable}
            onClick={() => link.request({ op: "method", method })}
          >
            {capital(METHODS[method])}
          </Button>
        ))}
      </Choices>
      <Pending />
    </div>
  );
}

function Influence({ signal, asked, ask }: { signal: Signal; asked: boolean; ask?(): void }) {
  const { link, editable } = useBench();
  return (
    <div class="pw-influence">
      <b>{signal.label}</b>
      <Choices label={`Influence of ${signal.label}`}>
        {SIGNS.map(([sign, word]) => (
          <Button
            key={sign}
            pressed={sign === signal.sign}
            disabled={!editable}
            onClick={() => sign !== signal.sign && link.request(asserting({ [signal.name]: sign }))}
          >
            {word}
          </Button>
        ))}
      </Choices>
      <span class="pw-row">
        {ask && (
          <Button class="pw-link pw-chrome pw-why" pressed={asked} onClick={ask}>
            Why?
          </Button>
        )}
        {signal.sign === "?" && (
          <span class="pw-problem">
            <Term of="undecided" />
          </span>
        )}
        {signal.assumed && <span class="pw-badge">assumed</span>}
      </span>
    </div>
  );
}

function Grounds({ signal, place }: { signal: Signal; place: number }) {
  const { link } = useBench();
  return (
    <Sliced job="grounds" doing="Finding the grounds" start="Find the grounds">
      {({ signals }) => {
        const { sentences = [], ids = [] } = signals?.[place] ?? {};
        return (
          <div class="pw-grounds">
            <b>{signal.label}</b>
            {signal.assumed && ", apart from your assumption"}
            {sentences.map((sentence) => (
              <p key={sentence}>
                <Explained text={sentence} />
              </p>
            ))}
            {ids.length > 0 && (
              <Button class="pw-link pw-chrome" onClick={() => link.select(ids)}>
                Select these environments
              </Button>
            )}
          </div>
        );
      }}
    </Sliced>
  );
}

function Assumptions({ network }: Props) {
  const { link, editable, views } = useBench();
  const caveats = views.basis?.caveats ?? [];
  if (!network.assumptions.length && !caveats.length) return null;
  return (
    <div>
      <h4>Assumptions</h4>
      {network.assumptions.map((assumption) => (
        <p key={assumption} class="pw-assumption">
          {assumption}{" "}
          {editable && (
            <Button
              class="pw-link pw-chrome"
              onClick={() => link.request({ op: "withdraw", assumption })}
            >
              Withdraw
            </Button>
          )}
        </p>
      ))}
      <p class="pw-faint">{caveats.join(" ")}</p>
    </div>
  );
}

/** What the last change did to the conflicts. Each sentence has its examples after a colon. */
function Outcome() {
  const { changes } = useBench().views.status;
  const whole = changes.join(" ");
  if (!whole) return null;
  const brief = changes.map((sentence) => sentence.replace(/: .*/s, ".")).join(" ");
  return (
    <div class="pw-changes pw-outcome" aria-live="polite">
      {whole.length <= MOST_UNFOLDED ? (
        <Explained text={whole} />
      ) : (
        <>
          <Explained text={brief} />
          <Fold name="outcome" title="Which?">
            {changes.map((sentence) => sentence.includes(": ") && <p key={sentence}>{sentence}</p>)}
          </Fold>
        </>
      )}
    </div>
  );
}

function legend({ implied, regulations, omitted }: View<"network">): string {
  if (implied) return "This problem has no network, only the sign of each signal.";
  const unsigned = regulations.some(({ sign }) => sign !== "+" && sign !== "-");
  return [
    `→ activates, ⊣ represses${unsigned ? ", ◆ either or unknown" : ""}.`,
    regulations.length > BUSY &&
      "Pale arrows lead aside or back. Drag to pan; Ctrl+scroll to zoom.",
    omitted && `Only the shortest paths are drawn, which leaves out ${plural(omitted, "gene")}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

export function NetworkTab() {
  const { views, editable, live, hidden } = useBench();
  const { network, grounds } = views;
  const [chosen, choose] = useKept("network.chosen", "", network?.gene);
  const [asked, ask] = useKept("network.asked", -1);
  if (!network) return <Waiting view="network" />;
  const { signals, implied } = network;
  const explained = !implied && signals[asked];
  return (
    <>
      {!implied && <Evidence network={network} />}
      <div class="pw-wiring">
        <div>
          <div class="pw-influences">
            {signals.map((signal, place) => (
              <Influence
                key={signal.name}
                signal={signal}
                asked={place === asked}
                ask={implied ? undefined : () => ask(place === asked ? -1 : place)}
              />
            ))}
          </div>
          {/* Below the controls, which all this would otherwise push from under the mouse. */}
          {explained && <Grounds signal={explained} place={asked} />}
          {!hidden && <Outcome />}
          {!hidden && signals.some(({ sign }) => sign === "?") && <Scenarios signals={signals} />}
          <Assumptions network={network} />
        </div>
        <div>
          <NetworkMap
            {...{ network, chosen, choose }}
            lit={grounds?.signals?.[asked]?.steps ?? []}
          />
          <p class="pw-legend">{legend(network)}</p>
          {!implied && editable && <Changes {...{ network, chosen, choose }} />}
        </div>
      </div>
      {!implied && !hidden && <Genes network={network} />}
      {!hidden && live && <Lifting network={network} />}
    </>
  );
}
