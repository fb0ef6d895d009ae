import { randomBytes } from "node:crypto";
import { gzipSync } from "node:zlib";
import type { Page } from "@playwright/test";
import { expect, Terminal } from "./fixtures.ts";
import { Inspector, test } from "./inspector.ts";
import { plain } from "./markup.ts";
import { downloaded, open, press, saved } from "./storage.ts";

/** Made when version 1 was new. It must open for good. */
const VERSION_1 =
  "#share=1.H4sIAAAAAAAAA02OsQrCMABEfyXcnCF1cMgoFAeVFnQQSoaYZihNk5ikg5R8kN_hj0mKqNvdwb27BTFpH8E7nOsLGcnrSeorqRgD7RDHwYNuGWNMFKuVsz0odse2acmdMKxxch50U6QyLmoIitN-pWkZzKBDSW7GqbEMLYhJhgQOOScH-n2wQLlpkrYHX898yqQCRdDePMDRHJBFpj-GcjYNdtZ_HJFFfgOjIjyE2AAAAA";

const pack = (content: unknown, version = 1) =>
  `#share=${version}.${gzipSync(JSON.stringify(content)).toString("base64url")}`;

test("a link shows both clients and the clock, apart from the visitor's work", async ({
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
  "with bad data": [
    pack({ steps: [], data: { checkpoint: "KVPLAY", clients: [], time: 1, skipped: 0 } }, 2),
    /damaged/,
  ],
  "with a bad log": [pack({ steps: [], log: [[3, "note", 1]] }, 2), /damaged/],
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

/** Presses Share, and opens the link in a new tab, whose clock is `later` ms ahead. */
async function visitLink(page: Page, later = 0): Promise<Page> {
  await press(page, "Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const visit = await page.context().newPage();
  await visit.addInitScript(`Date.now = ((now) => () => now() + ${later})(Date.now)`);
  await visit.goto(link);
  await expect(visit.locator("#notices")).toContainText("scratch engine");
  return visit;
}

test("a link has the data of earlier visits and the very replies, a week later too", async ({
  page,
  inspector,
  terminal,
}) => {
  await inspector.run("SELECT 2", "SET brief 1 EX 600", "SADD s a b c d e f g h i j k l", "JSON.SET j $ 1");
  await saved(page);
  await page.reload();
  await inspector.run("SPOP s 6", "TIME");
  await terminal.exec("NOSUCH");
  const members = await terminal.exec("SMEMBERS s");

  const visit = await visitLink(page, 7 * 86_400_000);
  await expect(page.getByRole("dialog")).toContainText("(3 keys)");
  await expect(page.getByRole("dialog")).not.toContainText("stop waiting");
  const theirs = new Terminal(visit);
  for (const part of ["command", "reply", "error"]) {
    await expect(theirs.part(part)).toHaveText(await terminal.part(part).allTextContents());
  }
  expect(await theirs.exec("SMEMBERS s")).toBe(members);
  expect(await theirs.exec("TTL brief")).toMatch(/^\(integer\) [456]\d\d$/);
  await expect(visit.locator("#clock-offset")).toBeEmpty();
  await press(visit, "+1 h");
  await expect(visit.locator("#clock-offset")).toHaveText("1 h ahead");
  await expect(new Inspector(visit).names).toHaveText(["j", "s"]);
  await open(visit, await downloaded(visit, "Download"));
  await expect(theirs.part("note").last()).toContainText("Opened");
});

test("Share says what does not fit in a link, and offers the file", async ({ page, inspector, terminal }) => {
  const dialog = page.getByRole("dialog");
  const noise = `SET noise ${randomBytes(60_000).toString("hex")}`;
  await press(page, "Share");
  await expect(dialog).toContainText("nothing to share");
  await press(page, "Close");

  await terminal.exec("NOSUCH");
  await inspector.run("SETRANGE big 2000000 x");
  let visit = await visitLink(page);
  await expect(dialog).toContainText("The data is left out");
  await new Terminal(visit).expectLog("redis> SETRANGE big 2000000 x", "(integer) 2000001");
  await press(page, "Close");

  await inspector.run("DEL big", noise, "SET noise quiet");
  visit = await visitLink(page);
  await expect(dialog).toContainText("The commands and replies are left out");
  expect(await new Terminal(visit).exec("GET noise")).toBe('"quiet"');
  await press(page, "Close");

  await inspector.run(noise);
  await press(page, "Share");
  await expect(dialog.getByRole("alert")).toContainText("too large for a link");
  expect(String(await downloaded(page, "Download the file"))).toContain(noise.slice(10));
});

test("a link's commands stop at one that goes otherwise than for the sender", async ({ page, site, terminal }) => {
  await page.goto(site.url + pack({ steps: ["SET keep x", "MULTI", "DEL keep", "PING", "EXEC"], failed: [3, 4] }, 2));
  await expect(page.locator("#notices").getByRole("alert")).toContainText("the rest were not run");
  await terminal.exec("DISCARD");
  expect(await terminal.exec("GET keep")).toBe('"x"');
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
