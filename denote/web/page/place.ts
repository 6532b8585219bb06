// Keeps the address and the drafts in step with the sheet on the screen.

import * as drafts from "./drafts";
import * as link from "./link";
import type { Sheet } from "./protocol";

const LONGEST_ADDRESS = 500_000;
const PAUSE = 400; // Milliseconds. Browsers refuse to change the address at every key.

const WELCOME = `# A definition, and a term. Change them, and press Run.
let fact = fix f. fun n.
  ifz n then 1 else n * f (n - 1)

fact 5

# Each iterate of the Kleene chain knows one more value.
:chain --depth 4 fact

# Can any program tell these two apart?
:equiv fun x: nat. 0 ; fun x. x * 0
`;

export class Place {
  private draft?: drafts.Draft;
  private timer?: number;

  constructor(private warn: (words: string) => void) {}

  /** What this entry of the history stands for: its own draft, or a link, or else the latest draft. */
  arrive(): Sheet {
    clearTimeout(this.timer);
    const linked = location.hash.length > 1;
    this.draft = drafts.find(history.state?.draft) ?? (linked ? undefined : drafts.all()[0]);
    if (this.draft) {
      this.address(this.draft.sheet);
      return this.draft.sheet;
    }
    const { sheet, problems } = link.read(linked ? location.hash : link.write({ ...link.BLANK, text: WELCOME }));
    if (problems.length) this.warn(problems.join(" "));
    return sheet;
  }

  /** Go on to another sheet. Back returns to this one. */
  move(sheet: Sheet, draft?: drafts.Draft): void {
    history.pushState(null, "");
    this.draft = draft;
    if (!this.address(sheet) && !draft) this.change(sheet, true);
  }

  change(sheet: Sheet, typed: boolean): void {
    const before = this.draft?.id;
    try {
      if (typed || this.draft) this.draft = drafts.keep(sheet, this.draft);
    } catch {
      this.draft = undefined;
      this.warn("This browser keeps no draft of the text. Save it as a file, or copy its link.");
    }
    clearTimeout(this.timer);
    if (typed && before === this.draft?.id) this.timer = setTimeout(() => this.address(sheet), PAUSE);
    else this.address(sheet);
  }

  /** Put the sheet in the address, if it fits. */
  address(sheet: Sheet): boolean {
    clearTimeout(this.timer);
    const fragment = link.write(sheet);
    const fits = fragment.length <= LONGEST_ADDRESS;
    history.replaceState({ draft: this.draft?.id }, "", location.pathname + location.search + (fits ? fragment : ""));
    return fits;
  }
}
