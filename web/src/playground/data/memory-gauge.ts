import { el, redraw, styled } from "../dom.ts";
import { shown } from "../draw/parts.ts";
import { type Bytes, counted, memory } from "./format.ts";
import type { Reader } from "./reader.ts";

type Evicted = [db: number, name: Bytes, isFresh: boolean];
type Answer = [used: number, allowed: number, isSet: boolean, policy: string, evictions: number, latest: Evicted[]];

/** Without a maxmemory, the gauge appears once this much of the engine's own limit is used. */
const WORTH_SHOWING = 0.5;
const NEARLY_FULL = 0.9;

/** Memory against its limit, and the keys that were evicted to keep within it. */
export class MemoryGauge {
  readonly element = el("section", "memory", [], { "aria-label": "Memory", hidden: "" });

  /** Reads the engine. The function that it gives draws the gauge. */
  async load(reader: Reader, db: number): Promise<() => void> {
    const [used, allowed, isSet, policy, evictions, latest] = await reader.ask<Answer>(["?memory"]);
    const share = Math.min(used / allowed, 1);
    const amount = `${memory(used)} of ${memory(allowed)}`;
    // Being full is the normal state of a cache, and trouble only where nothing can go.
    const isShort = used > allowed || (share > NEARLY_FULL && (!isSet || policy === "noeviction"));
    return () => {
      this.element.hidden = !isSet && share < WORTH_SHOWING;
      const bar = el("div", isShort ? "short" : "", [], {
        role: "meter",
        "aria-label": "Memory used",
        "aria-valuenow": Math.round(100 * share),
        "aria-valuetext": amount,
      });
      redraw(this.element, [
        el("p", "", [el("b", "", [amount]), el("span", "", [isSet ? policy : "the playground's limit"])]),
        styled(bar, "--share", share),
        evictions > 0 && evictedKeys(evictions, latest, db),
      ]);
    };
  }
}

function evictedKeys(count: number, latest: Evicted[], db: number): HTMLElement {
  const names = latest.map(([from, name, isFresh]) =>
    el("del", isFresh ? "fresh" : "", [shown(name, 40), from !== db && ` (db ${from})`], {
      title: isFresh ? "Evicted by the last command" : "Evicted",
    }),
  );
  return el("p", "evicted", [el("span", "", [`${counted(count, "key")} evicted`]), ...names]);
}
