import type { KvConsole } from "../../console/element.ts";
import type { Journal } from "../../host/journal.ts";
import type { Past } from "../../host/protocol.ts";
import { counted } from "../data/format.ts";

/** How far back Undo goes. The last step is kept whatever it weighs. */
const KEPT = { steps: 200, bytes: 128 << 20 };
const LABEL_CHARS = 60;

/** An engine at one moment. Journals only grow, so this copies nothing. */
export interface Moment extends Omit<Past, "changes"> {
  journal: Journal;
  length: number;
  /** Each console's client at that time. */
  clients: Map<KvConsole, number | undefined>;
  /** Takes the rest of the page back to that time. */
  rewind(): void;
}

export interface Step {
  /** A line, or what else was done, such as "Reset". */
  action: string;
  isReset?: boolean;
  /** All the lines of the paste or sample that the line began, which are undone with it. */
  paste?: string[];
  /** Those of them that have changed something since. */
  later?: string[];
  /** Where the line was typed. */
  terminal?: KvConsole;
  before: Moment;
}

export function pastOf({ journal, length, offset, cost }: Moment): Past {
  return { changes: journal.changes.slice(0, length), offset, cost };
}

export function labelOf({ action, later = [] }: Pick<Step, "action" | "later">): string {
  const start = action.slice(0, LABEL_CHARS).replace(/\s+/g, " ");
  const others = later.length > 0 ? ` and ${counted(later.length, "more change")}` : "";
  return (action.length > LABEL_CHARS ? `${start}…` : start) + others;
}

/** What can be undone, oldest first. */
export class Steps {
  readonly #steps: Step[] = [];

  get last(): Step | undefined {
    return this.#steps.at(-1);
  }

  push(step: Step): void {
    const steps = this.#steps;
    if (step.paste && step.paste === this.last?.paste) {
      this.last.later ??= [];
      this.last.later.push(step.action);
      return;
    }
    const isNewJournal = step.before.journal !== this.last?.before.journal;
    if (steps.push(step) > KEPT.steps) steps.shift();
    while (isNewJournal && steps.length > 1 && this.#bytes() > KEPT.bytes) steps.shift();
  }

  remove(step: Step): void {
    const index = this.#steps.lastIndexOf(step);
    if (index >= 0) this.#steps.splice(index, 1);
  }

  /** Journals with the same first change share a checkpoint. */
  #bytes(): number {
    const sizes = new Map(
      this.#steps.map(({ before: { journal } }) => [journal.changes[0], journal.base + journal.bytes]),
    );
    return [...sizes.values()].reduce((sum, size) => sum + size, 0);
  }
}

/** Strikes out a step's lines and their replies, if the log still has them. */
export function strikeOut({ action, later = [], terminal }: Step): void {
  const commands = terminal?.shadowRoot?.querySelectorAll<HTMLElement>('[part="command"]:not([data-undone])') ?? [];
  const lines = [action, ...later];
  for (const command of [...commands].reverse()) {
    const line = lines.at(-1);
    if (line === undefined) return;
    if (!shows(command, line)) continue;
    lines.pop();
    strikeOutFrom(command);
  }
}

function shows({ textContent, firstChild }: HTMLElement, line: string): boolean {
  const shown = textContent.slice(firstChild?.textContent?.length);
  return line.length > LABEL_CHARS ? shown.startsWith(line.slice(0, LABEL_CHARS)) : shown === `${line}\n`;
}

function strikeOutFrom(command: HTMLElement): void {
  for (let block: Element | null = command; block instanceof HTMLElement; block = block.nextElementSibling) {
    if (block !== command && !block.matches('[part="reply"], [part="error"]')) break;
    block.dataset.undone = "";
    block.style.textDecoration = "line-through";
    block.style.color = "var(--muted)";
  }
}
