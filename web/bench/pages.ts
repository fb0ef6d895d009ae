// The measures of whole pages in Chromium, driven as a reader would.
import type { Browser, Page } from "@playwright/test";
import { check, type Figures, median } from "./figures.ts";
import type { Host } from "./host.ts";

export const LINK_SPEED = 10_000_000;
export const PASTED_LINES = 10_000;
export const CONSOLES = 50;
/** The numbers of keys at which a save is measured. */
export const SAVED_KEYS = [100, 100_000];

/** Milliseconds for a new window's processes to start, which would otherwise take the cores from the page. */
const SETTLE = 2000;

type ConsoleElement = HTMLElement & { exec(line: string): Promise<string> };

interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  /** Microseconds by the clock, and those for which the thread had a core. */
  dur?: number;
  tdur?: number;
}

/** Runs `measure` in a context of its own, which starts with an empty cache and a new process. */
export async function inNewPage<T>(browser: Browser, measure: (page: Page) => Promise<T>): Promise<T> {
  const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
  context.setDefaultTimeout(120_000);
  try {
    const page = await context.newPage();
    await page.waitForTimeout(SETTLE);
    return await measure(page);
  } finally {
    await context.close();
  }
}

function example(i: number): string {
  return `<p>Example ${i}</p><kv-console>SADD tags:${i} red green\nSMEMBERS tags:${i}</kv-console>`;
}

function docsPage(host: Host, name: string, body: string): string {
  const head = `<meta charset="utf-8"><link rel="icon" href="data:,"><script src="dist/kvplay.js" defer></script>`;
  return host.add(`${name}.html`, `<!doctype html>${head}<body>${body}`);
}

/** Milliseconds from a click on Run, with no hover before it to start the download, to the first reply. */
async function runToReply(page: Page, url: string): Promise<number> {
  await page.goto(url);
  const { time, text } = await page.getByRole("button", { name: "Run" }).evaluate(async (run: HTMLElement) => {
    const began = performance.now();
    const reply = new Promise<Event>((resolve) => document.addEventListener("kv-reply", resolve));
    run.click();
    const { detail } = (await reply) as CustomEvent<{ text: string }>;
    return { time: performance.now() - began, text: detail.text };
  });
  check("The example", text, /^\(integer\) 2$/);
  return time;
}

export async function firstReply(page: Page, host: Host): Promise<Figures> {
  const url = docsPage(host, "one", example(0));
  host.bitsPerSecond = LINK_SPEED;
  host.sent = 0;
  const cold = await runToReply(page, url);
  const { sent } = host;
  await page.goto("about:blank");
  const warm = await runToReply(page, url);
  host.bitsPerSecond = Number.POSITIVE_INFINITY;
  check("Bytes fetched with a warm cache", host.sent - sent, /^0$/);
  return { cold, warm, "first bytes": sent };
}

/** The longest task on the page's own thread during `action`, in ms. */
async function longestTask(page: Page, title: string, action: () => Promise<void>): Promise<Figures> {
  const browser = page.context().browser() as Browser;
  await browser.startTracing(page, { categories: ["disabled-by-default-devtools.timeline", "blink.user_timing"] });
  await action();
  await page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))");
  await page.evaluate("performance.mark('page thread')");
  const events: TraceEvent[] = JSON.parse((await browser.stopTracing()).toString()).traceEvents;
  const mark = events.find(({ name }) => name === "page thread");
  const tasks = events.filter(({ name, pid, tid }) => name === "RunTask" && pid === mark?.pid && tid === mark.tid);
  check("The number of tasks in the trace", tasks.length, /^[1-9]/);
  const longest = (key: "dur" | "tdur") => tasks.reduce((most, task) => Math.max(most, task[key] ?? 0), 0) / 1000;
  return { [`${title} task`]: longest("dur"), [`${title} cpu`]: longest("tdur") };
}

/** Counts replies in the page, so that waiting for them adds no work to its thread. */
const REPLY_COUNTER = `self.replies = (count) => new Promise((done) => {
  document.addEventListener("kv-reply", ({ detail }) => --count || done(detail.text));
})`;

export async function paste(page: Page, host: Host): Promise<Figures> {
  await page.addInitScript(REPLY_COUNTER);
  await page.goto(docsPage(host, "empty", "<kv-console></kv-console>"));
  await page.getByRole("textbox", { name: "Command" }).focus();
  const script = Array.from({ length: PASTED_LINES }, (_, i) => `RPUSH list element:${i}\n`).join("");
  await page.evaluate((text) => navigator.clipboard.writeText(text), script);
  await page.evaluate(`void (self.last = replies(${PASTED_LINES}))`);
  let time = 0;
  const task = await longestTask(page, "paste", async () => {
    const began = performance.now();
    await page.keyboard.press("ControlOrMeta+V");
    check("The last pasted line", await page.evaluate("last"), new RegExp(` ${PASTED_LINES}$`));
    time = performance.now() - began;
  });
  return { ...task, "paste time": time };
}

/** Loads a page of consoles, then scrolls to each and runs it. */
export async function manyConsoles(page: Page, host: Host): Promise<Figures> {
  await page.addInitScript(REPLY_COUNTER);
  const url = docsPage(host, "many", Array.from({ length: CONSOLES }, (_, i) => example(i)).join(""));
  return longestTask(page, "consoles", async () => {
    await page.goto(url);
    const last = await page.evaluate(`(async () => {
      let last;
      for (const element of document.querySelectorAll("kv-console")) {
        element.scrollIntoView();
        element.shadowRoot.querySelector("[part~=run]").click();
        last = await replies(2);
      }
      return last;
    })()`);
    check("The last console", last, /"green"/);
  });
}

/** Tells `onsaved` how many bytes were put, when a transaction that has written the journal completes. */
const SAVE_WATCHER = `{
  const { put } = IDBObjectStore.prototype;
  let bytes = 0;
  IDBObjectStore.prototype.put = function (value, key) {
    if (key !== "history") bytes += value.length ?? JSON.stringify(value).length;
    if (key === "head") this.transaction.addEventListener("complete", () => { self.onsaved?.(bytes); bytes = 0; });
    return put.call(this, value, key);
  };
}`;

/** The time from an INCR in the playground until it is stored, and the bytes stored, beside so many keys. */
export async function save(page: Page, host: Host, keys: number): Promise<Figures> {
  await page.addInitScript(SAVE_WATCHER);
  await page.goto(`${host.url}dist/index.html`);
  const write = (line: string) =>
    page
      .locator("kv-console")
      .first()
      .evaluate(async (element: ConsoleElement, line) => {
        const began = performance.now();
        const saved = new Promise<number>((onsaved) => Object.assign(self, { onsaved }));
        const reply = await element.exec(line);
        return { reply, bytes: await saved, time: performance.now() - began };
      }, line);
  const pairs = Array.from({ length: keys }, (_, i) => `key:${i} value:${i}`);
  check("MSET", (await write(`MSET ${pairs.join(" ")}`)).reply, /^OK$/);
  const saves = [];
  for (let i = 0; i < 21; i++) saves.push(await write("INCR counter"));
  check("INCR", saves.at(-1)?.reply, / 21$/);
  return {
    [`save time ${keys}`]: median(saves.map(({ time }) => time)),
    [`save bytes ${keys}`]: median(saves.map(({ bytes }) => bytes)),
  };
}
