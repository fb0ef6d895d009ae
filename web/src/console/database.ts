import { Engine } from "../host/engine.ts";
import type { Host } from "../host/host.ts";

export interface Member {
  /** Connects and runs its setup, unless it already has. */
  attach(engine: Engine): void;
  /** The data is gone because a member was reset. */
  restart(): void;
  /** Runs its next line, if it can. */
  advance?(): void;
}

const named = new Map<string, Database>();

/** An engine and the consoles that use it. It opens on first use and closes when the last of them leaves. */
export class Database {
  readonly name: string;
  readonly members = new Set<Member>();
  /** How many tasks of `hold` are running. */
  holds = 0;
  readonly #host: Host;
  #engine?: Engine;

  /** Consoles that give the same name share a database; with "" a console has its own. */
  static join(host: Host, name: string, member: Member): Database {
    const database = named.get(name) ?? new Database(host, name);
    if (name) named.set(name, database);
    database.members.add(member);
    return database;
  }

  private constructor(host: Host, name: string) {
    this.#host = host;
    this.name = name;
  }

  /** Attaches every member, so that all their setups have run whichever of them acts first. */
  open(): Engine {
    if (!this.#engine?.alive) this.#engine = new Engine(this.#host);
    for (const member of this.members) member.attach(this.#engine);
    return this.#engine;
  }

  reset(): void {
    this.#engine?.close();
    for (const member of this.members) member.restart();
  }

  leave(member: Member): void {
    this.members.delete(member);
    if (this.members.size > 0) return;
    this.#engine?.close();
    named.delete(this.name);
  }
}

/** No member starts a line until the task is over. It is no method, so that kvplay.js need not carry it. */
export async function hold<T>(database: Database, task: () => Promise<T>): Promise<T> {
  database.holds++;
  try {
    return await task();
  } finally {
    database.holds--;
    for (const member of database.members) member.advance?.();
  }
}
