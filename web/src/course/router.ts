// A site in one file takes its pages from the address's fragment.
import { showCurrent } from "./navigation.ts";
import { Places } from "./places.ts";

/** Shows the page that `#page` or `#page#heading` names. `opened` is called the first time that each is shown. */
export function startRouter(opened: () => void): void {
  const pages = [...document.querySelectorAll<HTMLTemplateElement>("template[data-page]")];
  const main = document.querySelector("main");
  if (!main) return;
  const places = new Places();
  const shelf = makeShelf();
  const contents = new Map<HTMLTemplateElement, Element[]>();
  let current: HTMLTemplateElement | undefined;

  const turnTo = (page: HTMLTemplateElement) => {
    if (current) shelf.append(...(contents.get(current) ?? []));
    const kept = contents.get(page);
    main.replaceChildren(...(kept ?? document.importNode(page.content, true).children));
    contents.set(page, [...main.children]);
    document.title = page.dataset.title ?? "";
    showCurrent(page.dataset.page ?? "");
    if (current) main.focus({ preventScroll: true });
    current = page;
    if (kept) return;
    qualifyAnchors(main, page.dataset.page ?? "", pages);
    opened();
  };
  const route = () => {
    const [name, heading] = decoded(location.hash.slice(1)).split("#");
    const page = pages.find(({ dataset }) => dataset.page === name) ?? pages[0];
    if (page && page !== current) turnTo(page);
    places.arrive(heading ? document.getElementById(heading) : null);
  };
  addEventListener("hashchange", route);
  route();
}

/** Where pages wait for the reader to come back. Their consoles stay connected, yet no search of the document finds them. */
function makeShelf(): ShadowRoot {
  const holder = document.createElement("div");
  holder.hidden = true;
  document.body.append(holder);
  return holder.attachShadow({ mode: "closed" });
}

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Puts the page's name before links such as a footnote's, which name only a place within it. */
function qualifyAnchors(main: Element, page: string, pages: HTMLTemplateElement[]): void {
  for (const link of main.querySelectorAll<HTMLAnchorElement>('a[href^="#"]')) {
    const [name] = decoded(link.hash.slice(1)).split("#");
    if (!pages.some(({ dataset }) => dataset.page === name)) link.hash = page + link.hash;
  }
}
