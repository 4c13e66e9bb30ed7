// What holds under each way of deciding the undecided signals, and under all.
import { useEffect, useRef } from "preact/hooks";
import { useBench } from "../../bench";
import type { ScenarioRow, Signal } from "../../state/views";
import { amount } from "../../text";
import { Button } from "../../ui/controls";
import { useKept, useMore } from "../../ui/hooks";
import { Explained, Term } from "../../ui/term";
import { asserting, Fold, SignCell, Sliced } from "./parts";

function Table({ rows, signals }: { rows: ScenarioRow[]; signals: Signal[] }) {
  const { link, editable } = useBench();
  const [shown, more] = useMore(rows, 32);
  const open = signals.filter(({ name }) => rows[0]?.signs[name]);
  return (
    <div class="pw-scroll">
      <table class="pw-scores" aria-label="Scenarios">
        <thead>
          <tr>
            {open.map(({ name, label }) => (
              <th key={name}>{label}</th>
            ))}
            <th>
              <Term of="conflict">Conflicts</Term>
            </th>
            <th>
              <Term of="loss">Loss</Term>
            </th>
            {editable && <td />}
          </tr>
        </thead>
        <tbody>
          {shown.map(({ signs, conflicts, loss }) => (
            <tr key={Object.values(signs).join("")}>
              {open.map(({ name }) => (
                <SignCell key={name} sign={signs[name]} />
              ))}
              <td>{conflicts === null ? "" : amount(conflicts)}</td>
              <td>{loss === null ? "infeasible" : Number(loss.toPrecision(3))}</td>
              {editable && (
                <td class="pw-chrome">
                  {loss !== null && (
                    <Button class="pw-link" onClick={() => link.request(asserting(signs))}>
                      Adopt
                    </Button>
                  )}
                </td>
              )}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

export function Scenarios({ signals }: { signals: Signal[] }) {
  const { scenarios } = useBench().views;
  const section = useRef<HTMLDivElement>(null);
  const [sought, setSought] = useKept("network.sought", false);
  useEffect(() => {
    if (!sought || scenarios?.progress) return;
    section.current?.scrollIntoView({ block: "nearest" });
    setSought(false);
  });
  return (
    <div class="pw-scenarios pw-outcome" ref={section}>
      <h4>
        Under each <Term of="scenario" />
      </h4>
      <Sliced job="scenarios" doing="Solving the scenarios" start="Solve the scenarios">
        {({ sentences = [], rows = [], total = 0 }) => (
          <>
            <p>
              <Explained text={sentences.join(" ")} />
            </p>
            <Fold
              name="scenarios"
              title={
                rows.length < total
                  ? `The ${amount(rows.length)} of ${amount(total)} scenarios with the least loss`
                  : `The ${amount(total)} scenarios`
              }
            >
              <Table {...{ rows, signals }} />
            </Fold>
          </>
        )}
      </Sliced>
    </div>
  );
}
