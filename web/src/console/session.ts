import type { Client, Engine } from "../host/engine.ts";
import type { Host, HostStatus } from "../host/host.ts";
import type { ClientState, Message, Outcome, Preparation, Step, Update } from "../host/protocol.ts";
import { Database, type Member } from "./database.ts";
import { isComment } from "./lines.ts";

export const NEW_CLIENT: ClientState = { db: 0, inMulti: false, blocked: false, subscribed: false, monitoring: false };

/** A paste up to this long goes line by line, so that a listener to `kv-reply` sees the data between its lines. */
const SHORT_PASTE = 20;
/** The most lines of a paste that are sent together. */
const BATCH = 100;

/** A line to run. */
export interface Job {
  line: string;
  /** Set on a text that the engine has yet to read. Gives the jobs to take its place, or nothing if the engine fails. */
  read?(): Promise<Job[] | undefined>;
  /** Set on the console's own transcript, which is on screen before it runs. */
  isExample?: boolean;
  isFirst?: boolean;
  /** Set on the lines of a paste: all of them. */
  paste?: string[];
  /** The line as its example has it. */
  step?: Step;
  /** Gets the reply, or "" if the line was dropped or its wait was ended. */
  resolve?(text: string): void;
  /** A job with this is rejected when the engine fails to load; others wait for the retry. */
  reject?(error: Error): void;
}

export interface SessionView {
  /** What to play, unseen, on a new client. */
  preparation(): Preparation;
  started(job: Job): void;
  answered(outcome: Outcome, job?: Job): void;
  /** `after` is the last step of the connection that gets it, if another has had the log since. */
  received(message: Message, after?: Step): void;
  noted(text: string): void;
  finished(line: string, text: string): void;
  /** The engine was thrown away. */
  restarted(): void;
  /** The host's status, a client's state or the queue may have changed. */
  changed(): void;
}

/** A connection, with the line that it has yet to answer. */
interface Seat {
  client: Client;
  state: ClientState;
  job?: Job;
  /** The jobs that were sent ahead with it, and may yet run. They stay in the queue until they start. */
  ahead: Job[];
  /** What is to be done once there are none. */
  settled?(): void;
  lastStep?: Step;
}

/**
 * One console's client, and one more for each further prompt of its example. It runs lines one at a time, holding them
 * while the engine loads or their client is blocked.
 */
export class Session implements Member {
  queue: Job[] = [];
  readonly database: Database;

  readonly #host: Host;
  readonly #view: SessionView;
  /** By `Step.client`. */
  #seats: Seat[] = [];
  /** The one that last wrote in the log. */
  #speaker?: Seat;
  #isReading = false;
  /** How far the client is with the earlier blocks and its setup. */
  #setup: "due" | "sent" | "done" = "due";
  #seenStatus: HostStatus;

  constructor(host: Host, databaseName: string, view: SessionView) {
    this.#host = host;
    this.#view = view;
    this.#seenStatus = host.status;
    this.database = Database.join(host, databaseName, this);
    host.watchers.add(this.#onStatus);
  }

  get client(): Client | undefined {
    return this.#seats[0]?.client;
  }

  /** The paste that the line now running is part of. */
  get paste(): string[] | undefined {
    return this.#seats[0]?.job?.paste;
  }

  get state(): ClientState {
    return this.stateOf();
  }

  stateOf(step?: Step): ClientState {
    return this.#seats[step?.client ?? 0]?.state ?? NEW_CLIENT;
  }

  get waiting(): boolean {
    return this.#seats.some(({ state }) => state.blocked || state.subscribed || state.monitoring);
  }

  /** Whether it is waiting for the worker, which is held up by something that `Host.stop` ends. */
  get stalled(): boolean {
    return this.#host.canStop && (this.#setup === "sent" || this.#isBusy);
  }

  /** Whether its lines wait for something other than their turn. */
  get held(): boolean {
    return this.#host.status.phase !== "ready" || this.state.blocked || this.stalled || this.database.holds > 0;
  }

  get #isBusy(): boolean {
    return this.#isReading || this.#seats.some(({ job, state, ahead }) => ahead.length > 0 || (job && !state.blocked));
  }

  add(jobs: Job[]): void {
    this.queue = this.queue.concat(jobs);
    this.#host.load();
    this.advance();
  }

  /** Acts once it is known which lines have run: after those that were sent ahead, unless one of them holds all up. */
  whenSettled(action: () => void): void {
    const [seat] = this.#seats;
    if (seat) seat.settled = seat.ahead.length > 0 && !this.stalled ? action : undefined;
    if (!seat?.settled) action();
  }

  /** Ends the waits, after which the held lines run. */
  interrupt(): void {
    for (const { client } of this.#seats) client.interrupt();
  }

  /** Drops the lines that have not started, and returns how many they were. */
  dropQueue(): number {
    const dropped = this.queue.splice(0);
    for (const job of dropped) job.resolve?.("");
    this.#view.changed();
    return dropped.length;
  }

  close(): void {
    this.#host.watchers.delete(this.#onStatus);
    this.#detach();
    this.dropQueue();
    this.database.leave(this);
  }

  attach(engine: Engine): void {
    const { client } = this.#seat(engine, 0);
    if (this.#setup !== "due") return;
    const preparation = this.#view.preparation();
    const { blocks, page, setup } = preparation;
    this.#setup = blocks.length > 1 || page?.at || setup.length > 0 ? "sent" : "done";
    if (this.#setup === "sent") client.prepare(preparation);
  }

  restart(): void {
    this.#detach();
    this.dropQueue();
    this.#view.restarted();
  }

  /** Steps number their clients in the order of their first lines, so the seats have no gap. */
  #seat(engine: Engine, number: number): Seat {
    const seat: Seat = this.#seats[number] ?? {
      state: NEW_CLIENT,
      ahead: [],
      client: engine.connect({
        updated: (update, goesOn) => this.#update(seat, update, goesOn),
        refused: (cause) => this.#refuse(seat, cause),
      }),
    };
    this.#seats[number] = seat;
    return seat;
  }

  #detach(): void {
    for (const { client, job } of this.#seats.splice(0)) {
      client.close();
      job?.resolve?.("");
    }
    this.#setup = "due";
  }

  readonly #onStatus = (): void => {
    const { status } = this.#host;
    if (status.phase === "failed") {
      const error = new Error(status.cause);
      for (const job of [this.#seats[0]?.job, ...this.queue]) job?.reject?.(error);
      this.queue = this.queue.filter((job) => !job.reject);
    } else if (status.phase === "ready" && status.note && status !== this.#seenStatus && this.client) {
      this.#view.noted(status.note);
    }
    this.#seenStatus = status;
    this.advance();
  };

  advance(): void {
    const [next] = this.queue;
    if (next && !this.#isBusy && this.#host.status.phase === "ready" && !this.database.holds) {
      if (next.read) this.#read(next);
      else this.#send(next);
    }
    this.#view.changed();
  }

  async #read(job: Job): Promise<void> {
    this.#isReading = true;
    const jobs = await job.read?.();
    this.#isReading = false;
    if (jobs && this.queue[0] === job) this.queue = jobs.concat(this.queue.slice(1));
    this.advance();
  }

  #send({ line, step, paste }: Job): void {
    const seat = this.#seat(this.database.open(), step?.client ?? 0);
    // Prose and comments belong to no connection, so they wait for none.
    if (step && seat.state.blocked && (!line || isComment(line))) {
      this.#view.started(this.queue.shift() as Job);
      this.advance();
    } else if (this.#setup === "done" && !seat.state.blocked) {
      this.#start(seat);
      seat.ahead = this.queue
        .slice(0, BATCH)
        .filter((job) => job.paste === paste && (paste?.length ?? 0) > SHORT_PASTE);
      seat.client.run(
        line,
        step,
        seat.ahead.map((job) => job.line),
      );
    }
  }

  /** A job that was sent ahead runs even if it has been dropped from the queue since. */
  #start(seat: Seat, job = this.queue[0]): void {
    if (job === this.queue[0]) this.queue.shift();
    seat.job = job;
    seat.lastStep = job?.step;
    this.#speaker = seat;
    if (job) this.#view.started(job);
  }

  #update(seat: Seat, { state, outcome, messages }: Update, goesOn?: boolean): void {
    const wasBlocked = seat.state.blocked;
    seat.state = state;
    if (this.#setup === "sent") {
      if (outcome) this.#setup = "done";
      if (outcome?.text) console.warn(`kv-console: ${outcome.text}`);
    } else {
      if (outcome) this.#view.answered(outcome, seat.job);
      for (const message of messages) {
        this.#view.received(message, this.#speaker === seat ? undefined : seat.lastStep);
        this.#speaker = seat;
      }
      if (!state.blocked && (outcome || wasBlocked)) this.#finish(seat, outcome?.text ?? messages.at(-1)?.text ?? "");
      if (outcome && goesOn && this.#seats.includes(seat)) this.#start(seat, seat.ahead.shift());
      else if (outcome) this.#settle(seat);
    }
    // The change may have sent something to another seat, which comes before the next line.
    if (this.#seats.length > 1) queueMicrotask(() => this.advance());
    else this.advance();
  }

  #refuse(seat: Seat, cause: string): void {
    // A line must not run without its setup. It takes the error, and the next line tries the setup again.
    if (this.#setup === "sent") {
      this.#setup = "due";
      if (!this.queue[0]?.read) this.#start(seat);
    }
    const text = `(error) ${cause}`;
    if (seat.job) this.#view.received({ text, isError: true });
    this.#finish(seat, text);
    this.#settle(seat);
    this.advance();
  }

  #settle(seat: Seat): void {
    const { settled } = seat;
    seat.ahead = [];
    seat.settled = undefined;
    settled?.();
  }

  #finish(seat: Seat, text: string): void {
    const { job } = seat;
    seat.job = undefined;
    job?.resolve?.(text);
    if (job) this.#view.finished(job.line, text);
  }
}
