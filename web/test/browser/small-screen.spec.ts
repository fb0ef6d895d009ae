// The playground on a phone.
import { violations } from "./axe.ts";
import { expect, Terminal } from "./fixtures.ts";
import { test } from "./inspector.ts";
import { cutTexts, PHONE } from "./phone.ts";

const RARE = ["+1 s", "+1 min", "+1 h", "Download", "Open", "Second client", "Share"];
const WHOLE = { ratio: 1 };

test.use(PHONE);

test("the first screen has the console and the key that just changed", async ({ page, inspector, terminal }) => {
  await expect(terminal.button("SET greeting")).toBeInViewport(WHOLE);
  await expect(terminal.input).toBeInViewport(WHOLE);
  await inspector.run(`MSET ${Array.from({ length: 30 }, (_, i) => `k${i} v`).join(" ")}`);
  await terminal.type("ZADD board 120 ada 95 bo 140 cy");
  await expect(inspector.value.getByRole("heading")).toHaveText("board");
  for (const part of [terminal.element, inspector.button("Undo"), inspector.picture.getByText("bo", { exact: true })]) {
    await expect(part).toBeInViewport(WHOLE);
  }
  expect(await page.evaluate(() => scrollY)).toBe(0);

  await page.getByRole("contentinfo").scrollIntoViewIfNeeded();
  await inspector.choose("k20");
  await expect(inspector.value).toBeInViewport({ ratio: 0.99 });
});

test("the rare buttons are in a menu, and in the toolbar once there is room", async ({ page, inspector }) => {
  for (const name of RARE) await expect(inspector.button(name)).toBeHidden();
  await inspector.button("Menu").tap();
  for (const name of RARE) await expect(inspector.button(name)).toBeInViewport(WHOLE);
  await inspector.button("+1 h").tap();
  await expect(page.getByText("1 h ahead")).toBeVisible();
  await inspector.button("Second client").tap();
  await expect(new Terminal(page, 1).input).toBeFocused();
  await expect(inspector.button("Share")).toBeHidden();

  await inspector.button("Menu").tap();
  await page.setViewportSize({ width: 1000, height: 667 });
  await expect(page.locator(":popover-open")).toHaveCount(0);
  for (const name of RARE) await expect(inspector.button(name)).toBeInViewport(WHOLE);
});

for (const colorScheme of ["light", "dark"] as const) {
  test(`no title or status is cut off, and axe finds nothing, in ${colorScheme}`, async ({ page, inspector }) => {
    const key = "customer:2041:orders:2026-12-20:awaiting-payment";
    await page.emulateMedia({ colorScheme });
    expect(await violations(page)).toEqual([]);
    await inspector.run(`MSET ${key} 1 ${key}:old 2`, `DEL ${key}:old`);
    await expect(inspector.list).toContainText("just removed");
    await inspector.button("Menu").tap();
    expect(await cutTexts(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);
    expect(await violations(page)).toEqual([]);
  });
}
