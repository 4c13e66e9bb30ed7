import { useRef } from "preact/hooks";
import { useBench } from "../bench";
import type { Views } from "../state/views";

/** A view or, while its successor is worked out, the one before; and whether it is that old one. */
export function useLast<Name extends keyof Views>(name: Name): [Views[Name] | undefined, boolean] {
  const { views, failures, live } = useBench();
  const last = useRef<Views[Name] | undefined>(undefined);
  if (views[name] || failures[name] || !live || !views.status.working) last.current = views[name];
  return [last.current, last.current !== views[name]];
}
