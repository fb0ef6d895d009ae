// One goal of an exercise: how it is tested, and how it says what it found.
import { type Child, el } from "../playground/dom.ts";
import type { Judge } from "./judge.ts";

/** As tutorials/page/exercise.go writes it. */
interface Probe {
  command: string;
  reply: string;
  range?: [number, number];
}

export interface Finding {
  isMet: boolean;
  /** Why not, for the reader. */
  reason?: Child[];
}

const SHOWN_CHARACTERS = 160;

export async function examine(goal: HTMLElement, judge: Judge): Promise<Finding> {
  const probes: Probe[] = JSON.parse(goal.dataset.probes ?? "[]");
  const results = await Promise.all(probes.map(async (probe) => ({ probe, reply: await judge.ask(probe.command) })));
  const failed = results.find(({ probe, reply }) => !holds(probe, reply));
  if (!failed) return { isMet: true };
  const reply = el("samp", "", [brief(onOneLine(failed.reply))]);
  return { isMet: false, reason: [el("code", "", [failed.probe.command]), " gives ", reply] };
}

/** The finding of an "at once" goal, given those of the goals above it after `line`, and its own before that. */
export function examineAtOnce(above: Finding[], line: string, before?: Finding): Finding {
  const count = above.filter(({ isMet }) => isMet).length;
  if (count === 0) return { isMet: false };
  if (before?.reason) return before;
  if (count === above.length) return { isMet: true };
  const command = el("code", "", [brief(line)]);
  return {
    isMet: false,
    reason: ["Another connection saw it half done after ", command, ". Press Reset to try again."],
  };
}

export function showFinding(goal: HTMLElement, finding?: Finding): void {
  goal.classList.toggle("met", finding?.isMet === true);
  goal.querySelector(".found")?.remove();
  if (finding?.reason) goal.append(el("p", "found", finding.reason));
}

function holds({ reply, range }: Probe, actual: string): boolean {
  if (!range) return actual === reply;
  const value = Number(/^\(integer\) (-?\d+)$/.exec(actual)?.[1]);
  return value >= range[0] && value <= range[1];
}

function onOneLine(reply: string): string {
  return reply.replace(/^ *(?:\d+\) +)*(?:\(integer\) )?/gm, "").replaceAll("\n", ", ");
}

function brief(text: string): string {
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text;
}
