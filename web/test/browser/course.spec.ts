import { execFile } from "node:child_process";
import { mkdir, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import type { Page } from "@playwright/test";
import { serve } from "../../build/static-server.ts";
import { copyOfCourse, typeInExercise } from "./course.ts";
import { expect, Terminal, test } from "./fixtures.ts";
import { DIST } from "./site.ts";

const KEY = "kvplay:progress:kvplay course";

/** Opens the lesson on strings, and solves it by other commands than its solution's. */
async function solveStrings(page: Page): Promise<void> {
  await page.getByRole("link", { name: /^Next Strings/ }).click();
  await expect(page).toHaveTitle(/^Strings/);
  await typeInExercise(page, "set site:opens 06:30", "set site:closes 18:00", "getdel site:notice");
  await expect(page.locator(".verdict")).toHaveText("2 of 3 goals met.");
  await expect(page.locator(".tally")).toHaveText(/^0 of/);
  await typeInExercise(page, "append site:special 'Peach tart'");
  await expect(page.locator(".verdict")).toHaveText(/^Solved/);
  await expect(page.locator(".tally")).toHaveText(/^1 of/);
}

test("a lesson is completed in offline.html, alone in a folder with no network", async ({ page, terminal }, info) => {
  const url = await copyOfCourse(info);
  const requests: string[] = [];
  await page.context().setOffline(true);
  page.context().on("request", (request) => requests.push(request.url()));
  await page.setViewportSize({ width: 375, height: 667 });
  await page.goto(url);
  await expect(page.getByRole("heading", { level: 1 })).toHaveText("What Redis is for");
  await expect(terminal.input).toBeInViewport();
  await terminal.type("JSON.SET j $ 1");
  await expect(terminal.part("reply").last()).toHaveText("OK");
  await solveStrings(page);
  await page.locator(".exercise").getByRole("button", { name: "Reset" }).click();
  await expect(page.locator(".goals .met")).toHaveCount(0);
  expect(requests.filter((request) => !/^(?:blob|data):/.test(request))).toEqual([url]);

  await page.reload();
  await page.getByRole("button", { name: "Contents" }).click();
  await expect(page.getByRole("link", { name: /^Strings.*solved$/ })).toBeVisible();
  await page
    .locator(".contents")
    .getByRole("link", { name: /^Hashes/ })
    .click();
  await expect(page).toHaveTitle(/^Hashes/);
  await expect(page.locator(".contents")).toBeHidden();
  await page.goBack();
  await expect(page).toHaveTitle(/^Strings/);
});

test("in every lesson, doing nothing fails and the solution passes", async ({ page }, info) => {
  await page.goto(await copyOfCourse(info));
  const lessons = await page.locator(".contents a").all();
  expect(lessons.length).toBeGreaterThanOrEqual(10);
  for (const [index, lesson] of lessons.entries()) {
    await lesson.click();
    await expect(lesson).toHaveAttribute("aria-current", "page");
    await typeInExercise(page, "PING");
    await expect(page.locator(".goals .found").first()).toBeVisible();
    await expect(page.locator(".tally")).toHaveText(`${index} of ${lessons.length} solved`);
    await page.getByText("Solution", { exact: true }).click();
    await page.getByRole("button", { name: "Play the solution" }).click();
    await expect(page.locator(".verdict")).toHaveText(/^Solved/);
  }
});

test("a message passes between the two consoles of the pub/sub lesson", async ({ page, site }) => {
  await page.goto(`${site.url}tutorials/pub-sub.html`);
  const [screen, kitchen] = [new Terminal(page, 0), new Terminal(page, 1)];
  await screen.button("Run").click();
  await expect(screen.button("Stop")).toBeVisible();
  await kitchen.type("PUBLISH ready live");
  await expect(screen.log).toContainText('3) "live"');
});

test("the course works where storage is denied", async ({ page, site }) => {
  await page.addInitScript(() => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  });
  site.headers["content-security-policy"] = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  await page.goto(site.url);
  await page.getByRole("link", { name: "Take the course" }).click();
  await solveStrings(page);
});

for (const [name, before, after] of [
  ["keeps lessons it does not know", '{"version":1,"solved":["old"]}', '{"version":1,"solved":["strings","old"]}'],
  ["leaves a newer format alone", '{"version":2,"solved":["sets"]}', '{"version":2,"solved":["sets"]}'],
  ["replaces what is damaged", '{"vers', '{"version":1,"solved":["strings"]}'],
] as const) {
  test(`progress ${name}`, async ({ page, site }) => {
    await page.addInitScript(([key, value]) => localStorage.setItem(key, value), [KEY, before] as const);
    await page.goto(`${site.url}tutorials/`);
    await solveStrings(page);
    const stored = JSON.parse(await page.evaluate((key) => localStorage.getItem(key) ?? "", KEY));
    const wanted = JSON.parse(after);
    expect({ ...stored, solved: stored.solved.toSorted() }).toEqual({ ...wanted, solved: wanted.solved.toSorted() });
  });
}

for (const form of ["site", "site.html"]) {
  test(`in a built ${form}, blocks carry on within a page and never across pages`, async ({ page }, info) => {
    const cwd = info.outputPath();
    const block = (text: string) => `~~~redis\n${text}\n~~~\n`;
    await mkdir(`${cwd}/docs`, { recursive: true });
    await writeFile(`${cwd}/docs/a.md`, `${block("SET n 1") + block('INCR n\nECHO "</script><b>"')}[on](b.md#end)`);
    await writeFile(`${cwd}/docs/b.md`, `${block("INCR n")}${"Words.\n\n".repeat(99)}## End\n\n[top](#end)`);
    const args = [
      fileURLToPath(new URL("cli.js", DIST)),
      "build",
      "docs",
      ...(form === "site" ? [] : ["--single-file"]),
    ];
    await promisify(execFile)(process.execPath, args, { cwd });
    const server = await serve(cwd);
    try {
      await page.goto(server.url + form);
      const second = new Terminal(page, 1);
      await second.button("Run").click();
      await second.expectLog("redis> INCR n", "(integer) 2", 'redis> ECHO "</script><b>"', '"</script><b>"');
      await page.getByRole("link", { name: "on", exact: true }).click();
      await expect(page.getByRole("heading", { name: "End" })).toBeInViewport();
      const first = new Terminal(page);
      await first.button("Run").click();
      await first.expectLog("redis> INCR n", "(integer) 1");
      expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
    } finally {
      await server.close();
    }
  });
}

test("in a short window the contents stay below the header", async ({ page }, info) => {
  await page.setViewportSize({ width: 1000, height: 500 });
  await page.goto(await copyOfCourse(info));
  const header = await page.locator(".top").evaluate((top) => top.getBoundingClientRect().bottom);
  const contents = await page.locator(".contents").evaluate((list) => list.getBoundingClientRect().top);
  expect(contents).toBeGreaterThanOrEqual(header);
});
