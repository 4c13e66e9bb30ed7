import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useBench } from "../bench";
import type { NoteSubject } from "../transport/messages";
import { Button } from "./controls";
import { useLatest } from "./hooks";
import { Markdown } from "./markdown";

interface NoteProps {
  subject: NoteSubject;
  /** What the note is about, as in "the note on …". */
  about: string;
  text: string;
}

/** Keyed by its subject, so that a half-written note is saved to what it was begun on. */
export function Note(props: NoteProps) {
  return <NoteOn key={JSON.stringify(props.subject)} {...props} />;
}

function NoteOn({ subject, about, text }: NoteProps) {
  const { link, live } = useBench();
  const [draft, setDraft] = useState<string>();
  const box = useRef<HTMLTextAreaElement>(null);
  const sent = useRef<string | undefined>(undefined);
  const save = useLatest(async () => {
    if (draft === undefined || draft === sent.current) return;
    sent.current = draft;
    const kept = draft === text || (await link.request({ op: "note", ...subject, text: draft }));
    sent.current = undefined;
    if (kept) setDraft((now) => (now === draft ? undefined : now));
  });
  const editing = draft !== undefined;
  useLayoutEffect(() => () => void save.current(), [save]);
  useLayoutEffect(() => {
    if (editing) box.current?.focus({ preventScroll: true });
  }, [editing]);

  if (editing) {
    return (
      <textarea
        ref={box}
        class="pw-note-box"
        aria-label={`Note on ${about}`}
        placeholder="Markdown. Click elsewhere or press Ctrl+Enter to keep it."
        rows={Math.min(12, Math.max(3, draft.split("\n").length + 1))}
        value={draft}
        onInput={(event) => setDraft(event.currentTarget.value)}
        onBlur={() => save.current()}
        onKeyDown={(event) => {
          if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) save.current();
        }}
      />
    );
  }
  return (
    <div class="pw-note">
      {text && <Markdown text={text} />}
      {live && (
        <Button class="pw-link pw-chrome" onClick={() => setDraft(text)}>
          {text ? "Edit note" : "Add a note"}
          <span class="pw-unseen"> on {about}</span>
        </Button>
      )}
    </div>
  );
}
