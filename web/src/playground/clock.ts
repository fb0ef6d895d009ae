import { setText } from "../console/dom.ts";
import { duration } from "./data/format.ts";
import { find } from "./dom.ts";
import type { Workspace } from "./workspace.ts";

/** The buttons that skip time, and the text that says how far ahead the engine's clock is. */
export function setUpClock(workspace: Workspace): void {
  for (const button of find("#clock").querySelectorAll("button")) {
    button.addEventListener("click", () => workspace.skip(Number(button.value)));
  }
  const output = find("#clock-offset");
  const show = () => {
    const { skipped } = workspace;
    setText(output, skipped > 0 ? `${duration(skipped)} ahead` : "");
  };
  workspace.watchers.add({ replaced: show, changed: show });
}
