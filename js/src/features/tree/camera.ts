// Panning and zooming the drawn tree. Zooming in grows the nodes' pictures, and not the words.
import type { RefObject } from "preact";
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { useLatest } from "../../ui/hooks";
import { type Layout, laidOut, type Placed, type Worded } from "./layout";

// Sides of a node's box, in ems. Under the least, the whole drawing shrinks instead.
const FITTED = [11, 9, 7.5, 6.5, 5.5, 4.8, 4.2, 3.7, 3.3, 3];
const [LEAST, USUAL, MOST] = [3, 4.2, 24];
const LEGIBLE = 0.84;
const SLIP = 4; // pixels that a click may move

/** One node is pinned to a spot, so that it stands still whatever opens or closes round it. */
interface Pin {
  side: number;
  key: string;
  x: number;
  y: number;
}

interface Framing {
  layout: Layout;
  side: number;
  scale: number;
  x: number;
  y: number;
}

const find = ({ nodes }: Layout, key: string) => nodes.find(({ line }) => line.key === key);

const spotOf = ({ layout, scale, x, y }: Framing, node: Placed) => ({
  x: x + scale * node.x,
  y: y + scale * (node.y + layout.box / 2),
});

/** As near to `middle` as leaves no room unused; what fits is centred. */
const offset = (room: number, extent: number, middle: number) =>
  extent <= room ? (room - extent) / 2 : Math.min(0, Math.max(room - extent, room / 2 - middle));

interface Scene {
  nodes: Worded[];
  font: number;
  width: number;
  height: number;
  /** The run to keep in view. */
  focus: string;
}

export function useCamera(frame: RefObject<HTMLElement | null>, scene: Scene) {
  const { nodes, font, width, height, focus } = scene;
  const [pin, setPin] = useState<Pin | "whole">();
  const layoutAt = useMemo(() => {
    const made = new Map<number, Layout>();
    const isPictured = nodes.some(({ line }) => "run" in line && line.run.picture);
    return (side: number) => {
      const box = Math.round(font * (isPictured ? Math.max(side, LEAST) : LEAST));
      const layout = made.get(box) ?? laidOut(nodes, box, font);
      made.set(box, layout);
      return layout;
    };
  }, [nodes, font]);
  const share = (side: number) =>
    Math.min(width / layoutAt(side).width, height / layoutAt(side).height);
  const fitted = (): number => {
    if (share(LEAST) >= 1) return FITTED.find((side) => share(side) >= 1) ?? LEAST;
    if (pin === "whole" || share(LEAST) >= LEGIBLE) return LEAST * share(LEAST);
    return height > 7 * USUAL * font ? USUAL : LEAST;
  };
  const side = typeof pin === "object" ? pin.side : fitted();
  const [layout, scale] = [layoutAt(side), Math.min(1, side / LEAST)];
  const pinned = typeof pin === "object" && find(layout, pin.key);
  const aim = pinned || find(layout, focus) || layout.nodes[0];
  const [x, y] = [scale * (aim?.x ?? 0), scale * ((aim?.y ?? 0) + layout.box / 2)];
  // Nothing lies under a leaf, so it goes low, and more of the way to it is seen.
  const lowered = aim?.isOpen ? 0 : Math.max(0, height / 2 - layout.box / 2 - 4 * font);
  const framing: Framing = {
    ...{ layout, side, scale },
    x: pinned ? pin.x - x : offset(width, scale * layout.width, x),
    y: pinned ? pin.y - y : offset(height, scale * layout.height, y - lowered),
  };
  const latest = useLatest(framing);

  /** Scale about a point, and then move. */
  const steer = (at: { x: number; y: number }, factor: number, by = { x: 0, y: 0 }) => {
    const now = latest.current;
    const spots = now.layout.nodes
      .filter(({ line }) => "run" in line)
      .map((node) => ({ key: node.line.key, ...spotOf(now, node) }));
    const distance = (spot: typeof at) => Math.hypot(spot.x - at.x, spot.y - at.y);
    const near = spots.reduce((best, spot) => (distance(spot) < distance(best) ? spot : best));
    const side = Math.min(MOST, Math.max(0.02, now.side * factor));
    const moved = (axis: "x" | "y") =>
      at[axis] + ((near[axis] - at[axis]) * side) / now.side + by[axis];
    setPin({ side, key: near.key, x: moved("x"), y: moved("y") });
  };

  useLayoutEffect(() => {
    const node = find(layout, focus);
    if (typeof pin !== "object" || !node) return;
    const spot = spotOf(framing, node);
    const isSeen = spot.x > 0 && spot.x < width && spot.y > 0 && spot.y < height;
    if (!isSeen) setPin({ side, key: focus, x: width / 2, y: height / 2 });
  }, [focus, width, height]);

  useLayoutEffect(() => {
    const el = frame.current;
    if (!el) return;
    const life = new AbortController();
    const { signal } = life;
    const within = ({ clientX, clientY }: MouseEvent) => {
      const { left, top } = el.getBoundingClientRect();
      return { x: clientX - left, y: clientY - top };
    };
    // As on the diagram, the wheel alone scrolls the page.
    const wheel = (event: WheelEvent) => {
      if (!event.ctrlKey && !event.metaKey && !document.fullscreenElement) return;
      event.preventDefault();
      steer(within(event), Math.exp(-Math.max(-60, Math.min(60, event.deltaY)) / 200));
    };
    let isDragged = false;
    let start: { x: number; y: number; from: Framing } | undefined;
    const press = (event: PointerEvent) => {
      start = event.button ? undefined : { ...within(event), from: latest.current };
      isDragged = false;
    };
    const drag = (event: PointerEvent) => {
      if (!event.buttons) start = undefined;
      if (!start) return;
      const at = within(event);
      if (!isDragged && Math.hypot(at.x - start.x, at.y - start.y) < SLIP) return;
      isDragged = true;
      el.setPointerCapture(event.pointerId);
      const { from } = start;
      const by = (axis: "x" | "y") =>
        at[axis] - (start?.[axis] ?? 0) + from[axis] - latest.current[axis];
      steer(at, 1, { x: by("x"), y: by("y") });
    };
    el.addEventListener("wheel", wheel, { signal, passive: false });
    el.addEventListener("pointerdown", press, { signal });
    el.addEventListener("pointermove", drag, { signal });
    return () => life.abort();
  }, []);

  return {
    ...framing,
    zoom: (factor: number) => steer({ x: width / 2, y: height / 2 }, factor),
    fit: () => setPin("whole"),
    /** Keep a node where it is, if the user has taken the camera or it cannot show everything. */
    hold(node: Placed) {
      if (typeof pin === "object" || share(LEAST) < LEGIBLE) {
        setPin({ side, key: node.line.key, ...spotOf(framing, node) });
      }
    },
  };
}
