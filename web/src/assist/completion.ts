import { type Commands, LONGEST_ASSISTED_LINE, locate } from "./hint.ts";
import { scan } from "./quoting.ts";

export interface Completions {
  /** The line without its last word. */
  stem: string;
  /** What that word may become. */
  words: string[];
}

/** Completes the last word of `line`: a command, a subcommand, an option or a topic of HELP. */
export function completionsFor(line: string, commands: Commands): Completions {
  const none = { stem: line, words: [] };
  if (line.length > LONGEST_ASSISTED_LINE) return none;
  const { words, quotes } = scan(line);
  const partial = words.pop();
  if (!partial || quotes !== "balanced" || !line.endsWith(partial)) return none;
  const typed = partial.toUpperCase();
  const fits = (word: string) => word.length > typed.length && word.toUpperCase().startsWith(typed);
  return { stem: line.slice(0, -partial.length), words: [...new Set(candidates(words, commands))].filter(fits).sort() };
}

function candidates(before: string[], commands: Commands): string[] {
  const names = commands.map(({ name }) => name.replace(/ .*/, ""));
  if (before.length === 0) return [...names, "HELP", "CLEAR"];
  if (before[0]?.toUpperCase() !== "HELP") return locate(before, commands)?.keywords ?? [];
  if (before.length === 1) return [...names, ...commands.map(({ group }) => `@${group}`)];
  return locate(before.slice(1), commands)?.keywords ?? [];
}
