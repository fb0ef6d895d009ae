import { violations } from "./axe.ts";
import { expect } from "./fixtures.ts";
import { test } from "./inspector.ts";

test("a string is readable text, bits or a count", async ({ inspector }) => {
  const { picture } = inspector;
  await inspector.run('SET "<b>\\xff" "<i>Grüße 日本</i>"');
  await expect(picture.locator(".text")).toHaveText("<i>Grüße 日本</i>");
  await expect(inspector.names).toHaveText(["<b>\\xff"]);
  await inspector.button("Hex").click();
  await expect(picture).toContainText("3c 69 3e 47 72 c3 bc c3");
  await inspector.run("SETBIT letter 1 1");
  await expect(picture.locator(".octet")).toHaveText(["01000000"]);
  await inspector.run("SETBIT far 1000003 1");
  await expect(picture.locator(".on")).toHaveAttribute("title", "Bit 1000003");
  await inspector.run("PFADD visitors a b c a");
  await expect(picture.getByRole("definition")).toHaveText("3");
  await inspector.run(`SET long ${"x".repeat(3999)}日本`);
  await expect(picture.locator(".text")).toHaveText(/x日$/);
  await inspector.turnTo(inspector.value, 2);
  await expect(picture.locator(".text")).toHaveText("本");
});

test("a sorted set is bars, a hash a table, and a list or an array a sequence", async ({ inspector }) => {
  const { picture } = inspector;
  const items = picture.getByRole("listitem");
  await inspector.run("ZADD board 50 lin 200 ada -50 low -inf last");
  await expect(items).toHaveText(["1ada200", "2lin50", "3low-50", "4last-inf"]);
  const [ada, lin, low] = await Promise.all([0, 1, 2].map((i) => picture.locator(".bar span").nth(i).boundingBox()));
  expect(Number(ada?.width) / Number(lin?.width)).toBeCloseTo(4, 1);
  expect(Number(low?.x) + Number(low?.width)).toBeCloseTo(Number(ada?.x), 0);
  await inspector.run('HSET user name Zoë note ""', "HEXPIRE user 8640000 FIELDS 1 name");
  await expect(picture.getByRole("cell")).toHaveText(["name", "Zoë", /^(100|99) d/, "note", "(empty)", "–"]);
  await inspector.run("RPUSH jobs a b c");
  await expect(items).toHaveText(["0 heada", "1b", "2 tailc"]);
  await inspector.run("ARMSET sparse 0 a 18446744073709551614 z");
  await expect(items).toHaveText(["0a", "18,446,744,073,709,551,613 empty", "18446744073709551614z"]);
});

test("a stream shows its entries and where its groups stand", async ({ inspector }) => {
  await inspector.run("XADD s 1-0 n one", "XADD s 2-0 n two", "XADD s 3-0 n three", "XGROUP CREATE s cooks 0");
  await inspector.run("XREADGROUP GROUP cooks mei COUNT 2 STREAMS s >", "XACK s cooks 2-0");
  await expect(inspector.picture.getByRole("cell")).toHaveText(["cooks", "1", "2-0", "1", "1"]);
  const entries = ["3-0n three", "2-0cooks read to heren two", "1-0pending: cooks / mein one"];
  await expect(inspector.picture.getByRole("listitem")).toHaveText(entries);
});

test("JSON is a tree that folds, with numbers as they are stored", async ({ inspector }) => {
  await inspector.run(`JSON.SET doc $ '{"a.\\"b":[9007199254740993,2.0],"none":{},"text":"é"}'`);
  const leaves = inspector.picture.locator(".leaf");
  await expect(leaves).toHaveText(["09007199254740993", "12.0", "none{0 keys}", 'text"é"']);
  const branch = inspector.picture.getByRole("button", { name: "2 items" });
  await branch.press("Enter");
  await expect(leaves).toHaveCount(2);
  await expect(branch).toBeFocused();
  await inspector.run("JSON.SET doc $ null");
  await expect(leaves).toHaveText(["$null"]);
});

test("series, sketches and vectors are drawn from their contents", async ({ inspector }) => {
  const { picture } = inspector;
  const image = (name: string | RegExp) => expect(picture.getByRole("img", { name })).toBeVisible();
  await inspector.run("TS.ADD t 10 5");
  await image("Line chart of 1 sample, from 5 to 5");
  await inspector.run("TS.MADD t 20 0 t 40 10");
  await image("Line chart of 3 samples, from 0 to 10");
  const line = (await picture.locator("polyline").getAttribute("points")) ?? "";
  const [x0 = 0, y0 = 0, x1 = 0, y1 = 0, x2 = 0, y2 = 0] = line.split(/[ ,]/).map(Number);
  expect([(x1 - x0) / (x2 - x0), (y1 - y0) / (y1 - y2)]).toEqual([expect.closeTo(1 / 3), expect.closeTo(1 / 2)]);
  await inspector.run("BF.RESERVE b 0.01 25", "BF.ADD b x");
  await image(/^[1-8] of 320 bits set/);
  await inspector.run("CF.INSERT c CAPACITY 64 ITEMS x y z");
  await image("3 of 64 slots filled.");
  await inspector.run("CMS.INITBYDIM m 1 2", "CMS.INCRBY m x 7 y 2");
  await image("Row 2: 9");
  await inspector.run("TOPK.RESERVE k 2 50 4 0.9", "TOPK.INCRBY k x 3 y 8");
  await expect(picture.getByRole("listitem")).toHaveText(["1y8", "2x3"]);
  await inspector.run("TDIGEST.CREATE d", "TDIGEST.ADD d 1 2 9");
  await image("Values by percentile, from 1 to 9");
  await inspector.run("VADD v VALUES 2 3 -4 point NOQUANT");
  await image("3, -4");
});

/** For each type: how a script adds element `i`, the last page, and what that page shows. */
const LARGE: Record<string, [string, number, string]> = {
  list: ["'RPUSH','k','v'..i", 2000, "99999 tailv100000"],
  set: ["'SADD','k','v'..i", 2000, "v100000"],
  hash: ["'HSET','k','f'..i,'v'..i", 2000, "f100000v100000"],
  "sorted set": ["'ZADD','k',i,'v'..i", 2000, "100,000v11"],
  stream: ["'XADD','k',i..'-0','n','v'..i", 4000, "2-0n v21-0n v1"],
  array: ["'ARSET','k',i,'v'..i", 2000, "100000v100000"],
};

test("a value of 100,000 elements is drawn a page at a time", async ({ inspector }) => {
  test.slow();
  const fill = (call: string) => inspector.run(`EVAL "for i=1,100000 do redis.call(${call}) end" 0`);
  const expectSmall = async () => expect(await inspector.picture.locator("*").count()).toBeLessThan(400);
  for (const [type, [call, lastPage, text]] of Object.entries(LARGE)) {
    await inspector.run("DEL k");
    await fill(call);
    await expect(inspector.value.locator(".heading")).toContainText(`k${type}100,000`);
    await inspector.turnTo(inspector.value, lastPage);
    await expect(inspector.picture).toContainText(text);
    await expectSmall();
  }
  const numbers = Array.from({ length: 100_000 }, (_, i) => i);
  const samples = numbers.map((i) => `t ${i} ${i}`);
  await inspector.run("TS.CREATE t");
  for (let i = 0; i < samples.length; i += 20_000)
    await inspector.run(`TS.MADD ${samples.slice(i, i + 20_000).join(" ")}`);
  await expect(inspector.picture).toContainText("Each point is the average of 250 ms.");
  await inspector.run(`JSON.SET doc $ '{"all":[${numbers}]}'`);
  await inspector.picture.getByRole("button", { name: "100,000 items" }).click();
  await inspector.button("99,950 more").click();
  await expect(inspector.button("50 earlier")).toBeVisible();
  await expectSmall();
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`axe finds no violation, in ${colorScheme}`, async ({ page, inspector }) => {
    test.slow();
    const audit = async (state: string, scope?: string) => expect(await violations(page, scope), state).toEqual([]);
    await page.emulateMedia({ colorScheme });
    await page.clock.setFixedTime(Date.now());
    await audit("empty");
    for (const key of await inspector.loadSamples()) {
      await inspector.choose(key);
      await audit(key, ".value");
    }
    await inspector.button("Second client").click();
    await inspector.run(`MSET ${Array.from({ length: 60 }, (_, i) => `k${i} v`).join(" ")}`, "EXPIRE k59 9");
    await audit("two clients and a paged list");
    await page.getByRole("tab", { name: "Reference" }).click();
    await audit("the families");
    await page.getByRole("searchbox").fill("expire");
    await audit("a search");
    await inspector.button("Share").click();
    await expect(inspector.button("Copy link")).toBeVisible();
    await audit("the share dialog");
  });
}

test("on a phone the console comes first, and no picture widens the page", async ({ page, inspector, terminal }) => {
  await page.setViewportSize({ width: 375, height: 667 });
  await expect(terminal.element).toBeInViewport({ ratio: 1 });
  const consoleTop = Number((await terminal.element.boundingBox())?.y);
  expect((await page.getByRole("tablist").boundingBox())?.y).toBeGreaterThan(consoleTop);
  await inspector.button("Menu").click();
  await inspector.button("Second client").click();
  for (const key of await inspector.loadSamples()) {
    await inspector.choose(key);
    expect(await inspector.picture.evaluate((area) => area.scrollWidth - area.clientWidth), key).toBe(0);
    expect(await page.evaluate(() => document.documentElement.scrollWidth), key).toBe(375);
  }
  expect(await violations(page)).toEqual([]);
});
