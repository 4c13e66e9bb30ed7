// The smallest changes of influence that would lift a trade-off.
import { useBench } from "../../bench";
import { names } from "../../state/graph";
import { blockName } from "../../text";
import { Button } from "../../ui/controls";
import { Waiting } from "../../ui/waiting";

export function Lifting() {
  const { views, graph, link, editable, failures } = useBench();
  const { face, lifting } = views;
  if (!face?.blocks.length) return null;
  const apply = (signs: Record<string, string>) => {
    const changes = Object.entries(signs).map(([signal, sign]) => ({ signal, sign }));
    link.request({ op: "influence", changes });
  };
  return (
    <div class="pw-entry pw-lifting">
      <h4>What would lift a trade-off?</h4>
      <select
        aria-label="Trade-off to lift"
        value={link.latest("lift")?.block ?? lifting?.block ?? ""}
        onChange={(event) => link.request({ op: "lift", block: Number(event.currentTarget.value) })}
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
      {(failures.lifting || (lifting && !lifting.ways)) && <Waiting view="lifting" />}
      {lifting?.ways?.length === 0 && <p>No choice of signs for these signals lifts it.</p>}
      {lifting?.ways?.map(({ text, changes }) => (
        <p key={text}>
          {text}{" "}
          <Button disabled={!editable} onClick={() => apply(changes)}>
            Apply
          </Button>
        </p>
      ))}
    </div>
  );
}
