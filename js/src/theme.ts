// Which of the palette's themes the host is in, for the page and for the canvas alike.
import { useEffect, useState } from "preact/hooks";
import { PALETTE, type Settings, SHADES } from "./protocol.gen";

const LIGHT = { scheme: "light" as "light" | "dark", ...PALETTE.light };
const DARK: Theme = { scheme: "dark", ...PALETTE.dark };
export type Theme = typeof LIGHT;

export const shade = (theme: Theme, block: number): string =>
  theme[`shade${block % SHADES}` as keyof Theme];

export function cssVariables({ scheme, ...colours }: Theme): Record<string, string> {
  const entries = Object.entries(colours).map(([name, colour]) => [`--pw-${name}`, colour]);
  return { ...Object.fromEntries(entries), colorScheme: scheme };
}

const prefersDark = () => matchMedia("(prefers-color-scheme: dark)");

function hostIsDark(): boolean {
  const { body } = document;
  if (body.dataset.jpThemeLight) return body.dataset.jpThemeLight === "false";
  // Other hosts name their themes in many ways, but a dark one has light text.
  const probe = new OffscreenCanvas(1, 1).getContext("2d");
  if (!probe) return prefersDark().matches;
  probe.fillStyle = getComputedStyle(body).color;
  probe.fillRect(0, 0, 1, 1);
  const [red = 0, green = 0, blue = 0] = probe.getImageData(0, 0, 1, 1).data;
  return red + green + blue > 3 * 140;
}

export function useTheme(choice: Settings["theme"]): Theme {
  const [dark, setDark] = useState(hostIsDark);
  useEffect(() => {
    const look = () => setDark(hostIsDark());
    const observer = new MutationObserver(look);
    const media = prefersDark();
    for (const el of [document.body, document.documentElement]) {
      observer.observe(el, { attributes: true });
    }
    media.addEventListener("change", look);
    return () => {
      observer.disconnect();
      media.removeEventListener("change", look);
    };
  }, []);
  return choice === "dark" || (choice === "auto" && dark) ? DARK : LIGHT;
}
