// Keeps the playground's work: undoes it, saves it in the browser, and moves it to and from a file.
import type { KvConsole } from "../../console/element.ts";
import { MAX_LINES } from "../../console/history.ts";
import type { Host } from "../../host/host.ts";
import { el } from "../dom.ts";
import type { Recording } from "../share/recording.ts";
import { isScratch } from "../share/scratch.ts";
import type { Workspace } from "../workspace.ts";
import { Controls } from "./controls.ts";
import { readFile, writeFile } from "./file.ts";
import { Unreadable, type Work } from "./format.ts";
import { Incomplete } from "./losses.ts";
import { Saver } from "./saver.ts";
import { Store, trimHistory } from "./store.ts";
import { type Opening, Timeline } from "./timeline.ts";
import { labelOf } from "./undo.ts";

/** Playgrounds in different folders of one site keep separate work. */
const STORE_NAME = `kvplay ${location.pathname.replace(/[^/]*$/, "")}`;
const DOWNLOAD_MS = 60_000;

export class Keeper {
  readonly #terminal: KvConsole;
  readonly #workspace: Workspace;
  readonly #timeline: Timeline;
  readonly #store = new Store(STORE_NAME);
  /** A scratch page has none. */
  readonly #saver?: Saver;
  readonly #controls = new Controls({
    undo: () => this.#timeline.undo(),
    download: () => this.download(),
    downloadOld: (work) => offerFile(work, "old-work"),
    open: (file) => this.#openFile(file),
    loadSaved: () => this.#loadSaved("loading the saved work"),
    replaceSaved: () => this.#saver?.replace(this.#terminal.history.lines),
  });
  #hasData = false;
  #hasHistory = false;

  constructor(host: Host, terminal: KvConsole, workspace: Workspace, recording: Recording) {
    const { database } = terminal;
    if (!database) throw new Error("The console is not in the page.");
    this.#terminal = terminal;
    this.#workspace = workspace;
    this.#timeline = new Timeline(terminal, database, { mark: () => recording.mark(), edited: () => this.#edited() });
    workspace.watchers.add({
      // An engine follows Reset at once, so that there is an empty state to save and a step to undo.
      replaced: () =>
        workspace.engine ? this.#timeline.follow(workspace.engine) : queueMicrotask(() => database.open()),
    });
    host.checkpointWatchers.add(() => {
      if (workspace.engine) this.#timeline.notePresent(workspace.engine);
      this.#saver?.folded();
    });
    if (isScratch) return;
    this.#saver = new Saver(this.#store, STORE_NAME, {
      source: () => ({ engine: workspace.engine, client: terminal.client?.handle ?? 0 }),
      changed: () => this.#show(),
    });
    terminal.history.onAdd = (line) => this.#saver?.remember(line);
    this.#loadSaved();
  }

  #edited(): void {
    this.#hasData = true;
    this.#saver?.edited();
    this.#show();
  }

  #show(): void {
    const saver = this.#saver;
    const { last } = this.#timeline.steps;
    this.#controls.showUndo(last && labelOf(last));
    if (saver) this.#controls.showState(saver.busy ? "Saving…" : this.#hasData ? "Saved" : "", saver.problem);
  }

  #loadSaved(action?: string): Promise<void> {
    return this.#timeline.alone(async () => {
      this.#saver?.pause();
      try {
        const saved = await this.#store.read();
        const { losses, wasAhead } = saved.work ? await this.#openSaved(saved.work, action) : ({} as Opening);
        const { lines } = this.#terminal.history;
        if (!this.#hasHistory) lines.splice(0, lines.length, ...[...saved.history, ...lines].slice(-MAX_LINES));
        this.#hasHistory = true;
        if (losses && saved.work) throw new Incomplete(losses, { ...saved.work, history: saved.history });
        if (saved.due.work || wasAhead) this.#saver?.edited();
        else if (saved.work && saved.work.past.changes.length > 1) this.#saver?.foldLater();
        for (const line of saved.due.lines) this.#saver?.remember(line);
        this.#saver?.resume();
      } catch (error) {
        this.#saver?.fail(error as Error);
      }
    });
  }

  async #openSaved(work: Work, action?: string): Promise<Opening> {
    this.#controls.showOpening(true);
    const opening = await this.#timeline.open(work, action);
    this.#controls.showOpening(false);
    if (opening.refused) throw new Unreadable(asClause(opening.refused));
    this.#hasData = true;
    if (action) this.#terminal.note("Loaded the saved work.");
    return opening;
  }

  /** Gives the reader the work as a file. */
  download(): Promise<void> {
    return this.#timeline.alone(async () => {
      const engine = this.#terminal.database?.open();
      // If the worker is down, the journal serves as it is.
      await engine?.checkpoint();
      const journal = engine?.journal;
      if (!journal) return this.#controls.showFileError("There is nothing to download until the engine has loaded.");
      const { client, history } = this.#terminal;
      const past = { changes: journal.changes, cost: journal.cost, offset: this.#workspace.skipped };
      offerFile({ past, client: client?.handle ?? 0, history: trimHistory(history.lines) }, "work");
    });
  }

  #openFile(file: File): Promise<void> {
    return this.#timeline.alone(async () => {
      const { lag } = this.#workspace;
      try {
        const work = await readFile(file);
        this.#workspace.lag = 0;
        const { refused, losses } = await this.#timeline.open(work, `opening ${file.name}`);
        if (refused) throw new Unreadable(asClause(refused));
        for (const line of work.history) this.#terminal.history.add(line);
        this.#terminal.note(`Opened ${file.name}. Undo brings back what was here.`);
        if (losses) this.#controls.showFileError(`${file.name} was opened, but not whole. ${losses}`);
        this.#edited();
      } catch (error) {
        this.#workspace.lag = lag;
        const cause = asClause((error as Error).message);
        this.#controls.showFileError(`${file.name} was not opened: ${cause}. Your work is unchanged.`);
      }
    });
  }
}

function offerFile(work: Work, name: string): void {
  const href = URL.createObjectURL(writeFile(work));
  el("a", "", [], { href, download: `${name}-${new Date().toLocaleDateString("sv")}.kvplay` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

/** Makes a sentence fit after a colon. */
function asClause(sentence: string): string {
  return sentence
    .replace(/^This /, "it ")
    .replace(/^The /, "the ")
    .replace(/\.$/, "");
}
