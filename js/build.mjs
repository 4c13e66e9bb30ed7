// Bundles the widget into the Python package, with the notices of the libraries inside it.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

const OUT = "../paretowidget/static";
const COMMON = {
  bundle: true,
  minify: true,
  format: "esm",
  target: "es2022",
  legalComments: "none",
};

// Every style sheet, the shared ones first, so that a feature's own rules win.
const sheets = readdirSync("src", { recursive: true }).filter((path) => path.endsWith(".css"));
const rank = (path) => (path.startsWith("styles") ? 0 : 1);
sheets.sort((a, b) => rank(a) - rank(b) || a.localeCompare(b, "en"));
const css = sheets.map((path) => readFileSync(`src/${path}`, "utf8")).join("");
const { code: styles } = await transform(css, { loader: "css", minify: true });

await build({ ...COMMON, entryPoints: ["src/loader.ts"], outfile: `${OUT}/loader.js` });
const { outputFiles, metafile } = await build({
  ...COMMON,
  entryPoints: ["src/index.tsx"],
  define: { STYLES: JSON.stringify(styles) },
  metafile: true,
  write: false,
});

function notice(directory) {
  const { name, version, license } = JSON.parse(readFileSync(`${directory}/package.json`, "utf8"));
  const file = readdirSync(directory).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file to credit`);
  const text = readFileSync(`${directory}/${file}`, "utf8").trim();
  return { title: `${name} ${version} (${license})`, text };
}

const packages = Object.keys(metafile.inputs).flatMap(
  (path) => path.match(/^.*node_modules\/(@[^/]+\/)?[^/]+/)?.[0] ?? [],
);
const titlesByText = new Map([[readFileSync("../LICENSE", "utf8").trim(), ["paretowidget"]]]);
for (const { title, text } of [...new Set(packages)].sort().map(notice)) {
  titlesByText.set(text, [...(titlesByText.get(text) ?? []), title]);
}
const notices = [...titlesByText]
  .map(([text, titles]) => `${titles.join("\n")}\n\n${text}\n`)
  .join(`\n${"=".repeat(40)}\n\n`);

writeFileSync(`${OUT}/NOTICES.txt`, notices);
// The bundle is copied into notebooks and exported pages, so it carries the notices too.
writeFileSync(
  `${OUT}/widget.js`,
  `${outputFiles[0].text}/*!\n${notices.replaceAll("*/", "* /")}*/\n`,
);
