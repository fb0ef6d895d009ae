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

// Indexes of the header's 32-bit words. The deadline is a double, and takes the first two.
const INPUT = 2;
const INPUT_SIZE = 3;
const OUTPUT = 4;
const OUTPUT_SIZE = 5;
const FLAGS = 6;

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

/** Makes something of a range of the module's memory, and keeps no view of it. */
export type Read<T> = (bytes: Uint8Array, start: number, end: number) => T;

export const copy: Read<Uint8Array> = (bytes, start, end) => bytes.slice(start, end);

/** Carries one request at a time: put its body, `call`, then take the response. */
export class Channel {
  readonly #process: GoProcess;
  readonly #exports: Exports;
  readonly #headerAt: number;
  // Views of the memory. `#refresh` comes first in whatever reads them.
  #bytes = new Uint8Array();
  #header = new Uint32Array();
  #view = new DataView<ArrayBufferLike>(this.#bytes.buffer);
  #failure: Error | undefined;

  /** Whether the engine of the last call has messages waiting. */
  hasMessages = false;
  /** When the engine of the last call next needs the time, or Infinity. */
  deadline = Number.POSITIVE_INFINITY;

  static async open(module: WebAssembly.Module): Promise<Channel> {
    const process = new GoProcess();
    return new Channel(process, (await process.start(module)) as unknown as Exports);
  }

  private constructor(process: GoProcess, exports: Exports) {
    this.#process = process;
    this.#exports = exports;
    this.#headerAt = exports.header() >>> 0;
  }

  /** Puts text as the body, and returns the body's size. */
  putText(text: string): number {
    const start = this.#reserve(maxTextSize(text));
    return writeText(this.#bytes, start, text) - start;
  }

  /** Puts a list as the body, each item after its length, and returns the body's size. */
  putList(items: readonly Arg[]): number {
    let room = 0;
    for (const item of items) room += 4 + (typeof item === "object" ? item.length : maxTextSize(textOf(item)));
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
    const flags = this.#refresh()[FLAGS] as number;
    this.hasMessages = (flags & HAS_MESSAGES) !== 0;
    this.deadline = this.#view.getFloat64(this.#headerAt, true);
    if (flags & FAILED) throw new Error(this.take(readText));
  }

  /** Reads the response. It comes straight after `call`. */
  take<T>(read: Read<T>): T {
    const header = this.#header;
    const start = header[OUTPUT] as number;
    const response = read(this.#bytes, start, start + (header[OUTPUT_SIZE] as number));
    if ((header[FLAGS] as number) & OVERSIZED) this.#exports.release();
    return response;
  }

  takeBytes(): Uint8Array {
    return this.take(copy);
  }

  takeFields(): Fields {
    return new Fields(this.takeBytes());
  }

  get stopped(): boolean {
    return this.#failure !== undefined;
  }

  stop(reason: Error): void {
    this.#failure ??= reason;
    this.#process.stop();
  }

  #write(at: number, item: Arg): number {
    if (typeof item !== "object") return writeText(this.#bytes, at, textOf(item));
    this.#bytes.set(item, at);
    return at + item.length;
  }

  /** Makes room for a body, and returns where it starts. */
  #reserve(size: number): number {
    if (this.#failure) throw this.#failure;
    if (size > (this.#refresh()[INPUT_SIZE] as number)) this.#enlarge(size);
    return this.#header[INPUT] as number;
  }

  #enlarge(size: number): void {
    if (size > MAX_REQUEST) throw new RangeError("The command is too large for the engine's memory");
    try {
      this.#exports.reserve(size);
    } catch (cause) {
      throw this.#crash(cause);
    }
    if (this.#process.exited) throw this.#crash();
    this.#refresh();
  }

  /** Gives the header. Memory that grows leaves the old views empty. */
  #refresh(): Uint32Array {
    if (this.#header.length === 0) {
      const { buffer } = this.#exports.mem;
      this.#bytes = new Uint8Array(buffer);
      this.#header = new Uint32Array(buffer, this.#headerAt, FLAGS + 1);
      this.#view = new DataView(buffer);
    }
    return this.#header;
  }

  /** A Go program that was cut off in mid-call cannot be entered again. */
  #crash(cause?: unknown): Error {
    const reason = this.#process.lastWords ?? (cause instanceof Error ? cause.message : "it exited");
    const error = new Error(`The engine crashed: ${reason}`, { cause });
    this.stop(error);
    return error;
  }
}

function textOf(item: string | number | bigint): string {
  return typeof item === "string" ? item : String(item);
}
