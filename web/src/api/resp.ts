// RESP2 and RESP3 bytes to JavaScript values.
import { readShortAscii, readText, validText } from "../runtime/text.ts";
import { type Reply, ReplyError } from "./contract.ts";

const CR = 13;

/** The value of the last reply in `bytes`, or undefined if there is none. An error reply is returned, not thrown. */
export function lastReply(bytes: Uint8Array): Reply {
  const reader = new Reader(bytes);
  let reply: Reply;
  while (!reader.done) reply = reader.value();
  return reply;
}

class Reader {
  readonly #bytes: Uint8Array;
  #at = 0;

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes;
  }

  get done(): boolean {
    return this.#at >= this.#bytes.length;
  }

  value(): Reply {
    const type = String.fromCharCode(this.#bytes[this.#at++] ?? 0);
    const line = this.#line();
    switch (type) {
      case "+":
        return line;
      case "-":
        return new ReplyError(line);
      case ":":
        return Number.isSafeInteger(Number(line)) ? Number(line) : BigInt(line);
      case "(":
        return BigInt(line);
      case ",":
        return Number(line.replace("inf", "Infinity"));
      case "#":
        return line === "t";
      case "_":
        return null;
      case "$":
        return line === "-1" ? null : this.#block(line);
      case "=":
        return this.#block(line, "txt:".length);
      case "*":
      case ">":
        return line === "-1" ? null : this.#values(line);
      case "~":
        return new Set(this.#values(line));
      case "%":
        return new Map(this.#pairs(line));
      case "|":
        this.#pairs(line); // attributes annotate the value that follows them
        return this.value();
      default:
        throw new Error(`The engine sent a reply of unknown type ${JSON.stringify(type)}`);
    }
  }

  #line(): string {
    const start = this.#at;
    let end = start;
    // Lines are short, and a loop then beats indexOf.
    while (this.#bytes[end] !== CR) {
      if (++end >= this.#bytes.length) throw new Error("The engine sent a reply that is cut short");
    }
    this.#at = end + 2;
    return readText(this.#bytes, start, end);
  }

  #block(size: string, skipped = 0): string | Uint8Array {
    const start = this.#at + skipped;
    const end = this.#at + Number(size);
    this.#at = end + 2;
    return readShortAscii(this.#bytes, start, end) ?? textOrBytes(this.#bytes.subarray(start, end));
  }

  #values(count: string): Reply[] {
    return Array.from({ length: Number(count) }, () => this.value());
  }

  #pairs(count: string): [Reply, Reply][] {
    return Array.from({ length: Number(count) }, () => [this.value(), this.value()]);
  }
}

function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  return validText(bytes) ?? bytes.slice();
}
