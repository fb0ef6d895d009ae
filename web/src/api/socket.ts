import type { Fed } from "../runtime/runtime.ts";
import type { Socket } from "./contract.ts";
import type { Outbox } from "./outbox.ts";
import { checkBytes } from "./validate.ts";

/** As much as goes into the module at a time. It fits the buffer that the module keeps. */
const PIECE = 60 << 10;
const NOTHING = new Uint8Array();

/** What a socket needs of its engine. */
export interface SocketEnd {
  /** Calls `take` with the result before it queues the messages that the commands caused. */
  feed(bytes: Uint8Array, take: (fed: Fed) => void): void;
  close(): void;
}

/** Keeps a socket's input until the engine can take it, and hands on its output through the outbox. */
export class Pump {
  readonly socket: Socket;
  readonly #end: SocketEnd;
  readonly #outbox: Outbox;
  #input: Uint8Array[] = [];
  #queued = 0;
  #isPaused = false;
  #isBlocked = false;
  #isScheduled = false;
  #isClosed = false;

  constructor(end: SocketEnd, outbox: Outbox) {
    this.#end = end;
    this.#outbox = outbox;
    const queued = () => this.#queued;
    this.socket = {
      write: (bytes) => this.#write(bytes),
      get queued() {
        return queued();
      },
      pause: () => {
        this.#isPaused = true;
      },
      resume: () => {
        this.#isPaused = false;
        this.#schedule();
        outbox.flush();
      },
      close: () => {
        this.close();
        outbox.flush();
      },
      ondata: undefined,
      onclose: undefined,
    };
  }

  /** Takes a late reply or a push. One with no bytes is news for the next feed, such as that the socket was closed. */
  receive(bytes: Uint8Array): void {
    if (this.#isClosed) return;
    this.#send(bytes);
    this.#isBlocked = false;
    if (bytes.length === 0) this.#outbox.add(() => this.#feed(NOTHING));
    else this.#schedule();
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#input = [];
    this.#queued = 0;
    this.#outbox.add(() => this.socket.onclose?.());
    this.#end.close();
  }

  #write(bytes: Uint8Array): void {
    checkBytes("The data", bytes);
    if (this.#isClosed || bytes.length === 0) return;
    this.#input.push(bytes);
    this.#queued += bytes.length;
    this.#schedule();
    this.#outbox.flush();
    // The caller may use its buffer again, so what has to wait is copied.
    const at = this.#input.findLastIndex(({ buffer }) => buffer === bytes.buffer);
    if (at >= 0) this.#input[at] = new Uint8Array(this.#input[at] ?? NOTHING);
  }

  get #canRun(): boolean {
    return this.#queued > 0 && !this.#isPaused && !this.#isBlocked;
  }

  /** Each piece waits for the output of the one before, whose handler may pause the socket. */
  #schedule(): void {
    if (this.#isScheduled || !this.#canRun) return;
    this.#isScheduled = true;
    this.#outbox.add(() => {
      this.#isScheduled = false;
      const [first = NOTHING] = this.#input;
      if (this.#canRun) this.#feed(first.length > PIECE ? first.subarray(0, PIECE) : first);
    });
  }

  #feed(piece: Uint8Array): void {
    try {
      if (this.#isClosed) return;
      this.#end.feed(piece, ({ output, unread, isBlocked, isClosed }) => {
        this.#consume(piece.length - unread);
        this.#isBlocked = isBlocked;
        this.#send(output);
        if (isClosed) this.close();
      });
      this.#schedule();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  #consume(size: number): void {
    const [first = NOTHING] = this.#input;
    this.#queued -= size;
    if (size === first.length) this.#input.shift();
    else this.#input[0] = first.subarray(size);
  }

  #send(bytes: Uint8Array): void {
    if (bytes.length > 0) this.#outbox.add(() => this.socket.ondata?.(bytes));
  }
}
