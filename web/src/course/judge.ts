import type { Client, Engine } from "../host/engine.ts";

/** A connection that reads an exercise's data. The reader's own may be inside MULTI, subscribed, or on another database. */
export class Judge {
  readonly #client: Client;
  readonly #waiting: ((reply: string) => void)[] = [];

  constructor(engine: Engine) {
    const answer = (reply: string) => this.#waiting.shift()?.(reply);
    this.#client = engine.connect({
      updated: ({ outcome }) => outcome && answer(outcome.text),
      refused: (cause) => answer(`(error) ${cause}`),
    });
  }

  get engine(): Engine {
    return this.#client.engine;
  }

  /** Sends the line at once, so it runs before any that the reader has queued. Once the engine is closed, no reply comes. */
  ask(line: string): Promise<string> {
    return new Promise((resolve) => {
      this.#waiting.push(resolve);
      this.#client.run(line);
    });
  }
}
