// Ways to do better, each with the loss that it leaves: changes of sign, and single knock-outs.
import { useBench } from "../../bench";
import { names } from "../../state/graph";
import type { View } from "../../state/views";
import { blockName } from "../../text";
import { Button } from "../../ui/controls";
import { Explained, Term } from "../../ui/term";
import { asserting, Fold, Sliced } from "./parts";
import { ScoreTable } from "./scores";

interface Props {
  network: View<"network">;
}

function Lifts() {
  const { views, graph, link, editable, failures } = useBench();
  const { face, lifting } = views;
  if (!face?.blocks.length) return null;
  return (
    <div class="pw-lifting">
      <div class="pw-row">
        <span>
          Lift a <Term of="trade-off" />:
        </span>
        <select
          aria-label="Trade-off to lift"
          value={link.latest("lift")?.block ?? lifting?.block ?? ""}
          onChange={(event) =>
            link.request({ op: "lift", block: Number(event.currentTarget.value) })
          }
        >
          <option value="" disabled>
            Choose one of {face.title}
          </option>
          {face.blocks.map((ids, block) => (
            <option key={block} value={block}>
              {blockName(block)}: {names(graph, ids, 2, " = ")}
            </option>
          ))}
        </select>
      </div>
      {(lifting || failures.lifting) && (
        <Sliced job="lifting" doing="Trying signs" start="Try signs">
          {({ ways = [] }) =>
            ways.length ? (
              ways.map(({ text, changes, loss }) => (
                <p key={text}>
                  <Explained text={text} /> It leaves a loss of {loss}.{" "}
                  <Button disabled={!editable} onClick={() => link.request(asserting(changes))}>
                    Apply
                  </Button>
                </p>
              ))
            ) : (
              <p>No choice of signs for these signals lifts it.</p>
            )
          }
        </Sliced>
      )}
    </div>
  );
}

function KnockOuts({ network }: Props) {
  const { link, editable } = useBench();
  const name = (gene: number) => network.genes[gene];
  const apply = (gene: number) =>
    editable && (
      <Button
        class="pw-link pw-chrome"
        onClick={() => link.request({ op: "hold", gene, change: "knock out" })}
      >
        Knock out
      </Button>
    );
  return (
    <Sliced job="knock_outs" doing="Knocking out each gene" start="Try each single knock-out">
      {({ rows = [], verdict }) => (
        <>
          <p>
            <Explained text={verdict} />
          </p>
          {rows.length > 0 && (
            <ScoreTable
              {...{ network, rows, name }}
              label="knock-outs"
              heading="Without"
              last={["", apply]}
            />
          )}
        </>
      )}
    </Sliced>
  );
}

export function Lifting({ network }: Props) {
  const { loss, face } = useBench().views;
  if (network.implied && !face?.blocks.length) return null;
  return (
    <Fold name="lifting" title="What would lower the loss?">
      <p>
        The <Term of="loss" /> is {loss?.loss ?? "…"}
        {loss?.weighted
          ? ", under the frequencies in the Response tab."
          : ", if all environments are equally frequent."}
      </p>
      <Lifts />
      {!network.implied && <KnockOuts network={network} />}
    </Fold>
  );
}
