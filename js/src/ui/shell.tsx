// The frame around a widget: its styles, and the border that the keys it uses do not cross.
import type { ComponentChildren, RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { isNative } from "../state/keys";
import { cssVariables, type Theme } from "../theme";
import type { Channel } from "../transport/channel";
import { Button } from "./controls";

declare const STYLES: string; // from build.mjs

interface Props {
  label: string;
  theme: Theme;
  busy: boolean;
  root?: RefObject<HTMLElement | null>;
  class?: string;
  style?: Record<string, string>;
  onKey?(event: KeyboardEvent): void;
  children: ComponentChildren;
}

/** Take the focus when the control that had it is removed or disabled, so that keys still work. */
function keepFocus(root: HTMLElement): () => void {
  let focused: Element | undefined;
  root.addEventListener("focusin", (event) => {
    focused = event.target as Element;
  });
  const observer = new MutationObserver(() => {
    if (!focused || (focused.isConnected && !focused.matches(":disabled"))) return;
    const lost = document.activeElement === document.body || root.matches(":focus-within");
    focused = undefined;
    if (lost) root.focus({ preventScroll: true });
  });
  observer.observe(root, { subtree: true, childList: true, attributeFilter: ["disabled"] });
  return () => observer.disconnect();
}

export function Shell({ label, theme, busy, onKey, children, ...rest }: Props) {
  const own = useRef<HTMLElement>(null);
  const root = rest.root ?? own;
  useLayoutEffect(() => (root.current ? keepFocus(root.current) : undefined), [root]);
  const contain = (event: KeyboardEvent) => {
    onKey?.(event);
    if (event.defaultPrevented || isNative(event)) event.stopPropagation();
  };
  return (
    <section
      ref={root}
      class={`pw ${rest.class ?? ""}`}
      style={{ ...cssVariables(theme), ...rest.style }}
      aria-label={label}
      aria-busy={busy}
      data-theme={theme.scheme}
      tabIndex={-1}
      onKeyDown={contain}
    >
      {/* Inside, so that it also applies in a shadow root. */}
      <style>{STYLES}</style>
      {children}
    </section>
  );
}

export function NoKernel({ channel }: { channel: Channel }) {
  if (channel.kernel !== "dead") return null;
  return (
    <div class="pw-banner pw-kernel" role="status">
      No kernel: this is the last state that it sent. Run the cell to edit again.
    </div>
  );
}

export function Trouble({ channel }: { channel: Channel }) {
  return (
    <>
      {channel.kernel === "busy" && (
        <div class="pw-toast pw-kernel" role="status">
          The kernel is busy or out of reach. Your changes wait their turn.
        </div>
      )}
      {channel.error && (
        <div class="pw-toast pw-error" role="alert">
          <span>{channel.error}</span>
          <Button icon="close" title="Dismiss the error" onClick={() => channel.fail("")} />
        </div>
      )}
    </>
  );
}
