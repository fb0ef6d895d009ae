import { AxeBuilder } from "@axe-core/playwright";
import { expect } from "./fixtures.ts";
import { test } from "./inspector.ts";

test("the Indexes tab comes with the first index, follows it, and goes with the last", async ({
  page,
  inspector,
  terminal,
}) => {
  const tab = page.getByRole("tab", { name: "Indexes" });
  const panel = page.getByRole("tabpanel", { name: "Indexes" });
  await inspector.run("HSET tool:1 name hammer grams 500");
  await expect(inspector.names).toHaveCount(1);
  await expect(tab).toBeHidden();
  await page.getByRole("tab", { name: "Keys" }).press("ArrowRight");
  await expect(page.getByRole("tab", { name: "Samples" })).toBeFocused();

  await inspector.run("FT.CREATE tools PREFIX 1 tool: SCHEMA name TEXT WEIGHT 2 grams AS weight NUMERIC SORTABLE");
  await tab.click();
  await expect(panel.getByRole("heading")).toHaveText("tools");
  await expect(panel).toContainText("1 document");
  await expect(panel.getByRole("cell")).toHaveText([
    "name",
    "text",
    "weight 2",
    "weight",
    "numeric",
    "grams, sortable",
  ]);

  await inspector.run("HSET tool:2 name saw", "HSET tool:3 grams heavy");
  await expect(panel).toContainText("2 documents");
  await expect(panel).toContainText("1 write could not be indexed. The last, to tool:3: Invalid numeric value");
  expect((await new AxeBuilder({ page }).setLegacyMode().analyze()).violations).toEqual([]);
  await inspector.button("Search tools").click();
  await expect(terminal.part("reply").last()).toContainText("hammer");

  await tab.click();
  await inspector.run("FT.DROPINDEX tools");
  await expect(tab).toBeHidden();
  await expect(inspector.list).toBeVisible();
});

test("the search sample can be loaded twice", async ({ page, inspector, terminal }) => {
  for (let time = 0; time < 2; time++) {
    await page.getByRole("tab", { name: "Samples" }).click();
    await page.locator("#samples").getByRole("button", { name: "Seed shop" }).click();
    await expect(page.getByRole("tab", { name: "Indexes" })).toBeVisible();
  }
  expect(await terminal.exec('FT.SEARCH seeds "climb @price:[0 3]" NOCONTENT')).toContain('"seed:1"');
  await expect(terminal.part("error")).toHaveCount(0);
  await inspector.choose("seed-names");
  await expect(inspector.picture).toContainText("sweet pea");
});
