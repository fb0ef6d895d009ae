// WebAssembly memory never shrinks, so what the engine is sure to refuse is not copied in whole. A shorter request that
// is past the same limit takes its place, and the engine answers as it would have. docs/internals/limits.md has the limits.
import type { Arg } from "../api/contract.ts";

const MAX_LINE = 16 << 20;
const MAX_ARGUMENT = 64 << 20;
const MAX_COMMAND = 2 * MAX_ARGUMENT;
const WORD_BYTES = 48;

export function shortenLine(line: string): string {
  return line.length > MAX_LINE ? line.slice(0, MAX_LINE + 1) : line;
}

export function shortenCommand(args: readonly Arg[]): readonly Arg[] {
  let leastBytes = 0;
  for (const arg of args)
    leastBytes += WORD_BYTES + (typeof arg === "string" || typeof arg === "object" ? arg.length : 1);
  return leastBytes > MAX_COMMAND ? [new Uint8Array(MAX_ARGUMENT + 1)] : args;
}
