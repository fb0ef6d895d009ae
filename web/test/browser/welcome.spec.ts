// A reader's first minute in the playground.
import { expect } from "./fixtures.ts";
import { test } from "./inspector.ts";
import { savedWith } from "./storage.ts";

const FIRST = 'SET greeting "Hello"';

for (const name of [FIRST, "Run"]) {
  test(`in an empty playground, ${name} stores a first value`, async ({ inspector, terminal }) => {
    await expect(terminal.part("welcome")).toContainText("Welcome");
    await terminal.button(name).click();
    await terminal.expectLog(`redis> ${FIRST}`, "OK");
    await expect(inspector.picture).toContainText("Hello");
    await expect(terminal.part("welcome")).toBeHidden();
    await terminal.button("Run").click();
    await terminal.type("PING");
    await terminal.expectLog(`redis> ${FIRST}`, "OK", "redis> PING", "PONG");
    await terminal.button("Reset").click();
    await expect(terminal.part("welcome")).toBeVisible();
  });
}

test("Run prefers what the reader typed, and the chips have SET and GET", async ({ inspector, terminal }) => {
  await terminal.input.fill("DBSIZE");
  await terminal.button("Run").click();
  for (const name of ["SET Store", "GET Read"]) await inspector.button(name).click();
  await terminal.expectLog(
    "redis> DBSIZE\n(integer) 0",
    'redis> SET greeting "Hello, world"\nOK',
    'redis> GET greeting\n"Hello, world"',
  );
});

test("a reader who has saved work is not welcomed, and Run leaves it alone", async ({ page, inspector, terminal }) => {
  await terminal.type("SET greeting mine");
  await savedWith(page, "SET greeting mine");
  await page.reload();
  await expect(inspector.names).toHaveText(["greeting"]);
  await expect(terminal.part("welcome")).toBeHidden();
  await terminal.button("Run").click();
  expect(await terminal.exec("GET greeting")).toBe('"mine"');
});

test("the welcome leads to the manual, whose examples are live", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  await page.getByRole("link", { name: "Put this on your own docs" }).click();
  await expect(page.getByRole("article")).toContainText('<script src="/kvplay/kvplay.js" defer>');
  await terminal.type("SCARD languages");
  await expect(terminal.part("reply")).toHaveText(["(integer) 2", "(integer) 1", "(integer) 2"]);
  await page.getByRole("link", { name: "Playground", exact: true }).click();
  await expect(terminal.part("welcome")).toBeVisible();
});
