import { spawnWorker, workerAdvice } from "./assets.ts";
import type { FromWorker, ToWorker } from "./protocol.ts";
import { hasPulse } from "./pulse.ts";

export const SILENT = "Its worker went silent.";
/** A worker that owes an answer is dead once its pulse has been missed this many times in a row. */
const PULSE = { ms: 500, misses: 6 };

/** One worker, from its start to its end. It takes one message at a time. */
export class Link {
  /** Why it ended. */
  cause?: string;

  readonly #worker: Worker;
  readonly #name = `kvplay ${Math.random()}`;
  #answer?: (message: FromWorker) => void;
  #pulseTimer?: ReturnType<typeof setInterval>;
  /** Until the pulse has been seen once, its absence may only mean that this page cannot see it. */
  #hadPulse = false;

  /** `onDeath` is called when the worker fails with no message waiting for it. */
  constructor(base: string, onDeath: () => void, source?: string) {
    const die = (cause: string) => {
      const idle = !this.#answer && !this.cause;
      this.end(cause);
      if (idle) onDeath();
    };
    this.#worker = spawnWorker(base, this.#name, source);
    this.#worker.addEventListener("error", (event) => die(event.message || workerAdvice(base)));
    this.#worker.addEventListener("message", ({ data }: MessageEvent<FromWorker>) => {
      if (data.type === "ready") this.#feelPulse();
      if (this.#answer) this.#settle(data);
      else if (data.type === "failed") die(data.cause);
    });
  }

  /** With no message, waits for an answer that is still owed. Never rejects: once the worker has ended, that is `failed`. */
  ask(message?: ToWorker, transfer: Transferable[] = []): Promise<FromWorker> {
    return new Promise((resolve) => {
      if (this.cause) return resolve({ type: "failed", cause: this.cause });
      this.#answer = resolve;
      if (message) this.#worker.postMessage(message, transfer);
      let misses = 0;
      this.#pulseTimer = setInterval(async () => {
        misses = (await this.#feelPulse()) ? 0 : misses + 1;
        if (misses >= PULSE.misses && this.#answer === resolve) this.end(SILENT);
      }, PULSE.ms);
    });
  }

  end(cause: string): void {
    this.cause ??= cause;
    this.#worker.terminate();
    this.#settle({ type: "failed", cause });
  }

  /** False if a pulse that was there is gone. */
  async #feelPulse(): Promise<boolean> {
    const beats = await hasPulse(this.#name);
    this.#hadPulse ||= beats;
    return beats || !this.#hadPulse;
  }

  #settle(message: FromWorker): void {
    clearInterval(this.#pulseTimer);
    this.#answer?.(message);
    this.#answer = undefined;
  }
}
