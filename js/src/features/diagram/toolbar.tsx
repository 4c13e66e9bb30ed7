import { Fragment } from "preact";
import { useState } from "preact/hooks";
import { type Tool, useBench } from "../../bench";
import { ExportMenu } from "../../export/menu";
import { PANELS } from "../../state/views";
import { capital } from "../../text";
import { Button, Check, Choices, Menu } from "../../ui/controls";
import { MOST_UNTANGLED, untangled } from "./dagre";

const TOOLS: Record<Tool, string> = {
  select: "Switch objectives, select and move (V)",
  paint: "Paint objectives by dragging (P)",
  connect: "Draw edges (C)",
  add: "Add variables (A)",
};

function Layouts() {
  const { link, graph, views, editable } = useBench();
  const layouts: [string, boolean, () => unknown][] = [
    [
      "On the signals' axes",
      views.diagram.hasGrids,
      () => link.request({ op: "arrange", axes: true }),
    ],
    ["In layers", true, () => link.request({ op: "arrange", axes: false })],
    [
      `With few crossings (up to ${MOST_UNTANGLED} variables)`,
      graph.variables.size <= MOST_UNTANGLED && graph.edges.length <= 3 * MOST_UNTANGLED,
      () => link.request({ op: "move", moves: untangled(graph), layout: true }),
    ],
  ];
  return (
    <Menu label="Layout" disabled={!editable}>
      {(close) =>
        layouts.map(([name, possible, arrange]) => (
          <Button
            key={name}
            class="pw-item"
            disabled={!possible}
            onClick={() => [close(), arrange()]}
          >
            {name}
          </Button>
        ))
      }
    </Menu>
  );
}

function Find() {
  const { graph, link, camera } = useBench();
  const [text, setText] = useState("");
  const plain = (name: string) => name.toLowerCase().replace(/[\s()_]/g, "");
  const find = () => {
    const wanted = plain(text);
    const matching = (test: (name: string) => boolean) =>
      [...graph.variables.values()].filter((v) => [v.name, v.label, v.short].map(plain).some(test));
    const exact = matching((name) => name === wanted);
    const found = exact.length ? exact : matching((name) => name.includes(wanted));
    const ids = wanted ? found.map((variable) => variable.id) : [];
    link.fail(ids.length ? "" : `No variable's name has “${text}” in it.`);
    link.select(ids);
    if (ids.length) camera.current?.show(ids);
  };
  return (
    <input
      type="search"
      class="pw-find"
      aria-label="Find by name"
      placeholder="Find"
      value={text}
      onInput={(event) => setText(event.currentTarget.value)}
      onKeyDown={(event) => event.key === "Enter" && text.trim() && find()}
    />
  );
}

/** A preset would be saved over the work in a bound file, so that takes a second click. */
function Presets({ close }: { close(): void }) {
  const { link, views, graph, editable } = useBench();
  const { presets, file } = views.status;
  const [asked, ask] = useState<string>();
  const load = (name: string) => [close(), link.request({ op: "preset", name, confirmed: true })];
  return (
    <>
      {presets.map((name) => (
        <Fragment key={name}>
          <Button
            class="pw-item"
            disabled={!editable}
            onClick={() => (file && graph.variables.size ? ask(name) : load(name))}
          >
            {name}
          </Button>
          {name === asked && (
            <div class="pw-row pw-question" role="alert">
              <span>Replace the work in {file?.name}?</span>
              <Button onClick={() => load(name)}>Replace</Button>
              <Button onClick={() => ask(undefined)}>Cancel</Button>
            </div>
          )}
        </Fragment>
      ))}
    </>
  );
}

function ClassMenu() {
  const { link, settings } = useBench();
  const { panels } = settings;
  const flag = (label: string, name: "large_text" | "hide_result" | "locked") => (
    <Check label={label} on={settings[name]} set={(on) => link.set(name, on)} />
  );
  return (
    <Menu label="Class" leftward>
      {(close) => (
        <div class="pw-columns">
          <div>
            <h4>Presets</h4>
            <Presets close={close} />
            <h4>Settings</h4>
            {flag("Large text", "large_text")}
            {flag("Hide each result", "hide_result")}
            {flag("Lock the structure", "locked")}
          </div>
          <div>
            <h4>Panels</h4>
            {PANELS.map((panel) => (
              <Check
                key={panel}
                label={capital(panel)}
                on={panels.includes(panel)}
                set={(on) =>
                  link.set(
                    "panels",
                    PANELS.filter((each) => (each === panel ? on : panels.includes(each))),
                  )
                }
              />
            ))}
          </div>
        </div>
      )}
    </Menu>
  );
}

export function Toolbar(props: { helping: boolean; setHelping(on: boolean): void }) {
  const { link, views, tool, setTool, live, editable, camera, root } = useBench();
  const steps = { ...views.status, ...(views.refusal && { undo: "the edit that was refused" }) };
  const history = (op: "undo" | "redo") => (
    <Button
      icon={op}
      title={[capital(op), steps[op]].filter(Boolean).join(": ")}
      disabled={!live || !(steps[op] || link.busy)}
      onClick={() => link.request({ op })}
    />
  );
  const fillScreen = () =>
    (document.fullscreenElement
      ? document.exitFullscreen()
      : root.current?.requestFullscreen()
    )?.catch(() => link.fail("This page is not allowed to go full-screen."));
  return (
    <div class="pw-toolbar">
      {!link.gaps && (
        <>
          <Choices label="Tool">
            {(Object.keys(TOOLS) as Tool[]).map((each) => (
              <Button
                key={each}
                title={TOOLS[each]}
                pressed={each === tool}
                disabled={!(each === "select" || (each === "paint" ? live : editable))}
                onClick={() => setTool(each)}
              >
                {capital(each)}
              </Button>
            ))}
          </Choices>
          <Choices label="History">
            {history("undo")}
            {history("redo")}
          </Choices>
          <Layouts />
        </>
      )}
      <Button title="Fit the diagram (F)" onClick={() => camera.current?.fit()}>
        Fit
      </Button>
      <Find />
      <div class="pw-row pw-end">
        {!link.gaps && <ClassMenu />}
        <ExportMenu />
        <Button icon="expand" title="Full screen" onClick={fillScreen} />
        <Button
          title="Shortcuts"
          pressed={props.helping}
          onClick={() => props.setHelping(!props.helping)}
        >
          ?
        </Button>
      </div>
    </div>
  );
}
