import type { KvConsole } from "../console/element.ts";
import { find } from "./dom.ts";

/** Fills an empty console with a greeting and a first command. welcome.css hides it from a reader who has data. */
export function showWelcome(terminal: KvConsole, play: (line: string) => void): void {
  const welcome = find<HTMLTemplateElement>("#welcome").content.firstElementChild as HTMLElement;
  const first = welcome.querySelector("button");
  const log = terminal.output.element;
  log.before(welcome);
  new MutationObserver(() => {
    welcome.hidden = log.hasChildNodes();
  }).observe(log, { childList: true });
  first?.addEventListener("click", () => play(first.textContent ?? ""));

  // With nothing at the prompt, the console's own Run would have nothing to do.
  const prompt = terminal.shadowRoot?.querySelector<HTMLTextAreaElement>('[part="input-line"] textarea');
  const lendRun = (event: Event) => {
    const isRun = event.composedPath().some((node) => node instanceof Element && node.part.contains("run"));
    if (!isRun || prompt?.value.trim() || welcome.offsetHeight === 0) return;
    event.stopPropagation();
    first?.click();
  };
  terminal.addEventListener("click", lendRun, { capture: true });
}
