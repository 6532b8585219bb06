// Links are stored data, in the format that docs/page.md gives. What one means must never change.

import type { Sheet } from "./protocol";

const VERSION = "1";
export const BLANK: Sheet = { text: "", ask: "run", strategy: "name", explain: false };

/** What `ask` may be, each with the command that it stands for. */
export const QUESTIONS: Record<string, string> = {
  run: "run",
  chain: "chain",
  type: "type",
  eval: "eval",
  trace: "trace",
  step: "step",
  derive: "derive",
  typing: "derive --typing",
  graph: "graph",
  check: "check",
  equiv: "equiv",
};

/** The part of an address from its # on. */
export function write({ text, ask, strategy, explain }: Sheet): string {
  const options = [ask !== BLANK.ask && `ask=${ask}`, strategy !== BLANK.strategy && `strategy=${strategy}`];
  return `#${[...options, explain && "explain=1", `q=${encoded(text)}`].filter(Boolean).join("&")}`;
}

/** Brackets and stops are escaped too, since mail and chat leave them off the end of a link. */
function encoded(text: string): string {
  const sound = new TextDecoder("utf-8", { ignoreBOM: true }).decode(new TextEncoder().encode(text));
  return encodeURIComponent(sound).replace(/[!'()*~]|\.$/g, (c) => `%${c.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** As much as can be read, and what was wrong with the rest. */
export function read(fragment: string): { sheet: Sheet; problems: string[] } {
  const sheet = { ...BLANK };
  const problems = new Set<string>();
  const input = /[#&]q=/.exec(fragment);
  for (const option of fragment.slice(1, input?.index).split("&").filter(Boolean)) {
    const [, name, value = ""] = /^([^=]*)=?(.*)$/s.exec(option) ?? [];
    if (name === "ask" && Object.hasOwn(QUESTIONS, value)) sheet.ask = value;
    else if (name === "strategy" && (value === "name" || value === "value")) sheet.strategy = value;
    else if (name === "explain" && (value === "0" || value === "1")) sheet.explain = value === "1";
    else if (name !== "v")
      problems.add(`This link is damaged: “${option.slice(0, 40)}” is no option, and is left out.`);
    else if (value !== VERSION) problems.add("This link is for a later version of the page, and may be misread.");
  }
  const text = input ? fragment.slice(input.index + input[0].length) : "";
  const damaged = "This link is damaged, or was cut short. The editor has what could be read of it.";
  if (!input || /%(?![0-9a-f]{2})/i.test(text)) problems.add(damaged);
  sheet.text = text.replace(/%[0-9a-f]?$/i, "").replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      problems.add(damaged);
      return new TextDecoder().decode(Uint8Array.from(run.slice(1).split("%"), (byte) => Number.parseInt(byte, 16)));
    }
  });
  return { sheet, problems: [...problems].slice(-3) };
}
