// Saved work is held to what happened when it was made, whatever release or clock it meets.
import type { Page } from "@playwright/test";
import { seal } from "../../src/playground/work/format.ts";
import { expect, test } from "./fixtures.ts";
import type { Site } from "./site.ts";
import { downloaded, folded, notice, open, press, records, sample, saved, savedWith } from "./storage.ts";

const DAY = 86_400_000;

/** Stores a journal of these lines, each perhaps with an outcome, and opens the playground on it. */
async function visitWith(page: Page, site: Site, format: number, lines: string[][], snapshot: number[] = []) {
  const now = Date.now();
  const rows = [["open", now, 1, []], ["connect", now, 1], ...lines.map((line) => ["run", now, 1, ...line])];
  const head = { client: 1, offset: 0, cost: 0, snapshot: snapshot.length, chunks: 1, edit: "e", write: "w" };
  await page.goto(`${site.url}icon.svg`);
  const stored = await records(page, [
    [0, seal([0, rows])],
    ["head", { format, text: seal(head) }],
    ["snapshot", snapshot],
  ]);
  await page.goto(site.url);
  return stored;
}

for (const format of [1, 2]) {
  test(`a line of format ${format} that now fails is named, and the old copy kept`, async ({
    page,
    site,
    terminal,
  }) => {
    const before = await visitWith(page, site, format, [["SET a 1"], ["RETIRED a"], ["SET b 2"]]);
    await expect(notice(page)).toContainText("“RETIRED a” once worked and now fails: ERR unknown command");
    expect(await terminal.exec("INCR b")).toBe("(integer) 3");
    await expect(page.locator("#save-state")).toHaveText("Not saved");
    const old = await downloaded(page, "Download the old copy");
    expect(String(old)).toMatch(new RegExp(`^kvplay-work ${format}\n.*RETIRED a`));
    expect(await records(page)).toEqual(before);

    await press(page, "Replace it and save this tab");
    await saved(page);
    await folded(page);
    await page.reload();
    expect(await terminal.exec("MGET a b")).toBe('1) "1"\n2) "3"');
    await expect(notice(page)).toBeEmpty();
    await open(page, old);
    await expect(notice(page)).toContainText("mine.kvplay was opened, but not whole. “RETIRED a”");
  });
}

test("a replay ends before a line that would now do something else", async ({ page, site, terminal }) => {
  const refused = "an error's digest";
  await visitWith(page, site, 2, [["SET keep x"], ["MULTI"], ["DEL keep"], ["PING", refused], ["EXEC", refused]]);
  await expect(notice(page)).toContainText("“PING” would now do something else");
  await terminal.exec("DISCARD");
  expect(await terminal.exec("GET keep")).toBe('"x"');
});

test("an aborted transaction is saved with its outcomes, and soon as data", async ({ page, site, terminal }) => {
  const dropTimersOver = (ms: number) =>
    `setTimeout = ((set) => (f, ms) => ms > ${ms} ? 0 : set(f, ms))(setTimeout); 0`;
  await page.goto(site.url);
  await terminal.exec("SETRANGE keep 40000 x");
  await folded(page);
  await page.evaluate(dropTimersOver(200));
  // So much data is otherwise folded after 2 s.
  await page.addInitScript(dropTimersOver(1000));
  for (const line of ["MULTI", "DEL keep", "NOSUCH", "EXEC"]) await terminal.exec(line);
  await saved(page);
  expect((await records(page)).filter(([key]) => key !== "snapshot").join()).toMatch(/"EXEC","[0-9a-f]{8}"/);
  await page.reload();
  await folded(page);
  expect(await terminal.exec("EXISTS keep")).toBe("(integer) 1");
  await expect(notice(page)).toBeEmpty();
});

test("a password is never written, though what its line did is", async ({ page, site, terminal }) => {
  await page.addInitScript(`{
    const { put } = IDBObjectStore.prototype;
    self.written = "";
    IDBObjectStore.prototype.put = function (value, key) {
      written += value instanceof Uint8Array ? new TextDecoder().decode(value) : JSON.stringify(value);
      return put.call(this, value, key);
    };
  }`);
  await page.goto(site.url);
  for (const line of [
    "HELLO 2 AUTH default hunter2 SETNAME me",
    "AUTH hunter2",
    "redis-cli -a hunter2 INCR n",
    "INCR n",
  ])
    await terminal.type(line);
  await expect(terminal.part("reply").last()).toHaveText("(integer) 2");
  await savedWith(page, '"INCR n');
  expect(await page.evaluate("written")).not.toContain("hunter2");
  await page.reload();
  expect(await terminal.exec("GET n")).toBe('"2"');
  expect(await terminal.exec("CLIENT GETNAME")).toBe('"me"');
});

test("a library that no longer loads is named, and the data opens", async ({ page, site, terminal }) => {
  await visitWith(page, site, 1, [], [...(await sample("broken-library.snapshot"))]);
  await expect(notice(page)).toContainText("The library lib no longer loads and was left out");
  expect(await terminal.exec("GET keep")).toBe('"x"');
  expect(String(await downloaded(page, "Download the old copy"))).toContain("name=lib");
});

for (const when of ["on an earlier visit", "a moment ago"]) {
  test(`time runs on if the device's clock was a day ahead ${when}`, async ({ page, site, terminal }) => {
    await page.addInitScript("Date.now = ((now) => () => now() + +(localStorage.ahead ?? 0))(Date.now)");
    await page.goto(site.url);
    await page.evaluate(`localStorage.ahead = ${DAY}`);
    await terminal.exec("SET brief 1 EX 1800");
    await folded(page);
    await page.evaluate("localStorage.ahead = 0");
    if (when === "on an earlier visit") await page.reload();
    expect(await terminal.exec("BLPOP q 0.2")).toBe("(nil)");
    expect(await terminal.exec("TTL brief")).toMatch(/^\(integer\) 1[678]\d\d$/);
    await press(page, "+1 h");
    expect(await terminal.exec("EXISTS brief")).toBe("(integer) 0");
  });
}

for (const [browser, userAgent, asks] of [
  ["Safari", "Mozilla/5.0 AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.4 Safari/605.1.15", 1],
  ["Firefox, which would prompt,", "Mozilla/5.0 (X11; rv:147.0) Gecko/20100101 Firefox/147.0", 0],
] as const) {
  test.describe(() => {
    test.use({ userAgent });
    test(`${browser} is asked for persistent storage ${asks} times`, async ({ page, site, terminal }) => {
      await page.addInitScript("self.asked = 0; navigator.storage.persist = async () => !!++asked");
      await page.goto(site.url);
      for (const line of ["SET a 1", "SET b 1"]) await terminal.exec(line);
      await folded(page);
      expect(await page.evaluate("asked")).toBe(asks);
    });
  });
}
