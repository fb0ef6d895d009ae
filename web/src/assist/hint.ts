import type { CommandInfo } from "../host/protocol.ts";
import { scan } from "./quoting.ts";
import { follow, type Position } from "./syntax.ts";

export type Commands = readonly Pick<CommandInfo, "name" | "group" | "syntax">[];

/** Longer lines get no help, so that typing in them stays quick. */
export const LONGEST_ASSISTED_LINE = 2000;

/** About how many characters an argument's name takes, with the mark of a hint that is cut short. */
const NAME_COLUMNS = 14;

const OPTIONS_ARGUMENTS = /(?<=[[|][A-Z]+)(?: [a-z][\w-]*)+(?=[|\]])/g;

/**
 * The grey text to show after `line`: what its command still takes. Where so many `columns` are too few, options lose
 * their arguments, and those that would push the next required argument off the line are left out.
 */
export function hintFor(line: string, commands: Commands, columns = Number.POSITIVE_INFINITY): string {
  if (line.length > LONGEST_ASSISTED_LINE) return "";
  const { words, end, quotes } = scan(line);
  if (quotes !== "balanced" || end < line.length) return "";
  const inWord = !/\s$/.test(line);
  let position = locate(words, commands);
  if (!position && inWord) {
    // Keep the hint up while a keyword is half typed.
    const before = locate(words.slice(0, -1), commands);
    const partial = words.at(-1)?.toUpperCase() ?? "";
    if (before?.keywords.some((keyword) => keyword.startsWith(partial))) position = before;
  }
  const { remaining = "", required = "" } = position ?? {};
  const isPushedOff = line.length + remaining.length - required.length + NAME_COLUMNS > columns;
  const hint = remaining && (inWord ? " " : "") + ((isPushedOff && required) || remaining);
  return line.length + hint.length > columns ? hint.replace(OPTIONS_ARGUMENTS, "…") : hint;
}

/** Where `words` stand in their command's syntax. A container such as CLIENT takes its subcommands. */
export function locate(words: string[], commands: Commands): Position | undefined {
  const named = (count: number) => {
    const name = words.slice(0, count).join(" ").toUpperCase();
    const command = words.length >= count && commands.find((entry) => entry.name === name);
    return command ? { syntax: command.syntax, args: words.slice(count) } : undefined;
  };
  const command = named(2) ?? named(1);
  const position = command && follow(command.syntax, command.args);
  if (words.length !== 1) return position;

  const prefix = `${words[0]?.toUpperCase()} `;
  const subcommands = commands
    .filter(({ name }) => name.startsWith(prefix))
    .map(({ name }) => name.slice(prefix.length));
  if (subcommands.length === 0) return position;
  return { remaining: position?.remaining || subcommands.join("|"), keywords: subcommands };
}
