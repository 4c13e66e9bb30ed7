import { type Bench, useBench } from "../bench";
import { Button, Menu } from "../ui/controls";
import { asPng, copy, download } from "./deliver";
import { snapshot } from "./snapshot";

async function fromKernel(bench: Bench, kind: "python" | "json" | "html" | "svg") {
  const { link, theme, hidden } = bench;
  const reply = await link.request({ op: "export", kind, theme: theme.scheme, hidden });
  return typeof reply?.result === "string" ? reply.result : undefined;
}

async function savePicture(bench: Bench, panel: HTMLElement, format: "svg" | "png") {
  const name = panel.dataset.panel?.toLowerCase();
  // On screen the diagram is pixels; Python draws it as shapes, with the face shaded.
  const drawn = name === "diagram" && bench.live;
  try {
    const svg = drawn ? await fromKernel(bench, "svg") : snapshot(panel, bench.theme.paper);
    if (!svg) return;
    download(
      `pareto-${name}.${format}`,
      format === "png" ? await asPng(svg) : svg,
      "image/svg+xml",
    );
  } catch (error) {
    bench.link.fail(`The picture could not be made: ${error}`);
  }
}

const FILES: Record<string, (bench: Bench) => Promise<void>> = {
  async "Copy as Python"(bench) {
    const code = await fromKernel(bench, "python");
    if (code) bench.say(await copy(code, "the Python code", "problem.py"));
  },
  async "Analysis (JSON)"(bench) {
    const text = await fromKernel(bench, "json");
    if (text) download("analysis.json", text, "application/json");
  },
  async "Web page (HTML)"(bench) {
    const text = await fromKernel(bench, "html");
    if (text) download("pareto-front.html", text, "text/html");
  },
};

export function ExportMenu() {
  const bench = useBench();
  const panels = () => [
    ...(bench.root.current?.querySelectorAll<HTMLElement>("[data-panel]") ?? []),
  ];
  return (
    <Menu label="Export" leftward>
      {(close) => (
        <>
          <h4>Pictures</h4>
          {panels().map((panel) => (
            <div class="pw-row pw-picture" key={panel.dataset.panel}>
              <span>{panel.dataset.panel}</span>
              {(["svg", "png"] as const).map((format) => (
                <Button key={format} onClick={() => [close(), savePicture(bench, panel, format)]}>
                  <span class="pw-unseen">{panel.dataset.panel} as </span>
                  {format.toUpperCase()}
                </Button>
              ))}
            </div>
          ))}
          {!bench.settings.tab && <p class="pw-faint">Open a tab to export it too.</p>}
          {bench.live && <h4>Everything</h4>}
          {bench.live &&
            Object.entries(FILES).map(([name, save]) => (
              <Button key={name} class="pw-item" onClick={() => [close(), save(bench)]}>
                {name}
              </Button>
            ))}
        </>
      )}
    </Menu>
  );
}
