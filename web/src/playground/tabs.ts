import { find } from "./dom.ts";

/** Makes a tab list work by pointer and arrow keys. Returns a function that shows the panel with an id. */
export function setUpTabs(list: HTMLElement): (id: string) => void {
  const tabs = [...list.querySelectorAll("button")];
  const panelOf = (tab: Element) => tab.getAttribute("aria-controls") ?? "";
  const show = (id: string) => {
    for (const tab of tabs) {
      const chosen = panelOf(tab) === id;
      tab.ariaSelected = String(chosen);
      tab.tabIndex = chosen ? 0 : -1;
      find(`#${panelOf(tab)}`).hidden = !chosen;
    }
  };
  for (const tab of tabs) {
    tab.addEventListener("click", () => show(panelOf(tab)));
    tab.addEventListener("keydown", (event) => {
      const present = tabs.filter(({ hidden }) => !hidden);
      const index = present.indexOf(tab);
      const moves: Record<string, number> = {
        ArrowLeft: index - 1,
        ArrowRight: (index + 1) % present.length,
        Home: 0,
        End: -1,
      };
      const target = present.at(moves[event.key] ?? present.length);
      if (!target) return;
      event.preventDefault();
      target.focus();
      target.click();
    });
  }
  tabs[0]?.click();
  return show;
}
