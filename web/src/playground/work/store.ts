// The saved work in IndexedDB: a head, a snapshot, the journal in numbered chunks, and the history.
import { MAX_LINES } from "../../console/history.ts";
import type { Past, StampedChange } from "../../host/protocol.ts";
import {
  checkFormat,
  damaged,
  FORMAT,
  type Summary,
  seal,
  snapshotOf,
  summarise,
  toRows,
  toWork,
  unseal,
  type Work,
} from "./format.ts";
import { holdsPassword } from "./passwords.ts";
import { Records, result } from "./records.ts";
import { type Base, Stash, type Unsaved } from "./stash.ts";

/** The history is written whole, so it is kept small. */
const HISTORY_CHARS = { line: 50_000, all: 200_000 };

interface Head extends Summary {
  chunks: number;
  /** Changes when the work does. */
  edit: string;
  /** Changes with every write, also one that only folds the journal. */
  write: string;
}

/** What this tab last read or wrote. */
interface Known {
  head: Head;
  changes: StampedChange[];
  /** For each chunk, how many of `changes` it and those before it hold. */
  ends: number[];
}

/** What a visit finds. */
export interface Saved {
  /** Absent if no data has been saved. */
  work?: Work;
  history: string[];
  /** What of this came from the stash, and so is still to be written. */
  due: { work: boolean; lines: string[] };
}

const NO_HEAD = { edit: "", write: "" };

/** Another tab has changed the work since this one read or wrote it. */
export class Conflict extends Error {}

/** `edit` is a change to the work, `fold` the same work in a shorter form, and `replace` overrides whatever is there. */
export type WriteKind = "edit" | "fold" | "replace";

export class Store {
  readonly #records: Records;
  readonly #stash: Stash;
  #known?: Known;
  /** The latest write, which may or may not be stored yet. */
  #sent?: { head: Pick<Head, "edit" | "write">; changes: StampedChange[] };

  constructor(name: string) {
    this.#records = new Records(name);
    this.#stash = new Stash(name);
  }

  /** Throws `Unreadable` if anything is amiss. */
  async read(): Promise<Saved> {
    const [keys, values] = await this.#records.transact("readonly", (table) =>
      Promise.all([result(table.getAllKeys()), result(table.getAll())]),
    );
    const records = new Map<unknown, unknown>(keys.map((key, index) => [key, values[index]]));
    const history = readHistory(records.get("history"));
    this.#known = this.#sent = undefined;
    const work = keys.every((key) => key === "history") ? undefined : this.#readWork(records);
    const left = this.#stash.get(this.#head, records.get("snapshot"));
    // Sharing the stored journal's first change spares the next write the snapshot.
    const [first] = work?.past.changes ?? [];
    if (first && left?.work && snapshotOf(left.work.past) === records.get("snapshot"))
      left.work.past.changes[0] = first;
    const lines = withoutOverlap(history, left?.lines ?? []);
    return { work: left?.work ?? work, history: [...history, ...lines], due: { work: !!left?.work, lines } };
  }

  /** Leaves what is unsaved for the next visit. It waits for nothing, so a page that is closing can call it. */
  stash(unsaved: Unsaved): void {
    const bases = [this.#known, this.#sent ?? this.#known].map((base): Base => {
      const { edit, write } = base?.head ?? NO_HEAD;
      return { edit, write, sameSnapshot: base?.changes[0] === unsaved.past?.changes[0] };
    });
    this.#stash.put({ ...unsaved, lines: trimHistory(unsaved.lines) }, bases);
  }

  dropStash(): void {
    this.#stash.clear();
  }

  get #head(): Pick<Head, "edit" | "write"> {
    return this.#known?.head ?? NO_HEAD;
  }

  #readWork(records: Map<unknown, unknown>): Work {
    const { format, ...head } = readHead(records.get("head"));
    const rows: unknown[] = [];
    const ends = Array.from({ length: head.chunks }, (_, index) => {
      const [number, chunk] = unseal<[number, unknown[]]>(records.get(index), "a part of its journal");
      if (number !== index) throw damaged("its journal is out of order");
      for (const row of chunk) rows.push(row);
      return rows.length;
    });
    const work = toWork(format, head, rows, records.get("snapshot"), []);
    // Chunks of an earlier format are not added to.
    this.#known = { head, changes: work.past.changes, ends: format === FORMAT ? ends : [] };
    return work;
  }

  /** Writes only what differs from the last time: as a rule, one chunk with the newest changes. */
  async write(past: Past, client: number, kind: WriteKind): Promise<void> {
    const summary = summarise(past, client);
    const changes = [...past.changes];
    this.#known = await this.#records.transact("readwrite", async (table) => {
      if (kind === "replace") table.clear();
      const stored = await this.#checkHead(table);
      const known = stored?.write === this.#known?.head.write ? this.#known : undefined;
      const shared = sharedLength(known?.changes ?? [], changes);
      const ends = known?.ends.filter((end) => end <= shared) ?? [];
      table.delete(IDBKeyRange.bound(ends.length, Number.MAX_SAFE_INTEGER));
      if (ends.length === 0) table.put(snapshotOf(past) ?? new Uint8Array(), "snapshot");
      table.put(seal([ends.length, toRows(changes.slice(ends.at(-1)))]), ends.length);
      ends.push(changes.length);
      const write = Math.random().toString(36).slice(2);
      const head: Head = { ...summary, chunks: ends.length, edit: (kind === "fold" && stored?.edit) || write, write };
      this.#sent = { head, changes };
      table.put({ format: FORMAT, text: seal(head) }, "head");
      return { head, changes, ends };
    });
  }

  /** Adds lines to the history, which all tabs share. */
  remember(lines: string[]): Promise<void> {
    return this.#records.transact("readwrite", async (table) => {
      await this.#checkHead(table);
      const history = readHistory(await result(table.get("history")));
      table.put(seal(trimHistory([...history, ...lines])), "history");
    });
  }

  /** Throws `Conflict` if the work is not what this tab knows. */
  async check(): Promise<void> {
    await this.#records.transact("readonly", (table) => this.#checkHead(table));
  }

  async #checkHead(table: IDBObjectStore): Promise<Head | undefined> {
    const record = await result(table.get("head"));
    const head = record === undefined ? undefined : readHead(record);
    if (head && head.edit !== this.#known?.head.edit) throw new Conflict();
    return head;
  }
}

function readHead(record: unknown): Head & { format: number } {
  if (!record) throw damaged("its head is missing");
  const { format, text } = record as { format?: unknown; text?: unknown };
  return { format: checkFormat(format), ...unseal<Head>(text, "its head") };
}

function readHistory(record: unknown): string[] {
  return record === undefined ? [] : unseal(record, "its history");
}

export function trimHistory(lines: string[]): string[] {
  const kept = lines.filter((line) => line.length <= HISTORY_CHARS.line && !holdsPassword(line)).slice(-MAX_LINES);
  let size = kept.reduce((sum, line) => sum + line.length, 0);
  while (size > HISTORY_CHARS.all) size -= kept.shift()?.length ?? size;
  return kept;
}

/** `lines`, less those at its start that were stored after all. */
function withoutOverlap(history: string[], lines: string[]): string[] {
  let stored = lines.length;
  while (stored > 0 && !lines.slice(0, stored).every((line, at) => line === history.at(at - stored))) stored--;
  return lines.slice(stored);
}

function sharedLength(a: StampedChange[], b: StampedChange[]): number {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return length;
}
