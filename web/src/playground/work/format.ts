// How work is written down, in IndexedDB and in a file. Every later release must read it: see docs/internals/saved-work.md.
import { checksum } from "../../host/checksum.ts";
import type { Past, RunChange, Seats, StampedChange } from "../../host/protocol.ts";
import { holdsPassword } from "./passwords.ts";

export const FORMAT = 2;
/** In the place of a line's outcome: it comes from format 1, which kept none. */
const FROM_FORMAT_1 = 1;

export interface Work {
  past: Past;
  /** The first console's client in `past`. */
  client: number;
  history: string[];
  /** The format that it was read from. */
  format?: number;
}

/** What is kept beside the journal. `snapshot` is the snapshot's length, or 0 if there is none. */
export interface Summary {
  client: number;
  offset: number;
  cost: number;
  snapshot: number;
}

type Row =
  | [op: "open", now: number, seed: number, clients: Seats]
  | [op: "connect" | "disconnect" | "interrupt", now: number, client: number]
  | [op: "run", now: number, client: number, line: string, outcome?: string | typeof FROM_FORMAT_1]
  | [op: "tick", now: number]
  | [op: "seat", now: number, seats: Seats];

/** Saved work that cannot be opened. The message is the cause, as a clause. */
export class Unreadable extends Error {}

export function damaged(how: string): Unreadable {
  return new Unreadable(`it is damaged: ${how}`);
}

export function checkFormat(format: unknown): number {
  if (format === 1 || format === FORMAT) return format;
  if (typeof format !== "number" || !(format > FORMAT)) throw damaged("it has no format version");
  throw new Unreadable(`it has format version ${format}, which needs a newer kvplay`);
}

/** JSON, after its checksum and a space. */
export function seal(value: unknown): string {
  const json = JSON.stringify(value);
  return `${checksum(json)} ${json}`;
}

export function unseal<T>(text: unknown, name: string): T {
  if (typeof text !== "string") throw damaged(`${name} is missing`);
  const json = text.slice(text.indexOf(" ") + 1);
  if (!text.startsWith(`${checksum(json)} `)) throw damaged(`${name} is cut or altered (its checksum does not match)`);
  return JSON.parse(json);
}

export function snapshotOf({ changes: [first] }: Past): Uint8Array | undefined {
  return first?.op === "open" ? first.from?.snapshot : undefined;
}

export function summarise(past: Past, client: number): Summary {
  return { client, offset: past.offset, cost: Math.ceil(past.cost), snapshot: snapshotOf(past)?.length ?? 0 };
}

/** Whether the change cannot be written down, so that only a checkpoint can save what it did. */
export function isSecret(change: StampedChange): boolean {
  return change.op === "run" && !change.failed && change.origin !== "work 1" && holdsPassword(change.line);
}

/** Whether the change may take effect differently in a later release, and still not fail. */
export function isUnsure(change: StampedChange): boolean {
  return change.op === "run" && outcomeOf(change) !== undefined;
}

function outcomeOf({ origin, digest }: RunChange): string | typeof FROM_FORMAT_1 | undefined {
  return origin === "work 1" ? FROM_FORMAT_1 : digest;
}

/** The rows end before the first secret change. */
export function toRows(changes: StampedChange[]): Row[] {
  const end = changes.findIndex(isSecret);
  return (end < 0 ? changes : changes.slice(0, end)).flatMap((change): Row[] => {
    const { now } = change;
    switch (change.op) {
      case "open":
        return [["open", now, change.seed, change.from?.clients ?? []]];
      case "run": {
        // A later release may accept the line, and must not then alter the data with it.
        if (change.failed) return [];
        const { client, line } = change;
        const outcome = outcomeOf(change);
        return [outcome === undefined ? ["run", now, client, line] : ["run", now, client, line, outcome]];
      }
      case "tick":
        return [["tick", now]];
      case "load":
        return [["seat", now, change.seats]];
      case "connect":
      case "disconnect":
      case "interrupt":
        return [[change.op, now, change.client]];
      default:
        throw new Error(`A change of the kind "${change.op}" cannot be saved.`);
    }
  });
}

/** Puts the parts together. The engine checks the snapshot's contents when it opens it. */
export function toWork(format: number, summary: Summary, rows: unknown, snapshot: unknown, history: unknown): Work {
  const { client, offset, cost } = summary;
  const bytes = snapshot instanceof Uint8Array ? snapshot : new Uint8Array();
  if (bytes.length < summary.snapshot) throw damaged("its snapshot is cut short");
  if (bytes.length !== summary.snapshot) throw damaged("its snapshot is longer than it was");
  const isHistory = Array.isArray(history) && history.every((line) => typeof line === "string");
  if (!isHistory || !Array.isArray(rows) || ![client, offset, cost].every(isCount)) throw damaged("a field is wrong");
  const changes = rows.map((row) => toChange(format, row, bytes));
  return { past: { changes, offset, cost, isStored: true }, client, history, format };
}

function toChange(format: number, row: unknown, snapshot: Uint8Array): StampedChange {
  const [op, now, first, second, outcome] = Array.isArray(row) ? row : [];
  const stamp = { engine: 0, now };
  if (isCount(now)) {
    if (op === "tick") return { ...stamp, op };
    if (op === "seat" && isSeats(first)) return { ...stamp, op: "load", seats: first };
    if (op === "run" && isCount(first) && typeof second === "string") {
      const run = { ...stamp, op, client: first, line: second };
      if (format === 1 || outcome === FROM_FORMAT_1) return { ...run, origin: "work 1" };
      if (outcome === undefined || typeof outcome === "string") return { ...run, digest: outcome };
    }
    if (["connect", "disconnect", "interrupt"].includes(op) && isCount(first)) return { ...stamp, op, client: first };
    if (op === "open" && isCount(first) && isSeats(second)) {
      return { ...stamp, op, seed: first, from: snapshot.length > 0 ? { snapshot, clients: second } : undefined };
    }
  }
  throw damaged("its journal has a row that is not understood");
}

function isCount(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function isSeats(value: unknown): value is Seats {
  return Array.isArray(value) && value.every((pair) => Array.isArray(pair) && pair.length === 2 && pair.every(isCount));
}
