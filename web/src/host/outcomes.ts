// What a journal keeps of each line's outcome, and how a replay of stored work is held to it. Not for kvplay.js.
import { checksum } from "./checksum.ts";
import type { Origin, Outcome, RunChange } from "./protocol.ts";

/** Lines that can do something else and still succeed. A false match only has the work folded sooner. */
const UNSURE = /\b(exec|eval|evalsha|fcall|spop)\b/i;
const DIGESTED_CHARS = 1 << 16;

/** Whether a reply is an error, or holds one. */
export function hasError(text: string): boolean {
  return text.includes("(error)");
}

export function didNothing({ kind, alters }: Outcome): boolean {
  return kind === "error" && !alters;
}

/** A shell line may have its error printed raw. */
function gaveError({ kind, text }: Outcome): boolean {
  return kind === "error" || hasError(text);
}

function digestOf({ text }: Outcome): string {
  return checksum(text.slice(0, DIGESTED_CHARS));
}

/** The line as its journal keeps it, unless it simply worked. */
export function recordOf(change: RunChange, outcome: Outcome): RunChange | undefined {
  if (didNothing(outcome)) return { ...change, failed: true };
  if (gaveError(outcome) || UNSURE.test(change.line)) return { ...change, digest: digestOf(outcome) };
  return undefined;
}

/** Whether a stored line that had worked has now failed. */
export function nowFails({ origin, digest }: RunChange, outcome: Outcome): boolean {
  // Format 1 kept the errors of transactions and scripts, unmarked.
  return origin ? didNothing(outcome) : digest === undefined && gaveError(outcome);
}

/** Whether a stored line has now done something else than it did. */
export function nowDiffers({ digest }: RunChange, outcome: Outcome): boolean {
  return digest !== undefined && digest !== digestOf(outcome);
}

/** Format 1 kept no line that did nothing, so the word that was taken for a new option was an argument. */
export function wasMisjudged(origin: Origin | undefined, outcome: Outcome): boolean {
  return origin === "work 1" && didNothing(outcome) && outcome.text.endsWith("syntax error");
}
