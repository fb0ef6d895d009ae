import { MAX_DELAY } from "../runtime/time.ts";
import type { Done, Host } from "./host.ts";
import type { Journal } from "./journal.ts";
import type { Change, Effects, Look, Past, Preparation, Seats, Step, Update } from "./protocol.ts";

let lastHandle = 0;

export interface Listener {
  /** `goesOn` says that the next of the lines that were sent ahead is now running. */
  updated(update: Update, goesOn?: boolean): void;
  /** A `run` or a `prepare` did not happen, and nothing has changed. */
  refused(cause: string): void;
}

/** One connection. Each `run` or `prepare` gives its listener either one update that has an outcome, or a refusal. */
export interface Client {
  readonly engine: Engine;
  /** Its number in changes and updates. */
  readonly handle: number;
  /**
   * With `step`, the line is one of an example, and is held against its documented reply. The engine may go on with
   * any number of the lines `ahead`, in order.
   */
  run(line: string, step?: Step, ahead?: string[]): void;
  /** Plays, unseen, those of a page's blocks that the last one starts from, and then `setup`. */
  prepare(preparation: Preparation): void;
  /** Ends a blocking command, subscriptions and MONITOR. */
  interrupt(): void;
  close(): void;
}

/** The page's handle on an engine in the worker. It also keeps the engine's one timer. */
export class Engine {
  /** False once it is closed. It outlives the worker. */
  alive = true;
  /** How far its clock has been skipped ahead of the system's, in ms. */
  offset = 0;
  /** Told of each change once it is made, before the clients are. */
  readonly watchers = new Set<(change: Change, effects: Effects) => void>();

  readonly #host: Host;
  readonly #engine = ++lastHandle;
  readonly #listeners = new Map<number, Listener>();
  #deadline?: number;
  #timer?: ReturnType<typeof setTimeout>;

  constructor(host: Host) {
    this.#host = host;
    this.#send({ op: "open", engine: this.#engine, seed: Math.floor(Math.random() * 2 ** 32) });
  }

  /** What rebuilds it as it is after the changes that have been answered. */
  get journal(): Journal | undefined {
    return this.#host.journals.get(this.#engine);
  }

  /** Its time, in Unix ms. */
  get now(): number {
    return this.#host.now() + this.offset;
  }

  connect(listener: Listener): Client {
    const address = { engine: this.#engine, client: ++lastHandle };
    this.#listeners.set(address.client, listener);
    this.#send({ op: "connect", ...address });
    const send = (change: Change, ahead?: string[]) => {
      if (this.#listeners.has(address.client)) this.#send(change, ahead);
    };
    return {
      engine: this,
      handle: address.client,
      run: (line, step, ahead) => send({ op: "run", ...address, line, step }, ahead),
      prepare: (preparation) => send({ op: "prepare", ...address, ...preparation }),
      interrupt: () => send({ op: "interrupt", ...address }),
      close: () => {
        send({ op: "disconnect", ...address });
        this.#listeners.delete(address.client);
      },
    };
  }

  /** Moves the clock ahead for good. With 0 it only brings the engine up to the present. */
  skip(ms: number): void {
    this.offset += ms;
    this.#schedule(undefined);
    this.#send({ op: "tick", engine: this.#engine, skip: ms });
  }

  /** Makes it, while `alive`, as it was in `past`. `seats` has every client, with the handle that it had then. */
  load(past: Past, seats: Seats): Promise<Effects> {
    return new Promise((resolve) => this.#send({ op: "load", engine: this.#engine, seats, past }, undefined, resolve));
  }

  /** Folds its journal into a checkpoint, after the changes sent so far. */
  checkpoint(): Promise<void> {
    return this.#host.checkpoint(this.#engine);
  }

  /** Reads the data without a trace. Gives RESP3 for each look, or nothing if the engine is not there. */
  look(looks: Look[]): Promise<Uint8Array[] | undefined> {
    return this.#host.consult("look", { engine: this.#engine, looks });
  }

  close(): void {
    this.#send({ op: "close", engine: this.#engine });
    this.alive = false;
    this.#listeners.clear();
    clearTimeout(this.#timer);
  }

  #send(first: Change, ahead?: string[], done?: (effects: Effects) => void): void {
    const answered: Done = (effects, change) => {
      if (!effects.refused) this.#apply(change, effects);
      else if ("client" in change) this.#listeners.get(change.client)?.refused(effects.refused);
      done?.(effects);
    };
    if (this.alive) this.#host.send(first, answered, ahead);
  }

  #apply(change: Change, effects: Effects): void {
    const { updates, deadline } = effects;
    const isLoad = change.op === "load";
    if (isLoad || change.op === "tick") this.offset = this.journal?.offset ?? 0;
    for (const watcher of this.watchers) watcher(change, effects);
    if (this.alive && (isLoad || deadline !== this.#deadline)) this.#schedule(deadline);
    for (const update of updates) this.#listeners.get(update.client)?.updated(update, effects.goesOn);
  }

  #schedule(deadline: number | undefined): void {
    clearTimeout(this.#timer);
    this.#deadline = deadline;
    if (deadline === undefined) return;
    this.#timer = setTimeout(() => this.skip(0), Math.min(deadline - this.now, MAX_DELAY));
  }
}
