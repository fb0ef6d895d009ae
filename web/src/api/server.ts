import type { Message, Runtime } from "../runtime/runtime.ts";
import { Clock } from "./clock.ts";
import type { Arg, Client, EngineOptions, Omission } from "./contract.ts";
import { checkArgs, checkLine, checkNumber, MAX_TIME } from "./validate.ts";

/** Hosts one engine: gives it the time, and hands its messages to their clients. */
export class Server {
  #runtime: Runtime | undefined;
  readonly #engine: number;
  readonly #clock: Clock;
  readonly #clients = new Map<number, Client>();
  /** Messages that are not yet delivered. It is empty except during a delivery. */
  #inbox: Message[] = [];

  constructor(runtime: Runtime, { seed = randomSeed(), now, maxMemory, snapshot }: EngineOptions) {
    this.#runtime = runtime;
    this.#clock = new Clock(now, () => {
      if (!this.#runtime?.stopped) this.#tick();
    });
    this.#engine = runtime.open({ seed, now: this.#clock.now(), maxMemory, snapshot });
    this.#clock.catchUp(runtime.readClock(this.#engine));
  }

  /** Opens a connection, whose messages go to the client that `wrap` makes for its id. */
  connect(wrap: (id: number) => Client): Client {
    const id = this.#open().connect(this.#engine, this.#clock.now());
    const client = wrap(id);
    this.#clients.set(id, client);
    this.#settle();
    return client;
  }

  disconnect(id: number): void {
    if (!this.#clients.delete(id) || this.#open().stopped) return;
    this.#open().disconnect(this.#engine, id, this.#clock.now());
    this.#settle();
  }

  exec(id: number, line: string): string {
    checkLine(line);
    const text = this.#open().exec(this.#engine, id, line, this.#clock.now());
    this.#settle();
    return text;
  }

  resp(id: number, args: readonly Arg[]): Uint8Array {
    checkArgs(args);
    const bytes = this.#open().resp(this.#engine, id, args, this.#clock.now());
    this.#settle();
    return bytes;
  }

  interrupt(id: number): void {
    this.#open().interrupt(this.#engine, id, this.#clock.now());
    this.#settle();
  }

  advance(ms: number): void {
    checkNumber("ms", ms, 0, MAX_TIME - this.#clock.now());
    this.#clock.advance(ms);
    this.#tick();
  }

  snapshot(): Uint8Array {
    this.#tick();
    return this.#open().snapshot(this.#engine);
  }

  leftOut(): Omission[] {
    return this.#open().leftOut(this.#engine);
  }

  close(): void {
    this.#clock.clearAlarm();
    this.#clients.clear();
    this.#runtime?.stop();
    this.#runtime = undefined;
  }

  #open(): Runtime {
    if (!this.#runtime) throw new Error("The engine is closed");
    return this.#runtime;
  }

  #tick(): void {
    this.#open().tick(this.#engine, this.#clock.now());
    this.#settle();
  }

  /** Follows each call into the engine, once that call has returned. */
  #settle(): void {
    const runtime = this.#open();
    this.#clock.setAlarm(runtime.deadline(this.#engine));
    if (runtime.hasMessages(this.#engine)) this.#deliver(runtime.messages(this.#engine));
  }

  /** What a handler causes joins the delivery under way, so order holds and the stack does not grow. */
  #deliver(messages: Message[]): void {
    const underWay = this.#inbox.length > 0;
    for (const message of messages) this.#inbox.push(message);
    if (underWay) return;
    for (const { client, text, resp } of this.#inbox) {
      try {
        this.#clients.get(client)?.onmessage?.({ text, resp });
      } catch (error) {
        report(error);
      }
    }
    this.#inbox = [];
  }
}

function randomSeed(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}

/** A handler's error is not the fault of the client whose command happened to cause the message. */
function report(error: unknown): void {
  if (typeof reportError === "function") reportError(error);
  else console.error("kvplay: an onmessage handler threw:", error);
}
