// The ways in which pages write their examples, as a reader meets them.
import { expect, Terminal, test } from "./fixtures.ts";
import { generators, plain } from "./markup.ts";

const pageOf = (...blocks) => blocks.map((block) => (Array.isArray(block) ? plain(...block) : plain(block))).join("");

async function run(page, index = 0) {
  const terminal = new Terminal(page, index);
  await terminal.button("Run").click();
  return terminal;
}

test("comments, continuations, counts and prose are shown as written, and are not sent", async ({ page, site }) => {
  const text =
    "shop$> SADD s a \\\n  b # two of them\n(integer) 2  # both new\n\n(a day later)\n\nshop$>2 SCARD s\n2\n2";
  await page.goto(site.addPage(pageOf(text)));
  await expect(new Terminal(page).log).toContainText("(integer) 2  # both new");
  expect(site.requests.filter((path) => /wasm|worker/.test(path))).toEqual([]);
  const terminal = await run(page);
  await terminal.expectLog(
    "shop$> SADD s a \\",
    "  b # two of them",
    "(integer) 2",
    "(a day later)",
    "shop$> 2 SCARD s",
    "(integer) 2",
    "(integer) 2",
  );
});

test("a paste is read as a page is, and a typed line as redis-cli reads it", async ({ page, site, terminal }) => {
  await page.goto(site.addPage("<kv-console></kv-console>"));
  await terminal.paste("RPUSH l a \\\n  b # two items\n");
  await terminal.expectLog("redis> RPUSH l a b", "(integer) 2");
  await terminal.type("RPUSH l c # data");
  await expect(terminal.log).toContainText("(integer) 5");
});

for (const name of ["plain", "VitePress"]) {
  test(`a guess keeps its look until Run is pressed, in the markup of ${name}`, async ({ page, site, terminal }) => {
    const blocks = ["HGETALL nobody", "SADD <key> <member>", "sadd s a b", "redis-cli SCARD s"];
    await page.goto(site.addPage(blocks.map((text) => generators[name](text, "sh")).join("")));
    const buttons = page.getByRole("button", { name: "Run" });
    await expect(buttons).toHaveCount(2);
    await expect(page.locator("pre:visible")).toHaveCount(4);
    await expect(page.locator("kv-console")).toHaveCount(0);
    expect(site.requests.filter((path) => /wasm|worker/.test(path))).toEqual([]);
    await buttons.last().click();
    await terminal.expectLog("redis> redis-cli SCARD s", "(integer) 2");
    await expect(terminal.input).toBeFocused();
    await expect(page.locator("pre:visible")).toHaveCount(3);
    await page.evaluate(() => document.body.append("The page changes."));
    await terminal.button("Reset").click();
    await terminal.expectLog("redis> redis-cli SCARD s");
  });
}

test("skip and a selector leave a guess alone", async ({ page, site }) => {
  const marker = plain("redis> PING", "", 'class="live"');
  await page.goto(site.addPage(plain("SADD s a", "", 'class="skip"') + marker));
  await expect(page.getByRole("button", { name: "Run" })).toHaveCount(1);
  await page.goto(site.addPage(plain("SADD s a") + marker, '../kvplay.js" data-selector=".live'));
  await expect(page.getByRole("button", { name: "Run" })).toHaveCount(1);
});

test("two prompts are two clients", async ({ page, site }) => {
  const waiting = "a> BLPOP q 0\n# meanwhile\nb> RPUSH q x\na> LLEN q";
  await page.goto(site.addPage(pageOf(waiting, "ear> SUBSCRIBE c\nmouth> PUBLISH c hi")));
  await (await run(page)).expectLog(
    ...["a> BLPOP q 0", "# meanwhile", "b> RPUSH q x", "(integer) 1"],
    ...["a> ", '1) "q"', '2) "x"', "a> LLEN q", "(integer) 0"],
  );
  const second = await run(page, 1);
  await expect(second.log).toContainText(/mouth> PUBLISH c hi\n\(integer\) 1\near\(subscribed mode\)> \n1\) "message"/);
  await second.button("Stop").click();
  await expect(second.button("Stop")).toBeHidden();
});

test("an ID that the page shows stands for the live one, on the full build too", async ({ page, site }) => {
  const later = '> EVAL "return 1" 0\n(integer) 1\n> XDEL s 1500-0\n(integer) 1';
  await page.goto(site.addPage(pageOf('> XADD s * f v\n"1500-0"', later)));
  const terminal = await run(page, 1);
  await expect(terminal.log).toContainText(/> XDEL s \d{13}-0\n\(integer\) 1\n$/);
  await expect(terminal.log).not.toContainText("1500-0");
});

test("a reply that is not the page's gets a note, unless it is random or timed", async ({ page, site }) => {
  const commands = "SET k v EX 99\nTTL k\nSTRLEN k";
  await page.goto(site.addPage(pageOf([commands, "redis"], ['"OK"\n(integer) 12\n(integer) 5', "redis"])));
  await expect(page.locator("kv-console")).toHaveCount(1);
  const terminal = await run(page);
  await expect(terminal.part("note")).toHaveText(["The page shows:\n(integer) 5"]);
});

test("forms with no replies go on from each other, and past an odd block", async ({ page, site }) => {
  const form = (text) => `<form class="redis-cli">\n${text}\n</form>`;
  await page.goto(site.addPage(form("SADD s a b") + plain("> DBSIZE\n(integer) 0") + form("SCARD s")));
  await (await run(page, 2)).expectLog("redis> SCARD s", "(integer) 2");
  await (await run(page, 1)).expectLog("> DBSIZE", "(integer) 0");
});
