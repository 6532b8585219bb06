// What the page and its worker say to each other. The other end is sheet.py.

/** All that a link holds. */
export interface Sheet {
  text: string;
  ask: string;
  strategy: string;
  explain: boolean;
}

export interface Request extends Sheet {
  first: number;
  last?: number;
  failed: number[];
  moves?: string[];
}

/** `start` and `end` count from the beginning of the entry. */
export interface Problem {
  kind: "error" | "note";
  message: string;
  hint: string | null;
  excerpt: string | null;
  start: number;
  end: number;
}

export type Told =
  | { kind: "begin"; line: number; text: string }
  | { kind: "end" }
  | { kind: "answer"; html: string; latex: string | null; proof: string | null }
  | { kind: "stepper"; html: string }
  /** The first part of the answer that comes next. */
  | { kind: "preview"; html: string }
  /** How far long work has come. */
  | { kind: "pulse"; text: string }
  | { kind: "text" | "long"; text: string }
  | Problem;

export type Task = { request: Request; files: Record<string, string> } | { name: string; content: Uint8Array };

export type Ending =
  | { kind: "done"; text?: string; problem?: string }
  /** A part has been loaded, or the interpreter is to be replaced. The rest must be asked for once more. */
  | { kind: "again" }
  /** The entry at hand cannot be answered. */
  | { kind: "lost"; why: string }
  /** Python did not start. */
  | { kind: "broken"; why: string }
  | { kind: "stopped" };

export type Reply =
  | { kind: "ready" }
  | { kind: "loading"; what: string; fraction: number }
  | { kind: "told"; told: Told }
  | { kind: "ending"; ending: Ending; spent: boolean };
