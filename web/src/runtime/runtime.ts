import type { Arg, Omission } from "../api/contract.ts";
import { Channel, Fields, type Read } from "./channel.ts";
import { type Block, blockItems, type Page, pageItems, readBlock, type Step, stepItems } from "./examples.ts";
import { shortenCommand, shortenLine } from "./oversized.ts";
import { readText } from "./text.ts";

export interface OpenOptions {
  seed: number;
  /** Unix ms. */
  now: number;
  maxMemory?: number | undefined;
  /** A snapshot or a checkpoint to start from. */
  snapshot?: Uint8Array | undefined;
}

export interface ClientState {
  db: number;
  inMulti: boolean;
  blocked: boolean;
  subscribed: boolean;
  monitoring: boolean;
}

export interface LineResult {
  text: string;
  /** Advice to show beside the reply, or "". */
  note: string;
  /** A line to offer in place of the one typed, or "". */
  fix: string;
  /** It was refused only because the client is subscribed, or in MONITOR. */
  needsOtherClient: boolean;
  kind: "none" | "reply" | "error" | "help" | "clear";
  /** The line did not run, because it needs the full build. */
  needsFull: boolean;
  /** It may have changed the data or the client's state. */
  alters: boolean;
  state: ClientState;
}

/** What came of giving a socket some bytes. */
export interface Fed {
  output: Uint8Array;
  /** How many of the last bytes it did not take. */
  unread: number;
  isBlocked: boolean;
  isClosed: boolean;
}

/** A late reply or a push. */
export interface Message {
  client: number;
  text: string;
  resp: Uint8Array;
  isError: boolean;
}

export interface CommandInfo {
  name: string;
  group: string;
  /** The arguments, without the name. */
  syntax: string;
  summary: string;
  since: string;
  build: "core" | "full" | "none";
}

/** A question that leaves no trace. `Look` in engine/look.go says what can be asked. */
export interface Look {
  db: number;
  words: Arg[];
  /** Which elements of the reply to keep. */
  from: number;
  count: number;
}

/** The numbers of the operations in wasm/ops.go. */
const Op = {
  open: 0,
  close: 1,
  connect: 2,
  disconnect: 3,
  exec: 4,
  resp: 5,
  run: 6,
  state: 7,
  interrupt: 8,
  tick: 9,
  messages: 10,
  snapshot: 11,
  checkpoint: 12,
  commands: 13,
  neededBlocks: 14,
  look: 15,
  needsFull: 16,
  leftOut: 17,
  runAsFirstRelease: 18,
  readClock: 19,
  readChain: 20,
  playBlocks: 21,
  runStep: 22,
  accept: 23,
  feed: 24,
  closeSocket: 25,
} as const;

/** In place of an engine or a client, for an operation that has none. */
const NONE = 0;
/** In place of the time, to leave the clock where it is. */
const KEEP_TIME = -1;
/** The size of the fields that follow the output of `feed`. */
const FED_FIELDS = 10;

/**
 * One instance of the WebAssembly module, which holds any number of engines. Every method is synchronous, and throws
 * on an engine or a client that is closed. `now` is Unix ms; an engine's clock moves only through it.
 */
export class Runtime {
  readonly #channel: Channel;
  /** The engine that the channel's header describes. */
  #current = NONE;

  static async start(module: WebAssembly.Module): Promise<Runtime> {
    return new Runtime(await Channel.open(module));
  }

  private constructor(channel: Channel) {
    this.#channel = channel;
  }

  /** Makes an engine and returns its id. Throws, naming the cause, if the snapshot cannot be read. */
  open({ seed, now, maxMemory = 0, snapshot }: OpenOptions): number {
    const size = this.#channel.putList(snapshot ? [seed, maxMemory, snapshot] : [seed, maxMemory]);
    return this.#call(Op.open, NONE, NONE, now, size).takeFields().number();
  }

  /** What the engine's snapshot held that could not be loaded. Its later snapshots lack these. */
  leftOut(engine: number): Omission[] {
    return this.#call(Op.leftOut, engine).takeFields().list(readOmission);
  }

  close(engine: number): void {
    this.#call(Op.close, engine);
    this.#current = NONE;
  }

  /** Makes a client and returns its id. */
  connect(engine: number, now: number): number {
    return this.#call(Op.connect, engine, NONE, now).takeFields().number();
  }

  /** Closes a client, if it is still open. */
  disconnect(engine: number, client: number, now: number): void {
    this.#call(Op.disconnect, engine, client, now);
  }

  /** What redis-cli prints for a line. */
  exec(engine: number, client: number, line: string, now: number): string {
    return this.#call(Op.exec, engine, client, now, this.#channel.putText(shortenLine(line))).take(readText);
  }

  /** What `read` makes of the bytes that a server sends for a command. */
  resp<T>(engine: number, client: number, args: readonly Arg[], now: number, read: Read<T>): T {
    return this.#call(Op.resp, engine, client, now, this.#channel.putList(shortenCommand(args))).take(read);
  }

  /** Makes a client that speaks in bytes, and returns its id. `Socket` in engine/socket.go has the rules. */
  accept(engine: number, now: number): number {
    return this.#call(Op.accept, engine, NONE, now).takeFields().number();
  }

  feed(engine: number, socket: number, bytes: Uint8Array, now: number): Fed {
    const response = this.#call(Op.feed, engine, socket, now, this.#channel.putList([bytes])).takeBytes();
    const fields = new Fields(response.subarray(-FED_FIELDS));
    const output = response.subarray(0, -FED_FIELDS);
    return { output, unread: fields.number(), isBlocked: fields.boolean(), isClosed: fields.boolean() };
  }

  closeSocket(engine: number, socket: number, now: number): void {
    this.#call(Op.closeSocket, engine, socket, now);
  }

  /** Runs a line for a console. With `asFirstRelease`, what kvplay's first release refused is refused. */
  run(engine: number, client: number, line: string, now: number, asFirstRelease = false): LineResult {
    const op = asFirstRelease ? Op.runAsFirstRelease : Op.run;
    return readResult(this.#call(op, engine, client, now, this.#channel.putText(shortenLine(line))).takeFields());
  }

  /** `run` for a step of an example, with a note if the reply is not the page's. `line` is what was sent. */
  runStep(engine: number, client: number, step: Step, now: number): LineResult & { line: string } {
    const fields = this.#call(Op.runStep, engine, client, now, this.#channel.putList(stepItems(step))).takeFields();
    return { line: fields.text(), ...readResult(fields) };
  }

  /** Whether only the full build can run one of the lines. Nothing changes, not even the clock. */
  needsFull(engine: number, lines: string[]): boolean {
    return this.#call(Op.needsFull, engine, NONE, KEEP_TIME, this.#channel.putList(lines.map(shortenLine)))
      .takeFields()
      .boolean();
  }

  state(engine: number, client: number): ClientState {
    return readState(this.#call(Op.state, engine, client).takeFields());
  }

  /** Ctrl+C: ends a block, subscriptions and MONITOR. */
  interrupt(engine: number, client: number, now: number): ClientState {
    return readState(this.#call(Op.interrupt, engine, client, now).takeFields());
  }

  /** Moves the clock: keys expire and blocked commands time out. */
  tick(engine: number, now: number): void {
    this.#call(Op.tick, engine, NONE, now);
  }

  /** The engine's time, which is later than any it was given if its checkpoint's was. */
  readClock(engine: number): number {
    return this.#call(Op.readClock, engine).takeFields().number();
  }

  /** When the engine next needs a `tick`. Straight after a call on that engine, asking costs no call. */
  deadline(engine: number): number | undefined {
    const { deadline } = this.#describe(engine);
    return deadline === Number.POSITIVE_INFINITY ? undefined : deadline;
  }

  /** Whether `messages` would return any. Straight after a call on that engine, asking costs no call. */
  hasMessages(engine: number): boolean {
    return this.#describe(engine).hasMessages;
  }

  /** Takes the messages that are waiting, oldest first. */
  messages(engine: number): Message[] {
    return this.hasMessages(engine) ? this.#call(Op.messages, engine).takeFields().list(readMessage) : [];
  }

  /** The data. */
  snapshot(engine: number): Uint8Array {
    return this.#call(Op.snapshot, engine).takeBytes();
  }

  /** The data and the clients. */
  checkpoint(engine: number): Uint8Array {
    return this.#call(Op.checkpoint, engine).takeBytes();
  }

  /** Every command and subcommand, also those that this build lacks. */
  commands(): CommandInfo[] {
    return this.#call(Op.commands, NONE).takeFields().list(readCommand);
  }

  /** The page's examples up to the block that is asked about, which is the last. */
  readChain(page: Page): Block[] {
    const size = this.#channel.putList(pageItems(page));
    return this.#call(Op.readChain, NONE, NONE, KEEP_TIME, size).takeFields().list(readBlock);
  }

  /** The blocks that the last one starts from. */
  neededBlocks(blocks: Block[], now: number): Block[] {
    const size = this.#channel.putList(blocks.flatMap(blockItems));
    const indexes = this.#call(Op.neededBlocks, NONE, NONE, now, size)
      .takeFields()
      .list((fields) => fields.number());
    return blocks.filter((_, index) => indexes.includes(index));
  }

  /** Plays examples with no waiting, and drops what they print. */
  playBlocks(engine: number, client: number, blocks: Block[], now: number): void {
    this.#call(Op.playBlocks, engine, client, now, this.#channel.putList(blocks.flatMap(blockItems)));
  }

  /** The answer, in RESP3. The clock stays where it is. */
  look(engine: number, { db, from, count, words }: Look): Uint8Array {
    return this.#call(Op.look, engine, NONE, KEEP_TIME, this.#channel.putList([db, from, count, ...words])).takeBytes();
  }

  /** True after a crash or `stop`. Every call then throws, and only a new runtime helps. */
  get stopped(): boolean {
    return this.#channel.stopped;
  }

  /** Ends the instance, so that its memory can be collected. */
  stop(): void {
    this.#channel.stop(new Error("The runtime is stopped"));
  }

  #call(op: number, engine: number, client = NONE, now = KEEP_TIME, size = 0): Channel {
    this.#current = NONE;
    this.#channel.call(op, engine, client, now, size);
    this.#current = engine;
    return this.#channel;
  }

  #describe(engine: number): Channel {
    return engine === this.#current ? this.#channel : this.#call(Op.tick, engine);
  }
}

function readResult(fields: Fields): LineResult {
  return {
    text: fields.text(),
    note: fields.text(),
    fix: fields.text(),
    needsOtherClient: fields.boolean(),
    kind: fields.text() as LineResult["kind"],
    needsFull: fields.boolean(),
    alters: fields.boolean(),
    state: readState(fields),
  };
}

function readState(fields: Fields): ClientState {
  return {
    db: fields.number(),
    inMulti: fields.boolean(),
    blocked: fields.boolean(),
    subscribed: fields.boolean(),
    monitoring: fields.boolean(),
  };
}

function readMessage(fields: Fields): Message {
  return { client: fields.number(), text: fields.text(), resp: fields.bytes(), isError: fields.boolean() };
}

function readOmission(fields: Fields): Omission {
  return { kind: fields.text() as Omission["kind"], name: fields.text(), reason: fields.text(), code: fields.text() };
}

function readCommand(fields: Fields): CommandInfo {
  return {
    name: fields.text(),
    group: fields.text(),
    syntax: fields.text(),
    summary: fields.text(),
    since: fields.text(),
    build: fields.text() as CommandInfo["build"],
  };
}
