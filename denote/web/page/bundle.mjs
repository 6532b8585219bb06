// Bundles the scripts and the styles into the folder that the argument names. Standard input is the catalogue.

import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = dirname(fileURLToPath(import.meta.url));
const { info } = JSON.parse(readFileSync(`${here}/node_modules/pyodide/pyodide-lock.json`, "utf8"));
const { sizes, ...catalogue } = JSON.parse(readFileSync(0, "utf8"));

await build({
  absWorkingDir: here,
  entryPoints: { main: "main.ts", worker: "worker.ts", style: "style.css", maths: "katex/dist/katex.css" },
  outdir: process.argv[2],
  bundle: true,
  splitting: true,
  minify: true,
  format: "esm",
  target: "es2022",
  define: { CATALOGUE: JSON.stringify(catalogue), SIZES: JSON.stringify(sizes), PYODIDE: JSON.stringify(info) },
  external: ["node:*", "ws", "*.woff", "*.ttf"], // No browser that can run the page asks for these.
  loader: { ".woff2": "file" },
  logLevel: "error",
});
