import type { Checkpoint, Effects, Past, StampedChange } from "./protocol.ts";

/** A journal may always grow to this size, and take this long to replay. */
const ALLOWED = { bytes: 256 << 10, ms: 500 };
/** About how fast a checkpoint is made. */
const BYTES_PER_MS = 10_000;
const BYTES_PER_CHANGE = 64;

/**
 * What rebuilds one engine: an `open`, perhaps from a checkpoint, and the changes since. It only ever grows. A
 * checkpoint or a `load` makes a new journal, so that an earlier state stays within reach of whoever kept the old one.
 */
export class Journal implements Past {
  readonly changes: StampedChange[];
  offset: number;
  cost: number;
  /** The size of its checkpoint. */
  readonly base: number;
  /** Roughly, the size of the changes since. */
  bytes = 0;
  /** Grows when a checkpoint could not be made, to put off the next try. */
  patience = 1;

  constructor({ changes, offset, cost }: Past) {
    const [first] = changes;
    this.changes = [...changes];
    this.offset = offset;
    this.cost = cost;
    this.base = (first?.op === "open" && first.from?.snapshot.length) || 0;
    for (const change of changes) this.bytes += sizeOf(change);
  }

  /** The allowance grows with the checkpoint, so a write pays the same on average however much data there is. */
  get wantsCheckpoint(): boolean {
    const { base, patience } = this;
    return this.bytes > patience * (ALLOWED.bytes + base) || this.cost > patience * (ALLOWED.ms + base / BYTES_PER_MS);
  }

  /** The engine's journal once a change has been made, in `ms`. */
  after(change: StampedChange, { record = change, updates, findings }: Effects, ms: number): Journal {
    if (change.op === "load" && change.past) {
      const journal = new Journal(change.past);
      journal.changes.push({ ...change, past: undefined });
      // An engine's time cannot go back, so it runs on from there.
      journal.offset += findings?.ahead ?? 0;
      return journal;
    }
    if (change.op === "tick") {
      // Every change sets the clock, so the next one redoes a tick that nobody heard.
      if (!change.skip && updates.length === 0) return this;
      this.offset += change.skip ?? 0;
    }
    this.changes.push(record);
    this.bytes += sizeOf(record);
    this.cost += ms;
    return this;
  }

  /** The journal that starts from a checkpoint of where this one ends. */
  fold(from: Checkpoint): Journal {
    const { engine = 0, now = 0 } = this.changes.at(-1) ?? {};
    return new Journal({ changes: [{ op: "open", engine, seed: 0, now, from }], offset: this.offset, cost: 0 });
  }
}

function sizeOf(change: StampedChange): number {
  return BYTES_PER_CHANGE + (change.op === "run" ? change.line.length : 0);
}
