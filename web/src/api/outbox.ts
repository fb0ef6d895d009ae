/** Runs the callers' handlers one at a time. What a handler causes joins the queue, so order holds and the stack does not grow. */
export class Outbox {
  #jobs: (() => void)[] = [];
  #isRunning = false;

  /** The job runs at the next `flush`. */
  add(job: () => void): void {
    this.#jobs.push(job);
  }

  flush(): void {
    if (this.#isRunning) return;
    this.#isRunning = true;
    while (this.#jobs.length > 0) {
      const jobs = this.#jobs;
      this.#jobs = [];
      for (const job of jobs) {
        try {
          job();
        } catch (error) {
          report(error);
        }
      }
    }
    this.#isRunning = false;
  }
}

/** A handler's error is not the fault of the client whose command happened to cause the message. */
function report(error: unknown): void {
  if (typeof reportError === "function") reportError(error);
  else console.error("kvplay: a handler threw:", error);
}
