// The worker's side of a paste: it goes on with the lines that were sent ahead, and answers many in one message.
import type { Executor } from "./executor.ts";
import type { FromWorker, Made, StampedChange } from "./protocol.ts";

/** Lines that are sent together share one time, and hold up all else. So the worker goes on for only this long. */
const LONGEST_MS = 20;
/** How one of these went says nothing of the next: a script, a transaction, a repeat count or a shell's line. */
const UNFORESEEABLE = /^\W*(?:eval|fcall|exec|\d)|-cli/i;

/**
 * Makes a change and goes on with `ahead`. It returns its last answer, and posts the others. Before a line that may
 * well take long it posts what it has, so that the page shows that line as running, and Stop takes back no other.
 */
export function applyAhead(
  executor: Executor,
  first: StampedChange,
  ahead: string[],
  post: (answer: FromWorker) => void,
): FromWorker {
  const deadline = performance.now() + LONGEST_MS;
  const made: Made[] = [];
  const tried = new Set<string>();
  for (let change = first, index = 0; ; index++) {
    const began = performance.now();
    const effects = executor.apply(change);
    const ended = performance.now();
    made.push({ effects, ms: ended - began });
    const line = ahead[index];
    const mustWait = effects.refused || effects.updates[0]?.state.blocked || ended > deadline;
    if (line === undefined || change.op !== "run" || mustWait) return { type: "done", made };
    effects.goesOn = true;
    tried.add(firstWord(change.line));
    if (!tried.has(firstWord(line)) || UNFORESEEABLE.test(firstWord(line)))
      post({ type: "done", made: made.splice(0) });
    change = { ...change, line };
  }
}

function firstWord(line: string): string {
  return line.split(" ", 1)[0] ?? "";
}
