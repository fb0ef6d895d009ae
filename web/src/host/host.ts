import type { Build } from "../runtime/module.ts";
import { steadyClock } from "../runtime/time.ts";
import { type ModuleSource, moduleSources, refreshCache, sendModule } from "./assets.ts";
import { Journal } from "./journal.ts";
import { Link, SILENT } from "./link.ts";
import type { Change, Effects, FromWorker, Made, Origin, Services, StampedChange, ToWorker } from "./protocol.ts";

export type HostStatus =
  | { phase: "idle" }
  /** `note` tells of a restart that no line was to blame for. */
  | { phase: "ready"; note?: string }
  | { phase: "loading"; percent: number }
  /** `stale`: the files are of different releases, which only a reload of the page mends. */
  | { phase: "failed"; cause: string; stale: boolean };

export type Done = (effects: Effects, change: Change) => void;

interface Task {
  run(): Promise<void>;
  /** Ends a task that should not wait for Retry. */
  drop?(cause: string): void;
}

/** A line that has run this long can be stopped. */
const LONG_MS = 400;
/** An idle worker that is silent for this long has died, which a browser does not always report. */
const SILENT_MS = 5000;
/** Restarts in a row, with no line to blame and none run between them, before it is left to Retry. */
const MAX_RESTARTS = 3;

const STOPPED = "Stopped.";
const STALE = "This site has been updated. Reload the page to run it.";
const UNHARMED = "The data and every connection are as they were before";
const STOPPED_LINE = `${STOPPED} ${UNHARMED} this line.`;

function restarted(when: string, cause = ""): string {
  return `The engine stopped${when} and was restarted. ${cause.replace(/\.?$/, ".")} ${UNHARMED}.`;
}

/**
 * The page's one worker. It loads on demand, takes changes in order and keeps a journal of those it has made. Stop,
 * a crash and the move to the full build all end the same way: the journals are replayed into a new instance.
 */
export class Host {
  status: HostStatus = { phase: "idle" };
  /** The rest of the consoles' style sheet, empty until the engine has loaded. */
  styles = "";
  /** Called when the status or `canStop` changes. */
  readonly watchers = new Set<() => void>();
  /** By engine. */
  readonly journals = new Map<number, Journal>();
  /** Called when a journal has been folded into a checkpoint. */
  readonly checkpointWatchers = new Set<() => void>();
  /** Set while the lines that it is sent are ones that the first release stored. */
  origin?: Origin;
  /** The time that engines are given, before their offsets. */
  readonly now = steadyClock();

  readonly #base: string;
  #link?: Link;
  /** The module that runs and the worker's text. They are kept so that a restart downloads nothing. */
  #module?: { build: Build; wasm: BufferSource[]; source: string };
  #tasks: Task[] = [];
  /** The changes that the worker has answered, and that are still to be dealt with. */
  #made: Made[] = [];
  #sendsAhead = true;
  #working = false;
  #stop?: () => void;
  /** The engine whose change `#stop` would end. */
  #changing?: number;
  /** The worker's end has been reported as a line's error. */
  #blamed = false;
  #restarts = 0;

  /** `base` is the URL of any file that lies beside worker.js and kvplay.wasm. */
  constructor(base: string) {
    this.#base = base;
  }

  /** Starts loading, or tries again after a failure. Does nothing otherwise. */
  load(): void {
    if (this.#isActive) return;
    this.#restarts = 0;
    this.#setStatus({ phase: "loading", percent: 0 });
    this.#work();
  }

  /** Starts loading because the reader is near, unless it has been tried. */
  warmUp(): void {
    if (this.status.phase === "idle") this.load();
  }

  /**
   * The only way to alter an engine. The change waits until the worker is ready. `ahead` is the lines that follow a
   * `run`, and `done` is called again for each that the worker goes on to.
   */
  send(change: Change, done: Done, ahead?: string[]): void {
    // Reset is the way out for an engine whose journal cannot be replayed.
    if (change.op === "close" && !this.#isActive) this.journals.delete(change.engine);
    // Nobody is left to hear the reply, or to press Stop.
    if (change.op === "close" && change.engine === this.#changing) this.stop();
    const drop = (refused: string) => done({ updates: [], refused }, change);
    this.#add({
      run: () => this.#change(change, done, this.#sendsAhead ? ahead : []),
      drop: change.op === "run" ? drop : undefined,
    });
  }

  /** Answers after the changes sent so far. Gives nothing if the worker has not been loaded, or fails first. */
  consult<Name extends keyof Services>(
    service: Name,
    question: Parameters<Services[Name]>[0],
  ): Promise<Awaited<ReturnType<Services[Name]>> | undefined> {
    return this.#read(async () => {
      const reply = await this.#ask({ type: "consult", service, question });
      return reply.type === "consulted" ? (reply.answer as never) : undefined;
    });
  }

  /** Folds an engine's journal into a checkpoint after the changes sent so far, unless the worker fails first. */
  checkpoint(engine: number): Promise<void> {
    return this.#read(() => this.#fold(engine));
  }

  get canStop(): boolean {
    return this.#stop !== undefined;
  }

  /** Ends a long command, or the download that it waits for. The change is refused. */
  stop(): void {
    this.#stop?.();
  }

  get #isActive(): boolean {
    return this.status.phase === "loading" || this.status.phase === "ready";
  }

  #read<T>(read: () => Promise<T>): Promise<T | undefined> {
    return new Promise((resolve) => {
      if (!this.#isActive) return resolve(undefined);
      this.#add({
        run: async () => resolve(await read()),
        drop: () => resolve(undefined),
      });
    });
  }

  #add(task: Task): void {
    this.#tasks.push(task);
    this.#work();
  }

  /** One task at a time, so that it is always known which one the worker died of. */
  async #work(): Promise<void> {
    if (this.#working || !this.#isActive) return;
    this.#working = true;
    await this.#ping();
    while (this.#isActive) {
      const task = this.#link && !this.#link.cause ? this.#tasks.shift()?.run() : this.#restart();
      if (!task) break;
      await task.catch(reportError);
    }
    this.#working = false;
  }

  async #ping(): Promise<void> {
    const timer = setTimeout(() => this.#link?.end(SILENT), SILENT_MS);
    await this.#ask({ type: "ping" });
    clearTimeout(timer);
  }

  /** A worker that has failed may be in any state, so it is not asked again. */
  async #ask(message?: ToWorker): Promise<FromWorker> {
    const answer = (await this.#link?.ask(message)) ?? { type: "failed", cause: "There is no worker." };
    if (answer.type === "failed") this.#link?.end(answer.cause);
    return answer;
  }

  /** With `begunAt`, the worker has already gone on to the change, with that time. */
  async #change(change: Change, done: Done, ahead?: string[], begunAt?: number): Promise<void> {
    const { engine } = change;
    const journal = this.journals.get(engine);
    if (!journal && change.op !== "open") return done({ updates: [] }, change);
    this.#changing = engine;
    const stamped = this.#stamp(change, journal);
    stamped.now = begunAt ?? stamped.now;
    const runsLines = change.op === "run" || change.op === "prepare";
    if (this.#made.length === 0) {
      const timer = runsLines ? setTimeout(() => this.#allowStop(() => this.#link?.end(STOPPED)), LONG_MS) : undefined;
      const answer = await this.#ask(begunAt ? undefined : { type: "change", change: stamped, ahead });
      if (answer.type === "done") this.#made = answer.made;
      clearTimeout(timer);
      this.#allowStop(undefined);
    }

    const { effects, ms = 0 } = this.#made.shift() ?? {};
    if (!effects) {
      // Any of the lines that went together may have killed the worker, so they are tried again apart.
      if (ahead?.length && this.#link?.cause !== STOPPED) this.#sendsAhead = false;
      else if (runsLines || change.op === "load") return done({ updates: [], refused: this.#blame() }, change);
      this.#tasks.unshift({ run: () => this.#change(change, done) });
      return;
    }
    if (effects.needsFull && this.#module?.build === "core") {
      const refused = await this.#upgrade();
      return refused ? done({ updates: [], refused }, change) : this.#change(change, done);
    }
    if (runsLines) this.#restarts = 0;
    if (change.op === "close") this.journals.delete(engine);
    else if (!journal) this.journals.set(engine, new Journal({ changes: [stamped], offset: 0, cost: 0 }));
    else if (!effects.refused) this.journals.set(engine, journal.after(stamped, effects, ms));
    try {
      done(effects, change);
    } catch (error) {
      // The answers that follow must still be taken in turn.
      reportError(error);
    }
    if (effects.goesOn) return this.#change({ ...change, line: ahead?.shift() } as Change, done, ahead, stamped.now);
    if (this.journals.get(engine)?.wantsCheckpoint) await this.#fold(engine);
  }

  #stamp(change: Change, journal?: Journal): StampedChange {
    const { offset = 0 } = (change.op === "load" ? change.past : journal) ?? {};
    return { ...change, origin: this.origin, now: this.now() + offset + ((change.op === "tick" && change.skip) || 0) };
  }

  /** The error for the change that the worker ended in. It is in no journal, so it cannot end the next one too. */
  #blame(): string {
    this.#blamed = true;
    const cause = this.#link?.cause;
    return cause === STOPPED ? STOPPED_LINE : restarted(" while it ran this,", cause);
  }

  async #fold(engine: number): Promise<void> {
    const journal = this.journals.get(engine);
    if (!journal || journal.changes.length === 1) return;
    const answer = await this.#ask({ type: "checkpoint", engine });
    if (answer.type === "checkpoint") this.journals.set(engine, journal.fold(answer.checkpoint));
    else journal.patience *= 4;
    for (const watcher of this.checkpointWatchers) watcher();
  }

  /** Starts a worker: the first, or one in the place of a worker that has ended. */
  async #restart(): Promise<void> {
    const cause = this.#blamed ? undefined : this.#link?.cause;
    this.#blamed = false;
    try {
      if (typeof WebAssembly === "undefined") throw new Error("WebAssembly is switched off in this browser.");
      if (cause && ++this.#restarts > MAX_RESTARTS) throw new Error(cause);
      // A strict CSP refuses a worker that is made from text, which leaves worker.js.
      await (this.#module ? this.#spawn(this.#module.source).catch(() => this.#spawn()) : this.#spawn());
      this.#setStatus({ phase: "ready", note: cause && restarted("", cause) });
    } catch (error) {
      this.#fail(this.#link?.cause ?? (error as Error).message);
    }
  }

  async #spawn(source?: string): Promise<void> {
    this.#link?.end(STOPPED);
    this.#link = undefined;
    this.#link = new Link(this.#base, () => this.#work(), source);
    await this.#start(this.#link, this.#module?.build ?? "core");
  }

  /** Moves the running worker to the full build. If that fails it stays on the core, and this gives the cause. */
  async #upgrade(): Promise<string | undefined> {
    const download = new AbortController();
    this.#stop = () => download.abort();
    try {
      if (this.#link) await this.#start(this.#link, "full", download.signal);
      return undefined;
    } catch (error) {
      if (download.signal.aborted) return STOPPED_LINE;
      return `This needs the full build of kvplay, which did not load. ${(error as Error).message} Nothing has changed.`;
    } finally {
      this.#stop = undefined;
      this.#setStatus({ phase: "ready" });
    }
  }

  /** Has the worker run a build, with every engine as its journal leaves it. */
  async #start(link: Link, build: Build, signal?: AbortSignal, rest?: ModuleSource[]): Promise<void> {
    const show = (percent: number) => this.#setStatus({ phase: "loading", percent });
    show(0);
    const sources =
      rest ?? (this.#module?.build === build ? [this.#module.wasm] : await moduleSources(build, this.#base));
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = ({ data: size }) => {
      if (size >= WASM_BUILDS[build].size) this.#stop = undefined;
      show(Math.min(100, Math.floor((100 * size) / WASM_BUILDS[build].size)));
    };
    const wasm = sendModule(sources.shift() as ModuleSource, port1, signal);
    const journals = [...this.journals].map(([engine, { changes }]): [number, StampedChange[]] => [engine, changes]);
    const answer = await link.ask({ type: "start", release: RELEASE, wasm: port2, journals }, [port2]);
    port1.close();
    if ("badFile" in answer && sources.length > 0) return this.#start(link, build, signal, sources);
    if (answer.type === "failed") throw new Error(answer.cause);
    if (answer.type !== "ready") {
      await refreshCache(this.#base, build);
      throw new Error(STALE);
    }
    this.styles = answer.styles;
    this.#module = { build, wasm: await wasm, source: answer.source };
  }

  /** The journals stay, so Retry loses nothing. */
  #fail(why: string): void {
    const cause = `The engine did not ${this.#module ? "restart, but its data is kept" : "load"}. ${why}`;
    this.#link?.end(why);
    this.#link = undefined;
    const tasks = this.#tasks;
    this.#tasks = tasks.filter((task) => !task.drop);
    this.#setStatus({ phase: "failed", cause, stale: why === STALE });
    for (const task of tasks) task.drop?.(cause);
  }

  #allowStop(stop: (() => void) | undefined): void {
    if (stop === this.#stop) return;
    this.#stop = stop;
    this.#setStatus(this.status);
  }

  #setStatus(status: HostStatus): void {
    this.status = status;
    for (const watcher of [...this.watchers]) watcher();
  }
}
