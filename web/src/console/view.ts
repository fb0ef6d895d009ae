import type { HostStatus } from "../host/host.ts";
import { part, setText } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Input, type InputActions } from "./input.ts";
import { Output } from "./output.ts";
import type { Session } from "./session.ts";
import { sheet } from "./sheet.ts";
import { stagger } from "./stagger.ts";
import { activityOf, Status } from "./status.ts";
import { Toolbar, type ToolbarActions } from "./toolbar.ts";

export interface Actions extends ToolbarActions, InputActions {
  retry(): void;
}

const SHOWN_QUEUED_LINES = 3;
const MANY_LINES = 20;

/** Puts the console's parts together in a shadow root, with the keys and clicks that span them. */
export class View {
  readonly output = new Output();
  readonly preamble = part("div", "preamble");
  readonly input: Input;
  readonly editor: Editor;
  readonly toolbar: Toolbar;
  readonly frame: HTMLElement;

  readonly #status: Status;
  readonly #queued = part("div", "queued");
  #phase?: HostStatus["phase"];

  constructor(root: ShadowRoot, actions: Actions) {
    // Stop and Retry vanish when pressed, which would leave the keyboard nowhere.
    const thenFocus = (action: () => void) => () => {
      action();
      this.input.focus({ preventScroll: true });
    };
    this.input = new Input(actions);
    this.#status = new Status(thenFocus(actions.retry));
    this.toolbar = new Toolbar(this.#status.element, { ...actions, stop: thenFocus(actions.stop) });

    const screen = part("div", "screen", [this.preamble, this.output.element, this.#queued, this.input.element]);
    this.editor = new Editor(screen, thenFocus(actions.run), (editing) => this.toolbar.showEditing(editing));
    const frame = part("div", "frame", [this.toolbar.element, screen, this.editor.element, this.#status.failure]);
    this.frame = frame;
    // A site's shortcuts cannot see that a field in a shadow root has the focus, and would act on what is typed.
    for (const type of ["keydown", "keypress", "keyup"] as const) {
      frame.addEventListener(type, (event) => {
        const isTyping = event.target instanceof HTMLTextAreaElement && !event.ctrlKey && !event.metaKey;
        if (isTyping && event.key !== "Escape" && event.key !== "Tab") event.stopPropagation();
      });
    }
    screen.addEventListener("click", (event) => {
      const onButton = event.target instanceof HTMLButtonElement;
      if (!onButton && !selectedText()) this.input.focus({ preventScroll: true });
    });
    frame.addEventListener("keydown", (event) => {
      if (this.editor.isOpen || !event.ctrlKey || event.shiftKey || event.altKey || event.metaKey) return;
      const key = event.key.toLowerCase();
      if (key === "l") this.output.clear();
      else if (key === "c" && !this.input.hasSelection && !selectedText()) actions.stop();
      else return;
      event.preventDefault();
    });

    root.adoptedStyleSheets = [sheet];
    root.append(frame);
    stagger(frame);
  }

  show(status: HostStatus, prompt: string, { state, queue, stalled, held }: Session): void {
    const activity = stalled && status.phase === "ready" ? "running" : activityOf(status, state);
    const waiting = activity === "blocked" || activity === "listening";
    this.#status.show(activity, status);
    this.toolbar.show(waiting || stalled);
    this.input.show(prompt, waiting || stalled ? howToStop() : "Type a command");
    if (status.phase !== this.#phase) this.input.showHint();
    this.#phase = status.phase;

    const typed = held ? queue.filter((job) => !job.isExample) : [];
    const lines = typed.slice(0, SHOWN_QUEUED_LINES).map((job) => `${prompt} ${job.line.slice(0, 200)}`);
    if (typed.length > lines.length) lines.push(`and ${typed.length - lines.length} more`);
    setText(this.#queued, lines.join("\n"));
    this.output.setBusy(activity === "ready" && queue.length > MANY_LINES);
  }
}

function howToStop(): string {
  return matchMedia("(pointer: coarse)").matches ? "Tap Stop to end" : "Ctrl+C to stop";
}

function selectedText(): string {
  return getSelection()?.toString() ?? "";
}
