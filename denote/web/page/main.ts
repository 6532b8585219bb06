// The screen: its buttons, joined to the editor, the address and the worker.

import { Run } from "./answers";
import { byId, copy, save } from "./dom";
import * as drafts from "./drafts";
import { Editor } from "./editor";
import { Engine, type Progress } from "./engine";
import { BLANK } from "./link";
import { Place } from "./place";
import type { Sheet } from "./protocol";

const form = byId<HTMLFormElement>("options");
const choice = (name: string) => form.elements.namedItem(name) as RadioNodeList;
const explain = byId<HTMLInputElement>("explain");
const menu = byId<HTMLSelectElement>("menu");
const chooser = byId<HTMLInputElement>("chooser");
const UNNAMED = "program.pcf";
let fileName = UNNAMED;

function say(words: string): void {
  byId("status").textContent = words;
}

function warn(words: string): void {
  Object.assign(byId("warning"), { textContent: words, hidden: !words });
}

const progress: Progress = (words, { fraction, detail = "" } = {}) => {
  const bar = byId<HTMLProgressElement>("progress");
  bar.hidden = byId<HTMLButtonElement>("stop").disabled = !words;
  if (fraction === undefined) bar.removeAttribute("value");
  else bar.value = fraction;
  if (byId("status").textContent !== `${words}…`) say(words ? `${words}…` : "");
  byId("detail").textContent = detail; // It changes too often to be read aloud.
};

const engine = new Engine(progress);
const place = new Place(warn);
const editor = new Editor(byId("editor"), () => {
  place.change(current(), true);
  byId("answers").classList.add("stale");
});

function current(): Sheet {
  return { text: editor.text, ask: choice("ask").value, strategy: choice("strategy").value, explain: explain.checked };
}

function run(): Promise<void> {
  engine.stop();
  byId("answers").classList.remove("stale");
  return new Run(current(), engine, editor, say).show();
}

function show(sheet: Sheet, files = {}): void {
  engine.files = files;
  editor.text = sheet.text;
  choice("ask").value = sheet.ask;
  choice("strategy").value = sheet.strategy;
  explain.checked = sheet.explain;
  run();
}

function arrive(): void {
  warn("");
  show(place.arrive());
}

function open(
  sheet: Sheet,
  name: string,
  { draft, files }: { draft?: drafts.Draft; files?: Engine["files"] } = {},
): void {
  warn("");
  fileName = name;
  place.address(current());
  place.move(sheet, draft);
  show(sheet, files);
}

function listDrafts(): void {
  const options = drafts.all().map(({ id, time, sheet }) => {
    const lines = sheet.text.split("\n", 100).filter((line) => /^\s*[^\s#]/.test(line));
    const when = new Date(time).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
    return new Option(`${when}: ${(lines[0] ?? "").slice(0, 30)}`, id);
  });
  Object.assign(byId("drafts"), { hidden: !options.length }).replaceChildren(...options);
}

async function openFile(file: File): Promise<void> {
  engine.stop();
  const content = new Uint8Array(await file.slice(0, CATALOGUE.maxSource + 1).arrayBuffer());
  const ending = await engine.decode(file.name, content);
  if ("why" in ending) warn(ending.why);
  if (ending.kind !== "done") return;
  if (ending.text === undefined) warn(ending.problem ?? "");
  else if (/\.jsonl?$/i.test(file.name))
    open({ ...BLANK, text: ":verify proof.json\n" }, UNNAMED, { files: { "proof.json": ending.text } });
  else open({ ...current(), text: ending.text }, file.name);
}

byId("examples").append(...CATALOGUE.examples.map(({ name }) => new Option(name)));
menu.onfocus = listDrafts;
menu.onchange = () => {
  const example = CATALOGUE.examples.find(({ name }) => name === menu.value);
  const draft = drafts.find(menu.value);
  if (example) open({ ...BLANK, ...example.sheet }, example.name);
  else if (draft) open(draft.sheet, UNNAMED, { draft });
};

byId("run").onclick = () => {
  place.address(current());
  run();
};
byId("stop").onclick = () => {
  engine.stop();
  byId("run").focus();
};
form.onsubmit = (event) => event.preventDefault();
form.onchange = () => {
  place.change(current(), false);
  run();
};
for (const adder of byId("adders").querySelectorAll("button")) {
  adder.onclick = () => {
    editor.append(adder.value);
    run().then(() => byId("answers").querySelector("section:last-child")?.scrollIntoView({ block: "nearest" }));
  };
}

byId("open").onclick = () => chooser.click();
chooser.onchange = () => {
  for (const file of chooser.files ?? []) openFile(file).catch(() => warn(`${file.name} cannot be read`));
  chooser.value = "";
};
byId("save").onclick = () => save(fileName, editor.text);
byId("share").onclick = async () => {
  if (!place.address(current())) say("This is too long for a link: save it as a file");
  else say((await copy(location.href)) ? "Link copied" : "Copy the link from the address bar");
};

addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("run").click();
});
addEventListener("popstate", () => {
  menu.value = "";
  arrive();
});
listDrafts();
arrive();
