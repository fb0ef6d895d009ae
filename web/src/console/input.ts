import type { Offer } from "../assist/completion.ts";
import type { Assistance } from "../host/protocol.ts";
import { button, part, setText, VERBATIM } from "./dom.ts";
import { History } from "./history.ts";

export interface InputActions {
  /** Gives nothing until the engine has loaded. */
  assist(line: string, columns: number): Promise<Assistance | undefined> | undefined;
  enter(text: string): void;
  /** Enters the text, or puts it back at the prompt if it leaves a quote open. */
  paste(text: string): void;
}

/** About the width of a character, in px. */
const COLUMN = 9;
/** What a phone's keyboard lacks or hides, or turns into curly quotes. */
const TOUCH_KEYS = ['"', "'", ":", "*", "-", "Tab"];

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
  /** Set during Ctrl+R, when the text is what to look for: the line that was found, or "". */
  #found?: string;
  /** The completions that Tab has not yet offered. */
  #cycle?: Offer[];
  /** Those of the text as it stands, or a promise while the worker is being asked. */
  #offers?: Offer[] | Promise<unknown>;

  constructor(actions: InputActions) {
    this.#actions = actions;
    const underlay = part("div", "underlay", [this.#copy, this.#hint], { "aria-hidden": "true" });
    const editor = part("div", "editor", [underlay, this.#field]);
    const line = part("div", "input-line", [this.#prompt, editor, this.#previous]);
    this.#previous.ariaLabel = "Previous line";
    const keys = part(
      "div",
      "keys",
      TOUCH_KEYS.map((key) => button("key", key, () => this.#press(key))),
      { hidden: "" },
    );
    this.element = part("div", "input-area", [line, this.#choices, keys]);
    // The field keeps the focus, so that the keyboard stays up.
    for (const each of [this.#previous, keys]) each.addEventListener("mousedown", (event) => event.preventDefault());
    // They then stay, or the page would move under the tap that takes the focus away.
    this.#field.addEventListener("focus", () => {
      keys.hidden = false;
    });
    this.#field.addEventListener("input", () => this.#typed());
    this.#field.addEventListener("blur", () => this.#setCycle());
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
    this.#found = undefined;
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
    const asked =
      this.text && this.#found === undefined
        ? this.#actions.assist(this.text, this.#field.clientWidth / COLUMN)
        : undefined;
    this.#offers = asked;
    if (!asked) setText(this.#hint, "");
    asked?.then((help) => {
      if (this.#offers !== asked) return;
      this.#offers = help?.offers;
      setText(this.#hint, help?.hint ?? "");
    });
  }

  focus(options?: FocusOptions): void {
    this.#field.focus(options);
  }

  submit(): void {
    const text = this.#found ?? this.text;
    this.text = "";
    this.#actions.enter(text);
  }

  /** The reader has changed the text. */
  #typed(): void {
    this.history.rewind();
    if (this.#found === undefined) this.#edited();
    else this.#search("");
  }

  /** Goes on to an older line that holds the text. `otherwise` stands if there is none. */
  #search(otherwise: string): void {
    this.#found = this.history.move(1, this.text, true) ?? otherwise;
    this.#edited();
  }

  #press(key: string): void {
    if (key === "Tab") this.#complete();
    else this.#replace(key, this.#field.selectionStart, this.#field.selectionEnd);
    this.focus();
  }

  #replace(text: string, start: number, end: number): void {
    this.#field.setRangeText(text, start, end, "end");
    this.#typed();
  }

  #edited(): void {
    // The zero-width space gives a last, empty line its height.
    this.#copy.textContent = `${this.text}\u200b`;
    this.#setCycle();
    this.showHint();
  }

  /** Reports whether the key was used. */
  #handleKey(event: KeyboardEvent): boolean {
    const { key, shiftKey, ctrlKey, altKey, metaKey } = event;
    if (key === "Enter" && !shiftKey) {
      this.submit();
      return true;
    }
    if (shiftKey || altKey || metaKey) return false;
    if (ctrlKey) {
      const isUsed = this.#handleControl(key.toLowerCase());
      // Many sites open their search on Ctrl+K.
      if (isUsed) event.stopPropagation();
      return isUsed;
    }
    if (this.#found !== undefined && /^(?:Arrow|Tab|Escape|Home|End)/.test(key)) {
      this.text = (key !== "Escape" && this.#found) || this.text;
      this.history.rewind();
      return true;
    }
    const { selectionStart, selectionEnd } = this.#field;
    if (key === "ArrowUp") return !this.text.slice(0, selectionStart).includes("\n") && this.#recall(1);
    if (key === "ArrowDown") return !this.text.includes("\n", selectionEnd) && this.#recall(-1);
    if (key === "Tab") return selectionStart === this.text.length && this.#complete();
    if (key === "Escape") this.#setCycle([]);
    return false;
  }

  /** redis-cli's keys. One that has nothing to act on is left to the browser and the site. */
  #handleControl(key: string): boolean {
    const { selectionStart, selectionEnd, textLength } = this.#field;
    if (key === "r" && this.history.lines.length > 0) {
      if (this.#found === undefined) this.history.rewind();
      this.#search(this.#found ?? "");
    } else if (textLength === 0) return false;
    else if (key === "u") this.#replace("", 0, textLength);
    else if (key === "k") this.#replace("", selectionStart, textLength);
    else if (key === "e") this.#field.setSelectionRange(textLength, textLength);
    // The first press is the platform's: it selects all, or on a Mac goes to the start.
    else if (key === "a" && selectionEnd - selectionStart === textLength) this.#field.setSelectionRange(0, 0);
    else return false;
    return true;
  }

  #recall(by: 1 | -1): boolean {
    const line = this.history.move(by, this.text);
    if (line !== undefined) this.text = line;
    return line !== undefined;
  }

  /** Offers each completion once. After the last, or after Escape, Tab leaves the field. */
  #complete(): boolean {
    const offers = this.#cycle ?? this.#offers ?? [];
    if (offers instanceof Promise) {
      offers.then(() => this.#complete());
      return true;
    }
    const [offer, ...others] = offers;
    if (offer) {
      this.text = offer[0];
      this.#setCycle(others, offer[1]);
    }
    return !!offer;
  }

  #setCycle(cycle?: Offer[], caption = ""): void {
    this.#cycle = cycle;
    setText(this.#choices, this.#found === undefined ? caption : `Search history: ${this.#found || "no match"}`);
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
