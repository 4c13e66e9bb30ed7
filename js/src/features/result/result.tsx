// The result line, the pager of faces, and the front in words.
import { type Bench, useBench } from "../../bench";
import { Button, Field } from "../../ui/controls";
import { Waiting } from "../../ui/waiting";
import { Basis, Undecided } from "../network/basis";

function faceIndex({ link, views }: Bench): bigint | undefined {
  const index = link.latest("face")?.index ?? views.face?.index;
  return index ? BigInt(index) : undefined;
}

const turnTo = ({ link }: Bench, index: bigint) =>
  link.request({ op: "face", index: `0x${index.toString(16)}` });

function neighbour(bench: Bench, by: bigint): bigint | undefined {
  const index = (faceIndex(bench) ?? -by) + by;
  const count = bench.views.result?.count;
  return index < 0n || (count && index >= BigInt(count)) ? undefined : index;
}

export function turnPage(bench: Bench, by: bigint): void {
  const index = neighbour(bench, by);
  if (index !== undefined && !bench.hidden) turnTo(bench, index);
}

function Pager() {
  const bench = useBench();
  const { link, views } = bench;
  const index = faceIndex(bench);
  const number = index === undefined ? "" : String(index + 1n);
  const jump = (text: string) => {
    const digits = text.replace(/[\s,_]/g, "");
    if (/^0*[1-9][0-9]*$/.test(digits)) turnTo(bench, BigInt(digits) - 1n);
    else link.fail(`Faces are numbered 1, 2, 3, …; “${text}” is not such a number.`);
  };
  const turn = (by: bigint) => ({
    disabled: neighbour(bench, by) === undefined,
    onClick: () => turnPage(bench, by),
  });
  return (
    <div class="pw-row pw-pager" style={{ "--pw-digits": Math.min(20, number.length || 1) }}>
      face
      <Button icon="back" title="Previous face" {...turn(-1n)} />
      <Field label="Face number" placeholder="?" value={number} commit={jump} />
      <Button icon="next" title="Next face" {...turn(1n)} />
      {views.result?.count && (
        <Button
          class="pw-button pw-chrome"
          title={link.gaps?.length ? "Any face that this page holds" : "Each face is as likely"}
          onClick={() => link.request({ op: "random_face" })}
        >
          Random
        </Button>
      )}
    </div>
  );
}

function Counting() {
  const { views, link, live } = useBench();
  const { result } = views;
  if (!result || result.state === "counted") return null;
  if (result.state === "failed") return <span class="pw-problem">{result.reason}</span>;
  const on = live && result.state === "counting";
  return (
    <span class="pw-row pw-faint">
      {on && <progress aria-label="Counting" title={result.states} value={result.fraction ?? 0} />}
      {on ? "counting…" : "not fully counted"}
      {live && (
        <Button onClick={() => link.request({ op: "count", on: !on })}>
          {on ? "Stop" : "Go on counting"}
        </Button>
      )}
    </span>
  );
}

function Summary() {
  const { views, link } = useBench();
  if (!views.summary) return <Waiting view="summary" />;
  return (
    <p class="pw-summary">
      {views.summary.headline}{" "}
      {views.summary.facts.map(({ lead, text, ids }) => (
        <span key={lead}>
          <Button class="pw-link" title="Select them" onClick={() => link.select(ids)}>
            {lead}:
          </Button>{" "}
          {text}.{" "}
        </span>
      ))}
    </p>
  );
}

export function Result() {
  const { views, settings, hidden, reveal, stale, link } = useBench();
  const { result, measured, status } = views;
  if (hidden) {
    return (
      <div class="pw-result pw-row">
        <Button onClick={reveal}>Reveal the result</Button>
      </div>
    );
  }
  return (
    <div class="pw-result" data-panel="Result">
      <div class="pw-row pw-headline">
        <Basis />
        <b class="pw-size" data-state={stale ? "stale" : result?.state}>
          <span class="pw-outcome" aria-live={result?.state === "counted" ? "polite" : "off"}>
            {result?.text}
          </span>
        </b>
        {result?.count !== "0x1" && <Pager />}
        {stale ? <span class="pw-faint pw-solving">solving…</span> : <Counting />}
        {measured?.verdict && (
          <Button
            class={`pw-outcome pw-verdict${measured.verdict === "optimal" ? " pw-good" : ""}`}
            title={measured.summary}
            onClick={() => link.set("tab", "response")}
          >
            measured: {measured.verdict}
          </Button>
        )}
        {status.file && !status.file.trouble && (
          <span class="pw-faint pw-end pw-chrome">kept in {status.file.name}</span>
        )}
      </div>
      <Undecided />
      {settings.panels.includes("summary") && (
        <div class="pw-outcome">
          <Summary />
        </div>
      )}
    </div>
  );
}
