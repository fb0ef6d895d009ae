import { MAX_LINES } from "../../console/history.ts";
import type { Engine } from "../../host/engine.ts";
import type { Journal } from "../../host/journal.ts";
import { isSecret, isUnsure, Unreadable } from "./format.ts";
import { Incomplete } from "./losses.ts";
import { askToPersist } from "./persistence.ts";
import { Conflict, type Store, type WriteKind } from "./store.ts";

/**
 * A page at rest folds its journal into a snapshot, which no later release reads differently. The wait grows with
 * the data, so that folding writes about 20 KB for each second that passes, or 2 MB after a line that is unsure.
 */
const FOLD = { ms: 250, bytesPerMs: 20, unsureBytesPerMs: 2000 };
/** The pause after a write, which gathers a long paste into few writes, and after a write that failed. */
const REST_MS = { busy: 100, failed: 2000 };
const MANY_CHANGES = 8;

export interface SaverView {
  /** The engine, and the first console's client of it. */
  source(): { engine?: Engine; client: number };
  /** `busy` or `problem` has changed. */
  changed(): void;
}

/** Decides when the work is written. It writes nothing until `resume`, nor after a conflict. */
export class Saver {
  /** Why the work is not being saved. */
  problem?: Error;

  readonly #store: Store;
  readonly #view: SaverView;
  readonly #tabs?: BroadcastChannel;
  /** How many of a journal's changes are known to hold no password. */
  readonly #clean = new WeakMap<Journal, number>();
  #paused = true;
  #writing = false;
  #due?: WriteKind;
  /** How many changes the next write has gathered. */
  #gathered = 0;
  #lines: string[] = [];
  /** The lines that are being written. */
  #sentLines: string[] = [];
  /** The stash is to be dropped once nothing is due. */
  #mayHaveStash = true;
  /** A fold is written only in the place of a stored journal, so a visit to folded work writes nothing. */
  #hasJournal = false;
  #foldTimer?: ReturnType<typeof setTimeout>;

  constructor(store: Store, name: string, view: SaverView) {
    this.#store = store;
    this.#view = view;
    this.#tabs = globalThis.BroadcastChannel && new BroadcastChannel(name);
    // This only warns early. What keeps tabs apart is the check within each write.
    this.#tabs?.addEventListener("message", () => {
      if (!this.#paused) this.#store.check().catch((error) => this.fail(error));
    });
    addEventListener("pagehide", () => this.#stash());
  }

  /** Whether a change to the data is not yet saved. */
  get busy(): boolean {
    return this.#gathered > 0;
  }

  /** Stops writing, and forgets what was due: the saved work is about to take this tab's place. */
  pause(): void {
    this.#paused = true;
    this.#hasJournal = false;
    clearTimeout(this.#foldTimer);
    this.#due = undefined;
    this.#gathered = 0;
  }

  resume(): void {
    this.#paused = false;
    this.problem = undefined;
    this.#view.changed();
    this.#flush();
  }

  /** Saves this tab's work over whatever is there. */
  replace(history: string[]): void {
    this.#due = "replace";
    this.#gathered++;
    this.#lines = [...history];
    this.resume();
  }

  edited(): void {
    if (this.#due !== "replace") this.#due = "edit";
    if (this.#gathered++ === 0) this.#view.changed();
    clearTimeout(this.#foldTimer);
    this.#flush();
  }

  /** The saved work has a journal, which is to be folded once the page is at rest. */
  foldLater(): void {
    const { engine } = this.#view.source();
    if (!engine?.journal) return;
    const { base, bytes, changes } = engine.journal;
    const wait = (base + bytes) / (changes.some(isUnsure) ? FOLD.unsureBytesPerMs : FOLD.bytesPerMs);
    this.#hasJournal = true;
    clearTimeout(this.#foldTimer);
    this.#foldTimer = setTimeout(() => engine.checkpoint(), Math.max(FOLD.ms, wait));
  }

  folded(): void {
    if (this.#hasJournal) this.#due ??= "fold";
    this.#flush();
  }

  remember(line: string): void {
    if (this.#lines.push(line) > 2 * MAX_LINES) this.#lines.splice(0, MAX_LINES);
    this.#flush();
  }

  /** Storage that is full or denied is tried again with the next change. Anything else needs the reader's word. */
  fail(error: Error): void {
    this.#paused = error instanceof Conflict || error instanceof Unreadable || error instanceof Incomplete;
    if (this.problem?.constructor === error.constructor && this.problem.message === error.message) return;
    this.problem = error;
    this.#view.changed();
  }

  #stash(): void {
    const lines = [...this.#sentLines, ...this.#lines];
    if (this.#paused || (!this.busy && lines.length === 0)) return;
    const { engine, client } = this.#view.source();
    this.#store.stash({ past: this.busy ? engine?.journal : undefined, client, lines });
    this.#mayHaveStash = true;
  }

  async #flush(): Promise<void> {
    if (this.#writing) return;
    this.#writing = true;
    // Lets the code that called finish: a paste adds all its lines at once.
    await undefined;
    while (!this.#paused && (this.#due || this.#lines.length > 0)) {
      const rest = await this.#writeDue();
      if (rest) await new Promise((resolve) => setTimeout(resolve, rest));
    }
    this.#writing = false;
    if (!this.#mayHaveStash || this.#paused || this.problem) return;
    this.#mayHaveStash = false;
    this.#store.dropStash();
  }

  /** Gives how long to rest. */
  async #writeDue(): Promise<number> {
    const kind = this.#due;
    const gathered = this.#gathered;
    const lines = this.#lines;
    this.#due = undefined;
    this.#lines = [];
    this.#sentLines = lines;
    try {
      // A fold that follows a failed write carries that write's changes.
      if (kind) await this.#write(kind === "fold" && gathered > 0 ? "edit" : kind, gathered);
      if (lines.length > 0) await this.#store.remember(lines);
      return gathered > MANY_CHANGES ? REST_MS.busy : 0;
    } catch (error) {
      this.fail(error as Error);
      return this.#paused ? 0 : REST_MS.failed;
    } finally {
      this.#sentLines = [];
    }
  }

  #holdsSecret(journal: Journal | undefined): boolean {
    if (!journal) return false;
    if (journal.changes.slice(this.#clean.get(journal)).some(isSecret)) return true;
    this.#clean.set(journal, journal.changes.length);
    return false;
  }

  async #write(kind: WriteKind, gathered: number): Promise<void> {
    const before = this.#view.source().engine;
    if (this.#holdsSecret(before?.journal)) await before?.checkpoint();
    const { engine, client } = this.#view.source();
    const journal = engine?.journal;
    // It has just been reset. The next engine's opening is an edit.
    if (!journal) return;
    if (this.#holdsSecret(journal)) throw new Error("The engine made no checkpoint.");
    // Set first, for a fold that comes while this is being written.
    this.#hasJournal = journal.changes.length > 1;
    await this.#store.write(journal, client, kind);
    this.#gathered = Math.max(0, this.#gathered - gathered);
    if (!this.#paused) this.problem = undefined;
    this.#view.changed();
    if (this.#hasJournal) this.foldLater();
    if (kind === "fold") return;
    this.#tabs?.postMessage(0);
    askToPersist();
  }
}
