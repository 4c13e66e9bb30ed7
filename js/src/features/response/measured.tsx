// The verdict on the measurements, and its grounds.
import { useBench } from "../../bench";
import type { View } from "../../state/views";
import { capital } from "../../text";
import { Button } from "../../ui/controls";
import { Waiting } from "../../ui/waiting";

function Sentences({ sentences = [] }: { sentences?: string[] }) {
  return (
    <ul>
      {sentences.map((sentence) => (
        <li key={sentence}>{sentence}</li>
      ))}
    </ul>
  );
}

export function Verdict({ measured }: { measured: View<"measured"> }) {
  const { link, live, say } = useBench();
  const adopt = async () => {
    const reply = await link.request({ op: "adopt" });
    if (reply) say(String(reply.result));
  };
  if (!measured.verdict) return <Waiting view="measured" />;
  return (
    <div class="pw-assessment">
      <h4>{capital(measured.name || "measurements")}</h4>
      <p>{measured.summary}</p>
      <Sentences sentences={measured.grounds} />
      <details>
        <summary>Method and caveats</summary>
        <Sentences sentences={[...(measured.method ?? []), ...(measured.caveats ?? [])]} />
      </details>
      {live && (
        <div class="pw-row pw-chrome">
          <Button title="Take objectives under which this response is optimal" onClick={adopt}>
            Adopt the inferred objectives
          </Button>
          {measured.proven === false && (
            <Button onClick={() => link.request({ op: "search" })}>Search longer</Button>
          )}
        </div>
      )}
    </div>
  );
}
