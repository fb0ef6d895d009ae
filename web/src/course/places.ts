// How far down the reader was at each entry of the tab's history. A browser would restore that before the page is back.

interface Entry {
  id: number;
  /** For after a reload. */
  top?: number;
}

export class Places {
  readonly #tops = new Map<number, number>();
  #id = 0;

  constructor() {
    history.scrollRestoration = "manual";
    // It comes before the browser has scrolled to a new fragment, whether by a link, Back or Forward.
    addEventListener("popstate", () => this.#tops.set(this.#id, scrollY));
    addEventListener("scrollend", () => {
      if (history.state?.id === this.#id) history.replaceState({ id: this.#id, top: scrollY } satisfies Entry, "");
    });
  }

  /** Scrolls to where the reader left the present entry; if it is new, to `target` or else the top. */
  arrive(target: Element | null): void {
    const entry: Entry = history.state ?? { id: Math.random() };
    history.replaceState(entry, "");
    this.#id = entry.id;
    const top = this.#tops.get(entry.id) ?? entry.top;
    if (top === undefined && target) target.scrollIntoView();
    else scrollTo(0, top ?? 0);
    // After a reload, the page has its full height only once its blocks are consoles.
    if (top && document.readyState !== "complete") addEventListener("load", () => scrollTo(0, top));
  }
}
