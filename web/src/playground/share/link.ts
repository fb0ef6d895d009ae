// What a link holds. It is a stored format, described in docs/internals/link-format.md.
import type { Shared } from "../../console/link.ts";
import type { Past, Seats } from "../../host/protocol.ts";
import { toBytes } from "../../runtime/characters.ts";

/** The first console or the second. */
export type Side = 1 | 2;

/** A line after its prompt, or what was printed. */
export type Entry =
  | [side: Side, kind: "command", line: string, prompt: string]
  | [side: Side, kind: "reply" | "error" | "help", text: string];

export interface Data {
  /** A character for each byte, which packs far better than base64 does. */
  checkpoint: string;
  /** Each open console's client in the checkpoint, by its side. */
  clients: Seats;
  /** The engine's time, and how much of it was skipped. */
  time: number;
  skipped: number;
}

/** A link has either `data`, which is opened, or `steps`, which are run. */
export interface Link extends Shared {
  data?: Data;
  log?: Entry[];
  /** Which of the steps gave an error, if they have been run. */
  failed?: number[];
}

/** The engine as it was when it was shared, however long ago that is at `now`. Its clients are the sides. */
export function pastOf({ checkpoint, clients, time }: Data, now: number): Past {
  const from = { snapshot: toBytes(checkpoint), clients };
  return { changes: [{ op: "open", engine: 0, seed: 0, now: time, from }], offset: time - now, cost: 0 };
}
