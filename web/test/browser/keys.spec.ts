import { expect, Terminal } from "./fixtures.ts";
import { test } from "./inspector.ts";

test("keys are listed with type and size, and the last command's are marked", async ({ page, inspector, terminal }) => {
  const marked = inspector.names.filter({ has: page.getByRole("img", { name: "changed" }) });
  await inspector.run("SADD tags a b c", "MSET one 1 two héllo");
  await expect(inspector.names).toHaveText(["two", "one", "tags"]);
  await expect(inspector.row("tags").getByRole("cell")).toHaveText(["set", "3 members", "–"]);
  await expect(inspector.row("two").getByRole("cell")).toHaveText(["string", "6 B", "–"]);
  await expect(marked).toHaveText(["two", "one"]);
  await inspector.run("MULTI", "SREM tags a", "SADD tags b", "EXEC");
  await expect(marked).toHaveText(["tags"]);
  await expect(inspector.value.getByRole("heading")).toHaveText("tags");
  await inspector.run("SADD tags b");
  await expect(marked).toHaveCount(0);
  await inspector.run("DEL one");
  await expect(inspector.list).toContainText("2 keys · just removed one");
  await terminal.button("Reset").click();
  await expect(page.getByRole("heading", { name: "No keys yet" })).toBeVisible();
  await inspector.run("SET again 1");
  await expect(inspector.names).toHaveText(["again"]);
});

test("the list filters by text, pattern and type, and follows SELECT", async ({ page, inspector }) => {
  await inspector.run("MSET user:1 a user:22 b other c", "SADD users x");
  const filter = page.getByRole("searchbox", { name: "Filter keys" });
  await filter.fill("ser");
  await expect(inspector.names).toHaveText(["users", "user:22", "user:1"]);
  await page.getByRole("combobox", { name: "Type" }).selectOption("string");
  await expect(inspector.names).toHaveText(["user:22", "user:1"]);
  await filter.fill("user:?");
  await expect(inspector.names).toHaveText(["user:1"]);
  await filter.fill("absent");
  await expect(inspector.list).toContainText("No key fits the filter.");
  await filter.clear();
  await inspector.run("SELECT 3", "SET elsewhere 1");
  await expect(inspector.names).toHaveText(["elsewhere"]);
  await page.getByRole("combobox", { name: "Database" }).selectOption("db 0");
  await expect(inspector.names).toHaveText(["other", "user:22", "user:1"]);
});

test("a TTL counts down, and the key leaves by itself", async ({ page, inspector }) => {
  const start = Date.now();
  await page.clock.setFixedTime(start);
  await inspector.run("SET stays 1", "SET goes 1 EX 90");
  await expect(inspector.row("goes")).toContainText("1 min 30 s");
  await page.clock.setFixedTime(start + 85_000);
  await expect(inspector.row("goes").getByRole("cell").last()).toHaveText("5 s");
  await page.clock.setFixedTime(start + 91_000);
  await expect(inspector.names).toHaveText(["stays"]);
});

test("the clock skips ahead: keys expire and waits time out", async ({ page, inspector, terminal }) => {
  await page.clock.setFixedTime(Date.now());
  await inspector.button("+1 s").click();
  await inspector.run("SET day 1 EX 86400", "SET minute 1 EX 60");
  await inspector.button("+1 min").click();
  await expect(inspector.names).toHaveText(["day"]);
  await terminal.type("BLPOP nothing 3000");
  await expect(terminal.button("Stop")).toBeVisible();
  await inspector.button("+1 h").click();
  await expect(terminal.part("reply").last()).toContainText("(nil)");
  expect(await terminal.exec("TTL day")).toBe("(integer) 82740");
  await expect(inspector.row("day")).toContainText("22 h 59 min");
  await expect(page.locator("#clock-offset")).toHaveText("1 h 1 min ahead");
  await terminal.button("Reset").click();
  await expect(page.locator("#clock-offset")).toBeEmpty();
});

test("a second client shares the data, for BLPOP, WATCH and pub/sub", async ({ page, inspector, terminal }) => {
  await inspector.button("Second client").click();
  const second = new Terminal(page, 1);
  await second.type("BLPOP jobs 0");
  await expect(second.button("Stop")).toBeVisible();
  await inspector.run("RPUSH jobs a b", "WATCH jobs", "MULTI", "DEL jobs");
  await expect(second.part("reply")).toContainText('2) "a"');
  await second.exec("RPUSH jobs c");
  expect(await terminal.exec("EXEC")).toBe("(nil)");
  await expect(inspector.picture.locator(".item")).toHaveText(["b", "c"]);
  await second.exec("SUBSCRIBE news");
  expect(await terminal.exec("PUBLISH news hello")).toBe("(integer) 1");
  await expect(second.log).toContainText('3) "hello"');
  await inspector.button("Second client").click();
  expect(await terminal.exec("PUBLISH news again")).toBe("(integer) 0");
});

test("looking at every type shows in no MONITOR, statistic, idle time or dump", async ({
  page,
  inspector,
  terminal,
}) => {
  await page.clock.setFixedTime(Date.now());
  const keys = await inspector.loadSamples();
  await expect(terminal.part("error")).toHaveCount(0);
  expect(keys).toHaveLength(25);
  // Drawn as they were written, these two would show it if the drawing had tidied them.
  expect(await terminal.exec("TDIGEST.INFO roof:spread")).toMatch(/Total compressions\n.*\(integer\) 0/);
  const hyperLogLog = await terminal.exec("DUMP site:visitors");
  await inspector.button("+1 min").click();
  await inspector.button("Second client").click();
  const monitor = new Terminal(page, 1);
  const hits = async () => (await terminal.exec("INFO stats")).match(/keyspace_\w+:\d+/g);
  const before = await hits();
  await monitor.exec("MONITOR");
  for (const key of keys) {
    await inspector.choose(key);
    await expect(inspector.picture).not.toContainText("cannot be drawn");
  }
  expect(await hits()).toEqual(before);
  await expect(monitor.part("reply")).toHaveText(["OK", /"INFO" "stats"/]);
  for (const key of keys) expect(await terminal.exec(`OBJECT IDLETIME ${key}`), key).toBe("(integer) 60");
  expect(await terminal.exec("DUMP site:visitors")).toBe(hyperLogLog);
  expect(await terminal.exec("TDIGEST.INFO roof:spread")).toMatch(/Total compressions\n.*\(integer\) 0/);
});

test("100,000 keys are drawn a page at a time", async ({ page, inspector }) => {
  await inspector.run(`EVAL "for i=1,100000 do redis.call('SET','key:'..i,i) end" 0`);
  await expect(inspector.list).toContainText("100,000 keys · 100,000 just changed");
  await expect(inspector.names).toHaveCount(50);
  await inspector.list.getByRole("button", { name: "Next page" }).click();
  await expect(inspector.names.first()).toHaveText("key:99950");
  await inspector.turnTo(inspector.list, 9999);
  await expect(inspector.names.last()).toHaveText("key:1");
  await page.getByRole("searchbox", { name: "Filter keys" }).fill("key:7777");
  await expect(inspector.names).toHaveCount(11);
  await inspector.choose("key:77773");
  await expect(inspector.picture).toContainText("77773");
});

test("the reference is searched by name and by meaning", async ({ page, terminal, inspector }) => {
  await page.getByRole("tab", { name: "Keys" }).press("ArrowLeft");
  const reference = page.getByRole("tabpanel", { name: "Reference" });
  await reference.getByText("sorted set").click();
  await expect(inspector.button("ZRANK")).toBeVisible();
  await reference.getByRole("searchbox").fill("set");
  await expect(reference.getByRole("listitem").first()).toContainText("SET key value");
  await reference.getByRole("searchbox").fill("seconds ago used");
  await inspector.button("OBJECT IDLETIME").click();
  await expect(terminal.input).toHaveValue("OBJECT IDLETIME ");
  await expect(terminal.input).toBeFocused();
  await reference.getByRole("searchbox").fill("qqqq");
  await expect(reference).toContainText("0 commands");
});
