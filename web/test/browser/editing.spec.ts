import { AxeBuilder } from "@axe-core/playwright";
import { expect, type Terminal, test } from "./fixtures.ts";

test.beforeEach(async ({ page, site, terminal }) => {
  await page.goto(site.addPage('<meta name="viewport" content="width=device-width"><kv-console></kv-console>'));
  await terminal.paste("INCR a\nSET 'my key' 1\nINCR b\nINCR a\nSET mine 2\n");
  await expect(terminal.part("reply")).toHaveCount(5);
});

async function expectAfter(terminal: Terminal, ...presses: [key: string, text: string][]): Promise<void> {
  for (const [key, text] of presses) {
    await terminal.input.press(key);
    await expect(terminal.input).toHaveValue(text);
  }
}

test("↑ recalls the lines that start with what is typed", async ({ terminal }) => {
  await terminal.input.fill("incr");
  await expectAfter(terminal, ["ArrowUp", "INCR a"], ["ArrowUp", "INCR b"], ["ArrowUp", "INCR b"]);
  await expectAfter(terminal, ["ArrowDown", "INCR a"], ["ArrowDown", "incr"]);
});

test("Ctrl+R searches the history", async ({ page, terminal }) => {
  const found = terminal.part("completions");
  await terminal.input.press("Control+r");
  await page.keyboard.type("cr ");
  await expect(found).toHaveText("Search history: INCR a");
  await terminal.input.press("Control+r");
  await expect(found).toHaveText("Search history: INCR b");
  await terminal.input.press("Enter");
  await expect(terminal.part("command").last()).toHaveText("redis> INCR b");
  await expect(found).toBeEmpty();

  await terminal.input.fill("key");
  await expectAfter(terminal, ["Control+r", "key"], ["ArrowLeft", "SET 'my key' 1"], ["Control+r", "SET 'my key' 1"]);
  await page.keyboard.type("x");
  await expect(found).toHaveText("Search history: no match");
  await expectAfter(terminal, ["Escape", "SET 'my key' 1x"]);
  await expect(found).toBeEmpty();
});

test("Ctrl+A, E, U and K edit the line, and select all and copy still work", async ({ page, terminal }) => {
  await terminal.input.fill("ET a");
  await terminal.input.press("ControlOrMeta+a");
  await terminal.input.press("ControlOrMeta+c");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe("ET a");
  await expectAfter(terminal, ["Control+a", "ET a"], ["G", "GET a"], ["Control+e", "GET a"], ["b", "GET ab"]);
  await expectAfter(terminal, ["ArrowLeft", "GET ab"], ["Control+k", "GET a"], ["Control+u", ""]);
});

test("Tab completes the keys of the client's database, and options", async ({ terminal }) => {
  await terminal.input.fill("GET m");
  await expectAfter(terminal, ["Tab", 'GET "my key"'], ["Tab", "GET mine"]);
  await terminal.input.fill("ZRANGE a 0 -1 with");
  await expectAfter(terminal, ["Tab", "ZRANGE a 0 -1 WITHSCORES"]);
  for (const line of ["SELECT 1", "SET m* 1", "SET more 1"]) await terminal.exec(line);
  await terminal.input.fill("DEL a ");
  await expectAfter(terminal, ["Tab", "DEL a m*"], ["Tab", "DEL a more"]);
});

test("a keyboard has no need of the row of keys", async ({ terminal }) => {
  await expect(terminal.input).toBeFocused();
  await expect(terminal.part("keys")).toBeHidden();
});

test.describe("on a phone", () => {
  test.use({ hasTouch: true, isMobile: true, viewport: { width: 375, height: 667 } });

  test("a hint is one line, led by the next argument", async ({ terminal }) => {
    const hint = terminal.part("hint");
    for (const [line, start] of [
      ["SET k ", /^value /],
      ["ZADD board ", /^score member/],
      ["SET a:rather:long:name:of:key ", /^value /],
    ] as const) {
      await terminal.input.fill(line);
      await expect(hint).toHaveText(start);
      const box = await hint.boundingBox();
      expect(box?.height).toBeLessThan(30);
      expect(box?.width).toBeGreaterThan(140);
    }
  });

  test("a row of keys types what the keyboard hides", async ({ page, terminal }) => {
    const tap = (name: string) => terminal.part("keys").getByRole("button", { name, exact: true }).tap();
    await page.keyboard.type("ech");
    await tap("Tab");
    await expect(terminal.input).toHaveValue("ECHO");
    await page.keyboard.type(" ");
    for (const key of ['"', '"']) await tap(key);
    await page.keyboard.press("ArrowLeft");
    for (const key of ["'", ":", "*"]) await tap(key);
    await expect(terminal.input).toHaveValue(`ECHO "':*"`);
    await expect(terminal.input).toBeFocused();
    expect((await new AxeBuilder({ page }).setLegacyMode().include("kv-console").analyze()).violations).toEqual([]);
  });

  test("the longest status is whole, and moves no button", async ({ terminal }) => {
    const before = await terminal.part("toolbar").boundingBox();
    await terminal.exec("SUBSCRIBE news");
    const status = terminal.part("status");
    await expect(status).toHaveText("Waiting for messages…");
    expect(await status.evaluate((box) => box.scrollWidth - box.clientWidth)).toBe(0);
    expect(await terminal.part("toolbar").boundingBox()).toEqual(before);
  });
});
