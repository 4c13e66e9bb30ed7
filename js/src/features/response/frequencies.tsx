// How often each environment occurs, and the loss that the best response then has.
import { useBench } from "../../bench";
import { plural } from "../../text";
import { Button, Field } from "../../ui/controls";
import { Glyph } from "../../ui/glyph";
import { useMore } from "../../ui/hooks";
import { Term } from "../../ui/term";
import { Fold } from "../network/parts";
import { useHeld } from "./held";
import { Where } from "./measured";
import { Task } from "./task";

/** `show` is given unless the best response is the one on screen, or cannot be. */
export function Loss({ noun, show }: { noun: string; show?(): void }) {
  const { views } = useBench();
  const best = useHeld(views.best?.loss ? views.best : undefined);
  if (!views.best || views.best.slow) {
    const doing = views.best && `Finding the best ${noun}`;
    return <Task task="best" view={{ doing }} start={`Find the best ${noun}`} />;
  }
  if (!best) return null;
  return (
    <p class="pw-loss">
      With {views.frequencies?.given.length ? "your" : "equal"} frequencies, the best {noun} has a{" "}
      <Term of="loss" /> of <b>{best.loss}</b>, {best.meaning}. {best.ties}{" "}
      <Where ids={best.tied}>Select them</Where>{" "}
      {show && (
        <Button class="pw-button pw-chrome" onClick={show}>
          Show the best {noun}
        </Button>
      )}
    </p>
  );
}

function Fields() {
  const { graph, link, views, live, selection } = useBench();
  const given = new Map(views.frequencies?.given);
  const [shown, more] = useMore([...graph.variables.values()], 60);
  const set = (ids: number[], text: string) => {
    const frequency = text.trim() ? Number(text) : Number.NaN;
    if (frequency >= 0 && Number.isFinite(frequency)) {
      link.request({ op: "set_frequency", ids, frequency });
    } else link.fail(`A frequency is a number, 0 or more, and “${text}” is not.`);
  };
  return (
    <>
      <p class="pw-faint">Only their proportions count. One that is 0 never occurs.</p>
      <div class="pw-frequencies">
        {shown.map(({ id, label, short, objective }) => (
          <span key={id} title={label}>
            <Glyph colour={objective} />
            <span class="pw-clipped">{label.length > 34 ? short || label : label}</span>
            <Field
              label={`Frequency of ${label}`}
              value={String(given.get(id) ?? (given.size ? 0 : 1))}
              disabled={!live}
              commit={(text) => set([id], text)}
            />
          </span>
        ))}
      </div>
      {more}
      {live && (
        <div class="pw-row pw-chrome pw-bulk">
          {selection.nodes.length > 1 && (
            <>
              For the {plural(selection.nodes.length, "selected variable")}:
              <Field
                label="Frequency of each selected variable"
                value=""
                commit={(text) => set(selection.nodes, text)}
              />
            </>
          )}
          {given.size > 0 && <Button onClick={() => set([], "1")}>Make all equal</Button>}
        </div>
      )}
    </>
  );
}

export function Frequencies({ isSchedule }: { isSchedule: boolean }) {
  const meaning = isSchedule ? "how much each job counts" : "how often each environment occurs";
  return (
    <Fold name="frequencies" title={`Frequencies: ${meaning}`}>
      <Fields />
    </Fold>
  );
}
