import { type Database, hold } from "../../console/database.ts";
import type { KvConsole } from "../../console/element.ts";
import type { Engine } from "../../host/engine.ts";
import type { Change, Effects, Past, Seats } from "../../host/protocol.ts";
import { duration } from "../data/format.ts";
import type { Work } from "./format.ts";
import { describeLosses } from "./losses.ts";
import { labelOf, type Moment, pastOf, type Step, Steps, strikeOut } from "./undo.ts";

export interface TimelineView {
  /** Gives a function that takes the rest of the page back to now. */
  mark(): () => void;
  /** The work is no longer what it was. */
  edited(): void;
}

/** How opening stored work went. */
export interface Opening {
  /** Why the engine would not take it. Nothing has then changed. */
  refused?: string;
  /** What is missing from it, if anything is. */
  losses?: string;
  /** Its clock was ahead of this device's, and has been left so. */
  wasAhead?: boolean;
}

/** Follows the playground's engines, one after another, and puts another state in their place: an earlier or a saved one. */
export class Timeline {
  readonly steps = new Steps();

  readonly #first: KvConsole;
  readonly #database: Database;
  readonly #view: TimelineView;
  readonly #consoles = document.getElementsByTagName("kv-console");
  #present?: Moment;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(first: KvConsole, database: Database, view: TimelineView) {
    this.#first = first;
    this.#database = database;
    this.#view = view;
  }

  follow(engine: Engine): void {
    engine.watchers.add((change, effects) => {
      const step = this.#stepFor(change, effects);
      if (step && this.#present) {
        // A second Reset in a row throws nothing away, and Undo should go straight to the first.
        const isRepeat = change.op === "open" && this.steps.last?.isReset;
        if (!isRepeat) this.steps.push({ ...step, before: this.#present });
        this.#view.edited();
      }
      this.notePresent(engine);
    });
  }

  notePresent({ journal }: Engine): void {
    if (!journal) return;
    const { changes, offset, cost } = journal;
    const clients = new Map([...this.#consoles].map((terminal) => [terminal, terminal.client?.handle]));
    this.#present = { journal, length: changes.length, offset, cost, clients, rewind: this.#view.mark() };
  }

  /** Runs a task while the consoles wait, after any such task before it. */
  alone<T>(task: () => Promise<T>): Promise<T> {
    const turn = this.#queue;
    const outcome = hold(this.#database, () => turn.then(task));
    this.#queue = outcome.catch(() => {});
    return outcome;
  }

  undo(): Promise<void> {
    return this.alone(async () => {
      await this.#settle();
      const step = this.steps.last;
      if (!step) return;
      const terminal = step.terminal?.isConnected ? step.terminal : this.#first;
      const { refused } = await this.#load(pastOf(step.before), step.before.clients);
      if (refused) return terminal.note(`Could not undo ${labelOf(step)}. ${refused}`);
      this.steps.remove(step);
      step.before.rewind();
      this.notePresent(this.#database.open());
      strikeOut(step);
      terminal.note(`Undid ${labelOf(step)}`);
      this.#view.edited();
    });
  }

  /** Call it within `alone`. With `action` it can be undone. */
  async open({ past, client }: Work, action?: string): Promise<Opening> {
    if (action) await this.#settle();
    const before = this.#present;
    const clients = new Map([[this.#first, client]]);
    const whole = await this.#load(past, clients);
    const stop = past.changes[whole.differsAt ?? -1];
    const { refused, findings } = stop
      ? await this.#load({ ...past, changes: past.changes.slice(0, whole.differsAt) }, clients)
      : whole;
    if (refused) return { refused };
    // The line that it was waiting on is not in this log.
    this.#first.client?.interrupt();
    if (action && before) this.steps.push({ action, before });
    const losses = describeLosses(findings, stop?.op === "run" ? stop.line : undefined);
    return { losses, wasAhead: !!findings?.ahead };
  }

  /** Waits for the changes that are on their way. */
  async #settle(): Promise<void> {
    await this.#database.open().look([]);
  }

  #load(past: Past, clients: Moment["clients"]): Promise<Effects> {
    const engine = this.#database.open();
    const seats = [...this.#consoles].flatMap(
      (terminal): Seats =>
        terminal.client?.engine === engine ? [[terminal.client.handle, clients.get(terminal) ?? 0]] : [],
    );
    return engine.load(past, seats);
  }

  /** Lines that only read are passed over, so that Undo after FLUSHALL and KEYS brings the keys back. */
  #stepFor(change: Change, { updates }: Effects): Omit<Step, "before"> | undefined {
    if (change.op === "open") return { action: "Reset", isReset: true };
    if (change.op === "tick" && change.skip) return { action: `the skip of ${duration(change.skip)}` };
    if (change.op !== "run" || !updates.some(({ outcome }) => outcome?.alters)) return undefined;
    const terminal = [...this.#consoles].find(({ client }) => client?.handle === change.client);
    return { action: change.line, terminal, paste: terminal?.paste };
  }
}
