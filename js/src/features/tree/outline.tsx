// The tree as a list of buttons. Unless it is asked for, it shows only while it has the focus.
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Run } from "../../state/views";
import { amount, plural } from "../../text";
import { Button } from "../../ui/controls";
import type { Browsing } from "./browsing";
import { labelOf, leadsTo, outcomeOf } from "./rows";

const DEEPEST_INDENTED = 12;

export function Outline({ browsing, isAsked }: { browsing: Browsing; isAsked: boolean }) {
  const { lines, open, here, way, changed, point } = browsing;
  const list = useRef<HTMLUListElement>(null);
  useLayoutEffect(() => {
    const row = isAsked && list.current?.querySelector<HTMLElement>(`[data-key="${here}"]`);
    if (!row || !list.current) return;
    const { scrollTop, clientHeight } = list.current;
    const lowest = row.offsetTop + row.offsetHeight - clientHeight;
    list.current.scrollTop = Math.min(row.offsetTop, Math.max(scrollTop, lowest));
  }, [here, isAsked]);

  const row = (key: string, run: Run) => (
    <>
      {run.forks ? (
        <Button
          icon={open.has(key) ? "down" : "next"}
          class="pw-twist"
          title={`${open.has(key) ? "Close" : "Open"} ${plural(run.forks, "way")} on from ${labelOf(run)}`}
          onClick={() => browsing.toggle(key)}
        />
      ) : (
        <span class="pw-twist" />
      )}
      <Button
        class={`pw-run${leadsTo(key, way) ? " pw-shown" : ""}`}
        pressed={key === here}
        title={labelOf(run)}
        onClick={() => browsing.select(key)}
      >
        <span class="pw-run-text">
          <span class="pw-run-label">{labelOf(run)}</span>
          {run.steps > 0 && <span class="pw-faint">+{amount(run.steps)} forced</span>}
          {changed.has(key) && <span class="pw-problem">changed</span>}
        </span>
        <span class={`pw-leaf pw-${run.status?.replace(" ", "-") ?? "fork"}`}>
          {outcomeOf(run).join(" · ") || plural(run.forks, "way")}
        </span>
      </Button>
    </>
  );
  return (
    <ul
      class={`pw-outline${isAsked ? "" : " pw-on-focus pw-chrome"}`}
      aria-label="The resolution tree"
      ref={list}
      onPointerLeave={() => point(undefined)}
      onFocusOut={() => point(undefined)}
    >
      {lines.map((line) => {
        const key = "run" in line ? line.key : undefined;
        return (
          <li
            key={key ?? `more ${line.key}`}
            data-key={key}
            aria-current={key !== undefined && leadsTo(key, way) ? "step" : undefined}
            style={{ "--pw-depth": Math.min(line.depth, DEEPEST_INDENTED) }}
            onPointerEnter={() => point(key)}
            onFocusIn={() => point(key)}
          >
            <small
              class={line.depth > DEEPEST_INDENTED ? undefined : "pw-unseen"}
              title="Branchings above"
            >
              {line.depth}
            </small>
            {"run" in line ? (
              row(line.key, line.run)
            ) : (
              <Button class="pw-link" onClick={() => browsing.unfold(line.key)}>
                {plural(line.closed, "more way")}
              </Button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
