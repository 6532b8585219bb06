// Colours and completions for the editor. They only guess at the text: it is Python that reads it.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import { StreamLanguage, type StringStream } from "@codemirror/language";

const NAME = /(?:(?![λμ])[\p{L}_])(?:(?!λ)[\p{L}\p{N}_'′])*\??/u;
const NAME_HERE = new RegExp(`^${NAME.source}`, "u");
const CLOSING: Record<string, string> = { "(*": "*)", "/*": "*/", "{-": "-}" };

/** The marks that have opened the comments that we are in. */
type Open = string[];

function comment(stream: StringStream, open: Open): string {
  for (let mark = open.at(-1); mark && !stream.eol(); mark = open.at(-1)) {
    if (stream.match(CLOSING[mark] ?? "")) open.pop();
    else if (mark !== "/*" && stream.match(mark)) open.push(mark);
    else stream.next();
  }
  return "comment";
}

function token(stream: StringStream, open: Open): string | null {
  if (open.length) return comment(stream, open);
  if (stream.sol() && stream.match(/^\s*:[\w?]+/)) return "meta";
  if (stream.match(/^(?:[(/]\*|\{-(?=[\s|]|$))/)) {
    open.push(stream.current());
    return comment(stream, open);
  }
  const option = /^--[a-z][\w-]*/.exec(stream.string.slice(stream.pos))?.[0];
  if (option && option in CATALOGUE.options && stream.match(option)) return "meta";
  if (stream.match(/^(?:#|--|\/\/).*/)) return "comment";
  if (stream.match(/^\d+/)) return "number";
  if (stream.match(/^[λμ\\]/)) return "keyword";
  if (stream.match(NAME_HERE)) {
    const word = stream.current();
    return CATALOGUE.keywords.includes(word) ? "keyword" : CATALOGUE.types.includes(word) ? "typeName" : null;
  }
  stream.next();
  return null;
}

export const pcf = StreamLanguage.define<Open>({
  token,
  startState: () => [],
  copyState: (open) => [...open],
  languageData: { commentTokens: { line: "#" } },
});

const described = (table: Record<string, string>, prefix = ""): Completion[] =>
  Object.entries(table).map(([name, info]) => ({ label: prefix + name, info }));

const SYMBOLS = Object.entries(CATALOGUE.symbols).map(([name, sign]) => ({
  label: `\\${name}`,
  detail: sign,
  apply: sign,
}));

/** A backslash is also λ, so a sign is offered unasked only after two letters. Names wait to be asked for. */
export function complete(context: CompletionContext): CompletionResult | null {
  const offer = (pattern: RegExp, options: () => Completion[]) => {
    const typed = context.matchBefore(pattern);
    const fitting = typed ? options().filter(({ label }) => label.startsWith(typed.text)) : [];
    return typed && { from: typed.from, options: fitting };
  };
  const names = () => {
    const own = context.state.sliceDoc(0, 100_000).replace(/#.*/g, "").match(new RegExp(NAME, "gu")) ?? [];
    const all = new Set([...own, ...CATALOGUE.keywords, ...CATALOGUE.types, ...CATALOGUE.predefined]);
    all.delete(context.matchBefore(NAME)?.text ?? "");
    return [...all].map((label) => ({ label }));
  };
  return (
    offer(context.explicit ? /\\[A-Za-z]*/ : /\\[A-Za-z]{2,}/, () => SYMBOLS) ??
    offer(/^:\w*/, () => described(CATALOGUE.commands, ":")) ??
    offer(/--[a-z][\w-]*/, () => described(CATALOGUE.options)) ??
    (context.explicit ? offer(NAME, names) : null)
  );
}
