// Runs tests/*.test.ts with Node's own runner, after esbuild has made JavaScript of them.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";

const outdir = mkdtempSync(join(tmpdir(), "paretowidget-"));
const { metafile } = await build({
  entryPoints: ["tests/*.test.ts"],
  outdir,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  format: "esm",
  platform: "node",
  sourcemap: "inline",
  metafile: true,
});
const options = ["--enable-source-maps", "--no-warnings", "--test", "--test-reporter=spec"];
const files = Object.keys(metafile.outputs);
const { status } = spawnSync(process.execPath, [...options, ...files], { stdio: "inherit" });
rmSync(outdir, { recursive: true });
process.exit(status ?? 1);
