// Which keys are the widget's. All others go on to the host, such as Ctrl+S and Ctrl+Shift+P.

const SHORTCUTS = /^(a|y|z|shift\+z)$/; // with Ctrl; the shortcuts without it are plain keys
const EDITING = /^(shift\+)?([acvxyz]|arrow\w+|backspace|delete|home|end)$/;
const FUNCTION_KEY = /^F\d+$/;

// AltGr, which some keyboards need for [ and ], reports both Ctrl and Alt.
const withControl = ({ ctrlKey, altKey, metaKey }: KeyboardEvent) =>
  (ctrlKey && !altKey) || metaKey;
const named = ({ shiftKey, key }: KeyboardEvent) =>
  `${shiftKey ? "shift+" : ""}${key?.toLowerCase()}`;

export const isSave = (event: KeyboardEvent): boolean => withControl(event) && named(event) === "s";

/** The control with the focus acts on this key by itself. */
export function isNative(event: KeyboardEvent): boolean {
  const target = event.target as Element;
  if (!target.matches("input, textarea, select")) {
    return !withControl(event) && /^(enter| )$/.test(named(event)) && target.matches("button, a");
  }
  return withControl(event) ? EDITING.test(named(event)) : !FUNCTION_KEY.test(event.key);
}

/** The widget may use this key, or it is one that a slip would turn into a command on the cell. */
function isHeldBack(event: KeyboardEvent): boolean {
  if (isNative(event)) return true;
  if (withControl(event)) return SHORTCUTS.test(named(event));
  if (FUNCTION_KEY.test(event.key)) return event.key === "F2";
  return named(event) !== "shift+enter" && event.altKey === event.ctrlKey;
}

/**
 * Keep Jupyter's shortcuts away from such keys inside `el`. Notebook 7 takes keys on their way
 * down, before the widget could stop them, so `d d` would delete the cell.
 */
export function shieldKeys(el: HTMLElement): () => void {
  const look = (event: KeyboardEvent) => {
    const { target } = event;
    if (!(target instanceof Element && el.contains(target))) return;
    // On the target itself, since the notebook's shortcuts are bound to whatever has the focus.
    target.toggleAttribute("data-lm-suppress-shortcuts", isHeldBack(event));
  };
  window.addEventListener("keydown", look, true);
  return () => window.removeEventListener("keydown", look, true);
}
