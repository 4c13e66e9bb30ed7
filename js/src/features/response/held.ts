import { useRef } from "preact/hooks";

/** The newest value that was there, so that nothing jumps while the next is worked out. */
export function useHeld<T>(value: T | undefined): T | undefined {
  const held = useRef(value);
  held.current = value ?? held.current;
  return held.current;
}
