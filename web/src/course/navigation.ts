// The list of pages: which is being read, and which are solved.
import type { Progress } from "./progress.ts";

function links(selector = ""): HTMLAnchorElement[] {
  return [...document.querySelectorAll<HTMLAnchorElement>(`.contents a${selector}`)];
}

export function showProgress(progress: Progress): void {
  const lessons = links("[data-exercise]");
  let count = 0;
  for (const link of lessons) {
    const solved = progress.has(link.dataset.page ?? "");
    link.classList.toggle("solved", solved);
    link.ariaLabel = solved ? `${link.textContent}, solved` : null;
    if (solved) count++;
  }
  document.querySelector(".tally span")?.replaceChildren(`${count} of ${lessons.length} solved`);
  document.querySelector(".tally progress")?.setAttribute("value", String(count));
}

export function showCurrent(page: string): void {
  for (const link of links()) link.ariaCurrent = link.dataset.page === page ? "page" : null;
  revealCurrent();
}

/** Scrolls a long list, and never the page, to the link of the page being read. */
export function revealCurrent(): void {
  const [link] = links("[aria-current]");
  const list = link?.closest(".contents");
  if (!link || !list) return;
  const { top, bottom } = link.getBoundingClientRect();
  if (top < 0 || bottom > innerHeight) list.scrollTop += top - innerHeight / 2;
}

/** On a narrow screen, the list lies over the page. */
export function closeContents(): void {
  document.querySelector<HTMLElement>(".contents:popover-open")?.hidePopover();
}
