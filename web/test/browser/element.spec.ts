import { expect, Terminal, test } from "./fixtures.ts";

const EXAMPLE = `<kv-console>
  127.0.0.1:6379> INCR n
  1
</kv-console>`;
// The reply is written raw, which tells it from the live one.
const WRITTEN = ["127.0.0.1:6379> INCR n", "1"];
const LIVE = ["127.0.0.1:6379> INCR n", "(integer) 1"];

test("Run replays the example on a new engine, and Reset brings its text back", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(EXAMPLE));
  await terminal.expectLog(...WRITTEN);
  await terminal.button("Run").click();
  await terminal.expectLog(...LIVE);
  expect(await terminal.exec("INCR n")).toBe("(integer) 2");
  await terminal.button("Run").click();
  await terminal.expectLog(...LIVE);
  await terminal.button("Reset").click();
  await terminal.expectLog(...WRITTEN);
  expect(await terminal.exec("GET n")).toBe("(nil)");
});

test("a line typed under an example carries on from it", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(EXAMPLE));
  await terminal.type("GET n");
  await terminal.expectLog(...LIVE, "127.0.0.1:6379> GET n", '"1"');
});

test("nothing is fetched until the reader points, and running moves nothing", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(`<h1>Title</h1><br><br>${EXAMPLE}<p>After</p>`), { waitUntil: "networkidle" });
  expect(site.requests.filter((path) => /wasm|worker/.test(path))).toEqual([]);
  const before = await page.getByText("After").boundingBox();
  const release = site.hold("kvplay.wasm");
  await terminal.element.hover();
  await expect.poll(() => site.requests).toContain("kvplay.wasm");
  await terminal.button("Run").click();
  await expect(terminal.element.getByRole("progressbar")).toBeVisible();
  expect(await page.getByText("After").boundingBox()).toEqual(before);
  release();
  await terminal.expectLog(...LIVE);
  expect(await page.getByText("After").boundingBox()).toEqual(before);
});

test("autorun waits to be in view, and takes neither focus nor scroll", async ({ page, site, terminal }) => {
  const html = `<div style="height:300vh"></div>${EXAMPLE.replace(">", " autorun>")}`;
  await page.goto(site.addPage(html), { waitUntil: "networkidle" });
  await terminal.expectLog(...WRITTEN);
  await terminal.element.scrollIntoViewIfNeeded();
  const top = await page.evaluate(() => scrollY);
  await terminal.expectLog(...LIVE);
  expect(await page.evaluate(() => [scrollY, document.activeElement?.tagName])).toEqual([top, "BODY"]);
});

test("setup runs unseen, and again after Reset", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(`<kv-console prompt="shop>" setup="SET a 1\nINCR a"></kv-console>`));
  await terminal.type("INCR a");
  await terminal.expectLog("shop> INCR a", "(integer) 3");
  await terminal.button("Reset").click();
  expect(await terminal.exec("GET a")).toBe('"2"');
});

test("consoles share data only through db, and share one worker", async ({ page, site, terminal }) => {
  const shared = `<kv-console db="x"></kv-console><kv-console db="x" setup="SET b 2"></kv-console>`;
  await page.goto(site.addPage(shared + "<kv-console></kv-console>".repeat(48)));
  const [sibling, stranger] = [new Terminal(page, 1), new Terminal(page, 49)];
  expect(await terminal.exec("INCR b")).toBe("(integer) 3");
  expect(await sibling.exec("GET b")).toBe('"3"');
  expect(await stranger.exec("GET b")).toBe("(nil)");
  expect(page.workers()).toHaveLength(1);
  expect(site.requests.filter((path) => path === "kvplay.wasm")).toHaveLength(1);
  await sibling.button("Reset").click();
  await terminal.expectLog();
  expect(await terminal.exec("GET b")).toBe('"2"');
});

test("a moved console keeps its engine, and a removed one frees it", async ({ page, site, terminal }) => {
  await page.goto(site.addPage("<kv-console></kv-console><aside></aside>"));
  await terminal.exec("SET a 1");
  await terminal.element.evaluate((element) => document.querySelector("aside")?.append(element));
  expect(await terminal.exec("GET a")).toBe('"1"');

  const ops = await page.workers()[0]?.evaluateHandle(() => {
    const seen: string[] = [];
    self.addEventListener("message", ({ data }) => data.change && seen.push(data.change.op));
    return seen;
  });
  await terminal.element.evaluate((element) => element.remove());
  await expect.poll(() => ops?.jsonValue()).toEqual(["disconnect", "close"]);
});

test("text that arrives after the element does is its example", async ({ page, site, terminal }) => {
  await page.goto(site.addPage("<kv-console></kv-console>"));
  await terminal.element.evaluate((element) => element.append("ECHO late"));
  await terminal.expectLog("redis> ECHO late");
});

test("it follows its theme and the site's properties, and none of the site's rules", async ({ page, site }) => {
  const css = "* { letter-spacing: 9px; color: red } #own { --kv-background: rgb(1, 2, 3) }";
  const consoles = ['theme="light"', 'theme="dark"', 'theme="auto"', 'id="own"'].map(
    (a) => `<kv-console ${a}></kv-console>`,
  );
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(site.addPage(`<style>${css}</style>${consoles.join("")}`));
  const backgrounds = ["rgb(252, 251, 249)", "rgb(22, 24, 29)", "rgb(22, 24, 29)", "rgb(1, 2, 3)"];
  for (const [index, background] of backgrounds.entries()) {
    const terminal = new Terminal(page, index);
    await expect(terminal.part("frame")).toHaveCSS("background-color", background);
    await expect(terminal.part("screen")).toHaveCSS("letter-spacing", "normal");
  }
});
