export const isSave = ({ ctrlKey, metaKey, key }: KeyboardEvent): boolean =>
  (ctrlKey || metaKey) && key?.toLowerCase() === "s";

/**
 * Keep Jupyter's shortcuts, all but Save, away from keys pressed inside `el`. Notebook 7 takes
 * keys on their way down, before the widget could stop them, so `d d` would delete the cell.
 */
export function shieldKeys(el: HTMLElement): () => void {
  const look = (event: KeyboardEvent) => {
    const { target } = event;
    if (!(target instanceof Element && el.contains(target))) return;
    // On the target itself, since the notebook's shortcuts are bound to whatever has the focus.
    target.toggleAttribute("data-lm-suppress-shortcuts", !isSave(event));
  };
  window.addEventListener("keydown", look, true);
  return () => window.removeEventListener("keydown", look, true);
}
