// Decides which blocks to offer, before the engine has loaded. It is a rough copy of the judgement in
// engine/example/read.go, and engine/example/testdata/blocks.json holds the two together.
import {
  commandIn,
  isCommand,
  isComment,
  isShellCall,
  type Line,
  nameIn,
  namesServer,
  onlyReads,
  splitLine,
} from "../console/lines.ts";
import {
  HTTP_METHODS,
  PARAMETERS,
  PLAIN_LANGUAGES,
  REDIS_LANGUAGES,
  SHELL_WORDS,
  SQL_VERBS,
} from "../console/vocabulary.ts";
import type { Source } from "../host/protocol.ts";

export interface Offer {
  /** It is known only by its commands' names, so it keeps its look until the reader asks. */
  isGuess: boolean;
  /** How many lines come before the example, such as the shell line that opens the session. They are never run. */
  preamble: number;
}

/** A comment, or a quoted value that is not itself a placeholder. */
const FREE_TEXT = /(?<!\S)(?:#|\/\/) .*|"(?!\.\.\."|<[^">]+>")(?:\\.|[^"])*"|'[^']*'/g;
const PLACEHOLDER =
  /<[\w*][^>]*>(?!.*<\/)|[\s"](?:\.\.\.|…)[\]"]*(?!\S)|\s(?:\[+(?!true|false|null)[a-z<].*]|{[a-z].*})(?!\S)/i;
/** A slip, or a module's command, and not a reply. */
const CAPITALS = /^(?!OK$|QUEUED|PONG)[A-Z][A-Z_.]*(?!\S)/;
/** A lone command with no values, and its first argument if it has any. */
const BARE_FORM = /^[\w.]+(?: [A-Z]+)?(?: ([a-z]+)[^\d"'\n]*)?$/;
const OPENS_QUOTATION = /"""|'{3}|^\s*\/\*/;
/** A line that starts as no option or printed reply does. */
const STRAY = /^[+*:$]|^(?!(?:string|list|z?set|hash|stream|none)$|.*:$|\w+:\S)[A-Za-z]*[a-z]/;

/** `made` has the words of the page's earlier commands that may have made a key, and gets this block's. */
export function offerFor({ text, language = "", isChosen }: Source, made: Set<string>): Offer | undefined {
  const isDeclared = isChosen || REDIS_LANGUAGES.includes(language.replace(/(shortcode).*/, "$1"));
  const isPlain = PLAIN_LANGUAGES.includes(language);
  const lines = text.split("\n").map((line) => splitLine(line));
  const first = lines.findIndex(isTyped);
  const bare = first < 0 ? unfold(text) : [];
  const commands = first < 0 ? bare.filter(isBareCommand) : lines.filter(isTyped).map((line) => line.text);
  const known = commands.filter((command) => isCommand(command) && !isForeign(command));
  const before = lines.slice(0, Math.max(first, 0)).map((line) => line.text);
  const preamble =
    1 +
    before.findLastIndex(
      (line) =>
        line.trim() && !isComment(line) && !(isBareCommand(line) && (isDeclared || isUpper(line)) && !cannotRun(line)),
    );

  let isOffered: boolean;
  if (first >= 0) {
    const isQuoted = preamble > 0 && (!isPlain || before.some((line) => OPENS_QUOTATION.test(line)));
    const speaksForItself = isPlain || lines.some((line) => line.prompt.length > 3) || known.some(isUpper);
    const isRedis =
      lines.some((line) => namesServer(line.prompt)) || (speaksForItself && 2 * known.length >= commands.length);
    isOffered = (isDeclared || (isRedis && !isQuoted)) && !commands.every(cannotRun);
  } else if (isDeclared) {
    isOffered = (known.length > 0 || CAPITALS.test(bare[0] ?? "")) && !cannotRun(bare[0] ?? "");
  } else {
    const isInLanguage = isPlain || (language === "sql" && known.some(isUpper));
    isOffered = isInLanguage && readsAsExample(bare, commands) && hasData(commands, made);
  }
  if (!isOffered) return undefined;
  for (const line of known) if (!onlyReads(line)) for (const word of wordsOf(line)) made.add(word);
  return { isGuess: first < 0 && !isDeclared, preamble };
}

function readsAsExample(lines: string[], commands: string[]): boolean {
  const [, parameter = "key"] = BARE_FORM.exec(lines.join("\n")) ?? ["", ""];
  const isSyntax = PARAMETERS.includes(parameter);
  const isElided = lines.some((line, at) => line === "..." && commands.includes(lines[at - 1] ?? ""));
  const hasStrays = !commands.some(isShellCall) && lines.some((line) => STRAY.test(line) && !commands.includes(line));
  const isShells = commands.every((line) => SHELL_WORDS.includes(line.replace(/ .*/, "")) || /^set [-+]/.test(line));
  return !(isSyntax || isElided || hasStrays || isShells || commands.some(cannotRun));
}

/** False of a fragment, which only reads what the page never made. */
function hasData(commands: string[], made: Set<string>): boolean {
  const readers = commands.filter(onlyReads);
  const own = commands.filter((line) => !onlyReads(line)).flatMap(wordsOf);
  const isMade = (word: string) => made.has(word) || own.includes(word);
  return !readers.length || own.length > 2 || readers.some((line) => wordsOf(line).slice(1, 3).some(isMade));
}

function cannotRun(line: string): boolean {
  return PLACEHOLDER.test(line.replace(FREE_TEXT, "_")) || isForeign(line);
}

function isTyped({ prompt, text }: Line): boolean {
  return prompt !== "" && text !== "" && !isComment(text) && !/^exit$/i.test(text);
}

/** The lines of a block with no prompts, each with those that go on with it, and with no free text. */
function unfold(text: string): string[] {
  const plain = text.replace(FREE_TEXT, (found) => (isComment(found) ? "" : found.replace(/\s/g, "_")));
  const indent = /^\n*([ \t]*)/.exec(plain)?.[1];
  const lines = plain.replace(new RegExp(`\\\\\\n|\\n+${indent}[ \\t]+(?!\\d+\\))`, "g"), " ").split("\n");
  return lines.map((line) => line.trim()).filter((line) => line && !isComment(line));
}

/** "Set a key" is prose, and "keys = 1" a program. */
function isBareCommand(line: string): boolean {
  return isCommand(line) && wordsOf(line)[1] !== "=" && (isUpper(line) || nameIn(line) === nameIn(line).toLowerCase());
}

function isUpper(line: string): boolean {
  return nameIn(line) === nameIn(line).toUpperCase();
}

function isForeign(line: string): boolean {
  const [verb = "", object = ""] = wordsOf(line);
  if (HTTP_METHODS.includes(verb) && /^(?:https?:)?\//.test(object)) return true;
  return SQL_VERBS.includes(verb.toUpperCase()) && /\s(?!\d+$)/.test(line.replace(FREE_TEXT, "").trim());
}

function wordsOf(line: string): string[] {
  return commandIn(line).split(/[\s"']+/);
}
