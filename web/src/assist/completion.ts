import { type Commands, LONGEST_ASSISTED_LINE, locate } from "./hint.ts";
import { quote, scan } from "./quoting.ts";

export interface Completions {
  /** The line without its last word. */
  stem: string;
  /** What that word may become. */
  words: string[];
}

/** A completed line, and the caption that names the completions after it. */
export type Offer = [line: string, caption: string];

const NAMED_IN_CAPTION = 8;

/** Gives names of keys that start so. */
export type FindKeys = (prefix: string) => (string | Uint8Array)[];

/** Completes the last word of `line`, or starts the next: a command, a subcommand, an option, a key or a topic of HELP. */
export function completionsFor(line: string, commands: Commands, findKeys?: FindKeys): Completions {
  const none = { stem: line, words: [] };
  if (line.length > LONGEST_ASSISTED_LINE || !line.trim()) return none;
  const { words, end, quotes } = scan(line);
  if (quotes === "broken" || end < line.length) return none;
  const partial = quotes === "balanced" && /\s$/.test(line) ? "" : (words.pop() ?? "");
  const typed = partial.toUpperCase();
  const fits = (word: string) => word.length > typed.length && word.toUpperCase().startsWith(typed);
  const names = (locate(words, commands)?.takesKey && findKeys?.(partial.replace(/^["']/, ""))) || [];
  const keys = names.map(quote).filter((key) => key !== partial);
  const keywords = [...new Set(candidates(words, commands))].filter(fits);
  return { stem: line.slice(0, line.length - partial.length), words: [...keys.sort(), ...keywords.sort()] };
}

export function offersOf({ stem, words }: Completions): Offer[] {
  return words.map((word, index) => {
    const later = words.slice(index + 1);
    const named = later.length > NAMED_IN_CAPTION ? [...later.slice(0, NAMED_IN_CAPTION), "…"] : later;
    return [stem + word, later.length > 0 ? `Tab for ${named.join("  ")}` : ""];
  });
}

function candidates(before: string[], commands: Commands): string[] {
  const names = commands.map(({ name }) => name.replace(/ .*/, ""));
  if (before.length === 0) return [...names, "HELP", "CLEAR"];
  if (before[0]?.toUpperCase() !== "HELP") return locate(before, commands)?.keywords ?? [];
  if (before.length === 1) return [...names, ...commands.map(({ group }) => `@${group}`)];
  return locate(before.slice(1), commands)?.keywords ?? [];
}
