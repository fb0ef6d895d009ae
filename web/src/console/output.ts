import { button, part } from "./dom.ts";
import { isComment } from "./lines.ts";

export type TextKind = "reply" | "error" | "help" | "note" | "comment";

/** A long text is shown this much at a time. */
const PAGE = { lines: 400, chars: 20_000 };
/** The scrollback's bounds. */
const KEPT = { blocks: 1000, chars: 400_000 };
/**
 * Drawing costs far more than running. So the log is drawn this many blocks at a time, with a rest between, and a
 * longer one while busy. What has left the scrollback by its turn is never drawn.
 */
const BATCH = { blocks: 100, ms: 30, busyMs: 150 };
/** What is set quieter than the values around it: a reply's numbering and types, HELP's fields, a page's reply. */
const LABELS: Partial<Record<TextKind, RegExp>> = {
  reply: /^((?: *\d+[)#~|] )+(?:\([a-z ]+\))?|\([a-z ]+\))/m,
  note: /(?<=page shows:\n)(.*)/s,
  help: /^( +[a-z]+:)/m,
};

/** The log of commands and replies. */
export class Output {
  readonly element = part("div", "output", [], { role: "log", "aria-label": "Output", tabindex: "0" });

  /** What makes each block that is still to be drawn. */
  #undrawn: (() => HTMLElement)[] = [];
  #busy = false;
  #timer?: ReturnType<typeof setTimeout>;
  /** What each block, drawn or not, counts against `KEPT.chars`. */
  #weights: number[] = [];
  #weight = 0;
  #following = true;
  #scrolledTo = 0;
  #frame = 0;

  constructor() {
    // A growing input or a phone's keyboard takes room from the log.
    new ResizeObserver(() => this.#scroll()).observe(this.element);
    this.element.addEventListener("scroll", () => {
      const { scrollTop, scrollHeight, clientHeight } = this.element;
      if (scrollHeight - scrollTop - clientHeight < 4) this.#following = true;
      else if (scrollTop < this.#scrolledTo) this.#following = false;
      this.#scrolledTo = scrollTop;
    });
  }

  /** With no prompt, the line is an author's prose. */
  command(prompt: string, line: string): void {
    if (!prompt || isComment(line)) this.text("comment", line);
    else this.#add(() => part("div", "command", [part("span", "prompt", [`${prompt} `])]), line, /^(\S+)/, "name");
  }

  /** Takes back the last command, so that it can be shown as it was really sent. */
  retract(): void {
    if (!this.#undrawn.pop()) this.element.lastChild?.remove();
    this.#weight -= this.#weights.pop() ?? 0;
  }

  text(kind: TextKind, text: string): void {
    if (text) this.#add(() => part("div", kind), text, LABELS[kind], "label");
  }

  /** Adds a button that goes with the note before it. */
  offer(name: string, label: string, onClick: () => void): void {
    this.#add(() => button(`offer ${name}`, "", onClick), label);
  }

  /** With `keepHeight`, the page does not jump while the log fills again. */
  clear(keepHeight = false): void {
    this.element.style.setProperty("--held", `${keepHeight ? this.element.getBoundingClientRect().height : 0}px`);
    this.element.replaceChildren();
    this.#undrawn = [];
    this.#weights = [];
    this.#weight = 0;
  }

  /** Whether the log keeps its newest line in view. It stops when the reader scrolls up. */
  follow(following: boolean): void {
    this.#following = following;
  }

  /** Says that many lines are on their way. They are then drawn in batches, and not read out one by one. */
  setBusy(busy: boolean): void {
    if (busy === this.#busy) return;
    this.#busy = busy;
    this.element.ariaBusy = String(busy);
    this.#draw();
  }

  #add(make: () => HTMLElement, text: string, marked?: RegExp, mark = ""): void {
    const render = (page: string) =>
      marked ? page.split(marked).map((piece, index) => (index % 2 ? part("span", mark, [piece]) : piece)) : [page];
    this.#undrawn.push(() => appendPage(make(), text, render));
    // The unshown rest of a long text costs memory but no layout.
    const weight = Math.min(text.length, PAGE.chars) + Math.min(text.length >> 7, KEPT.chars / 2);
    this.#weights.push(weight);
    this.#weight += weight;
    if (this.#busy || this.#timer) this.#drawLater();
    else this.#draw();
  }

  #drawLater(): void {
    this.#timer ??= setTimeout(() => this.#draw(), this.#busy ? BATCH.busyMs : BATCH.ms);
  }

  #draw(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    while (this.#weights.length > KEPT.blocks || this.#weight > KEPT.chars) {
      this.#weight -= this.#weights.shift() ?? 0;
      if (this.element.firstChild) this.element.firstChild.remove();
      else this.#undrawn.shift();
    }
    for (const make of this.#undrawn.splice(0, BATCH.blocks)) this.element.append(make());
    if (this.#undrawn.length > 0) this.#drawLater();
    // Scrolling forces a layout, so it is done once a frame however many lines came.
    this.#frame ||= requestAnimationFrame(() => {
      this.#frame = 0;
      this.#scroll();
    });
  }

  #scroll(): void {
    if (!this.#following) return;
    this.element.scrollTop = this.element.scrollHeight;
    this.#scrolledTo = this.element.scrollTop;
  }
}

function appendPage(block: HTMLElement, text: string, render: (page: string) => (Node | string)[]): HTMLElement {
  const page = text.slice(0, PAGE.chars).split("\n", PAGE.lines).join("\n");
  const rest = text.slice(page.length);
  const more =
    rest &&
    button("more", `Show more (${rest.length.toLocaleString("en")} characters left)`, () => {
      block.parentElement?.focus({ preventScroll: true });
      block.lastChild?.remove();
      appendPage(block, rest, render);
    });
  block.append(...render(page), more || "\n");
  return block;
}
