// A table of genes with their signs and loss: as they are, or after each is knocked out.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import { useBench } from "../../bench";
import type { View } from "../../state/views";
import { amount, plural } from "../../text";
import { Button } from "../../ui/controls";
import { useKept, useMore } from "../../ui/hooks";
import { Term } from "../../ui/term";
import { Fold, SignCell, Sliced } from "./parts";

type Rows = NonNullable<View<"genes">["rows"]>;
interface Props {
  network: View<"network">;
}
interface TableProps extends Props {
  label: string;
  heading: string;
  rows: Rows;
  name(gene: number): ComponentChildren;
  last: [heading: string, cell: (gene: number) => ComponentChildren];
}

const SEARCHED = 12; // fewer rows are seen at a glance
const STATUSES = ["decided", "undecided", "unreached"] as const;
const plain = (text: string) => text.toLowerCase().replace(/^v_|[\s_]/g, "");

export function ScoreTable({ network, label, heading, rows, name, last }: TableProps) {
  const { genes, signals } = network;
  const [query, setQuery] = useKept(`network.search ${label}`, "");
  const found = useMemo(() => {
    const sought = plain(query);
    const isExact = ([gene]: Rows[number]) => Number(plain(genes[gene] ?? "") === sought);
    const matching = rows.filter(
      ([gene, , status]) => status === sought || plain(genes[gene] ?? "").includes(sought),
    );
    return sought ? matching.sort((a, b) => isExact(b) - isExact(a)) : rows;
  }, [rows, genes, query]);
  const [shown, more] = useMore(found);
  return (
    <>
      {(rows.length > SEARCHED || query) && (
        <div class="pw-row pw-chrome">
          <input
            type="search"
            aria-label={`Search the ${label}`}
            placeholder="Name or status"
            value={query}
            onInput={(event) => setQuery(event.currentTarget.value)}
          />
          {query && <span class="pw-faint">{amount(found.length)} found</span>}
        </div>
      )}
      <div class="pw-scroll">
        <table class="pw-scores" aria-label={label}>
          <thead>
            <tr>
              <th>{heading}</th>
              {signals.map((signal) => (
                <th key={signal.name}>{signal.label}</th>
              ))}
              <th>Status</th>
              <th>
                <Term of="loss">Loss</Term>
              </th>
              {last[0] ? <th>{last[0]}</th> : <td />}
            </tr>
          </thead>
          <tbody>
            {shown.map(([gene, signs, status, loss]) => (
              <tr key={gene} class={gene === network.gene ? "pw-chosen" : undefined}>
                <th scope="row">{name(gene)}</th>
                {[...signs].map((sign, place) => (
                  <SignCell key={place} sign={sign} />
                ))}
                <td class="pw-faint">{status}</td>
                <td>{loss}</td>
                <td>{last[1](gene)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {more}
      </div>
    </>
  );
}

function GeneTable({ network, rows }: Props & { rows: Rows }) {
  const { views, link, editable } = useBench();
  const own = new Map(views.gene_work?.genes.map(({ gene, text }) => [gene, text]));
  // The genes that have been opened are the ones to come back to.
  const ordered = useMemo(
    () => rows.toSorted(([a], [b]) => Number(own.has(b)) - Number(own.has(a))),
    [rows, [...own.keys()].sort().join()],
  );
  const name = (gene: number) =>
    editable && gene !== network.gene ? (
      <Button class="pw-link" onClick={() => link.request({ op: "gene", gene })}>
        {network.genes[gene]}
      </Button>
    ) : (
      <b>{network.genes[gene]}</b>
    );
  return (
    <>
      <p class="pw-faint">
        {STATUSES.map((status) => {
          const count = rows.filter((row) => row[2] === status).length;
          const word = status === "decided" ? status : <Term of={status} />;
          return (
            count > 0 && (
              <span key={status}>
                {amount(count)} {word}.{" "}
              </span>
            )
          );
        })}
        A gene that you have opened comes first and keeps its own objectives. The rest are scored
        with those on the diagram, the least loss first.
      </p>
      <ScoreTable
        {...{ network, name }}
        label="genes"
        heading="Gene"
        rows={ordered}
        last={["Its own", (gene) => own.get(gene)]}
      />
    </>
  );
}

export function Genes({ network }: Props) {
  const count = network.genes.length - network.inputs.length;
  if (count < 2) return null;
  return (
    <Fold name="genes" title={`Compare the ${plural(count, "gene")}`}>
      <Sliced job="genes" doing="Scoring the genes" start="Score the genes">
        {({ rows = [] }) => <GeneTable {...{ network, rows }} />}
      </Sliced>
    </Fold>
  );
}
