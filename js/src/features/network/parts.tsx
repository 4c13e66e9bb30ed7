// Pieces that the network's panels share.
import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";
import { useBench } from "../../bench";
import type { Command, Pair, Views } from "../../state/views";
import { amount } from "../../text";
import type { Message } from "../../transport/messages";
import { Button } from "../../ui/controls";
import { useKept } from "../../ui/hooks";

export type Job = Extract<Command, { op: "network_job" }>["job"];

export const ARROWS: Record<string, string> = { "+": "→", "-": "⊣", "+-": "→/⊣", "?": "?" };
const SIGNS: Record<string, [word: string, style: string]> = {
  "+": ["activates", "pw-good"],
  "-": ["represses", ""],
  "0": ["no effect", "pw-faint"],
  "?": ["undecided", "pw-problem"],
};

export function SignCell({ sign = "?" }: { sign?: string }) {
  const [word, style] = SIGNS[sign] ?? [];
  return <td class={style}>{word}</td>;
}

export function Progress(props: { doing: string; progress?: Pair; stop(): void }) {
  const [done, total] = props.progress ?? [0, 0];
  return (
    <p class="pw-row pw-faint pw-progress pw-chrome">
      <progress aria-label={props.doing} value={done} max={total || 1} />
      <Button onClick={props.stop}>Stop</Button>
      {props.doing}…{total > 0 && ` ${amount(done)} of ${amount(total)}`}
    </p>
  );
}

interface SlicedProps<J extends Job> {
  job: J;
  doing: string;
  /** The button that starts it, while it is stopped. */
  start: string;
  children(view: NonNullable<Views[J]>): ComponentChildren;
}

/** A view that takes time. Its last answer stays, dimmed, so that an edit does not shift the page. */
export function Sliced<J extends Job>({ job, doing, start, children }: SlicedProps<J>) {
  const { views, failures, link, live } = useBench();
  const view: Views[J] = views[job];
  const last = useRef<Views[J]>(undefined);
  const turn = (on: boolean) => () => link.request({ op: "network_job", job, on });
  if (!view?.progress) last.current = view;
  if (failures[job]) return <p class="pw-problem">{failures[job]}</p>;
  if (!live && (!view || view.progress))
    return <p class="pw-faint">This needs a running kernel.</p>;
  if (!view) {
    return (
      <Button class="pw-button pw-chrome" onClick={turn(true)}>
        {start}
      </Button>
    );
  }
  return (
    <div class="pw-sliced">
      {view.progress && <Progress doing={doing} progress={view.progress} stop={turn(false)} />}
      {last.current && (
        <div class="pw-answer" inert={view.progress !== undefined}>
          {children(last.current)}
        </div>
      )}
    </div>
  );
}

interface FoldProps {
  name: string;
  title: ComponentChildren;
  children: ComponentChildren;
}

export function Fold({ name, title, children }: FoldProps) {
  const [open, setOpen] = useKept(`network.${name}`, false);
  return (
    <details
      class={open ? "pw-fold" : "pw-fold pw-chrome"}
      open={open}
      onToggle={(event) => setOpen(event.currentTarget.open)}
    >
      <summary>{title}</summary>
      {open && children}
    </details>
  );
}

/** The request that asserts these signs. */
export const asserting = (signs: Record<string, string>): Message => ({
  op: "influence",
  changes: Object.entries(signs).map(([signal, sign]) => ({ signal, sign })),
});
