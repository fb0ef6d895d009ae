import { setText } from "../../console/dom.ts";
import { button, el, find } from "../dom.ts";
import { showNotice } from "../notices.ts";
import { Unreadable, type Work } from "./format.ts";
import { Incomplete } from "./losses.ts";
import { Conflict } from "./store.ts";

export interface Actions {
  undo(): void;
  download(): void;
  /** Gives the reader work as it was stored. */
  downloadOld(work: Work): void;
  open(file: File): void;
  /** Takes the saved work in the place of this tab's. */
  loadSaved(): void;
  /** Saves this tab's work in the place of what is saved. */
  replaceSaved(): void;
}

/** Undo, Download and Open in the toolbar, whether the work is saved, and the banner that says why not. */
export class Controls {
  readonly #actions: Actions;
  readonly #state = el("span", "", [], { id: "save-state" });
  readonly #undo: HTMLButtonElement;
  #problem?: Error;
  #problemNotice?: HTMLElement;
  #fileNotice?: HTMLElement;

  constructor(actions: Actions) {
    this.#actions = actions;
    const picker = el("input", "", [], { type: "file", hidden: "", "aria-label": "File to open" });
    picker.addEventListener("change", () => {
      const file = picker.files?.[0];
      picker.value = "";
      this.#fileNotice?.remove();
      if (file) actions.open(file);
    });
    this.#undo = button("", ["Undo"], actions.undo);
    find("#work").append(this.#undo, this.#state, picker);
    find("#files").append(
      button("", ["Download"], actions.download, { title: "Download the data and the history as a file" }),
      button("", ["Open"], () => picker.click(), { title: "Open a downloaded file" }),
    );
    this.showUndo(undefined);
  }

  showUndo(label: string | undefined): void {
    // A disabled button would drop the keyboard's focus after the last step.
    this.#undo.ariaDisabled = String(label === undefined);
    this.#undo.title = label === undefined ? "Nothing to undo" : `Undo ${label}`;
  }

  showState(state: string, problem: Error | undefined): void {
    setText(this.#state, problem ? "Not saved" : state);
    this.#state.classList.toggle("failed", problem !== undefined);
    if (problem === this.#problem) return;
    this.#problem = problem;
    this.#problemNotice?.remove();
    this.#problemNotice = problem && this.#explain(problem);
  }

  /** Until saved work is in, "No keys yet" would tell the reader that it is lost. */
  showOpening(isOpening: boolean): void {
    find("#opening").hidden = !isOpening;
  }

  showFileError(text: string): void {
    this.#fileNotice = showNotice("error", [
      el("p", "", [text]),
      button("link", ["Dismiss"], () => this.#fileNotice?.remove()),
    ]);
  }

  #explain(problem: Error): HTMLElement {
    const { download, downloadOld, loadSaved, replaceSaved } = this.#actions;
    const notice = (text: string, choices: Record<string, () => void>) =>
      showNotice("error", [
        el("p", "", [text]),
        ...Object.entries(choices).map(([label, action]) => button("link", [label], action)),
      ]);
    if (problem instanceof Conflict) {
      return notice("Another tab has changed the saved work, so this tab has stopped saving.", {
        "Load the other tab's work": loadSaved,
        "Keep this tab's work": replaceSaved,
      });
    }
    if (problem instanceof Incomplete) {
      const kept = "The old copy is kept, and this tab does not save until you choose.";
      return notice(`Your saved work was opened, but not whole. ${problem.message} ${kept}`, {
        "Download the old copy": () => downloadOld(problem.work),
        "Replace it and save this tab": replaceSaved,
      });
    }
    if (problem instanceof Unreadable) {
      const cause = problem.message.replace(/\.$/, "");
      return notice(`Your saved work was not opened: ${cause}. It is left as it is, and this tab does not save.`, {
        "Try again": loadSaved,
        "Delete it and save this tab": replaceSaved,
      });
    }
    const cause = problem.name === "QuotaExceededError" ? "is full" : "is denied to this page or is not working";
    return notice(`The browser's storage ${cause}, so your work is not being saved. The console still works.`, {
      "Save it as a file": download,
    });
  }
}
