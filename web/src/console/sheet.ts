import type { Host } from "../host/host.ts";
import css from "./styles.css";

/** A constructed sheet is allowed by a CSP that forbids inline styles, and all consoles share it. */
export const sheet = new CSSStyleSheet();

/** Fills the sheet, and adds the rules that the worker brings when it does. */
export function fillSheet(host: Host): void {
  let live: string | undefined;
  const fill = () => {
    if (live !== host.styles) sheet.replaceSync(css + host.styles);
    live = host.styles;
  };
  fill();
  host.watchers.add(fill);
}
