// The editor. Tab completes where there is something to complete, and otherwise leaves, as a keyboard's user expects.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { complete, pcf } from "./language";
import type { Problem } from "./protocol";

const MOST_MARKS = 200;

/** A sign's whole name is replaced at once, however soon Tab comes. */
function replaceSign(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  const [typed, name = ""] = /\\([A-Za-z]+)$/.exec(view.state.sliceDoc(Math.max(0, head - 30), head)) ?? [];
  const sign = Object.hasOwn(CATALOGUE.symbols, name) && CATALOGUE.symbols[name];
  if (typed && sign) view.dispatch({ changes: { from: head - typed.length, to: head, insert: sign } });
  return Boolean(sign);
}

export class Editor {
  private view: EditorView;
  private extensions: Extension;
  private marks: Diagnostic[] = [];
  private asked?: Text;

  constructor(parent: HTMLElement, changed: () => void) {
    this.extensions = [
      pcf,
      syntaxHighlighting(classHighlighter),
      lineNumbers(),
      history(),
      bracketMatching(),
      autocompletion({ override: [complete], icons: false }),
      placeholder("Type a term, such as (fun x. x * x) 7"),
      keymap.of([
        { key: "Mod-Enter", run: () => true }, // The page hears it, wherever the focus is.
        { key: "Tab", run: (view) => replaceSign(view) || acceptCompletion(view) },
        ...defaultKeymap,
        ...historyKeymap,
      ]),
      EditorState.tabSize.of(8),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Program", "aria-describedby": "keys" }),
      EditorView.updateListener.of((update) => update.docChanged && changed()),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Another text altogether, with a history of its own. */
  set text(doc: string) {
    this.view.setState(EditorState.create({ doc, extensions: this.extensions }));
  }

  /** Add a line at the end, with all but its first word selected, to be typed over. */
  append(line: string): void {
    const end = this.view.state.doc.length;
    const gap = /(?:^|\n)$/.test(this.text) ? "" : "\n";
    const [anchor, head] = [end + gap.length + line.indexOf(" ") + 1, end + gap.length + line.length];
    const changes = { from: end, insert: `${gap}${line}\n` };
    this.view.dispatch({ changes, selection: { anchor, head }, scrollIntoView: true });
    this.view.focus();
  }

  goTo(line: number): void {
    const { doc } = this.view.state;
    this.view.dispatch({ selection: { anchor: doc.line(Math.min(line, doc.lines)).from }, scrollIntoView: true });
    this.view.focus();
  }

  /** The marks that follow are for the text as it is now. */
  clearMarks(): void {
    this.asked = this.view.state.doc;
    this.marks = [];
    this.view.dispatch(setDiagnostics(this.view.state, []));
  }

  mark(line: number, { kind, start, end, message, hint }: Problem): void {
    const { doc } = this.view.state;
    if (doc !== this.asked || this.marks.length >= MOST_MARKS) return;
    const at = (offset: number) => Math.min(doc.length, doc.line(line).from + offset);
    const severity = kind === "error" ? "error" : "warning";
    this.marks.push({ from: at(start), to: at(end), severity, message: hint ? `${message}\n${hint}` : message });
    this.view.dispatch(setDiagnostics(this.view.state, this.marks));
  }
}
