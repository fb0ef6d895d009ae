import type { Read } from "../runtime/channel.ts";
import type { Message, Runtime } from "../runtime/runtime.ts";
import { Clock } from "./clock.ts";
import type { Arg, Client, EngineOptions, Omission, Socket } from "./contract.ts";
import { Outbox } from "./outbox.ts";
import { Pump, type SocketEnd } from "./socket.ts";
import { checkArgs, checkLine, checkNumber, MAX_TIME } from "./validate.ts";

/** Hosts one engine: gives it the time, and hands its messages to their clients. */
export class Server {
  #runtime: Runtime | undefined;
  readonly #engine: number;
  readonly #clock: Clock;
  readonly #clients = new Map<number, Client>();
  readonly #pumps = new Map<number, Pump>();
  readonly #outbox = new Outbox();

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

  openSocket(): Socket {
    const id = this.#open().accept(this.#engine, this.#clock.now());
    const end: SocketEnd = {
      feed: (bytes, take) => {
        take(this.#open().feed(this.#engine, id, bytes, this.#clock.now()));
        this.#settle();
      },
      close: () => {
        this.#pumps.delete(id);
        if (!this.#runtime || this.#runtime.stopped) return;
        this.#runtime.closeSocket(this.#engine, id, this.#clock.now());
        this.#settle();
      },
    };
    const pump = new Pump(end, this.#outbox);
    this.#pumps.set(id, pump);
    this.#settle();
    return pump.socket;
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

  resp<T>(id: number, args: readonly Arg[], read: Read<T>): T {
    checkArgs(args);
    const reply = this.#open().resp(this.#engine, id, args, this.#clock.now(), read);
    this.#settle();
    return reply;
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
    for (const pump of this.#pumps.values()) pump.close();
    this.#outbox.flush();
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
    if (!runtime.hasMessages(this.#engine)) return;
    for (const message of runtime.messages(this.#engine)) this.#post(message);
    this.#outbox.flush();
  }

  #post({ client, text, resp }: Message): void {
    const pump = this.#pumps.get(client);
    if (pump) pump.receive(resp);
    else this.#outbox.add(() => this.#clients.get(client)?.onmessage?.({ text, resp }));
  }
}

function randomSeed(): number {
  return Math.floor(Math.random() * Number.MAX_SAFE_INTEGER);
}
