import { readFile } from "node:fs/promises";
import { DIST, type Site } from "./site.ts";

/** How worker.js starts. What is put after it is also in the copies that a restart makes. */
const OPENING = "(function kvplayWorker(){";

const FAULTS = `
  addEventListener("message", (event) => {
    const { change, journals, ahead = [] } = event.data;
    const lines = JSON.stringify(change ?? journals ?? "", (key, value) => (key === "snapshot" ? undefined : value));
    self.coming = [...ahead];
    if (journals) self.replayed = lines.length;
    while (lines.includes("SET hang"));
    if (!(lines + ahead).includes("SET crash")) return;
    event.stopImmediatePropagation();
    postMessage({ type: "failed", cause: "The engine crashed: out of memory" });
  });
  const post = postMessage;
  self.postMessage = (answer, ...rest) => {
    post(answer, ...rest);
    const next = answer.made?.at(-1).effects.goesOn && coming.splice(0, answer.made.length).at(-1);
    while (next === "ECHO hang");
  };`;

/**
 * The engine's limits leave no command that hangs for good or kills it, so this serves a worker that never returns from
 * `SET hang` and dies of `SET crash`, in a replay too. Within a paste it hangs on `ECHO hang`.
 * Its `replayed` is the size of the journals that it started from.
 */
export async function sabotageWorker(site: Site): Promise<void> {
  const source = await readFile(new URL("worker.js", DIST), "utf8");
  site.files.set("worker.js", { body: source.replace(OPENING, OPENING + FAULTS) });
}
