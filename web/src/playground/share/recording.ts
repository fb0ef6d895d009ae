import type { Shared, SharedStep } from "../../console/link.ts";
import { promptFor } from "../../console/prompt.ts";
import { NEW_CLIENT } from "../../console/session.ts";
import { didNothing, hasError } from "../../host/outcomes.ts";
import type { Change, ClientState, Effects, Outcome } from "../../host/protocol.ts";
import type { Clients } from "../clients.ts";
import { holdsPassword } from "../work/passwords.ts";
import type { Watcher, Workspace } from "../workspace.ts";
import { MAX_CONTENT } from "./fragment.ts";
import type { Entry, Link, Side } from "./link.ts";

/** As many as a console keeps. */
const LOG_ENTRIES = 1000;

/** Something that was done or printed. */
type Event = { step: SharedStep; failed?: boolean } | { entry: Entry } | { cleared: Side };

interface Tape {
  events: Event[];
  /** Characters of each. Past what a link can hold, no more of that kind are kept. */
  sizes: { steps: number; log: number };
  blocks?: Shared["blocks"];
  /** The engine did not start empty, so its steps alone do not make its data. */
  wasLoaded: boolean;
}

const blank = (wasLoaded: boolean): Tape => ({ events: [], sizes: { steps: 0, log: 0 }, wasLoaded });

/** What has been done to the present engine and what it printed, in the order in which the engine saw it. */
export class Recording implements Watcher {
  #tape = blank(false);
  readonly #states = new Map<number, ClientState>();
  readonly #clients: Clients;

  constructor(workspace: Workspace, clients: Clients) {
    this.#clients = clients;
    workspace.watchers.add(this);
  }

  get wasLoaded(): boolean {
    return this.#tape.wasLoaded;
  }

  /** A link that runs it all again, unless there has been too much. */
  get steps(): Link | undefined {
    const { events, sizes, blocks } = this.#tape;
    if (sizes.steps > MAX_CONTENT) return undefined;
    const done = events.filter((event) => "step" in event);
    return {
      steps: done.map(({ step }) => step),
      blocks,
      failed: done.flatMap(({ failed }, at) => (failed ? at : [])),
    };
  }

  /** What the consoles show, unless there has been too much. */
  get log(): Entry[] | undefined {
    if (this.#tape.sizes.log > MAX_CONTENT) return undefined;
    let log: Entry[] = [];
    for (const event of this.#tape.events) {
      if ("entry" in event) log.push(event.entry);
      else if ("cleared" in event) log = log.filter(([side]) => side !== event.cleared);
    }
    return log.slice(-LOG_ENTRIES);
  }

  replaced(): void {
    this.#tape = blank(false);
    this.#states.clear();
  }

  changed(change: Change, { updates }: Effects): void {
    const side = this.#sideOf("client" in change ? change.client : 0);
    const before = ("client" in change && this.#states.get(change.client)) || NEW_CLIENT;
    const outcome = updates.find((update) => update.outcome)?.outcome;
    if (change.op === "run" && outcome && change.line.trim()) {
      this.#ran(side, change.line, before, outcome);
    } else if (change.op === "tick" && change.skip) {
      this.#step(["skip", change.skip]);
    } else if (change.op === "interrupt" && (before.blocked || before.subscribed || before.monitoring)) {
      this.#step(["stop", side]);
    } else if (change.op === "disconnect") {
      this.#step(["close"]);
      this.#tape.events.push({ cleared: 2 });
    } else if (change.op === "prepare") {
      this.#tape.blocks = change.blocks;
    } else if (change.op === "load") {
      this.#tape = blank(true);
    }
    for (const { client, state, messages } of updates) {
      this.#states.set(client, state);
      for (const { text, isError } of messages) this.print([this.#sideOf(client), isError ? "error" : "reply", text]);
    }
  }

  print(entry: Entry): void {
    const { events, sizes } = this.#tape;
    sizes.log += entry[2].length;
    if (sizes.log <= MAX_CONTENT) events.push({ entry });
  }

  /** Gives a function that takes the recording back to what it is now. */
  mark(): () => void {
    const tape = { ...this.#tape, sizes: { ...this.#tape.sizes } };
    const { length } = tape.events;
    return () => {
      this.#tape = { ...tape, events: tape.events.slice(0, length) };
    };
  }

  #sideOf(client: number): Side {
    return client === this.#clients.first.client?.handle ? 1 : 2;
  }

  #ran(side: Side, line: string, before: ClientState, outcome: Outcome): void {
    const { kind, text } = outcome;
    // A later release may accept a line that did nothing, and must not then act on it.
    if (!didNothing(outcome)) this.#step(side === 1 ? line : ["second", line], hasError(text));
    const shown = holdsPassword(line) ? "# A line with a password is left out." : line;
    this.print([side, "command", shown, promptFor(side === 1 ? "redis>" : "second>", before)]);
    if (kind === "clear") this.#tape.events.push({ cleared: side });
    else if (kind !== "none") this.print([side, kind, text]);
  }

  #step(step: SharedStep, failed = false): void {
    const { events, sizes } = this.#tape;
    sizes.steps += String(step).length;
    if (sizes.steps <= MAX_CONTENT) events.push({ step, failed });
  }
}
