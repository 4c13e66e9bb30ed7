// Work that is done on request, shows that it is under way, and can be stopped.
import { useBench } from "../../bench";
import type { Command, Finding } from "../../state/views";
import { Button } from "../../ui/controls";
import { Progress } from "../network/parts";

interface Props {
  task: Extract<Command, { op: "response_task" }>["task"];
  view?: Finding;
  start: string;
  title?: string;
}

export function Task({ task, view, start, title }: Props) {
  const { link, live, failures } = useBench();
  const turn = (on: boolean) => () => link.request({ op: "response_task", task, on });
  if (failures[task]) return <p class="pw-problem">{failures[task]}</p>;
  if (view?.text) {
    return (
      <p class="pw-finding">
        {view.text}{" "}
        {live && view.proven === false && <Button onClick={turn(true)}>Search longer</Button>}
      </p>
    );
  }
  if (!live) return null;
  if (view?.doing) return <Progress doing={view.doing} stop={turn(false)} />;
  return (
    <Button class="pw-button pw-chrome" title={title} onClick={turn(true)}>
      {start}
    </Button>
  );
}
