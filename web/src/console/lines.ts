// What a page can tell of a line before the engine has loaded: enough to show a block as written, and to decide whether
// to offer it. What is run, and what its reply should be, is for engine/example to say.
import { OTHER_COMMANDS, OTHER_PROGRAMS, READERS } from "./vocabulary.ts";

export interface Line {
  /** "" if it has none, or only another program's. */
  prompt: string;
  /** What follows the prompt. With none, the whole line. */
  text: string;
}

const PROMPT =
  /^\s*((?![-.]|\/\/)(?:([\w.:@$/\\~[\]()-]+) )??[\w.:@$/\\~[\]()-]*(?: mode\))?>+|❯|([$%]|\S+@[^>"']*?[$#])(?=\s))(\s*)(.*)/;
const SERVER = /^(?:(?:redis|valkey)(?: \/\S+)?|\S+( \S+)?:\d+)\$?(?:\[\d+\])?(?:\(.*\))?>$/;
/** What follows the options is a command, so the line does more than open redis-cli. */
const SHELL_CALL =
  /^\S*(?:redis|valkey)-cli(?:\.exe)?((?: +(?:-[adhinprstu]|--(?:user|pass|\w*cert|key|sni)) +\S+| +-\S+)*) *(.*)/;

export function isComment(text: string): boolean {
  return /^\s*(?:#|\/\/)/.test(text);
}

export function namesServer(prompt: string): boolean {
  return SERVER.test(prompt);
}

/** The command in a line, without a repeat count or the call of redis-cli. */
export function commandIn(text: string): string {
  const [, options, command] = SHELL_CALL.exec(text.trim()) ?? [];
  return options?.includes("--scan") ? "SCAN" : (command ?? text.trim().replace(/^\d+ +/, ""));
}

export function nameIn(text: string): string {
  return commandIn(text).replace(/\s.*/s, "");
}

export function isCommand(text: string): boolean {
  return OTHER_COMMANDS.includes(nameIn(text).toUpperCase()) || onlyReads(text);
}

/** Whether a command has nothing to show until another has made its key or index. */
export function onlyReads(text: string): boolean {
  const name = nameIn(text).toUpperCase();
  return !OTHER_COMMANDS.includes(name) && READERS.includes(name.replace(/\.\w+$/, "."));
}

export function isShellCall(text: string): boolean {
  return SHELL_CALL.test(text.trim());
}

/** `own` is a prompt to accept besides the usual ones. */
export function splitLine(line: string, own = ""): Line {
  if (own && `${line.trim()} `.startsWith(`${own} `))
    return { prompt: own, text: line.trim().slice(own.length).trim() };
  const [, prompt = "", first, shell, space, text = ""] = PROMPT.exec(line) ?? [];
  const isUsual = !first && (space || !text) && !prompt.endsWith(">>");
  const isOurs = shell
    ? isShellCall(text) && isCommand(text)
    : !OTHER_PROGRAMS.some((name) => prompt.toLowerCase().includes(name)) &&
      (isUsual || (isCommand(text) && !/ >$/.test(prompt) && (!isCommand(first ?? "") || /^client/i.test(prompt))));
  return prompt && (isOurs || namesServer(prompt)) ? { prompt, text: text.trimEnd() } : { prompt: "", text: line };
}
