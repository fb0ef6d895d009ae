import { expect, test } from "./fixtures.ts";

test.beforeEach(async ({ page, site }) => {
  await page.goto(site.url);
});

test("a reader who is locked out still sees the data, and Reset undoes it", async ({ page, terminal }) => {
  await terminal.exec("SET motto fresh-bread");
  expect(await terminal.exec("CONFIG SET requirepass sesame")).toBe("OK");
  await terminal.exec("SET later wholemeal");
  await terminal.exec("RESET");
  expect(await terminal.exec("GET motto")).toBe("(error) NOAUTH Authentication required.");
  await expect(terminal.part("note").last()).toContainText("the Reset button undoes it");
  await expect(page.getByText("wholemeal", { exact: true }).first()).toBeVisible();

  await terminal.button("Reset").click();
  expect(await terminal.exec("GET motto")).toBe("(nil)");
});

test("an invalidation arrives when a tracked key expires", async ({ terminal }) => {
  await terminal.exec("HELLO 3");
  await terminal.exec("CLIENT TRACKING on BCAST NOLOOP");
  await terminal.exec("SET price 4 PX 200");
  await expect(terminal.log).toContainText("-> invalidate: 'price'");
});
