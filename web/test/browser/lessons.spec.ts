// What a learner meets in a lesson: why a goal is not met, the way back, paper and a phone.
import { violations } from "./axe.ts";
import { copyOfCourse, typeInExercise } from "./course.ts";
import { expect, Terminal, test } from "./fixtures.ts";
import { cutTexts, PHONE } from "./phone.ts";

test("a goal that is not met shows what it found, until it is met or reset", async ({ page, site }) => {
  await page.goto(`${site.url}tutorials/sorted-sets.html`);
  const found = page.locator(".goals .found");
  await expect(found).toHaveCount(0);
  await typeInExercise(page, "ZADD best GT 210 Ada 150 bo");
  await expect(found).toHaveText(['ZMSCORE best ada bo eli gives "180", "190", (nil)', /"dee", "fay", "cy"$/]);
  await typeInExercise(page, "ZADD best 210 ada 175 eli");
  await expect(found).toHaveText([/^ZRANGE/]);
  await typeInExercise(page, `ZADD best 1 <b>${"x".repeat(5000)}`);
  await expect(found).toHaveText([/gives "<b>x{100,200}…$/]);
  await page.locator(".exercise").getByRole("button", { name: "Reset" }).click();
  await expect(found).toHaveCount(0);
});

const SALE = ["DECRBY credit:cy 25", "INCRBY credit:shop 25", "SADD guests cy"];

for (const [name, lines] of [
  ["typed", SALE],
  ["pasted", [SALE.join("\n")]],
  ["followed by an empty transaction", [...SALE, "MULTI", "EXEC"]],
] as const) {
  test(`the transaction is not solved by its commands alone, ${name}`, async ({ page, site }) => {
    await page.goto(`${site.url}tutorials/transactions.html`);
    await typeInExercise(page, ...lines);
    await expect(page.locator(".verdict")).toHaveText("3 of 4 goals met.");
    await expect(page.locator(".found")).toHaveText(/half done after DECRBY credit:cy 25\. Press Reset/);
    await expect(page.locator(".tally")).toHaveText(/^0 of/);
    await page.locator(".exercise").getByRole("button", { name: "Reset" }).click();
    await typeInExercise(page, "multi", ...SALE.toReversed(), "exec");
    await expect(page.locator(".verdict")).toHaveText(/^Solved/);
  });
}

test("in offline.html, Back and Forward return to the place, with the logs and the data", async ({ page }, info) => {
  await page.goto(`${await copyOfCourse(info)}#sets`);
  const top = () => page.evaluate(() => Math.round(scrollY));
  const [example, exercise] = [new Terminal(page), page.locator(".exercise")];
  await example.type("ECHO mine");
  await expect(example.log).toContainText('"mine"');
  await typeInExercise(page, "SADD tag:quick dal");
  await expect(page.locator(".verdict")).toHaveText("1 of 2 goals met.");
  const next = page.getByRole("link", { name: /^Next/ });
  await next.scrollIntoViewIfNeeded();
  const place = await top();
  expect(place).toBeGreaterThan(1000);
  await next.click();
  await expect(page).toHaveTitle(/^Sorted sets/);
  expect(await top()).toBe(0);
  expect(await example.exec("EXISTS recipe:1:tags")).toBe("(integer) 0");
  await page.evaluate(() => scrollTo(0, 300));

  await page.goBack();
  await expect.poll(top).toBe(place);
  await expect(example.log).toContainText('"mine"');
  await expect(exercise.getByRole("log")).toContainText("SADD tag:quick dal");
  await page.goForward();
  await expect.poll(top).toBe(300);
  await page.waitForFunction(() => history.state.top === 300);
  await page.reload();
  await expect.poll(top).toBe(300);
  await page.locator(".contents").getByRole("link", { name: /^Sets/ }).click();
  await expect.poll(top).toBe(0);
});

test("an exercise goes on where it was left for another lesson", async ({ page }, info) => {
  await page.goto(`${await copyOfCourse(info)}#counters`);
  await typeInExercise(page, "DECRBY stock:rye 12");
  await expect(page.locator(".verdict")).toHaveText("1 of 3 goals met.");
  for (const name of [/^Lists/, /^Counters/]) {
    await page.locator(".contents").getByRole("link", { name }).click();
    await expect(page).toHaveTitle(name);
  }
  await typeInExercise(page, "SET sale:rye 20 EX 600");
  await expect(page.locator(".verdict")).toHaveText(/^Solved/);
});

test("the contents show a late lesson's own link", async ({ page, site }) => {
  await page.setViewportSize({ width: 1000, height: 500 });
  await page.goto(`${site.url}tutorials/time-series.html`);
  await expect(page.locator(".contents [aria-current]")).toBeInViewport();
  expect(await page.evaluate(() => scrollY)).toBe(0);
});

test("a lesson prints dark on white from dark mode, with whole logs and no controls", async ({
  page,
  site,
  terminal,
}) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await page.goto(`${site.url}tutorials/lists.html`);
  await terminal.exec(`RPUSH long ${"item ".repeat(60)}`);
  await terminal.exec("LRANGE long 0 -1");
  await page.emulateMedia({ media: "print" });
  for (const sheet of [page.locator("body"), terminal.part("frame")]) {
    await expect(sheet).toHaveCSS("color", "rgb(34, 37, 43)");
    await expect(sheet).toHaveCSS("background-color", "rgb(255, 255, 255)");
  }
  expect(await terminal.log.evaluate((log) => log.scrollHeight - log.clientHeight)).toBe(0);
  for (const role of ["button", "textbox", "navigation", "banner"] as const) {
    await expect(page.getByRole(role)).toHaveCount(0);
  }
});

for (const [screen, options] of Object.entries({ desktop: {}, phone: PHONE })) {
  test.describe(`on a ${screen}`, () => {
    test.use(options);
    for (const colorScheme of ["light", "dark"] as const) {
      test(`a lesson and the manual fit, and axe finds nothing, in ${colorScheme}`, async ({ page, site }) => {
        const audit = async () => {
          expect(await violations(page)).toEqual([]);
          expect(await cutTexts(page)).toEqual([]);
          expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(page.viewportSize()?.width);
        };
        await page.emulateMedia({ colorScheme });
        await page.goto(`${site.url}tutorials/transactions.html`);
        await typeInExercise(page, "DECRBY credit:cy 25");
        await expect(page.locator(".found")).toHaveCount(3);
        await audit();
        for (const path of ["tutorials/", "manual/", "manual/embedding.html"]) {
          await page.goto(site.url + path);
          await audit();
        }
      });
    }
  });
}
