import type { Completions } from "../assist/completion.ts";
import type { Assistance } from "../host/protocol.ts";
import { button, part, setText, VERBATIM } from "./dom.ts";
import { History } from "./history.ts";

export interface InputActions {
  /** Gives nothing until the engine has loaded. */
  assist(line: string): Promise<Assistance | undefined> | undefined;
  enter(text: string): void;
  /** Enters the text, or puts it back at the prompt if it leaves a quote open. */
  paste(text: string): void;
}

const SHOWN_COMPLETIONS = 8;

const FIELD_ATTRIBUTES = {
  "aria-label": "Command",
  "aria-describedby": "hint",
  rows: "1",
  ...VERBATIM,
  enterkeyhint: "send",
};

/** The prompt and the line being written, with its hint, completion and history. */
export class Input {
  readonly element: HTMLElement;
  readonly history = new History();

  readonly #prompt = part("span", "prompt", [], { "aria-hidden": "true" });
  readonly #field = part("textarea", "input", [], FIELD_ATTRIBUTES);
  // An unseen copy of the text lies under the field. It sets the height and puts the hint after the last letter.
  readonly #copy = part("span", "input-copy");
  readonly #hint = part("span", "hint", [], { id: "hint" });
  readonly #choices = part("div", "completions", [], { "aria-live": "polite" });
  /** A phone's keyboard has no arrow keys. */
  readonly #previous = button("previous", "↑", () => this.#recall(1));
  readonly #actions: InputActions;
  /** The completions that Tab has not yet offered. */
  #cycle?: Completions;
  /** Those of the text as it stands, or a promise while the worker is being asked. */
  #completions?: Completions | Promise<unknown>;

  constructor(actions: InputActions) {
    this.#actions = actions;
    const underlay = part("div", "underlay", [this.#copy, this.#hint], { "aria-hidden": "true" });
    const editor = part("div", "editor", [underlay, this.#field]);
    const line = part("div", "input-line", [this.#prompt, editor, this.#previous]);
    this.#previous.ariaLabel = "Previous line";
    // The field keeps the focus, so that the keyboard stays up.
    this.#previous.addEventListener("mousedown", (event) => event.preventDefault());
    this.element = part("div", "input-area", [line, this.#choices]);
    this.#field.addEventListener("input", () => this.#edited());
    this.#field.addEventListener("blur", () => this.#setCycle(undefined));
    this.#field.addEventListener("paste", (event) => this.#paste(event));
    this.#field.addEventListener("keydown", (event) => {
      // Safari ends a composition before its Enter arrives; only the key code tells.
      if (!event.isComposing && event.keyCode !== 229 && this.#handleKey(event)) event.preventDefault();
    });
  }

  get text(): string {
    return this.#field.value;
  }

  set text(text: string) {
    this.#field.value = text;
    this.#edited();
  }

  get hasSelection(): boolean {
    return this.#field.selectionStart !== this.#field.selectionEnd;
  }

  show(prompt: string, placeholder: string): void {
    setText(this.#prompt, `${prompt} `);
    this.#previous.hidden = this.history.lines.length === 0;
    if (this.#field.placeholder !== placeholder) this.#field.placeholder = placeholder;
  }

  showHint(): void {
    const asked = this.text ? this.#actions.assist(this.text) : undefined;
    this.#completions = asked;
    if (!asked) setText(this.#hint, "");
    asked?.then((help) => {
      if (this.#completions !== asked) return;
      this.#completions = help?.completions;
      setText(this.#hint, help?.hint ?? "");
    });
  }

  focus(options?: FocusOptions): void {
    this.#field.focus(options);
  }

  submit(): void {
    const { text } = this;
    this.text = "";
    this.#actions.enter(text);
  }

  #edited(): void {
    // The zero-width space gives a last, empty line its height.
    this.#copy.textContent = `${this.text}\u200b`;
    this.#setCycle(undefined);
    this.showHint();
  }

  /** Reports whether the key was used. */
  #handleKey({ key, shiftKey, ctrlKey, altKey, metaKey }: KeyboardEvent): boolean {
    if (key === "Enter" && !shiftKey) {
      this.submit();
      return true;
    }
    if (shiftKey || ctrlKey || altKey || metaKey) return false;
    const { selectionStart, selectionEnd } = this.#field;
    if (key === "ArrowUp") return !this.text.slice(0, selectionStart).includes("\n") && this.#recall(1);
    if (key === "ArrowDown") return !this.text.includes("\n", selectionEnd) && this.#recall(-1);
    if (key === "Tab") return selectionStart === this.text.length && this.#complete();
    if (key === "Escape") this.#setCycle({ stem: "", words: [] });
    return false;
  }

  #recall(by: 1 | -1): boolean {
    const line = this.history.move(by, this.text);
    if (line !== undefined) this.text = line;
    return line !== undefined;
  }

  /** Offers each completion once. After the last, or after Escape, Tab leaves the field. */
  #complete(): boolean {
    const cycle = this.#cycle ?? this.#completions;
    if (cycle instanceof Promise) {
      const isInWord = /\w$/.test(this.text);
      if (isInWord) cycle.then(() => this.#complete());
      return isInWord;
    }
    const [word, ...others] = cycle?.words ?? [];
    if (!cycle || !word) return false;
    this.text = cycle.stem + word;
    this.#setCycle({ stem: cycle.stem, words: others });
    return true;
  }

  #setCycle(cycle: Completions | undefined): void {
    this.#cycle = cycle;
    const words = cycle?.words ?? [];
    const more = words.length > SHOWN_COMPLETIONS ? "  …" : "";
    setText(this.#choices, words.length > 0 ? `Tab for ${words.slice(0, SHOWN_COMPLETIONS).join("  ")}${more}` : "");
  }

  /** Whole lines run at once. A paste into a draft, or one that leaves a quote open, stays to be edited. */
  #paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData("text/plain") ?? "";
    const kept = this.text.slice(0, this.#field.selectionStart) + this.text.slice(this.#field.selectionEnd);
    if (kept.trim() || !/[\r\n]/.test(pasted)) return;
    event.preventDefault();
    this.text = "";
    this.#actions.paste(pasted);
  }
}
