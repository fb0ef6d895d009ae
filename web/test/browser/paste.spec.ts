import type { Page } from "@playwright/test";
import { expect, Terminal, test } from "./fixtures.ts";
import { sabotageWorker } from "./sabotage.ts";

const times = (count: number, line: string) => `${line}\n`.repeat(count);
/** Makes a paste long enough to be sent in batches. */
const BATCHED = times(20, "PING");

/** Keeps each `kv-reply` of the page in `self.replies`. */
function keepReplies(page: Page): Promise<unknown> {
  return page.evaluate(`self.replies = []; addEventListener("kv-reply", ({ detail }) => replies.push(detail.text))`);
}

test.beforeEach(async ({ page, site, terminal }) => {
  await sabotageWorker(site);
  await page.goto(site.url);
  await expect(terminal.part("status")).toHaveText("Live in this tab");
});

test("a paste may have fences and prose, or MONITOR's lines", async ({ terminal }) => {
  await terminal.paste("Set a key:\n\n```redis\nSET a 1\n```\n");
  await terminal.paste('OK\n1700000000.000001 [0 127.0.0.1:50000] "incr" "a"\n');
  await terminal.expectLog("redis> SET a 1\nOK", 'redis> "incr" "a"\n(integer) 2');
});

test("each line of a long paste has its event, in order, and is saved", async ({ page, terminal }) => {
  await keepReplies(page);
  await terminal.paste(`${times(600, "INCR n")}JSON.SET j $ 1\n${times(150, "INCR n")}`);
  await expect(terminal.part("reply").last()).toHaveText("(integer) 750");
  const counts = Array.from({ length: 750 }, (_, at) => `(integer) ${at + 1}`);
  expect(await page.evaluate("replies")).toEqual([...counts.slice(0, 600), "OK", ...counts.slice(600)]);
  await expect(terminal.part("reply")).toHaveText(await page.evaluate<string[]>("replies.slice(-500)"));
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.reload();
  expect(await terminal.exec("GET n")).toBe('"750"');
});

test("a line that a listener adds comes after the paste, and no line runs twice", async ({ page, terminal }) => {
  await page.evaluate(`addEventListener("kv-reply", ({ target }) => target.exec("GET n"), { once: true })`);
  await terminal.paste(times(50, "INCR n"));
  await expect(terminal.part("reply").last()).toHaveText('"50"');
});

test("the lines after one that blocks wait for it", async ({ page, terminal }) => {
  await terminal.paste(`${BATCHED}RPUSH q a\nBLPOP q 0\nBLPOP q 0\nSET later 1`);
  await expect(terminal.part("queued")).toHaveText("redis> SET later 1");
  await page.locator("#second-client").click();
  const second = new Terminal(page, 1);
  expect(await second.exec("EXISTS later")).toBe("(integer) 0");
  await second.exec("RPUSH q b");
  await expect(terminal.part("reply").last()).toHaveText("OK");
});

test("Ctrl+C counts just the lines that did not run", async ({ page, terminal }) => {
  await terminal.element.evaluate((element) => {
    const press = () => new KeyboardEvent("keydown", { key: "c", ctrlKey: true, bubbles: true });
    const stop = () => element.shadowRoot?.querySelector("textarea")?.dispatchEvent(press());
    addEventListener("kv-reply", stop, { once: true });
  });
  await keepReplies(page);
  await terminal.paste(times(1000, "INCR n"));
  await expect(terminal.log.locator("> :last-child")).toContainText("lines not run");
  const ran = await page.evaluate<number>("replies.length");
  await expect(terminal.part("note").last()).toHaveText(`Stopped with ${1000 - ran} lines not run.`);
  expect(await terminal.exec("GET n")).toBe(`"${ran}"`);
});

test("Stop takes back only the line that hangs", async ({ terminal }) => {
  await terminal.paste(`${times(25, "INCR n")}ECHO hang\n${times(3, "INCR n")}`);
  await expect(terminal.part("status")).toHaveText("Running…");
  await expect(terminal.part("command").last()).toHaveText("redis> ECHO hang");
  await terminal.button("Stop").click();
  await expect(terminal.part("note").last()).toHaveText("Stopped with 3 lines not run.");
  expect(await terminal.exec("GET n")).toBe('"25"');
});

test("a line that kills the worker takes no other with it", async ({ terminal }) => {
  await terminal.paste(`${BATCHED}SET a 1\nSET b 2\nSET crash 1\nSET c 3`);
  expect(await terminal.exec("EXISTS a b c")).toBe("(integer) 3");
  await expect(terminal.part("error")).toHaveCount(1);
  await expect(terminal.log).toContainText(/SET crash 1\s+\(error\) The engine stopped/);
});

test("one Undo takes back a whole paste, or a sample", async ({ page, terminal }) => {
  const undo = page.getByRole("button", { name: "Undo" });
  await page.getByRole("button", { name: "Arcade" }).click();
  await terminal.paste("SET a 1\nGET a\nINCR a\nINCR a");
  expect(await terminal.exec("DBSIZE")).toBe("(integer) 6");
  await undo.click();
  await expect(terminal.part("note").last()).toHaveText("Undid SET a 1 and 2 more changes");
  await expect(terminal.log.locator('[part="command"][data-undone]')).toHaveText([/SET a/, /INCR a/, /INCR a/]);
  expect(await terminal.exec("DBSIZE")).toBe("(integer) 5");
  await undo.click();
  await expect(undo).toBeDisabled();
  expect(await terminal.exec("DBSIZE")).toBe("(integer) 0");
});
