// The page's hold on its worker. Nothing can interrupt Python there, so to stop it is to replace it.

import type { Ending, Reply, Request, Task, Told } from "./protocol";

const EXAMPLES = Object.fromEntries(CATALOGUE.examples.map(({ name, file }) => [`examples/${name}`, file]));

// Seconds. Python looks at the clock between steps, but in a browser nothing bounds one step of Z3 or of Graphviz.
const LONGEST_SILENCE = 30;
const SILENT: Reply = {
  kind: "ending",
  ending: { kind: "lost", why: `one step took more than ${LONGEST_SILENCE} s, which is too long for a browser` },
  spent: true,
};

// A worker is under the page's content security policy only if it starts from a blob.
const SCRIPT = URL.createObjectURL(
  new Blob([`import ${JSON.stringify(new URL("worker.js", import.meta.url))};`], { type: "text/javascript" }),
);

interface Job {
  task: Task;
  hear(told: Told): void;
  finish(ending: Ending): void;
}

/** Without a fraction, nobody knows how long it will take. Without words, nothing is going on. */
export type Progress = (words?: string, howFar?: { fraction?: number; detail?: string }) => void;

export class Engine {
  /** What Python may read beside the examples, by name. */
  files: Record<string, string> = {};
  private worker?: Worker;
  private state: "starting" | "idle" | "working" = "starting";
  private jobs: Job[] = [];
  private line = 0;
  private watchdog?: number;

  constructor(private progress: Progress) {
    this.replace();
  }

  /** Answer a request to its end, through as many interpreters as that takes. It adds to `request.failed`. */
  async answer(request: Request, hear: (told: Told) => void, lost: (why: string) => void): Promise<Ending> {
    let { first } = request;
    let open = false;
    const follow = (told: Told) => {
      if (told.kind === "begin") [first, open] = [told.line, true];
      if (told.kind === "error" && open) request.failed.push(first);
      if (told.kind === "end") [first, open] = [first + 1, false];
      hear(told);
    };
    for (;;) {
      open = false;
      const ending = await this.perform(
        { request: { ...request, first }, files: { ...EXAMPLES, ...this.files } },
        follow,
      );
      if (ending.kind === "lost" && open) {
        request.failed.push(first++);
        lost(ending.why);
      } else if (ending.kind !== "again") return ending;
    }
  }

  decode(name: string, content: Uint8Array): Promise<Ending> {
    return this.perform({ name, content }, () => {});
  }

  stop(): void {
    for (const job of this.jobs.splice(0)) job.finish({ kind: "stopped" });
    if (this.state === "working") this.replace();
    this.progress();
  }

  private perform(task: Task, hear: Job["hear"]): Promise<Ending> {
    return new Promise((finish) => {
      this.jobs.push({ task, hear, finish });
      if (!this.worker) this.replace();
      this.next();
    });
  }

  private next(): void {
    const [job] = this.jobs;
    this.progress(job && (this.state === "starting" ? "Starting Python" : "Working"));
    if (job && this.state === "idle") {
      this.state = "working";
      this.worker?.postMessage(job.task);
      this.watch(true);
    }
  }

  private watch(expecting: boolean): void {
    clearTimeout(this.watchdog);
    if (expecting) this.watchdog = setTimeout(() => this.receive(SILENT), 1000 * LONGEST_SILENCE);
  }

  private replace(): void {
    this.discard();
    const worker = new Worker(SCRIPT, { type: "module" });
    const broken: Reply = { kind: "ending", ending: { kind: "broken", why: "Python did not load" }, spent: true };
    worker.onmessage = (event) => worker === this.worker && this.receive(event.data);
    worker.onerror = () => worker === this.worker && this.receive(broken);
    this.worker = worker;
  }

  private discard(): void {
    this.watch(false);
    this.worker?.terminate();
    this.worker = undefined;
    this.state = "starting";
  }

  private receive(reply: Reply): void {
    const [job] = this.jobs;
    this.watch(reply.kind === "told");
    if (reply.kind === "loading") {
      if (job) this.progress(`Loading ${reply.what}`, reply.fraction < 1 ? { fraction: reply.fraction } : {});
    } else if (reply.kind === "told") {
      const { told } = reply;
      if (told.kind === "begin") this.line = told.line;
      this.progress(`Working on line ${this.line}`, { detail: told.kind === "pulse" ? told.text : "" });
      job?.hear(told);
    } else {
      this.state = "idle";
      if (reply.kind === "ending") this.conclude(reply.ending, reply.spent);
      this.next();
    }
  }

  /** A worker that did not start is tried again only when there is a new task. */
  private conclude(ending: Ending, spent: boolean): void {
    const broken = ending.kind === "broken";
    for (const job of this.jobs.splice(0, broken ? this.jobs.length : 1)) job.finish(ending);
    if (broken) this.discard();
    else if (spent) this.replace();
  }
}
