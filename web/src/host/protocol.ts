// The messages between the page and its worker. The page picks every handle, seed and time, so the
// same changes sent to a new worker rebuild the same state.
import type { Omission } from "../api/contract.ts";
import type { Offer } from "../assist/completion.ts";
import type { Block, Page, Source, Step } from "../runtime/examples.ts";
import type { ClientState, CommandInfo, LineResult, Look, Message as RuntimeMessage } from "../runtime/runtime.ts";

export type { Block, ClientState, CommandInfo, Look, Page, Source, Step };

/** What running one line gave. `line` is set for a step of an example: what was sent. */
export type Outcome = Omit<LineResult, "state" | "needsFull"> & { line?: string };

/** A late reply or a push. */
export type Message = Pick<RuntimeMessage, "text" | "isError">;

/** Pairs of a client's handle and the number that it has elsewhere. */
export type Seats = [client: number, other: number][];

/** An engine's bytes, and the id that each of the page's clients has in them. */
export interface Checkpoint {
  snapshot: Uint8Array;
  clients: Seats;
}

/** All that it takes to rebuild an engine as it once was. */
export interface Past {
  /** The first is an `open`. Their `engine` does not count. */
  changes: StampedChange[];
  /** How far its clock was ahead of the system's, in ms. */
  offset: number;
  /** How long the changes after the first took, in ms. */
  cost: number;
  /** Another release may have made it, so each line is held to its outcome. */
  isStored?: boolean;
}

/** Where the first release stored a line, with no outcome: saved work of format 1, or a link of version 1. */
export type Origin = "work 1" | "link 1";

/** Everything that alters an engine. Lines that have an `origin` are refused whatever the first release refused. */
export type Change = { engine: number; origin?: Origin } & (
  | { op: "open"; seed: number; from?: Checkpoint }
  | { op: "close" }
  /** Brings the engine up to the present, which first moves `skip` ms ahead for good. */
  | { op: "tick"; skip?: number }
  | { op: "connect" | "disconnect" | "interrupt"; client: number }
  /** A journal marks as `failed` a line that gave an error and altered nothing. outcomes.ts says which get a `digest`. */
  | { op: "run"; client: number; line: string; step?: Step; failed?: boolean; digest?: string }
  /** Brings a new client to where the last of a page's blocks starts, then runs `setup`. Its outcome lists the errors. */
  | ({ op: "prepare"; client: number } & Preparation)
  /** Puts `past` in the engine's place. Each client takes over the one named beside it, or else is new; the rest close. */
  | { op: "load"; seats: Seats; past?: Past }
);

export interface Preparation {
  blocks: Block[];
  /** Gives the blocks, if they are still to be read. */
  page?: Page;
  /** Texts that are still to be read. In a journal, lines. */
  setup: string[];
}

/** Help with a line that is being written. */
export interface Assistance {
  hint: string;
  /** What Tab makes of the line, one press after another. */
  offers: Offer[];
}

/** What the worker can be asked that alters no engine, with the answers. */
export interface Services {
  /** RESP3 for each look, or nothing if the engine is not there. */
  look(query: Query): Uint8Array[] | undefined;
  /** The steps of the block that is asked about. */
  read(page: Page): Step[];
  /** Only their commands, and whether the last leaves a quote open. */
  commands(page: Page): { lines: string[]; isOpen?: boolean };
  /** Every command that the engine knows of. */
  table(nothing: null): CommandInfo[];
  /** `columns` is about how many characters fit on the line. `client` is the one whose keys it may name. */
  assist(question: { line: string; columns: number; client?: number }): Assistance;
  /** The fragment of a link that opens a console's lines in the playground. */
  link(console: { setup: Page; example: Page; typed: string[]; page?: Page }): Promise<string>;
}

export type StampedChange = Change & { now: number };

export type RunChange = StampedChange & { op: "run" };

/** What came to light as a past was loaded. */
export interface Findings {
  /** Stored lines that had worked. */
  failed: { line: string; error: string }[];
  leftOut: Omission[];
  /** How far the past's own clock is beyond the time of the `load`, in ms. */
  ahead: number;
}

/** Questions about an engine. They alter nothing, so a rebuild need not repeat them. */
export interface Query {
  engine: number;
  looks: Look[];
}

/** What a change did to one client. The outcome comes before the messages. */
export interface Update {
  client: number;
  state: ClientState;
  outcome?: Outcome;
  messages: Message[];
}

export interface Effects {
  updates: Update[];
  /** When the engine next wants a tick, in Unix ms. */
  deadline?: number;
  /** Why the change was not made. Nothing at all has then changed. */
  refused?: string;
  /** It was refused because only the full build can make it. */
  needsFull?: boolean;
  /** It was refused because the stored line at this index of its past would now do something else. */
  differsAt?: number;
  /** Of a `load`. */
  findings?: Findings;
  /** What to replay in the change's place. */
  record?: StampedChange;
  /** The worker has gone straight on to the next of the lines that were sent ahead. */
  goesOn?: boolean;
}

/** A change that the worker has made or refused, and how long that took. */
export interface Made {
  effects: Effects;
  ms: number;
}

/** What comes through the port of a `start`: the module's bytes, then null. A string says why the download failed. */
export type Piece = BufferSource | string | null;

/** After a deploy two releases may meet, so `start` and `stale` must keep their shape. */
export type ToWorker =
  /** A worker that is running moves to the new module, or stays as it is if that fails. */
  | { type: "start"; release: string; wasm: MessagePort; journals: [engine: number, StampedChange[]][] }
  | { type: "checkpoint"; engine: number }
  | { type: "ping" }
  | { type: "consult"; service: keyof Services; question: unknown }
  /** `ahead` is the lines that follow a `run`. Each that the worker goes on to is a change of its own, at the same time. */
  | { type: "change"; change: StampedChange; ahead?: string[] };

/** Each message gets one answer, and another if that ends with a change that `goesOn`. The page waits for them before it sends the next. */
export type FromWorker =
  /** `source` is the worker's own text, from which another can be made with no network. `styles` is live.css. */
  | { type: "ready"; source: string; styles: string }
  | { type: "done"; made: Made[] }
  | { type: "checkpoint"; checkpoint: Checkpoint }
  | { type: "pong" }
  | { type: "consulted"; answer: unknown }
  /** With `badFile`, the module was to blame, and another form of it may do. */
  | { type: "failed"; cause: string; badFile?: true }
  | { type: "stale"; badFile?: true };
