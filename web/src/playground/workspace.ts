import { Database, type Member } from "../console/database.ts";
import type { Engine } from "../host/engine.ts";
import type { Host } from "../host/host.ts";
import type { Change, Effects } from "../host/protocol.ts";

export interface Watcher {
  /** The engine has been made or thrown away. */
  replaced?(): void;
  changed?(change: Change, effects: Effects): void;
}

/** The engine behind the playground's consoles, for the parts of the page that are not consoles. */
export class Workspace implements Member {
  /** There is none until the first command, nor for a moment after Reset. */
  engine?: Engine;
  /** How far its clock was put back, to go on from the time at which a link was made. */
  lag = 0;
  readonly watchers = new Set<Watcher>();
  readonly #database: Database;

  /** `name` is the consoles' `db`. */
  constructor(host: Host, name: string) {
    this.#database = Database.join(host, name, this);
  }

  /** How far the clock has been moved ahead, in ms. */
  get skipped(): number {
    return Math.max(0, (this.engine?.offset ?? 0) + this.lag);
  }

  /** Gives the engine, after making it if there is none. */
  open(): Engine {
    return this.#database.open();
  }

  /** Moves the clock ahead. */
  skip(ms: number): void {
    this.open().skip(ms);
  }

  attach(engine: Engine): void {
    if (engine === this.engine) return;
    engine.watchers.add((change, effects) => {
      if (engine === this.engine) for (const watcher of [...this.watchers]) watcher.changed?.(change, effects);
    });
    this.#replace(engine);
  }

  restart(): void {
    this.#replace(undefined);
  }

  #replace(engine: Engine | undefined): void {
    this.engine = engine;
    this.lag = 0;
    for (const watcher of [...this.watchers]) watcher.replaced?.();
  }
}
