// One view of a ParetoWidget: the panels, and the state that is this view's alone.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { type Bench, BenchContext, type Camera, type Glimpse, type Tool } from "./bench";
import { Diagram } from "./features/diagram/diagram";
import { Inspector, Legend, Remarks } from "./features/diagram/inspector";
import { Toolbar } from "./features/diagram/toolbar";
import { Exercise } from "./features/exercise/exercise";
import { Limit } from "./features/response/limit";
import { Result } from "./features/result/result";
import { Tabs } from "./features/tabs";
import { Tree } from "./features/tree/tree";
import type { Link } from "./state/link";
import { DEFAULTS, type Objective } from "./state/views";
import { useTheme } from "./theme";
import { Banners, Toasts } from "./ui/banners";
import { useLate, useNews, useResetting, useRoom } from "./ui/hooks";
import { Shell } from "./ui/shell";
import { Help, runShortcut } from "./ui/shortcuts";

export function Editor({ link, el }: { link: Link; el: HTMLElement }) {
  useNews(link, el);
  const { state } = link;
  const { settings, views } = state;
  const { revision } = views.status;
  const theme = useTheme(settings.theme);
  const [chosen, setTool] = useState<Tool>("select");
  const [brush, setBrush] = useState<Objective>("maximize");
  const [naming, setNaming] = useState<number>();
  const [helping, setHelping] = useState(false);
  const [said, say] = useState("");
  const [revealed, setRevealed] = useResetting(false, `${revision} ${settings.hide_result}`);
  const [glimpse, setGlimpse] = useResetting<Glimpse | undefined>(undefined, revision);
  // What was said is about the problem as it stood, so the next edit takes it away.
  useLayoutEffect(() => {
    if (state.stale) say("");
  }, [state.stale]);
  const live = !link.gaps && link.kernel !== "dead";
  const editable = live && !settings.locked;
  const bench: Bench = {
    ...state,
    ...{ link, theme, live, editable, setTool, brush, setBrush, naming, setNaming, say },
    ...{ glimpse, setGlimpse },
    root: useRef<HTMLElement>(null),
    kept: useRef(new Map()).current,
    camera: useRef<Camera>(null),
    tool: editable || (live && chosen === "paint") ? chosen : "select",
    hidden: settings.hide_result && !revealed,
    reveal: () => setRevealed(true),
  };
  const room = useRoom(el);
  // A height that the user chose is kept, except before a class.
  const fitted = settings.large_text || settings.height === DEFAULTS.height;
  const flags = { stale: useLate(state.stale), large: settings.large_text, fitted };
  const classes = Object.entries(flags).flatMap(([name, on]) => (on ? `pw-${name}` : []));
  return (
    <BenchContext.Provider value={bench}>
      <Shell
        label="Pareto front editor"
        theme={theme}
        root={bench.root}
        busy={link.busy}
        class={["pw-editor", ...classes].join(" ")}
        style={{ "--pw-height": `${settings.height}px`, "--pw-room": `${room}px` }}
        onKey={(event) => runShortcut(event, bench, setHelping)}
      >
        <div class="pw-sheet">
          <div class="pw-first">
            <Toolbar helping={helping} setHelping={setHelping} />
            <Exercise />
            <Toasts said={said} />
            <div class="pw-main">
              <div class="pw-stage">
                <Diagram />
                <Legend />
                <Inspector />
              </div>
              {settings.panels.includes("tree") && <Tree />}
              {helping && <Help close={() => setHelping(false)} />}
            </div>
          </div>
          <Banners />
          <Limit />
          <Result />
          <Remarks />
          <Tabs />
        </div>
      </Shell>
    </BenchContext.Provider>
  );
}
