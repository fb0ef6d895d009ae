import { MAX_DELAY, steadyClock } from "../runtime/time.ts";

/** An engine's time, real or fixed, and the alarm that wakes the engine when real time reaches its deadline. */
export class Clock {
  readonly #real: boolean;
  readonly #system = steadyClock();
  readonly #onAlarm: () => void;
  /** A fixed clock's time, or how far a real one has been advanced. */
  #offset: number;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #alarmAt = Number.POSITIVE_INFINITY;

  constructor(fixedAt: number | undefined, onAlarm: () => void) {
    this.#real = fixedAt === undefined;
    this.#offset = fixedAt ?? 0;
    this.#onAlarm = onAlarm;
  }

  now(): number {
    return this.#real ? this.#system() + this.#offset : this.#offset;
  }

  /** Goes on from an engine's own time, if that is later. */
  catchUp(time: number): void {
    this.advance(Math.max(0, time - this.now()));
  }

  advance(ms: number): void {
    this.#offset += ms;
    this.clearAlarm();
  }

  /** The timer keeps Node alive, because an engine has a deadline only when a client may get a message then. */
  setAlarm(deadline = Number.POSITIVE_INFINITY): void {
    if (!this.#real || deadline === this.#alarmAt) return;
    this.clearAlarm();
    if (deadline === Number.POSITIVE_INFINITY) return;
    this.#alarmAt = deadline;
    this.#timer = setTimeout(() => this.#ring(), Math.min(Math.max(deadline - this.now(), 0), MAX_DELAY));
  }

  clearAlarm(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#alarmAt = Number.POSITIVE_INFINITY;
  }

  #ring(): void {
    this.clearAlarm();
    this.#onAlarm();
  }
}
