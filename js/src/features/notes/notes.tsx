import { useBench } from "../../bench";
import { names } from "../../state/graph";
import type { View } from "../../state/views";
import type { NoteSubject } from "../../transport/messages";
import { Button } from "../../ui/controls";
import { useMore } from "../../ui/hooks";
import { Note } from "../../ui/note";

type Entry = View<"notes">["entries"][number];

export function FaceNote() {
  const { face } = useBench().views;
  if (!face) return null;
  const blocks = face.blocks.map((ids) => ({ ids }));
  return (
    <Note
      subject={{ kind: "faces", blocks, offsets: face.offsets }}
      about={face.title}
      text={face.note}
    />
  );
}

function Listed({ entry }: { entry: Entry }) {
  const { link, camera } = useBench();
  const { kind, token, ids, title, text, removed } = entry;
  const show = () => {
    const [high = 0, low = 0] = ids;
    if (kind === "faces") return link.request({ op: "noted_face", token });
    link.select(kind === "edges" ? [] : ids, kind === "edges" ? [[high, low]] : []);
    return camera.current?.show(ids);
  };
  return (
    <div class="pw-entry">
      <h4>
        {removed ? (
          <>
            {title} <span class="pw-badge pw-removed">removed by an edit</span>
          </>
        ) : (
          <Button class="pw-link" title="Show it" onClick={show}>
            {title}
          </Button>
        )}
      </h4>
      <Note subject={{ kind, token }} about={title} text={text} />
    </div>
  );
}

/** An offer to write about the selection and the face, where they have no note yet. */
function Unwritten({ entries }: { entries: Entry[] }) {
  const { selection, graph, views, hidden } = useBench();
  const { nodes, edges } = selection;
  const ids = nodes.length + edges.length === 1 ? (edges[0] ?? nodes) : [];
  const [high, low] = ids;
  const about = names(graph, ids, 2, " ≥ ");
  let subject: NoteSubject | undefined;
  if (high !== undefined && !entries.some((entry) => String(entry.ids) === String(ids))) {
    subject = low === undefined ? { kind: "variables", id: high } : { kind: "edges", high, low };
  }
  return (
    <div class="pw-chrome">
      {subject && (
        <div class="pw-entry">
          <h4>Selected: {about}</h4>
          <Note subject={subject} about={about} text="" />
        </div>
      )}
      {!hidden && views.face && !views.face.note && (
        <div class="pw-entry">
          <h4>On screen: {views.face.title}</h4>
          <FaceNote />
        </div>
      )}
      {!ids.length && <p class="pw-faint">Select a variable or an edge to write about it.</p>}
    </div>
  );
}

export function NotesTab() {
  const { views, live, hidden } = useBench();
  const { analysis = "", entries = [] } = views.notes ?? {};
  const [shown, more] = useMore(entries.filter((entry) => !hidden || entry.kind !== "faces"));
  return (
    <div class="pw-split">
      <div class="pw-entry">
        <h4>The analysis</h4>
        <Note subject={{}} about="the analysis" text={analysis} />
      </div>
      <div>
        {live && <Unwritten entries={entries} />}
        {shown.map((entry) => (
          <Listed key={`${entry.kind} ${entry.token}`} entry={entry} />
        ))}
        {more}
      </div>
    </div>
  );
}
