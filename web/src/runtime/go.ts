import defineGo, { type Go } from "go:wasm_exec";

type Timer = ReturnType<typeof setTimeout>;

/** One run of a Go program, which sees a global object of its own and never keeps Node alive. */
export class GoProcess {
  readonly #go: Go;
  readonly #timers = new Set<Timer>();
  #stderr = "";

  constructor() {
    const globals = { crypto, performance, TextEncoder, TextDecoder, Object, Array, Uint8Array, Date };
    const GoClass = defineGo(
      globals,
      { writeSync: (_fd, bytes) => this.#record(bytes) },
      (callback, ms) => this.#setTimer(callback, ms),
      (timer: Timer) => this.#clearTimer(timer),
    );
    this.#go = new GoClass();
    // Garbage must leave half of a module's 4 GiB for a snapshot.
    this.#go.env = { GOMEMLIMIT: "2GiB" };
    this.#go.exit = () => this.stop();
  }

  /** Runs main up to the point where it waits for calls. */
  async start(module: WebAssembly.Module): Promise<WebAssembly.Exports> {
    const instance = await WebAssembly.instantiate(module, this.#go.importObject);
    // The run settles only if the program ends, so by now only a failed start has settled it.
    await Promise.race([this.#go.run(instance), undefined]);
    if (this.exited) throw new Error(`The kvplay module ended as it started: ${this.lastWords}`);
    return instance.exports;
  }

  get exited(): boolean {
    return this.#go.exited;
  }

  /** Why the Go runtime gave up, such as "out of memory", if it said so. */
  get lastWords(): string | undefined {
    return /^(?:fatal error|panic): (.*)/m.exec(this.#stderr)?.[1];
  }

  /** Drops the timers, which would resume the program and keep its memory from being collected. */
  stop(): void {
    for (const timer of this.#timers) this.#clearTimer(timer);
  }

  #record(bytes: Uint8Array): void {
    if (this.#stderr.length < 4096) this.#stderr += new TextDecoder().decode(bytes);
  }

  #setTimer(callback: () => void, ms: number): Timer {
    const timer = setTimeout(() => {
      this.#timers.delete(timer);
      callback();
    }, ms);
    this.#timers.add(timer);
    timer.unref?.(); // only Node's timers have it
    return timer;
  }

  #clearTimer(timer: Timer): void {
    clearTimeout(timer);
    this.#timers.delete(timer);
  }
}
