import type { Page } from "@playwright/test";
import type { KvConsole } from "../../src/console/element.ts";
import { expect, Terminal, test } from "./fixtures.ts";
import { sabotageWorker } from "./sabotage.ts";
import {
  downloaded,
  notice,
  open,
  press,
  type Records,
  records,
  sample,
  saved,
  savedWith,
  storedHead,
} from "./storage.ts";

const SAMPLE_RECORDS: Records = JSON.parse(String(await sample("work-1.json")));
const SAMPLE_FILE = await sample("work-1.kvplay");

async function expectLastInHistory(terminal: Terminal, line: string): Promise<void> {
  await terminal.input.press("ArrowUp");
  await expect(terminal.input).toHaveValue(line);
}

async function expectSample(page: Page, terminal: Terminal): Promise<void> {
  expect(await terminal.exec("GET greeting")).toBe('"h\\xc3\\xa9llo again"');
  expect(await terminal.exec("ZRANGE board 0 -1 WITHSCORES")).toBe('1) "lin"\n2) "95"\n3) "ada"\n4) "125"');
  expect(await terminal.exec("XPENDING events workers")).toContain('"alice"');
  expect(await terminal.exec("EXPIRETIME token")).toBe("(integer) 32503680000");
  expect(await terminal.exec("JSON.GET profile")).toBe('"{\\"tags\\":[1,2]}"');
  expect(await terminal.exec("LRANGE jobs 0 -1")).toBe('1) "b"');
  expect(await terminal.exec("CLIENT INFO")).toContain("db=2");
  await expect(page.locator("#clock-offset")).toHaveText("1 h ahead");
  await expectLastInHistory(terminal, "ZINCRBY board 5 ada");
}

test("a reload keeps the data, the database, the clock and the history, and ends a wait", async ({
  page,
  site,
  terminal,
}) => {
  await page.goto(site.url);
  await terminal.paste("SELECT 3\nSADD s a b c d e f g h\nSPOP s 4\nSET t 1 EX 7200");
  const members = await terminal.exec("SMEMBERS s");
  await press(page, "+1 h");
  await terminal.type("BLPOP none 0");
  await expect(terminal.part("status")).toHaveText("Waiting for a reply…");
  await savedWith(page, "BLPOP");
  await page.reload();
  expect(await terminal.exec("SMEMBERS s")).toBe(members);
  expect(await terminal.exec("TTL t")).toMatch(/^\(integer\) 3[3-6]\d\d$/);
  await expectLastInHistory(terminal, "BLPOP none 0");
  expect(site.requests).not.toContain("kvplay-full.wasm");
});

for (const [start, filler] of [
  ["nothing", "PING"],
  ["a snapshot", "SETRANGE big 1000000 x"],
  ["a snapshot too large to stash", "SETRANGE big 6000000 x"],
] as const) {
  test(`a reload at the moment of a reply loses nothing, starting from ${start}`, async ({ page, site, terminal }) => {
    await page.goto(site.url);
    await terminal.exec(filler);
    await terminal.exec("SET n 0");
    if (filler !== "PING") {
      // A download folds the journal.
      await press(page, "Download");
      await expect.poll(() => storedHead(page)).toMatch(/"snapshot":\d{7}/);
    }
    let total = 0;
    for (const count of [1, 30, 3]) {
      total += count;
      const reloaded = page.waitForEvent("load");
      await terminal.element.evaluate((element: KvConsole, count) => {
        let left = count;
        element.addEventListener("kv-reply", () => --left || location.reload());
        for (let line = 0; line < count; line++) element.enter("INCRBY n 1");
      }, count);
      await reloaded;
      expect(await terminal.exec("GET n")).toBe(`"${total}"`);
    }
    await expectLastInHistory(terminal, "INCRBY n 1");
    await expect.poll(() => page.evaluate("localStorage.length")).toBe(0);
    await page.reload();
    expect(await terminal.exec("GET n")).toBe(`"${total}"`);
  });
}

test("saved work that is slow to open is not shown as empty, and then the page keeps up", async ({
  page,
  site,
  terminal,
}) => {
  await page.goto(site.url);
  await terminal.exec("JSON.SET j $ 1");
  await saved(page);
  const release = site.hold("kvplay-full.wasm");
  await page.reload();
  await expect(page.getByText("Opening your saved work")).toBeVisible();
  await expect(page.getByText("No keys yet")).toBeHidden();
  await terminal.type("SET a 1");
  await expect(terminal.part("queued")).toHaveText("redis> SET a 1");
  // The key list's reading has now waited for ten minutes.
  await page.evaluate("performance.now = ((now) => () => now() + 600000)(performance.now.bind(performance))");
  release();
  await terminal.exec("SET b 1");
  await expect(page.locator("#key-count")).toHaveText("3");
  await terminal.exec("SET c 1");
  await expect(page.locator("#key-count")).toHaveText("4");
  await expect(page.getByText("Opening your saved work")).toBeHidden();
});

test("a tab that is killed loses nothing, and Undo and Reset are saved too", async ({ context, site }) => {
  const visit = async (act: (page: Page, terminal: Terminal) => Promise<unknown>) => {
    const page = await context.newPage();
    await page.goto(site.url);
    await act(page, new Terminal(page));
    await saved(page);
    // No event tells the page that it is about to go.
    const session = await context.newCDPSession(page);
    await Promise.all([page.waitForEvent("crash"), void session.send("Page.crash").catch(() => {})]);
    await page.close();
  };
  await visit(async (page, terminal) => {
    for (const line of ["JSON.SET j $ 1", "FLUSHALL"]) await terminal.exec(line);
    await press(page, "Undo");
    await expect(terminal.part("note")).toHaveText("Undid FLUSHALL");
  });
  await visit(async (_, terminal) => {
    expect(await terminal.exec("JSON.GET j")).toBe('"1"');
    await terminal.button("Reset").click();
    await terminal.exec("PING");
  });
  await visit(async (_, terminal) => expect(await terminal.exec("DBSIZE")).toBe("(integer) 0"));
});

test("a command that killed the worker is not saved", async ({ page, site, terminal }) => {
  await sabotageWorker(site);
  await page.goto(site.url);
  for (const line of ["INCR n", "SET crash 1", "INCR n"]) await terminal.exec(line);
  await saved(page);
  await page.reload();
  expect(await terminal.exec("MGET n crash")).toBe('1) "2"\n2) (nil)');
});

test("saving a small write costs the same with much data, also after a reload", async ({ page, site, terminal }) => {
  await page.addInitScript(`{
    const { put } = IDBObjectStore.prototype;
    self.written = 0;
    IDBObjectStore.prototype.put = function (value, key) {
      written += value.length ?? JSON.stringify(value).length;
      return put.call(this, value, key);
    };
  }`);
  await page.goto(site.url);
  await terminal.exec("SETRANGE big 8000000 x");
  await expect.poll(() => page.evaluate("written")).toBeGreaterThan(8_000_000);
  for (const expected of ["(integer) 1", "(integer) 2"]) {
    await page.evaluate("written = 0");
    expect(await terminal.exec("INCR n")).toBe(expected);
    await saved(page);
    expect(await page.evaluate("written")).toBeLessThan(1000);
    await page.reload();
  }
  expect(await terminal.exec("STRLEN big")).toBe("(integer) 8000001");
});

for (const hears of [true, false]) {
  test(`two tabs that ${hears ? "hear" : "miss"} each other's word never overwrite each other unasked`, async ({
    page,
    context,
    site,
    terminal,
  }) => {
    if (!hears) await context.addInitScript("delete self.BroadcastChannel");
    await page.goto(site.url);
    await terminal.exec("SET a 1");
    await saved(page);
    const tab = await context.newPage();
    const other = new Terminal(tab);
    await tab.goto(site.url);
    // A tab that only reads takes nothing from the first.
    await other.type("GET a");
    await savedWith(tab, "GET a");
    await terminal.exec("SET a first");
    await saved(page);
    if (hears) await expect(notice(tab)).toContainText("Another tab has changed the saved work");

    await other.exec("SET a second");
    await expect(notice(tab)).toContainText("Another tab has changed the saved work");
    await page.reload();
    expect(await terminal.exec("GET a")).toBe('"first"');

    await press(tab, "Keep this tab's work");
    await saved(tab);
    await terminal.exec("SET b 1");
    await press(page, "Load the other tab's work");
    await expect(notice(page)).toBeEmpty();
    expect(await terminal.exec("MGET a b")).toBe('1) "second"\n2) (nil)');
    await press(page, "Undo");
    expect(await terminal.exec("MGET a b")).toBe('1) "first"\n2) "1"');
  });
}

test("full storage is reported, and what was missed is saved once there is room", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  await page.evaluate(`self.put = IDBObjectStore.prototype.put;
    IDBObjectStore.prototype.put = () => { throw new DOMException("", "QuotaExceededError"); }; 0`);
  expect(await terminal.exec("INCR n")).toBe("(integer) 1");
  await expect(notice(page)).toContainText("storage is full");
  await page.evaluate("IDBObjectStore.prototype.put = put; 0");
  await terminal.exec("INCR n");
  await saved(page);
  await expect(notice(page)).toBeEmpty();
  await page.reload();
  expect(await terminal.exec("GET n")).toBe('"2"');
});

test("denied storage is reported, and the console goes on", async ({ page, site, terminal }) => {
  await page.addInitScript(`indexedDB.open = () => { throw new DOMException("", "SecurityError"); }`);
  await page.goto(site.url);
  await expect(notice(page)).toContainText("storage is denied");
  expect(await terminal.exec("INCR n")).toBe("(integer) 1");
  await expect(page.locator("#save-state")).toHaveText("Not saved");
});

test("a shared link neither reads nor writes the saved work", async ({ page, site, terminal }) => {
  await page.goto(`${site.url}icon.svg`);
  const before = await records(page, SAMPLE_RECORDS);
  await page.goto(`${site.url}#share=1.cut`);
  await terminal.type("SELECT 2");
  expect(await terminal.exec("APPEND greeting x")).toBe("(integer) 1");
  expect(await records(page)).toEqual(before);
});

test("records of format 1 open, once the full build can be had", async ({ page, site, terminal }) => {
  await page.goto(`${site.url}icon.svg`);
  await records(page, SAMPLE_RECORDS);
  site.files.set("kvplay-full.wasm", { status: 503 });
  await page.goto(site.url);
  await expect(notice(page)).toContainText("needs the full build");
  site.files.delete("kvplay-full.wasm");
  await press(page, "Try again");
  await expectSample(page, terminal);
});

const damage: [cause: string, key: string | number, change: (value: never) => unknown][] = [
  ["snapshot is cut short", "snapshot", (bytes: number[]) => bytes.slice(0, -9)],
  ["checksum does not match", "snapshot", (bytes: number[]) => bytes.with(40, 255 - (bytes[40] ?? 0))],
  ["format version 9, which needs a newer kvplay", "snapshot", (bytes: number[]) => bytes.with(6, 9)],
  ["journal is cut or altered", 1, (text: string) => text.replace("run", "ruin")],
  ["journal is missing", 1, () => undefined],
  ["head is missing", "head", () => undefined],
  ["format version 9, which needs a newer kvplay", "head", () => ({ format: 9 })],
];

test("damaged or newer work is refused with its cause, and kept until the reader deletes it", async ({
  page,
  site,
  terminal,
}) => {
  for (const [cause, damagedKey, change] of damage) {
    await page.goto(`${site.url}icon.svg`);
    const altered: Records = SAMPLE_RECORDS.map(([key, value]) => [
      key,
      key === damagedKey ? change(value as never) : value,
    ]);
    const before = await records(
      page,
      altered.filter(([, value]) => value !== undefined),
    );
    await page.goto(site.url);
    await expect(notice(page)).toContainText(cause);
    await terminal.type("INCR n");
    expect(await terminal.exec("DBSIZE")).toBe("(integer) 1");
    expect(await records(page)).toEqual(before);
  }
  await press(page, "Delete it and save this tab");
  await saved(page);
  await page.reload();
  expect(await terminal.exec("KEYS *")).toBe('1) "n"');
});

test("a file of format 1 opens, and so does what is then downloaded", async ({ page, site, otherSite, terminal }) => {
  await page.goto(site.url);
  await open(page, SAMPLE_FILE);
  await expectSample(page, terminal);
  const file = await downloaded(page, "Download");

  await page.goto(otherSite.url);
  await open(page, file);
  await savedWith(page, "ZINCRBY");
  await page.reload();
  await expectSample(page, terminal);
});

test("a bad file is refused with its cause, and opening a good one can be undone", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  await terminal.exec("SET mine 1");
  const edit = (from: string, to: string) => Buffer.from(SAMPLE_FILE.toString("latin1").replace(from, to), "latin1");
  const files: [Buffer, string][] = [
    [Buffer.from("SET a 1"), "not a file that kvplay saved"],
    [SAMPLE_FILE.subarray(0, 100), "it is cut short"],
    [SAMPLE_FILE.subarray(0, -1), "snapshot is cut short"],
    [edit("ada", "eve"), "checksum does not match"],
    [edit("work 1", "work 9"), "needs a newer kvplay"],
  ];
  for (const [file, cause] of files) {
    await open(page, file);
    await expect(notice(page)).toContainText(cause);
  }
  await open(page, SAMPLE_FILE.subarray(SAMPLE_FILE.indexOf("KVPLAY")));
  expect(await terminal.exec("redis-cli -n 2 EXISTS board mine")).toBe("(integer) 1");
  await press(page, "Undo");
  expect(await terminal.exec("KEYS *")).toBe('1) "mine"');
});
