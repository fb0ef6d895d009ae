import type { CommandInfo } from "../host/protocol.ts";
import { scan } from "./quoting.ts";
import { follow, type Position } from "./syntax.ts";

export type Commands = readonly Pick<CommandInfo, "name" | "group" | "syntax">[];

/** Longer lines get no help, so that typing in them stays quick. */
export const LONGEST_ASSISTED_LINE = 2000;

/** The grey text to show after `line`: what its command still takes. */
export function hintFor(line: string, commands: Commands): string {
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
  return position?.remaining ? (inWord ? " " : "") + position.remaining : "";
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
