// What the layout in phone.css needs of a script.
import { find } from "./dom.ts";

export function setUpPhone(): void {
  const menu = find("#menu");
  const close = () => menu.matches(":popover-open") && menu.hidePopover();
  const closeOnChoice = ({ target }: Event) => {
    // Time is often skipped several times in a row.
    if (target instanceof HTMLButtonElement && !target.closest("#clock")) close();
  };
  // Before the button acts, since closing moves the focus.
  menu.addEventListener("click", closeOnChoice, { capture: true });
  // A screen that has grown wide shows the buttons in the toolbar, and not the one that opens the menu.
  const opener = find("#open-menu");
  new ResizeObserver(() => opener.offsetWidth === 0 && close()).observe(opener);

  // The picture lies above the list, so a row that is chosen may be drawn out of sight.
  find("#keys").addEventListener("click", ({ target }) => {
    if (target instanceof Element && target.closest(".keys tbody")) find(".value").scrollIntoView({ block: "nearest" });
  });
}
