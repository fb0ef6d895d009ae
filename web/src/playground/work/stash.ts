// A page that is closing cannot finish a write to IndexedDB. It leaves what is unsaved in localStorage, whose writes
// are done at once, and the next visit saves it.
import type { Past } from "../../host/protocol.ts";
import { toBytes, toCharacters } from "../../runtime/characters.ts";
import {
  checkFormat,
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

/** localStorage holds about 5 MB, so a larger snapshot is not worth encoding. */
const SNAPSHOT_BYTES = 2 << 20;
/** One this small is always taken along, since another tab may have folded the stored work. */
const SMALL_BYTES = 256 << 10;

/** The tokens of a head that was stored, or was being stored, when the page closed. */
export interface Base {
  edit: string;
  write: string;
  /** Its snapshot is the one that the unsaved journal starts from. */
  sameSnapshot: boolean;
}

export interface Unsaved {
  /** Absent if only the history is unsaved. */
  past?: Past;
  client: number;
  lines: string[];
}

interface Stashed {
  format: number;
  bases: Base[];
  lines: string[];
  work?: Summary & { journal: unknown; bytes?: string };
}

export class Stash {
  readonly #name: string;

  constructor(name: string) {
    this.#name = name;
  }

  put({ past, client, lines }: Unsaved, bases: Base[]): void {
    const snapshot = past && snapshotOf(past);
    const limit = bases.every((base) => base.sameSnapshot) ? SMALL_BYTES : SNAPSHOT_BYTES;
    const bytes = snapshot && snapshot.length <= limit ? btoa(toCharacters(snapshot)) : undefined;
    const work = past && { ...summarise(past, client), journal: toRows(past.changes), bytes };
    quietly(() => localStorage.setItem(this.#name, seal({ format: FORMAT, bases, lines, work } satisfies Stashed)));
  }

  /** What was left, with its work only if that follows from the stored head and snapshot. */
  get(head: Omit<Base, "sameSnapshot">, stored: unknown): { lines: string[]; work?: Work } | undefined {
    return quietly(() => {
      const { format, bases, lines, work } = unseal<Stashed>(localStorage.getItem(this.#name), "the stash");
      checkFormat(format);
      const isWhole = work?.bytes !== undefined || work?.snapshot === 0;
      const follows = (base: Base) =>
        isWhole ? base.edit === head.edit : base.write === head.write && base.sameSnapshot;
      if (!work || !bases.some(follows)) return { lines };
      const snapshot = isWhole ? toBytes(atob(work.bytes ?? "")) : stored;
      return { lines, work: toWork(format, work, work.journal, snapshot, []) };
    });
  }

  clear(): void {
    quietly(() => localStorage.removeItem(this.#name));
  }
}

/** With storage denied or full, or a stash that is missing or damaged, the work in IndexedDB stands. */
function quietly<T>(act: () => T): T | undefined {
  try {
    return act();
  } catch {
    return undefined;
  }
}
