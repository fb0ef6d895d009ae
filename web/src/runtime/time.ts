/** The longest delay that setTimeout takes. A later deadline is reached in several steps. */
export const MAX_DELAY = 2 ** 31 - 1;

/**
 * Gives a clock, in Unix ms, that is the system's until that is set back. An engine's time cannot follow it there, so
 * the clock then runs on from where it was, until the system's has caught up.
 */
export function steadyClock(): () => number {
  let time = 0;
  let lead = 0;
  let lastSystem = 0;
  let lastTimer = 0;
  return () => {
    const system = Date.now();
    // Commands come many to the millisecond, and reading the timer costs as much as the date.
    if (system === time && system === lastSystem) return time;
    const timer = performance.now();
    // The timer runs while a test holds the date still, and the date while a device sleeps or a test fakes it.
    if (system < time) time += Math.max(0, timer - lastTimer);
    if (system < lastSystem) lead = time - system;
    // So long a step forward is the system's clock being put right.
    else if (system - lastSystem > lead / 2) lead = 0;
    lastSystem = system;
    lastTimer = timer;
    time = Math.max(time, system + lead);
    return Math.floor(time);
  };
}
