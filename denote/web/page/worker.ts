// The worker: it starts Python, hands each task to bridge.py, and fetches what that finds missing.

import type { Viz } from "@viz-js/viz";
import { loadPyodide, type PyodideAPI } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { download } from "./download";
import type { Ending, Reply, Task, Told } from "./protocol";

const NAMES: Record<string, string> = { z3: "Z3", sympy: "SymPy", graphviz: "Graphviz" };
const MOST_KEPT = 400e6; // Bytes. WebAssembly never gives memory back, so an interpreter that has more is replaced.

interface Bridge {
  start(): void;
  install(part: string): void;
  serve(request: string, post: (told: string) => void, draw: (dot: string) => string | undefined): string | undefined;
  decode(name: string, content: unknown): string;
}

let python: PyodideAPI;
let bridge: Bridge;
let memory: { HEAPU8: Uint8Array };
let graphviz: Viz | undefined;
let laid: string[] = [];

const reply = (message: Reply) => postMessage(message);
const end = (ending: Ending, spent = false) => reply({ kind: "ending", ending, spent });
const loading = (what: string) => (fraction: number) => reply({ kind: "loading", what, fraction });
const cause = (error: unknown) => String(error).trim().split("\n").at(-1);

async function start(): Promise<void> {
  const [binary, library, denote] = await download(["python", "library", "denote"], loading("Python"));
  if (!binary || !denote || !WebAssembly.validate(binary)) throw new Error("this browser is too old for it");
  // Pyodide takes these two only by fetching them.
  const network = fetch;
  globalThis.fetch = async (url) =>
    String(url).endsWith(".wasm")
      ? new Response(binary, { headers: { "Content-Type": "application/wasm" } })
      : new Response(library);
  python = await loadPyodide({
    indexURL: new URL(".", import.meta.url).href,
    lockFileContents: { info: PYODIDE, packages: {} },
    createPyodideModule: async (settings) => {
      const module = await createPyodideModule(settings);
      memory = module as unknown as typeof memory;
      return module;
    },
    jsglobals: Object.create(null),
    env: { PYTHONPATH: "/lib/denote.zip" },
    fsInit: async (files) => {
      files.writeFile("/lib/denote.zip", denote);
    },
    stderr: () => {},
  });
  globalThis.fetch = network;
  bridge = python.pyimport("denote.web.bridge");
  bridge.start();
}

async function fetchPart(part: string): Promise<void> {
  const progress = loading(NAMES[part] ?? part);
  if (part === "graphviz") {
    progress(1);
    graphviz = await (await import("@viz-js/viz")).instance();
  } else for (const archive of await download([part], progress)) python.FS.writeFile(`/lib/${part}.zip`, archive);
}

function post(json: string): void {
  const told: Told = JSON.parse(json);
  reply({ kind: "told", told });
  if (told.kind === "end" && memory.HEAPU8.length > MOST_KEPT) end({ kind: "again" }, true);
}

/** These, in place of those of the last task. */
function lay(files: Record<string, string>): void {
  python.FS.mkdirTree(`${python.FS.cwd()}/examples`);
  for (const name of laid) python.FS.unlink(name);
  for (const [name, text] of Object.entries(files)) python.FS.writeFile(name, text);
  laid = Object.keys(files);
}

async function perform(task: Task): Promise<Ending> {
  if ("content" in task) return { kind: "done", ...JSON.parse(bridge.decode(task.name, python.toPy(task.content))) };
  lay(task.files);
  const draw = (dot: string) => graphviz?.renderString(dot, { format: "svg_inline" });
  const missing = bridge.serve(JSON.stringify(task.request), post, draw);
  if (!missing) return { kind: "done" };
  try {
    await fetchPart(missing);
  } catch (error) {
    return { kind: "lost", why: `this needs ${NAMES[missing] ?? missing}, which did not load (${cause(error)})` };
  }
  if (missing !== "graphviz") bridge.install(missing);
  return { kind: "again" };
}

/** What is thrown through Python leaves it unfit for more. */
function crashed(error: unknown): void {
  const tooDeep = /call stack|too much recursion/i.test(String(error));
  end(
    { kind: "lost", why: tooDeep ? "the recursion is too deep for a browser" : `Python failed (${cause(error)})` },
    true,
  );
}

self.onmessage = (event: MessageEvent<Task>) => perform(event.data).then(end, crashed);
start().then(
  () => reply({ kind: "ready" }),
  (error) => end({ kind: "broken", why: `Python did not load (${cause(error)})` }, true),
);
