import { AxeBuilder } from "@axe-core/playwright";
import { expect, Terminal, test } from "./fixtures.ts";

test("a note names the cause, and its button puts the mended line at the prompt", async ({ page, site, terminal }) => {
  await page.goto(site.addPage("<kv-console></kv-console>"));
  expect(await terminal.exec("SET name Ada Lovelace")).toBe("(error) ERR syntax error");
  await expect(terminal.part("note")).toContainText("quotes");
  await terminal.button('SET name "Ada Lovelace"').click();
  await expect(terminal.input).toHaveValue('SET name "Ada Lovelace"');
  await expect(terminal.input).toBeFocused();
  expect(await terminal.exec("EXISTS name")).toBe("(integer) 0");
  await terminal.input.press("Enter");
  expect(await terminal.exec("GET name")).toBe('"Ada Lovelace"');
  await expect(terminal.part("fix")).toHaveCount(1);
});

test("JSON is mended, and escaped text is spelt out", async ({ page, site, terminal }) => {
  await page.goto(site.url);
  for (const line of ['JSON.SET doc $ {"city": "Bern"}', 'JSON.SET doc $.city "Zürich"', "GET doc"]) {
    await terminal.exec(line);
    await terminal.part("fix").last().click();
    await terminal.input.press("Enter");
  }
  await expect(terminal.part("note").last()).toHaveText(`As UTF-8 text: {"city":"Zürich"}`);
  await expect(terminal.part("reply").last()).toHaveText(String.raw`"{\"city\":\"Z\xc3\xbcrich\"}"`);
});

for (const [wait, colorScheme] of [
  ["SUBSCRIBE news", "light"],
  ["MONITOR", "dark"],
] as const) {
  test(`a line refused during ${wait} can be taken to the second client`, async ({ page, site, terminal }) => {
    await page.emulateMedia({ colorScheme });
    await page.goto(site.url);
    for (const line of ["GET name;", wait, "SET a 1"]) await terminal.exec(line);
    const { violations } = await new AxeBuilder({ page }).setLegacyMode().include("kv-console").analyze();
    expect(violations).toEqual([]);
    await terminal.button("Take this line").click();
    const second = new Terminal(page, 1);
    await expect(second.input).toHaveValue("SET a 1");
    await page.keyboard.press("Enter");
    await expect(second.part("reply")).toHaveText("OK");
  });
}
