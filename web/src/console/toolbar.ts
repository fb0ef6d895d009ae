import { copyText } from "./clipboard.ts";
import { button, part, setText } from "./dom.ts";
import { playground } from "./link.ts";

export interface ToolbarActions {
  run(): void;
  reset(): void;
  stop(): void;
  edit(): void;
  open(): void;
  /** Gives the text for the clipboard. */
  copy(): Promise<string>;
}

const COPIED_MS = 1500;

/** The bar above the log: the status, then the buttons. */
export class Toolbar {
  readonly element: HTMLElement;
  readonly #stop: HTMLButtonElement;
  readonly #edit: HTMLButtonElement;
  readonly #copy: HTMLButtonElement;

  constructor(status: HTMLElement, actions: ToolbarActions) {
    this.#stop = button("stop", "Stop", actions.stop);
    this.#edit = button("edit", "Edit", actions.edit);
    this.#copy = button("copy", "Copy", async () => {
      setText(this.#copy, (await copyText(await actions.copy(), this.#copy)) ? "Copied" : "Not copied");
      setTimeout(() => setText(this.#copy, "Copy"), COPIED_MS);
    });
    this.#copy.title = "Copy the lines without prompts or replies";
    this.#copy.ariaLive = "polite";
    this.showEditing(false);
    const open = button("open", "↗\ufe0e", actions.open);
    open.title = open.ariaLabel = "Open in the playground";
    open.hidden = !playground.url;
    const buttons = [
      this.#stop,
      open,
      this.#copy,
      this.#edit,
      button("reset", "Reset", actions.reset),
      button("run", "Run", actions.run),
    ];
    this.element = part("div", "toolbar", [status, ...buttons]);
  }

  showEditing(editing: boolean): void {
    this.#edit.ariaPressed = String(editing);
  }

  /** Edit and Copy belong to a console that has an example. */
  showExample(hasExample: boolean): void {
    this.#edit.hidden = this.#copy.hidden = !hasExample;
  }

  show(canStop: boolean): void {
    if (this.#stop.hidden === canStop) this.#stop.hidden = !canStop;
  }
}
