import type { FunctionComponent } from "preact";
import { useBench } from "../bench";
import { TABS, type Tab } from "../state/views";
import { capital } from "../text";
import { Hidden } from "../ui/waiting";
import { FaceTab } from "./face/face";
import { PartsTab } from "./face/parts";
import { NetworkTab } from "./network/network";
import { NotesTab } from "./notes/notes";
import { ProjectionTab } from "./projection/projection";
import { ResponseTab } from "./response/response";
import { VariablesTab } from "./variables/variables";

const CONTENTS: Record<Tab, FunctionComponent> = {
  face: FaceTab,
  response: ResponseTab,
  projection: ProjectionTab,
  parts: PartsTab,
  variables: VariablesTab,
  network: NetworkTab,
  notes: NotesTab,
};
const RESULTS: Tab[] = ["face", "response", "projection"];

export function Tabs() {
  const { settings, link, views, hidden } = useBench();
  const offered = TABS.filter(
    (tab) =>
      settings.panels.includes(tab) &&
      (tab !== "network" || views.diagram.axes.length) &&
      (tab !== "parts" || !views.limits),
  );
  const open = offered.find((tab) => tab === settings.tab);
  const Content = open && (hidden && RESULTS.includes(open) ? Hidden : CONTENTS[open]);
  const notes = (views.notes?.entries.length ?? 0) + (views.notes?.analysis ? 1 : 0);
  if (!offered.length) return null;
  return (
    <>
      <div class="pw-tabs" role="tablist">
        {offered.map((tab) => (
          <button
            key={tab}
            type="button"
            role="tab"
            aria-selected={tab === open}
            onClick={() => link.set("tab", tab === open ? "" : tab)}
          >
            {capital(tab)}
            {tab === "notes" && notes > 0 && <span class="pw-badge">{notes}</span>}
          </button>
        ))}
      </div>
      {open && Content && (
        <div
          class={`pw-tab${[...RESULTS, "parts"].includes(open) ? " pw-outcome" : ""}`}
          role="tabpanel"
          aria-label={capital(open)}
          data-panel={capital(open)}
        >
          <Content />
        </div>
      )}
    </>
  );
}
