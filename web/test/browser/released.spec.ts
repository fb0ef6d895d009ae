// What the first release stored opens whole. That release wrote testdata/release-1/, which therefore never changes.
// It was given data of each type, then transactions, scripts and lines that it refused and that would now alter the
// data. The IndexedDB records still have those in their journal, and so has the link.
import { expect, type Terminal, test } from "./fixtures.ts";
import { DIST } from "./site.ts";
import { folded, notice, open, records, sample } from "./storage.ts";

const text = async (name: string) => String(await sample(`release-1/${name}`)).trim();

const WHOLE: Record<string, string> = {
  DBSIZE: "(integer) 13",
  "GET keep": '"caf\\xc3\\xa9"',
  "GET done": '"3"',
  "EXPIRETIME token": "(integer) 32503680000",
  "LRANGE jobs 0 -1": '1) "a"\n2) "b"\n3) "c"',
  "HMGET user name born": '1) "Ada"\n2) "1815"',
  "ZRANGE board 0 -1 WITHSCORES": '1) "ada"\n2) "1.5"\n3) "lin"\n4) "2"',
  "SMEMBERS tags": '1) "red"\n2) "blue"',
  "OBJECT ENCODING tags": '"listpack"',
  "XPENDING events workers": '1) (integer) 1\n2) "1-1"\n3) "1-1"\n4) 1) 1) "alice"\n      2) "1"',
  "PFCOUNT seen": "(integer) 3",
  "JSON.GET doc .tags": '"[1,2]"',
  "TS.GET temp": "1) (integer) 1000\n2) 21.5",
  "BF.EXISTS filter a": "(integer) 1",
  "VCARD vectors": "(integer) 1",
  "EVALSHA 59b6ab2fbe0ee4b25733de0f62e6cda4899ef8e9 0": "(integer) 7",
  "FCALL eight 0": "(integer) 8",
  "CONFIG GET maxmemory-policy": '1) "maxmemory-policy"\n2) "noeviction"',
};

async function expectWhole(server: Pick<Terminal, "exec">): Promise<void> {
  for (const [line, reply] of Object.entries(WHOLE)) expect(await server.exec(line), line).toBe(reply);
}

test("its snapshot", async () => {
  const { createEngine }: typeof import("../../src/api/engine.ts") = await import(new URL("engine.js", DIST).href);
  const engine = await createEngine({ snapshot: await sample("release-1/data.snapshot") });
  const client = engine.connect();
  await expectWhole({ exec: async (line) => client.exec(line) });
  expect(engine.leftOut).toEqual([]);
  engine.close();
});

test("its records, whose journal a visit that only reads folds", async ({ page, site, terminal }) => {
  await page.goto(`${site.url}icon.svg`);
  expect(JSON.stringify(await records(page, JSON.parse(await text("records.json"))))).toContain("ACL WHOAMI");
  for (const visit of [() => page.goto(site.url), () => page.reload()]) {
    await visit();
    await expectWhole(terminal);
    await expect(notice(page)).toBeEmpty();
    await terminal.input.press("ArrowUp");
    await expect(terminal.input).toHaveValue("SADD tags blue");
    await folded(page);
  }
});

test("its file", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  await open(page, await sample("release-1/work.kvplay"));
  await expect(terminal.part("note")).toContainText("Opened");
  await expectWhole(terminal);
  await expect(notice(page)).toBeEmpty();
});

test("its link", async ({ page, site, terminal }) => {
  await page.goto(site.url + (await text("link.txt")));
  await expect(terminal.log).toContainText(/SADD tags blue\s+\(integer\) 1/);
  await expect(terminal.part("error").filter({ hasText: "EXECABORT" })).toHaveCount(4);
  await expect(page.locator("#clock-offset")).toHaveText("1 h ahead");
  await expectWhole(terminal);
});

test("its lesson progress", async ({ page, site }) => {
  await page.goto(`${site.url}icon.svg`);
  await page.evaluate((stored) => void Object.assign(localStorage, JSON.parse(stored)), await text("progress.json"));
  await page.goto(`${site.url}tutorials/`);
  await expect(page.locator(".tally")).toHaveText(/^1 of/);
  await expect(page.getByRole("link", { name: /^Counters.*solved$/ })).toBeVisible();
});
