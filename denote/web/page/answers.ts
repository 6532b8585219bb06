// One run of a sheet, and what it shows: a section for each entry that has something to say.

import { button, byId, copy, make, parsed, save } from "./dom";
import type { Editor } from "./editor";
import type { Engine } from "./engine";
import { QUESTIONS } from "./link";
import type { Problem, Request, Sheet, Told } from "./protocol";

const EXCERPT = 2000;
const SMALLEST_SCALE = 0.6; // A picture that would have to shrink more is scrolled.

interface Entry {
  line: number;
  section: HTMLElement;
}

export class Run {
  private request: Request;
  private list = make("div", "entries");
  private entry?: Entry;
  private typesetting: Promise<void>[] = [];

  constructor(
    sheet: Sheet,
    private engine: Engine,
    private editor: Editor,
    private say: (words: string) => void,
  ) {
    this.request = { ...sheet, ask: QUESTIONS[sheet.ask] ?? "run", first: 1, failed: [] };
  }

  async show(): Promise<void> {
    const answers = byId("answers");
    answers.setAttribute("aria-busy", "true");
    answers.replaceChildren(this.list);
    this.editor.clearMarks();
    const unknown = (why: string) => this.add(make("div", "line undecided", `unknown: ${why}`), true);
    const ending = await this.engine.answer(this.request, (told) => this.hear(told), unknown);
    if (ending.kind === "stopped") this.add(make("p", "undecided", "Stopped. The rest is not answered."));
    if ("why" in ending) this.add(make("p", "error", `The rest is not answered: ${ending.why}.`));
    if (!this.list.hasChildNodes())
      this.list.append(make("p", "note", "Nothing is asked yet. Type a term, and run it."));
    await Promise.allSettled(this.typesetting);
    if (this.list.isConnected) answers.setAttribute("aria-busy", "false");
  }

  private hear(told: Told): void {
    const line = this.entry?.line ?? 0;
    if (told.kind === "begin") this.begin(told.line, told.text);
    else if (told.kind === "end") this.entry = undefined;
    else if (told.kind === "answer") this.answer(told);
    else if (told.kind === "stepper") this.add(this.stepper(line, told.html));
    else if (told.kind === "preview") this.add(make("div", "answer preview", parsed(told.html)));
    else if ("message" in told) this.problem(line, told);
    else if (told.kind === "text") this.add(make("pre", "printed", told.text));
    else if (told.kind === "long") this.add(tooLong(told.text));
  }

  /** An entry begins a second time if a part had to be loaded for it. */
  private begin(line: number, text: string): void {
    const earlier = this.entry?.section;
    earlier?.remove();
    const where = button("", () => this.editor.goTo(line));
    Object.assign(where, { className: "where", ariaLabel: `Go to line ${line}` }).dataset.line = String(line);
    const section = make("section", "", where);
    if (text.trimStart().startsWith(":") || this.request.ask === "chain") section.append(make("div", "asked", text));
    this.entry = { line, section };
    for (const preview of earlier?.querySelectorAll<HTMLElement>(".preview") ?? []) this.add(preview);
  }

  private add(element: HTMLElement, last = false): void {
    const section = this.entry?.section;
    if (element.matches(".result, .preview")) section?.querySelector(".preview")?.remove();
    section?.append(element);
    if (!section?.parentNode) this.list.append(section ?? element);
    if (last) this.entry = undefined;
  }

  private answer({ html, latex, proof }: Told & { kind: "answer" }): void {
    const [answer, actions] = [make("div", "answer", parsed(html)), make("div", "actions")];
    const picture = answer.querySelector("svg");
    const copyLatex = async () =>
      this.say((await copy(latex ?? "")) ? "LaTeX copied" : "The browser would not copy it");
    if (latex) actions.append(button("Copy as LaTeX", copyLatex));
    if (picture) actions.append(button("Save picture", () => save("picture.svg", serialised(picture))));
    picture?.style.setProperty("min-width", `${SMALLEST_SCALE * picture.width.baseVal.value}px`);
    if (proof) actions.append(button("Save proof", () => save("proof.json", proof)));
    answer.onclick = ({ target }) => fold((target as Element).closest("button.conclusion"));
    this.add(make("div", "result", answer, actions));
    for (const tree of answer.querySelectorAll(".derivation"))
      tree.scrollLeft = (tree.scrollWidth - tree.clientWidth) / 2;
    if (/\\[([]/.test(html)) this.typesetting.push(import("./typeset").then(({ typeset }) => typeset(answer)));
  }

  private problem(line: number, problem: Problem): void {
    const { kind, message, excerpt, hint } = problem;
    const shown = make("div", `problem ${kind}`, make("div", "", `${kind}: ${message}`));
    if (excerpt) shown.append(make("pre", "", excerpt));
    if (hint) shown.append(make("div", "hint", `hint: ${hint}`));
    this.add(shown);
    if (line) this.editor.mark(line, problem);
  }

  /** Ask about one entry once more, and give all that is told of it. A failure is said in the status line. */
  private async again(line: number, more: Partial<Request>): Promise<Told[]> {
    const heard: Told[] = [];
    const request = { ...this.request, failed: [...this.request.failed], first: line, last: line, ...more };
    const ending = await this.engine.answer(request, (told) => heard.push(told), this.say);
    if ("why" in ending) this.say(ending.why);
    for (const told of heard) if (told.kind === "error") this.say(told.message);
    return heard;
  }

  private stepper(line: number, html: string): HTMLElement {
    const shown = make("div", "answer", parsed(html));
    let moves: string[] = [];
    let waiting = false;
    shown.onclick = async ({ target }) => {
      const move = (target as Element).closest<HTMLElement>("[data-move]")?.dataset.move;
      if (!move || waiting) return;
      waiting = true;
      const tried = move === "b" ? moves.slice(0, -1) : [...moves, move];
      const told = (await this.again(line, { moves: tried })).find((told) => told.kind === "stepper");
      waiting = false;
      if (!told) return;
      moves = tried;
      shown.replaceChildren(parsed(told.html));
      const usable = (key: string) => shown.querySelector<HTMLElement>(`button[data-move="${key}"]:enabled`);
      (usable(move) ?? usable("n") ?? usable("b"))?.focus();
    };
    return shown;
  }
}

/** The conclusion that is pressed stays where it is, while its premises come or go. */
function fold(conclusion: Element | null): void {
  if (!conclusion) return;
  const before = conclusion.getBoundingClientRect().x;
  conclusion.ariaExpanded = String(conclusion.ariaExpanded !== "true");
  conclusion.closest(".derivation")?.scrollBy(conclusion.getBoundingClientRect().x - before, 0);
}

function serialised(picture: SVGElement): string {
  return new XMLSerializer().serializeToString(picture);
}

function tooLong(text: string): HTMLElement {
  const whole = button("Save all of it", () => save("answer.txt", `${text}\n`));
  const start = make("pre", "printed", `${text.slice(0, EXCERPT)}…`);
  return make("div", "result", start, make("div", "actions", "This is too long to show. ", whole));
}
