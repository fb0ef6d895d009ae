// The blocks of a docs page, and how they pass to and from engine/example through wasm/examples.go.
import type { Arg } from "../api/contract.ts";
import type { Fields } from "./channel.ts";
import { shortenLine } from "./oversized.ts";

/** In the order of `example.Start`. */
const STARTS = ["auto", "fresh", "continue"] as const;

export type Start = (typeof STARTS)[number];

/** A block of code as a page has it. `example.Source` explains the fields. */
export interface Source {
  text: string;
  language?: string;
  start?: Start;
  isChosen?: boolean;
  isApart?: boolean;
}

/** The blocks of a page, with the one that is asked about. A paste is a page of one block. */
export interface Page {
  sources: Source[];
  at: number;
  /** One to accept besides the usual ones. */
  prompt?: string;
}

/** `transcript.Step` explains the fields. A shared link may have only the first two. */
export interface Step {
  command: string;
  reply: string;
  prompt?: string;
  text?: string;
  client?: number;
  isLoose?: boolean;
  isOpen?: boolean;
}

/** An example that has been read. */
export interface Block {
  steps: Step[];
  start: Start;
  isGuess?: boolean;
}

function flag(value: unknown): number {
  return value ? 1 : 0;
}

export function pageItems({ sources, at, prompt = "" }: Page): Arg[] {
  const items = sources.flatMap(({ text, language = "", start = "auto", isChosen, isApart }) => {
    return [text, language, STARTS.indexOf(start), flag(isChosen), flag(isApart)];
  });
  return [at, prompt, ...items];
}

/** A link may hold anything in a step's further fields. */
export function stepItems({ command, reply, text = command, client, isLoose }: Step): Arg[] {
  return [shortenLine(String(text)), shortenLine(command), reply, Number(client) || 0, flag(isLoose)];
}

export function blockItems({ start, isGuess, steps }: Block): Arg[] {
  return [STARTS.indexOf(start), flag(isGuess), steps.length, ...steps.flatMap(stepItems)];
}

export function readBlock(fields: Fields): Block {
  return {
    start: STARTS[fields.number()] ?? "auto",
    isGuess: fields.boolean(),
    steps: Array.from({ length: fields.number() }, () => ({
      prompt: fields.text(),
      text: fields.text(),
      command: fields.text(),
      reply: fields.text(),
      client: fields.number(),
      isLoose: fields.boolean(),
      isOpen: fields.boolean(),
    })),
  };
}
