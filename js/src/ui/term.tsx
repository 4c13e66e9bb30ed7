// A term of art, which explains itself when it is pointed at or has the focus.
import type { ComponentChildren } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";
import { GLOSSARY, type TermName } from "./glossary";

const MARGIN = 6;

export function Term({ of, children }: { of: TermName; children?: ComponentChildren }) {
  const [open, setOpen] = useState(false);
  const tip = useRef<HTMLSpanElement>(null);
  const id = useId();
  useLayoutEffect(() => {
    const el = tip.current;
    if (!el?.parentElement) return;
    // In the top layer, where no panel can clip it.
    el.showPopover?.();
    const { left, top, bottom } = el.parentElement.getBoundingClientRect();
    const above = top - el.offsetHeight - MARGIN;
    el.style.left = `${Math.max(MARGIN, Math.min(left, innerWidth - el.offsetWidth - MARGIN))}px`;
    el.style.top = `${above < 0 ? bottom + MARGIN : above}px`;
  }, [open]);
  const [show, hide] = [() => setOpen(true), () => setOpen(false)];
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: it only shows its description
    <span
      class="pw-term"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: so that a keyboard can ask too
      tabIndex={0}
      aria-describedby={open ? id : undefined}
      onPointerEnter={show}
      onPointerLeave={hide}
      onFocus={show}
      onBlur={hide}
      onKeyDown={(event) => event.key === "Escape" && hide()}
    >
      {children ?? of}
      {open && (
        <span ref={tip} id={id} class="pw-tip" role="tooltip" popover="manual">
          {GLOSSARY[of]}
        </span>
      )}
    </span>
  );
}

const PLURALS: Partial<Record<TermName, string>> = { optimum: "optima", vertex: "vertices" };
/** Not the everyday words, which would underline half of any sentence. */
const SPOTTED: TermName[] = [
  ...(["face", "dimension", "trade-off", "conflict", "optimum", "vertex", "undecided"] as const),
  ...(["Hill coefficient", "horizon", "slack", "tolerance", "improvable", "inconclusive"] as const),
];
const FORMS = new Map(
  SPOTTED.flatMap((term) =>
    [term, PLURALS[term] ?? `${term}s`].map((form) => [form.toLowerCase(), term] as const),
  ),
);
const SPOTTER = new RegExp(`\\b(${[...FORMS.keys()].join("|")})\\b`, "i");

/** A sentence in which the first use of each term explains itself. */
export function Explained({ text = "" }: { text?: string }) {
  const seen = new Set<TermName>();
  return (
    <>
      {text.split(SPOTTER).map((part) => {
        const term = FORMS.get(part.toLowerCase());
        if (!term || seen.has(term)) return part;
        seen.add(term);
        return (
          <Term key={term} of={term}>
            {part}
          </Term>
        );
      })}
    </>
  );
}
