import type { Page } from "@playwright/test";
import { expect, Terminal, test } from "./fixtures.ts";
import { generators, plain } from "./markup.ts";

const FIRST = "127.0.0.1:7379> SADD pets cat dog\n(integer) 2";
const SECOND = "127.0.0.1:7379> SADD pets dog eel\n(integer) 1";
const COUNT = "redis> INCR n";

const addHtml = (page: Page, html: string) =>
  page.evaluate((added) => document.body.insertAdjacentHTML("beforeend", added), html);

/** What each console gives for a line, asked from the last console to the first. */
async function askEach(page: Page, count: number, line: string): Promise<string[]> {
  await expect(page.locator("kv-console")).toHaveCount(count);
  const replies: string[] = [];
  for (let index = count - 1; index >= 0; index--) replies.unshift(await new Terminal(page, index).exec(line));
  return replies;
}

for (const [name, block] of Object.entries(generators)) {
  test(`blocks are upgraded in the markup of ${name}`, async ({ page, site }) => {
    const others = [
      block("SADD key member [member ...]", ""),
      block("> Math.abs(-2)\n2", "js"),
      block('text = """\nredis> PING\n"""', "python"),
      block("$ redis-server --port 7000", "bash"),
    ];
    const examples = [block(FIRST, "bash"), block('> ECHO "<b> &"\n\n> SCARD pets', "redis"), block("PING", "redis")];
    await page.goto(site.addPage([...others, ...examples].join("")));
    await expect(page.locator("kv-console")).toHaveCount(3);
    await expect(page.locator("pre:not(pre *):visible", { hasText: /[a-z]/i })).toHaveCount(others.length);
    await new Terminal(page).expectLog(FIRST);
    expect(site.requests.filter((path) => /wasm|worker/.test(path))).toEqual([]);
    const second = new Terminal(page, 1);
    await second.button("Run").click();
    await second.expectLog('> ECHO "<b> &"', '"<b> &"', "> SCARD pets", "(integer) 2");
  });
}

for (const preamble of ["$ docker start db\ndb\n$ redis-cli", "It's prose, indented by mistake.\n\nSet a key:"]) {
  test(`${JSON.stringify(preamble)} before the first prompt is shown and not run`, async ({ page, site, terminal }) => {
    await page.goto(site.addPage(plain(`${preamble}\nlocalhost:6379> PING`)));
    await terminal.button("Run").click();
    await terminal.expectLog("localhost:6379> PING", "PONG");
    await expect(terminal.part("preamble")).toHaveText(preamble);
  });
}

test("a block gives its documented replies whichever runs first, and again after Reset", async ({ page, site }) => {
  const standalone = "redis> SADD pets cat\n(integer) 1";
  await page.goto(site.addPage([FIRST, SECOND, standalone].map((code) => plain(code)).join("")));
  for (const [index, code] of [
    [1, SECOND],
    [2, standalone],
    [0, FIRST],
    [1, SECOND],
  ] as const) {
    const terminal = new Terminal(page, index);
    await terminal.type("ECHO done");
    await expect(terminal.log).toContainText('"done"');
    expect(await terminal.log.textContent()).toContain(code);
    await terminal.exec("FLUSHALL");
    await terminal.button("Reset").click();
  }
});

test("an earlier block that waits or listens does not hold up a later one", async ({ page, site }) => {
  const blocks = ["SELECT 2\nBZPOPMIN nothing 0\nSET k v", "SUBSCRIBE news", "GET k"];
  await page.goto(site.addPage(blocks.map((code) => plain(code, "redis")).join("")));
  const last = new Terminal(page, 2);
  await last.button("Run").click();
  await last.expectLog("redis[2]> GET k", '"v"');
});

test("an author forces a start or opts out by attribute, class or comment", async ({ page, site }) => {
  const body = [
    plain(COUNT),
    plain(COUNT, "", 'data-kvplay="skip"'),
    `<section class="kvplay-skip">${plain(COUNT)}</section>`,
    `<!-- kvplay: skip -->\n${generators.VitePress?.(COUNT, "redis")}`,
    plain(COUNT),
    plain(`${COUNT}\n(integer) 1`, "", 'data-kvplay="continue"'),
    `<!-- kvplay: fresh --><p>Again:</p>${plain(COUNT)}`,
    plain(COUNT, "", 'class="skip"'),
    `<div class="skip">${plain(COUNT, "redis-cli")}</div>`,
    `<div class="kvplay-fresh">${plain(COUNT)}</div>`,
    '<form class="redis-cli">\nINCR n\nINCR n\n</form>',
    `<kv-console>${plain(COUNT)}</kv-console>`,
    '<form class="redis-cli"><pre>redis> INCR n\n(integer) 3</pre></form>',
  ];
  await page.goto(site.addPage(body.join("\n")));
  const starts = ["(nil)", '"1"', '"2"', "(nil)", '"1"', "(nil)", "(nil)", "(nil)", '"2"'];
  expect(await askEach(page, starts.length, "GET n")).toEqual(starts);
});

test("any prompt makes a console, and a block that a selector leaves out still leads to later ones", async ({
  page,
  site,
  terminal,
}) => {
  const body = [
    '<pre><code data-highlighted="yes" class="hljs language-vbnet">> INCR n\n(integer) 1</code></pre>',
    plain("$ redis-cli INCR n", "bash"),
    plain("> incr n", "js"),
    plain("> INCR n", "", 'class="skip"'),
    plain(COUNT),
    plain(COUNT, "", 'class="live"'),
  ].join("");
  await page.goto(site.addPage(body));
  expect(await askEach(page, 4, "GET n")).toEqual(["(nil)", '"1"', '"2"', '"3"']);
  await page.goto(site.addPage(body, '../kvplay.js" data-selector=".live'));
  expect(await terminal.exec("GET n")).toBe('"3"');
});

test("blocks with one db are clients of an engine that no other block sees", async ({ page, site, terminal }) => {
  const body = [
    plain("redis> BLPOP q 0", "", 'data-kvplay="db=fresh"'),
    `<!-- kvplay: db="fresh" -->${plain("> RPUSH q a b")}`,
    plain("redis> LLEN q"),
  ];
  await page.goto(site.addPage(body.join("")));
  await terminal.button("Run").click();
  await new Terminal(page, 1).button("Run").click();
  await terminal.expectLog("redis> BLPOP q 0", '1) "q"', '2) "a"');
  expect(await new Terminal(page, 2).exec("DBSIZE")).toBe("(integer) 0");
});

test("the playground's button goes where its files were not copied", async ({ page, site, terminal }) => {
  for (const answer of [{ status: 404 }, { headers: { "content-type": "text/html" } }]) {
    site.files.set("playground.js", answer);
    await page.goto(site.addPage(`<p>Text</p>${plain(FIRST)}`));
    await terminal.input.focus();
    await expect(terminal.part("open")).toBeHidden();
  }
});

test("a selector chooses the blocks, and a wrong one is reported", async ({ page, site, terminal }) => {
  const body = `${plain(FIRST)}<div class="live">${plain("ECHO chosen", "text")}</div>`;
  const open = (selector: string) => page.goto(site.addPage(body, `../kvplay.js" data-selector="${selector}`));
  await open(".live");
  await terminal.expectLog("redis> ECHO chosen");
  await expect(page.locator("kv-console")).toHaveCount(1);
  const complaint = page.waitForEvent("console");
  await open("pre[");
  expect((await complaint).text()).toContain("not a CSS selector");
  await expect(page.locator("pre:visible")).toHaveCount(2);
});

test("blocks that come, change and go are followed, and chains with them", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(`<main>${plain(FIRST)}${plain(SECOND)}</main><script src="../kvplay.js"></script>`));
  expect(await askEach(page, 2, "SCARD pets")).toEqual(["(integer) 0", "(integer) 2"]);
  await page.locator("main").evaluate((main, html) => {
    main.innerHTML = html;
  }, plain(COUNT).repeat(3));
  expect(await askEach(page, 3, "EXISTS pets n")).toEqual(["(integer) 0", "(integer) 1", "(integer) 1"]);

  // A framework reuses one block for other code, rewrites another, and removes the third.
  await page.evaluate(() => {
    const [first, second, third] = document.querySelectorAll("code");
    first.firstChild.data = "print(1)";
    second.firstChild.data = "redis> ECHO new";
    third.parentElement.remove();
  });
  await terminal.expectLog("redis> ECHO new");
  expect(await askEach(page, 1, "DBSIZE")).toEqual(["(integer) 0"]);
  await expect(page.locator("pre:visible")).toHaveText("print(1)");

  // A router restores the page from a copy of its markup.
  await page.locator("main").evaluate((main) => main.replaceWith(main.cloneNode(true)));
  await addHtml(page, plain(COUNT));
  await new Terminal(page, 1).expectLog(COUNT);
  await expect(page.locator("kv-console")).toHaveCount(2);
});

test("fifty consoles share a worker and a module, and free their engines", async ({ page, site }) => {
  await page.addInitScript(() => {
    const post = Worker.prototype.postMessage;
    globalThis.openEngines = 0;
    Worker.prototype.postMessage = function (message, ...rest) {
      globalThis.openEngines += { open: 1, close: -1 }[message.change?.op] ?? 0;
      post.call(this, message, ...rest);
    };
  });
  await page.goto(site.addPage(`<main>${plain(COUNT).repeat(50)}</main>`));
  const replies = await page.evaluate(() =>
    Promise.all([...document.querySelectorAll("kv-console")].map((element) => element.exec("INCR n"))),
  );
  expect(replies).toEqual(Array.from({ length: 50 }, (_, index) => `(integer) ${index + 1}`));
  expect(site.requests.filter((path) => /wasm|worker/.test(path)).sort()).toEqual(["kvplay.wasm", "worker.js"]);
  expect(await page.evaluate("openEngines")).toBe(50);
  await page.evaluate(() => {
    for (const block of document.querySelectorAll("pre")) block.remove();
  });
  await expect.poll(() => page.evaluate("openEngines")).toBe(0);
});

const frameworks = {
  Vue: { before: "globalThis.__VP_SITE_DATA__ = {}", after: "app.__vue_app__ = {}" },
  React: {
    before: `app.__reactContainer$x = { stateNode: { current: { memoizedState: { isDehydrated: true } } } }`,
    after: `app.__reactContainer$x.stateNode.current.memoizedState = {}; app.firstChild.__reactProps$x = {}`,
  },
};

for (const [name, { before, after }] of Object.entries(frameworks)) {
  test(`markup is left as it is until ${name} has hydrated it`, async ({ page, site, terminal }) => {
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 3_600_000);
    await page.goto(site.addPage(`<div id="app">${plain(FIRST)}</div><script>${before}</script>`));
    await page.clock.runFor(5000);
    expect(await page.locator("#app").innerHTML()).toBe(plain(FIRST).replace("<pre >", "<pre>"));
    await page.evaluate(after);
    await page.clock.runFor(100);
    await terminal.expectLog(FIRST);
  });
}

test("a page that only looks like an app is upgraded all the same", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(`<div id="app">${plain(FIRST)}</div><script>void 0</script>`));
  await terminal.expectLog(FIRST);
});
