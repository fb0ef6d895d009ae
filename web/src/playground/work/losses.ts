import type { Findings } from "../../host/protocol.ts";
import type { Work } from "./format.ts";
import { labelOf } from "./undo.ts";

/** So many of each kind are named, and the rest counted. */
const NAMED = 3;
const REASON_CHARS = 200;

/** Stored work has opened, but not whole. The message says what is missing, in sentences. */
export class Incomplete extends Error {
  /** As it was stored. */
  readonly work: Work;

  constructor(losses: string, work: Work) {
    super(losses);
    this.work = work;
  }
}

/** What is missing from the opened work, or "". `stoppedAt` is the line before which its replay had to end. */
export function describeLosses({ failed = [], leftOut = [] }: Partial<Findings> = {}, stoppedAt?: string): string {
  const quote = (line: string) => `“${labelOf({ action: line })}”`;
  const lines = failed.map(({ line, error }) => `${quote(line)} once worked and now fails: ${brief(error)}.`);
  const code = leftOut.map(
    ({ kind, name, reason }) => `The ${kind} ${name} no longer loads and was left out: ${brief(reason)}.`,
  );
  return [
    ...someOf(code, "did not load"),
    ...someOf(lines, "failed"),
    ...(stoppedAt ? [`${quote(stoppedAt)} would now do something else, so it and all after it were not run.`] : []),
  ].join(" ");
}

function someOf(sentences: string[], verb: string): string[] {
  const rest = sentences.length - NAMED;
  if (rest <= 0) return sentences;
  return [...sentences.slice(0, NAMED), `${rest} more ${verb}.`];
}

function brief(error: string): string {
  return error
    .replace("(error) ", "")
    .slice(0, REASON_CHARS)
    .replace(/[.\s]+$/, "");
}
