// The JavaScript end of the shared buffers. wasm/channel.go is the other end and describes the layout.
import type { Arg } from "../api/contract.ts";
import { GoProcess } from "./go.ts";
import { maxTextSize, readText, writeText } from "./text.ts";

interface Exports {
  mem: WebAssembly.Memory;
  header(): number;
  reserve(size: number): void;
  release(): void;
  call(op: number, engine: number, client: number, now: number, size: number): void;
}

// Byte offsets in the header.
const DEADLINE = 0;
const INPUT = 8;
const INPUT_SIZE = 12;
const OUTPUT = 16;
const OUTPUT_SIZE = 20;
const FLAGS = 24;

const FAILED = 1;
const HAS_MESSAGES = 2;
const OVERSIZED = 4;

const MAX_REQUEST = 2 ** 31 - 1;

/** Reads the fields of a response in order. */
export class Fields {
  readonly #bytes: Uint8Array;
  readonly #view: DataView;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  number(): number {
    this.#at += 8;
    return this.#view.getFloat64(this.#at - 8, true);
  }

  boolean(): boolean {
    return this.#bytes[this.#at++] === 1;
  }

  bytes(): Uint8Array {
    return this.#bytes.slice(this.#skipBlock(), this.#at);
  }

  text(): string {
    return readText(this.#bytes, this.#skipBlock(), this.#at);
  }

  /** Reads records up to the end of the response. */
  list<T>(record: (fields: Fields) => T): T[] {
    const records: T[] = [];
    while (this.#at < this.#bytes.length) records.push(record(this));
    return records;
  }

  #skipBlock(): number {
    const start = this.#at + 4;
    this.#at = start + this.#view.getUint32(this.#at, true);
    return start;
  }
}

/** Carries one request at a time: put its body, `call`, then take the response. */
export class Channel {
  readonly #process: GoProcess;
  readonly #exports: Exports;
  readonly #header: number;
  #bytes = new Uint8Array();
  #view = new DataView<ArrayBufferLike>(this.#bytes.buffer);
  #failure: Error | undefined;

  static async open(module: WebAssembly.Module): Promise<Channel> {
    const process = new GoProcess();
    return new Channel(process, (await process.start(module)) as unknown as Exports);
  }

  private constructor(process: GoProcess, exports: Exports) {
    this.#process = process;
    this.#exports = exports;
    this.#header = exports.header() >>> 0;
  }

  /** Puts text as the body, and returns the body's size. */
  putText(text: string): number {
    const start = this.#reserve(maxTextSize(text));
    return writeText(this.#bytes, start, text) - start;
  }

  /** Puts a list as the body, each item after its length, and returns the body's size. */
  putList(items: readonly Arg[]): number {
    let room = 0;
    for (const item of items) room += 4 + (typeof item === "object" ? item.length : maxTextSize(String(item)));
    const start = this.#reserve(room);
    let at = start;
    for (const item of items) {
      const end = this.#write(at + 4, item);
      this.#view.setUint32(at, end - at - 4, true);
      at = end;
    }
    return at - start;
  }

  /** Runs an operation on the body of `size` bytes. Throws if the module refuses it or has crashed. */
  call(op: number, engine: number, client: number, now: number, size: number): void {
    if (this.#failure) throw this.#failure;
    try {
      this.#exports.call(op, engine, client, now, size);
    } catch (cause) {
      throw this.#crash(cause);
    }
    if (this.#process.exited) throw this.#crash();
    this.#refresh();
    if (this.#word(FLAGS) & FAILED) throw new Error(this.takeText());
  }

  takeText(): string {
    const start = this.#word(OUTPUT);
    const text = readText(this.#bytes, start, start + this.#word(OUTPUT_SIZE));
    this.#release();
    return text;
  }

  takeBytes(): Uint8Array {
    const start = this.#word(OUTPUT);
    const bytes = this.#bytes.slice(start, start + this.#word(OUTPUT_SIZE));
    this.#release();
    return bytes;
  }

  takeFields(): Fields {
    return new Fields(this.takeBytes());
  }

  /** Whether the engine of the last call has messages waiting. */
  get hasMessages(): boolean {
    return (this.#word(FLAGS) & HAS_MESSAGES) !== 0;
  }

  /** When the engine of the last call next needs the time, or Infinity. */
  get deadline(): number {
    this.#refresh();
    return this.#view.getFloat64(this.#header + DEADLINE, true);
  }

  get stopped(): boolean {
    return this.#failure !== undefined;
  }

  stop(reason: Error): void {
    this.#failure ??= reason;
    this.#process.stop();
  }

  #write(at: number, item: Arg): number {
    if (typeof item !== "object") return writeText(this.#bytes, at, String(item));
    this.#bytes.set(item, at);
    return at + item.length;
  }

  /** Makes room for a body, and returns where it starts. */
  #reserve(size: number): number {
    if (this.#failure) throw this.#failure;
    if (size > this.#word(INPUT_SIZE)) {
      if (size > MAX_REQUEST) throw new RangeError("The command is too large for the engine's memory");
      try {
        this.#exports.reserve(size);
      } catch (cause) {
        throw this.#crash(cause);
      }
      if (this.#process.exited) throw this.#crash();
    }
    return this.#word(INPUT);
  }

  #release(): void {
    if (this.#word(FLAGS) & OVERSIZED) this.#exports.release();
  }

  #word(offset: number): number {
    this.#refresh();
    return this.#view.getUint32(this.#header + offset, true);
  }

  /** Memory that grows leaves the old views empty. */
  #refresh(): void {
    if (this.#bytes.length > 0) return;
    this.#bytes = new Uint8Array(this.#exports.mem.buffer);
    this.#view = new DataView(this.#bytes.buffer);
  }

  /** A Go program that was cut off in mid-call cannot be entered again. */
  #crash(cause?: unknown): Error {
    const reason = this.#process.lastWords ?? (cause instanceof Error ? cause.message : "it exited");
    const error = new Error(`The engine crashed: ${reason}`, { cause });
    this.stop(error);
    return error;
  }
}
