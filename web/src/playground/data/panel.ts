import { setText } from "../../console/dom.ts";
import type { Engine } from "../../host/engine.ts";
import type { Host } from "../../host/host.ts";
import type { Change, Effects } from "../../host/protocol.ts";
import { el, find } from "../dom.ts";
import type { Watcher, Workspace } from "../workspace.ts";
import { updateCountdowns } from "./countdown.ts";
import { type Bytes, exact } from "./format.ts";
import type { IndexList } from "./indexes.ts";
import { KeyList } from "./key-list.ts";
import { MemoryGauge } from "./memory-gauge.ts";
import { Reader } from "./reader.ts";
import { ValueView } from "./value-view.ts";

const COUNTDOWN_MS = 200;
/** The least rest between two readings, and between two nudges of the engine's clock. */
const REST_MS = 40;
const EXPIRY_REST_MS = 500;
/** A reading that took longer than this was mostly waiting behind a command or a load. */
const LONGEST_REST_MS = 400;

type Overview = [nextExpiry: number | bigint, sizes: number[], writes: number, db: number, key: Bytes];

/** The Keys tab, with the Indexes tab in tow. It reads the engine again after any change, one reading at a time. */
export class DataPanel implements Watcher {
  readonly #workspace: Workspace;
  readonly #indexes: IndexList;
  readonly #list = new KeyList({
    refresh: () => this.refresh(),
    choose: (name) => this.#turnTo(this.#db, name),
    select: (db) => this.#turnTo(db),
  });
  readonly #memory = new MemoryGauge();
  readonly #value = new ValueView(() => this.refresh());
  readonly #element = el("div", "data", [this.#list.element, this.#value.element], { hidden: "" });

  #db = 0;
  #chosen?: Bytes;
  /** The last line run, and its client's database. */
  #last = { line: "", db: 0 };
  /** The engine's count of writes at the last reading, and the last key written. A restart may repeat a count. */
  #writes = "";
  #nextExpiry = Number.POSITIVE_INFINITY;
  #isReading = false;
  #isStale = false;

  constructor(host: Host, workspace: Workspace, indexes: IndexList) {
    this.#indexes = indexes;
    this.#workspace = workspace;
    find("#keys").prepend(this.#memory.element);
    find("#keys").append(this.#element);
    workspace.watchers.add(this);
    host.watchers.add(() => host.status.phase === "ready" && this.refresh());
    setInterval(() => this.#countDown(), COUNTDOWN_MS);
  }

  replaced(): void {
    this.#writes = "";
    this.#last.db = 0;
    this.#indexes.clear();
    this.#turnTo(0);
  }

  changed(change: Change, { updates }: Effects): void {
    const db = updates.find(({ outcome }) => outcome)?.state.db;
    if (change.op === "run" && db !== undefined) {
      if (db !== this.#last.db) this.#db = db;
      this.#last = { line: change.line, db };
    } else if (change.op === "load") {
      this.#last = { line: "", db: updates[0]?.state.db ?? 0 };
      this.#db = this.#last.db;
    }
    this.refresh();
  }

  async refresh(): Promise<void> {
    this.#isStale = true;
    if (this.#isReading) return;
    this.#isReading = true;
    while (this.#isStale) {
      this.#isStale = false;
      const started = performance.now();
      const { engine } = this.#workspace;
      // A reading fails only when the engine goes away under it, and another follows from that.
      if (engine) await this.#read(engine).catch(() => {});
      else this.#showNothing();
      // Resting as long as it worked leaves the worker at least half its time for commands.
      const rest = Math.min(Math.max(REST_MS, performance.now() - started), LONGEST_REST_MS);
      await new Promise((resolve) => setTimeout(resolve, rest));
    }
    this.#isReading = false;
  }

  #turnTo(db: number, key?: Bytes): void {
    this.#db = db;
    this.#chosen = key;
    this.refresh();
  }

  async #read(engine: Engine): Promise<void> {
    const [nextExpiry, sizes, count, writtenDb, written] = await new Reader(engine, 0).ask<Overview>(["?store"]);
    const writes = count > 0 ? `${count} ${written}` : "";
    this.#nextExpiry = Math.max(Number(nextExpiry), this.#now() + EXPIRY_REST_MS);
    const db = this.#db;
    const asked = this.#chosen;
    const reader = new Reader(engine, db);
    const [list, drawMemory, chosen, latest] = await Promise.all([
      this.#list.load(reader, db),
      this.#memory.load(reader, db),
      asked === undefined ? undefined : reader.key(asked),
      writes && writes !== this.#writes && writtenDb === db ? reader.key(written) : undefined,
    ]);
    // The view moves to what was just written, unless it is there already.
    const key = (chosen?.changed ? chosen : latest) ?? chosen ?? list.rows[0];
    const [drawValue, drawIndexes] = await Promise.all([
      this.#value.load(reader, key, this.#last.line),
      this.#indexes.load(reader),
    ]);
    if (engine !== this.#workspace.engine) return;
    drawIndexes();
    this.#writes = writes;
    if (this.#chosen === asked) this.#chosen = key?.name;
    this.#showTotal(sizes.reduce((sum, size) => sum + size));
    this.#list.showDatabases(sizes, db);
    list.draw(key?.name);
    drawMemory();
    drawValue();
    updateCountdowns(this.#element, this.#now());
  }

  #showNothing(): void {
    this.#showTotal(0);
    this.#memory.element.hidden = true;
  }

  #showTotal(total: number): void {
    setText(find("#key-count"), total > 0 ? exact(total) : "");
    find("#no-keys").hidden = total > 0;
    this.#element.hidden = total === 0;
  }

  #now(): number {
    return this.#workspace.engine?.now ?? Date.now();
  }

  #countDown(): void {
    if (document.hidden) return;
    updateCountdowns(this.#element, this.#now());
    if (this.#now() < this.#nextExpiry) return;
    // An engine is told the time only with a change, so a key that is due needs one to go.
    this.#nextExpiry = Number.POSITIVE_INFINITY;
    this.#workspace.engine?.skip(0);
  }
}
