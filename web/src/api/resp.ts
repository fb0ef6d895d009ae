// RESP2 and RESP3 bytes to JavaScript values.
import { readShortAscii, readText, validText } from "../runtime/text.ts";
import { type Reply, ReplyError } from "./contract.ts";

const CR = 13;
const MINUS = 45;
const ZERO = 48;

/** The value of the last reply in a range of `bytes`, or undefined if there is none. An error reply is returned, not thrown. */
export function lastReply(bytes: Uint8Array, start = 0, end = bytes.length): Reply {
  const reader = new Reader(bytes, start, end);
  let reply: Reply;
  while (!reader.done) reply = reader.value();
  return reply;
}

class Reader {
  readonly #bytes: Uint8Array;
  readonly #end: number;
  #at: number;

  constructor(bytes: Uint8Array, start: number, end: number) {
    this.#bytes = bytes;
    this.#at = start;
    this.#end = end;
  }

  get done(): boolean {
    return this.#at >= this.#end;
  }

  value(): Reply {
    const type = String.fromCharCode(this.#bytes[this.#at++] ?? 0);
    switch (type) {
      case "$":
        return this.#block(this.#count());
      case "+":
        return this.#line();
      case "-":
        return new ReplyError(this.#line());
      case ":":
        return integer(this.#line());
      case "(":
        return BigInt(this.#line());
      case ",":
        return Number(this.#line().replace("inf", "Infinity"));
      case "#":
        return this.#line() === "t";
      case "_":
        this.#skipLine();
        return null;
      case "=":
        return this.#block(this.#count(), "txt:".length);
      case "*":
      case ">":
        return this.#values(this.#count());
      case "~":
        return new Set(this.#values(this.#count()));
      case "%":
        return new Map(this.#pairs());
      case "|":
        this.#pairs(); // attributes annotate the value that follows them
        return this.value();
      default:
        throw new Error(`The engine sent a reply of unknown type ${JSON.stringify(type)}`);
    }
  }

  /** Returns where the line ends. Lines are short, and a loop then beats indexOf. */
  #skipLine(): number {
    for (let at = this.#at; at < this.#end; at++) {
      if (this.#bytes[at] !== CR) continue;
      this.#at = at + 2;
      return at;
    }
    throw new Error("The engine sent a reply that is cut short");
  }

  #line(): string {
    const start = this.#at;
    return readText(this.#bytes, start, this.#skipLine());
  }

  /** The length of a block or a list, or -1 for a nil. */
  #count(): number {
    const start = this.#at;
    const end = this.#skipLine();
    if (this.#bytes[start] === MINUS) return -1;
    let count = 0;
    for (let at = start; at < end; at++) count = 10 * count + (this.#bytes[at] as number) - ZERO;
    return count;
  }

  #block(size: number, skipped = 0): string | Uint8Array | null {
    if (size < 0) return null;
    const start = this.#at + skipped;
    const end = this.#at + size;
    this.#at = end + 2;
    return readShortAscii(this.#bytes, start, end) ?? textOrBytes(this.#bytes.subarray(start, end));
  }

  #values(count: number): Reply[] | null {
    if (count < 0) return null;
    const values: Reply[] = [];
    while (values.length < count) values.push(this.value());
    return values;
  }

  #pairs(): [Reply, Reply][] {
    return Array.from({ length: this.#count() }, () => [this.value(), this.value()]);
  }
}

function integer(digits: string): number | bigint {
  const number = Number(digits);
  return Number.isSafeInteger(number) ? number : BigInt(digits);
}

function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  return validText(bytes) ?? bytes.slice();
}
