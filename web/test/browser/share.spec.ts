import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, Terminal } from "./fixtures.ts";
import { Inspector, test } from "./inspector.ts";
import { plain } from "./markup.ts";

/** Made when version 1 was new. It must open for good. */
const VERSION_1 =
  "#share=1.H4sIAAAAAAAAA02OsQrCMABEfyXcnCF1cMgoFAeVFnQQSoaYZihNk5ikg5R8kN_hj0mKqNvdwb27BTFpH8E7nOsLGcnrSeorqRgD7RDHwYNuGWNMFKuVsz0odse2acmdMKxxch50U6QyLmoIitN-pWkZzKBDSW7GqbEMLYhJhgQOOScH-n2wQLlpkrYHX898yqQCRdDePMDRHJBFpj-GcjYNdtZ_HJFFfgOjIjyE2AAAAA";

const pack = (content: unknown) => `#share=1.${gzipSync(JSON.stringify(content)).toString("base64url")}`;

test("a link plays both clients and the clock again, apart from the visitor's work", async ({
  page,
  site,
  inspector,
  terminal,
}) => {
  await inspector.run("SET forgotten 1");
  await terminal.button("Reset").click();
  await inspector.button("Second client").click();
  await new Terminal(page, 1).type("BLPOP jobs 0");
  await expect(new Terminal(page, 1).button("Stop")).toBeVisible();
  await inspector.run('SET secret "日本"', "SET brief 1 EX 600", "RPUSH jobs a b");
  await inspector.button("+1 h").click();
  await expect(inspector.names).toHaveText(["jobs", "secret"]);
  await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
  await inspector.button("Share").click();
  await inspector.button("Copy link").click();
  await expect(inspector.button("Copied")).toBeVisible();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  expect(link.split("#")[0]).toBe(site.url);
  await inspector.button("Close").click();
  await inspector.run("SET mine 1");

  const visit = await page.context().newPage();
  await visit.goto(link);
  await expect(visit.locator("#notices")).toContainText("scratch engine");
  await expect(visit.locator("#clock-offset")).toHaveText("1 h ahead");
  await expect(new Terminal(visit, 1).log).toContainText('2) "a"');
  await expect(new Inspector(visit).names).toHaveText(["jobs", "secret"]);
  await new Inspector(visit).choose("secret");
  await expect(new Inspector(visit).picture).toContainText("日本");
  await new Terminal(visit).exec("FLUSHALL");
  expect(await terminal.exec("DBSIZE")).toBe("(integer) 3");
});

test("a version 1 link opens, also when only the fragment changes", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  await page.evaluate((fragment) => location.assign(fragment), VERSION_1);
  await expect(terminal.part("reply")).toHaveText(["OK", '1) "\\xc3\\xa9"\n2) "1"']);
  await expect(page.locator("#clock-offset")).toHaveText("1 min ahead");
  await expect(page.locator("kv-console")).toHaveCount(1);
  await page.getByRole("link", { name: "Go to your own playground" }).click();
  await expect(page).toHaveURL(site.url);
  await expect(page.locator("#notices")).toBeEmpty();
});

const BAD_LINKS: Record<string, [string, RegExp]> = {
  "cut short": [VERSION_1.slice(0, -6), /damaged/],
  altered: [`${VERSION_1.slice(0, 60)}AAAA${VERSION_1.slice(64)}`, /damaged/],
  empty: ["#share=", /damaged/],
  "not base64": ["#share=1.%%%", /damaged/],
  "of the wrong shape": [pack({ steps: ["SET a 1", ["skip", -5]] }), /damaged/],
  newer: [VERSION_1.replace("=1.", "=9."), /newer kvplay/],
  "too long": [`#share=1.${"A".repeat(70_000)}`, /too large/],
  "too large once unpacked": [pack({ steps: ["x".repeat(30_000_000)] }), /too large/],
};

test("a bad link gets a clear message, runs nothing, and leaves a working console", async ({
  page,
  site,
  terminal,
}) => {
  for (const [name, [fragment, message]] of Object.entries(BAD_LINKS)) {
    await page.goto("about:blank");
    await page.goto(site.url + fragment);
    await expect(page.locator("#notices").getByRole("alert"), name).toContainText(message);
    expect(await terminal.exec("DBSIZE"), name).toBe("(integer) 0");
  }
});

test("Share says when there is nothing to share, or too much", async ({ page, inspector }) => {
  await inspector.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("nothing to share");
  await inspector.button("Close").click();
  await inspector.run(`SET noise ${randomBytes(60_000).toString("hex")}`);
  await inspector.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("too large for a link");
});

test("an embedded console opens its commands in the playground, from where its block starts", async ({
  page,
  site,
}) => {
  await page.goto(site.addPage(plain("redis> SADD s a\n(integer) 1") + plain("redis> SADD s a b\n(integer) 1")));
  const embedded = new Terminal(page, 1);
  await embedded.type("SCARD s");
  const opened = page.context().waitForEvent("page");
  await embedded.button("Open in the playground").click();
  await new Terminal(await opened).expectLog("redis> SADD s a b", "(integer) 1", "redis> SCARD s", "(integer) 2");
});

test("a site can name another playground, or none", async ({ page, site, otherSite, terminal }) => {
  const body = '<kv-console setup="SET a 1">GET a</kv-console>';
  await page.goto(site.addPage(body, '../kvplay.js" data-playground="'));
  await expect(terminal.button("Run")).toBeVisible();
  await expect(terminal.button("Open in the playground")).toBeHidden();
  await page.goto(site.addPage(body, `../kvplay.js" data-playground="${otherSite.url}`));
  const opened = page.context().waitForEvent("page");
  await terminal.button("Open in the playground").click();
  await new Terminal(await opened).expectLog("redis> SET a 1", "OK", "redis> GET a", '"1"');
  expect((await opened).url()).toContain(otherSite.url);
});
