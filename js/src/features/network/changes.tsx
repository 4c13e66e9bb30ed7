// The controls under the map: what can be done to the chosen gene or regulation.
import { useMemo } from "preact/hooks";
import { useBench } from "../../bench";
import type { Arrow, Command, View } from "../../state/views";
import type { Message } from "../../transport/messages";
import { Button } from "../../ui/controls";
import { useResetting } from "../../ui/hooks";
import { regulationKey } from "./layout";
import { ARROWS, Fold } from "./parts";

type Change = Extract<Command, { op: "regulation" }>["change"];
interface Props {
  network: View<"network">;
}

const collator = new Intl.Collator(undefined, { numeric: true });

function options(genes: string[], numbers: Iterable<number>) {
  return [...numbers]
    .sort((a, b) => collator.compare(genes[a] ?? "", genes[b] ?? ""))
    .map((gene) => (
      <option key={gene} value={gene}>
        {genes[gene]}
      </option>
    ));
}

export function GeneList(props: Props & { label: string; gene: number; set(gene: number): void }) {
  const { editable } = useBench();
  const { genes } = props.network;
  const all = useMemo(() => options(genes, genes.keys()), [genes.join("\n")]);
  return (
    <select
      aria-label={props.label}
      value={props.gene}
      disabled={!editable}
      onChange={(event) => props.set(Number(event.currentTarget.value))}
    >
      {all}
    </select>
  );
}

function Act({ does, title, children }: { does: Message; title?: string; children: string }) {
  const { link } = useBench();
  return (
    <Button title={title} onClick={() => link.request(does)}>
      {children}
    </Button>
  );
}

function GeneChanges({ network, gene }: Props & { gene: number }) {
  const held = network.held.find((each) => each.gene === gene);
  if (network.inputs.includes(gene)) {
    return <span class="pw-faint">A signal: the environment sets it.</span>;
  }
  return (
    <>
      {held?.on !== false && <Act does={{ op: "hold", gene, change: "knock out" }}>Knock out</Act>}
      {!held?.on && <Act does={{ op: "hold", gene, change: "over-express" }}>Over-express</Act>}
      {held && <Act does={{ op: "hold", gene, change: "release" }}>Release</Act>}
      {gene !== network.gene && (
        <Act does={{ op: "gene", gene }} title="Turn to this gene, as a double click does">
          Open
        </Act>
      )}
    </>
  );
}

const regulating = ({ source, target }: Pick<Arrow, "source" | "target">, change: Change) =>
  ({ op: "regulation", source, target, change }) as const;

function RegulationChanges({ regulation, byModel }: { regulation: Arrow; byModel: boolean }) {
  const opposite = ({ "+": "-", "-": "+" } as Record<string, Change>)[regulation.sign];
  if (regulation.muted) return <Act does={regulating(regulation, "unmute")}>Unmute</Act>;
  return (
    <>
      <Act does={regulating(regulation, "mute")}>Mute</Act>
      {opposite && <Act does={regulating(regulation, opposite)}>Flip</Act>}
      {!opposite && !byModel && (
        <>
          <Act does={regulating(regulation, "+")}>Make it activate</Act>
          <Act does={regulating(regulation, "-")}>Make it repress</Act>
        </>
      )}
    </>
  );
}

function Addition({ network }: Props) {
  const first = { source: network.inputs[0] ?? 0, target: network.gene };
  const [added, setAdded] = useResetting(first, `${network.gene} ${network.genes.length}`);
  return (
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
      <Act does={regulating(added, "+")}>Add →</Act>
      <Act does={regulating(added, "-")}>Add ⊣</Act>
    </div>
  );
}

export function Changes(props: Props & { chosen: string; choose(key: string): void }) {
  const { network, chosen, choose } = props;
  const { genes, regulations, drawn } = network;
  const byModel = useBench().views.basis?.method === "model";
  const regulation = regulations.find((each) => regulationKey(each) === chosen);
  const gene = drawn.find((each) => String(each) === chosen);
  const [source, target] = [genes[regulation?.source ?? 0], genes[regulation?.target ?? 0]];
  return (
    <div class="pw-changing pw-chrome">
      <div class="pw-row">
        <select
          aria-label="Gene or regulation to change"
          value={regulation || gene !== undefined ? chosen : ""}
          onChange={(event) => choose(event.currentTarget.value)}
        >
          <option value="">Click a gene or an arrow</option>
          <optgroup label="Genes">{options(genes, drawn)}</optgroup>
          <optgroup label="Regulations">
            {regulations.map((each) => (
              <option key={regulationKey(each)} value={regulationKey(each)}>
                {genes[each.source]} {ARROWS[each.sign]} {genes[each.target]}
              </option>
            ))}
          </optgroup>
        </select>
        {regulation && <RegulationChanges {...{ regulation, byModel }} />}
        {gene !== undefined && <GeneChanges {...{ network, gene }} />}
      </div>
      {byModel && regulation && (
        <p class="pw-faint">
          Muted, {source} counts as absent in the rule of {target}. Flipped, it counts as present
          when it is absent, and the reverse.
        </p>
      )}
      {/* Nothing would say what a new regulation makes of a model's rule. */}
      {!byModel && (
        <Fold name="addition" title="Add a regulation">
          <Addition network={network} />
        </Fold>
      )}
    </div>
  );
}
