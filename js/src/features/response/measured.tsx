// The verdict on the readings, and its grounds.
import { useBench } from "../../bench";
import type { View } from "../../state/views";
import { Button } from "../../ui/controls";
import { Explained } from "../../ui/term";
import { Waiting } from "../../ui/waiting";
import { Fold } from "../network/parts";
import { useLook } from "./chart";
import { useHeld } from "./held";
import { Task } from "./task";

function Sentences({ sentences = [] }: { sentences?: string[] }) {
  return (
    <ul>
      {sentences.map((sentence) => (
        <li key={sentence}>
          <Explained text={sentence} />
        </li>
      ))}
    </ul>
  );
}

export function Where({ ids = [], children }: { ids?: number[]; children: string }) {
  const { link } = useBench();
  return ids.length ? (
    <Button class="pw-link pw-chrome" onClick={() => link.select(ids)}>
      {children}
    </Button>
  ) : null;
}

function Fitted({ readings }: { readings: View<"readings"> }) {
  return (
    <div class="pw-demands">
      <p>
        <b>The objectives were fitted to these readings,</b> so their agreement is no evidence.
      </p>
      <ul>
        {readings.demands.map(({ text, ids }) => (
          <li key={text}>
            {text} <Where ids={ids}>Select</Where>
          </li>
        ))}
      </ul>
    </div>
  );
}

export function Verdict({ chart }: { chart: View<"chart"> }) {
  const { views, failures, live } = useBench();
  const { measured, inference } = views;
  const readings = useHeld(views.readings);
  const better = useHeld(views.better);
  const look = useLook(chart);
  if (!measured) return failures.measured ? <Waiting view="measured" /> : null;
  const isFaulty = !measured.feasible;
  return (
    <div class="pw-assessment">
      <h4>{measured.name || "The readings"}</h4>
      <p>
        <Explained text={measured.summary} />{" "}
        <Where ids={isFaulty ? measured.contradicting : views.readings?.improvable}>
          Select where
        </Where>
      </p>
      {readings?.fitted && <Fitted readings={readings} />}
      {chart.better && <p class="pw-better">{better?.text}</p>}
      {live && (
        <div class="pw-row pw-chrome">
          {!isFaulty && (
            <Button
              title="The part of the front where selection could take this gene"
              pressed={chart.better}
              onClick={() => look({ better: !chart.better })}
            >
              Better than the readings
            </Button>
          )}
          {!readings?.demands.some(({ ids }) => ids.length) && (
            <Task
              task="inference"
              view={inference}
              start="Adopt the inferred objectives"
              title="Take objectives under which these readings are optimal"
            />
          )}
        </div>
      )}
    </div>
  );
}

export function Grounds() {
  const { views } = useBench();
  const { measured, steepness, nearest, shuffles } = views;
  const readings = useHeld(views.readings);
  if (!measured || !readings) return null;
  return (
    <>
      {readings.adopted.length > 0 && (
        <Fold name="adopted" title="What the inference found">
          <Sentences sentences={readings.adopted} />
        </Fold>
      )}
      <Fold name="verdict" title="Grounds for the verdict">
        <Sentences
          sentences={[...(steepness?.text ? [steepness.text] : []), ...readings.grounds]}
        />
        <div class="pw-row">
          {measured.searchable && (
            <Task task="nearest" view={nearest} start="Find the nearest optimum" />
          )}
          {measured.feasible && !readings.fitted && (
            <Task task="shuffles" view={shuffles} start="Test against shuffled objectives" />
          )}
        </div>
      </Fold>
      <Fold name="method" title="Method and caveats">
        <Sentences sentences={readings.method} />
      </Fold>
    </>
  );
}
