import type { LineResult, Runtime } from "../runtime/runtime.ts";
import { nowDiffers, nowFails, recordOf, wasMisjudged } from "./outcomes.ts";
import type {
  Block,
  Checkpoint,
  Effects,
  Findings,
  Look,
  Outcome,
  Past,
  Query,
  Seats,
  StampedChange,
  Update,
} from "./protocol.ts";

interface OpenEngine {
  handle: number;
  /** The runtime's handle for each of the page's. */
  clients: Map<number, number>;
}

type ChangeOf<Op> = StampedChange & { op: Op };

/** How the engine's own error for a snapshot with a pack's data goes on. */
const NEEDS_FULL = "needs the full build";
const ASKS_FOR_FULL = `This ${NEEDS_FULL} of kvplay.`;

/** A change cannot be made, and nothing has been touched. */
class Refusal extends Error {
  readonly differsAt?: number;

  constructor(message: string, differsAt?: number) {
    super(message);
    this.differsAt = differsAt;
  }
}

/** The worker's side: applies the page's changes to the runtime. It never reads a clock. */
export class Executor {
  readonly #runtime: Runtime;
  readonly #engines = new Map<number, OpenEngine>();

  constructor(runtime: Runtime) {
    this.#runtime = runtime;
  }

  apply(change: StampedChange): Effects {
    try {
      return this.#apply(change);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const { message, differsAt } = error;
      return { updates: [], refused: message, needsFull: message.includes(NEEDS_FULL), differsAt };
    }
  }

  /** Makes an engine what its journal leaves, and gives the stored lines that fail. If it throws, the engine stays as it was. */
  rebuild(number: number, changes: StampedChange[], isStored = false): Findings["failed"] {
    const failed: Findings["failed"] = [];
    let engine: OpenEngine | undefined;
    try {
      if (changes[0]?.op !== "open") throw new Error("the journal has no start");
      engine = this.#open(changes[0]);
      for (const [index, change] of changes.entries()) {
        const outcome = this.#act(engine, change);
        this.#runtime.messages(engine.handle);
        if (!isStored || change.op !== "run" || !outcome) continue;
        if (nowDiffers(change, outcome)) throw new Refusal("A stored line would now do something else.", index);
        if (nowFails(change, outcome)) failed.push({ line: change.line, error: outcome.text });
      }
    } catch (error) {
      if (this.#runtime.stopped) throw error;
      if (engine) this.#runtime.close(engine.handle);
      throw error instanceof Refusal ? error : new Refusal((error as Error).message);
    }
    this.#close(number);
    this.#engines.set(number, engine);
    return failed;
  }

  checkpoint(number: number): Checkpoint {
    const { handle, clients } = find(this.#engines, number);
    return { snapshot: this.#runtime.checkpoint(handle), clients: [...clients] };
  }

  look({ engine, looks }: Query): Uint8Array[] | undefined {
    const open = this.#engines.get(engine);
    return open && looks.map((look) => this.#runtime.look(open.handle, look));
  }

  /** Looks at the database that a client is in, if there is such a client. */
  lookAs(client: number, look: Omit<Look, "db">): Uint8Array | undefined {
    for (const { handle, clients } of this.#engines.values()) {
      const inner = clients.get(client);
      if (inner !== undefined)
        return this.#runtime.look(handle, { ...look, db: this.#runtime.state(handle, inner).db });
    }
    return undefined;
  }

  stop(): void {
    this.#runtime.stop();
  }

  #apply(change: StampedChange): Effects {
    if (change.op === "close") {
      this.#close(change.engine);
      return { updates: [] };
    }
    if (change.op === "open") this.#engines.set(change.engine, this.#open(change));
    const findings = change.op === "load" && change.past ? this.#load(change, change.past) : undefined;
    const engine = find(this.#engines, change.engine);
    let record = change.op === "prepare" ? this.#resolve(engine, change) : undefined;
    const outcome = this.#act(engine, record ?? change);
    if (change.op === "run" && outcome) record = recordOf(change, outcome);
    const updates = this.#updates(engine, change, outcome);
    return { updates, record, findings, deadline: this.#runtime.deadline(engine.handle) };
  }

  #load({ engine, now }: StampedChange, { changes, isStored }: Past): Findings {
    const failed = this.rebuild(engine, changes, isStored);
    const { handle } = find(this.#engines, engine);
    const ahead = Math.max(0, this.#runtime.readClock(handle) - now);
    return { failed, leftOut: this.#runtime.leftOut(handle), ahead };
  }

  #open({ seed, now, from }: ChangeOf<"open">): OpenEngine {
    return { handle: this.#runtime.open({ seed, now, snapshot: from?.snapshot }), clients: new Map(from?.clients) };
  }

  #close(number: number): void {
    const engine = this.#engines.get(number);
    if (engine) this.#runtime.close(engine.handle);
    this.#engines.delete(number);
  }

  #act(engine: OpenEngine, change: StampedChange): Outcome | undefined {
    const runtime = this.#runtime;
    const { handle, clients } = engine;
    switch (change.op) {
      case "run":
        // What needs the full build today may be a command that the first release refused.
        if (!change.origin) this.#checkBuild(handle, [change.line]);
        if (change.step) return runtime.runStep(handle, find(clients, change.client), change.step, change.now);
        return this.#run(handle, find(clients, change.client), change.line, change);
      case "prepare":
        return this.#prepare(handle, find(clients, change.client), change);
      case "connect":
        clients.set(change.client, runtime.connect(handle, change.now));
        break;
      case "disconnect":
        runtime.disconnect(handle, find(clients, change.client), change.now);
        clients.delete(change.client);
        break;
      case "interrupt":
        runtime.interrupt(handle, find(clients, change.client), change.now);
        break;
      case "tick":
        runtime.tick(handle, change.now);
        break;
      case "load":
        this.#seat(engine, change.seats, change.now);
        break;
    }
    return undefined;
  }

  #run(engine: number, client: number, line: string, { now, origin }: StampedChange): LineResult {
    const result = this.#runtime.run(engine, client, line, now, origin !== undefined);
    if (result.needsFull) throw new Refusal(ASKS_FOR_FULL);
    return wasMisjudged(origin, result) ? this.#runtime.run(engine, client, line, now) : result;
  }

  #checkBuild(engine: number, lines: string[]): void {
    if (this.#runtime.needsFull(engine, lines)) throw new Refusal(ASKS_FOR_FULL);
  }

  /** Keeps only the blocks that the last one starts from, so that a replay on either build need not decide again. */
  #resolve({ handle }: OpenEngine, change: ChangeOf<"prepare">): StampedChange {
    const runtime = this.#runtime;
    const chain = change.page ? runtime.readChain(change.page) : change.blocks;
    const blocks = [...runtime.neededBlocks(chain, change.now), ...chain.slice(-1)];
    const setup = change.setup
      .flatMap((text) => runtime.readChain({ sources: [{ text, isChosen: true }], at: 0 }))
      .flatMap(commandsOf);
    // The last block counts if it has others before it: its replies decide whether it needs them.
    this.#checkBuild(handle, [...(chain.length > 1 ? blocks.flatMap(commandsOf) : []), ...setup]);
    return { ...change, blocks, setup, page: undefined };
  }

  /** Plays all but the last block, with no waiting, then the setup, and drops what they print. */
  #prepare(engine: number, client: number, change: ChangeOf<"prepare">): Outcome {
    const { blocks, setup, now, origin } = change;
    const runtime = this.#runtime;
    if (origin) this.#playAsFirstRelease(engine, client, change);
    else runtime.playBlocks(engine, client, blocks.slice(0, -1), now);
    const errors = setup.flatMap((line) => {
      const { kind, text } = runtime.run(engine, client, line, now);
      return kind === "error" ? [`setup line ${line} gave ${text}`] : [];
    });
    return { kind: "none", text: errors.join("\n"), note: "", fix: "", needsOtherClient: false, alters: true };
  }

  #playAsFirstRelease(engine: number, client: number, change: ChangeOf<"prepare">): void {
    const runtime = this.#runtime;
    for (const block of change.blocks.slice(0, -1)) {
      for (const command of commandsOf(block)) {
        if (this.#run(engine, client, command, change).state.blocked) runtime.interrupt(engine, client, change.now);
      }
      runtime.interrupt(engine, client, change.now);
      runtime.messages(engine);
    }
  }

  /** Hands the clients of an engine's past to those that the page has now. */
  #seat(engine: OpenEngine, seats: Seats, now: number): void {
    const { handle, clients: former } = engine;
    const kept = new Set(seats.map(([, was]) => was));
    for (const [was, inner] of former) if (!kept.has(was)) this.#runtime.disconnect(handle, inner, now);
    engine.clients = new Map(
      seats.map(([client, was]) => [client, former.get(was) ?? this.#runtime.connect(handle, now)]),
    );
    this.#runtime.tick(handle, now);
    // They answer lines that the log no longer waits for.
    this.#runtime.messages(handle);
  }

  /** One update for each client that the change was for, and one for each other client that was sent something. */
  #updates({ handle, clients }: OpenEngine, change: StampedChange, outcome: Outcome | undefined): Update[] {
    const sent = this.#runtime.messages(handle);
    const updates: Update[] = [];
    for (const [client, inner] of clients) {
      const acted = change.op === "load" || ("client" in change && client === change.client);
      const messages = sent.filter((m) => m.client === inner).map(({ text, isError }) => ({ text, isError }));
      if (!acted && messages.length === 0) continue;
      const state = this.#runtime.state(handle, inner);
      // A reply is shown before what the command has sent to others.
      if (acted && outcome) updates.unshift({ client, state, messages, outcome });
      else updates.push({ client, state, messages });
    }
    return updates;
  }
}

function commandsOf({ steps }: Block): string[] {
  return steps.map((step) => step.command);
}

function find<T>(handles: Map<number, T>, handle: number): T {
  const found = handles.get(handle);
  if (found === undefined) throw new Error(`Handle ${handle} is not open.`);
  return found;
}
