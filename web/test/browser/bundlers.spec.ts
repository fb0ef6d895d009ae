// The packed tarball in an app, built by each bundler as it comes and served under a sub-path.
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import type { Page } from "@playwright/test";
import * as vite from "vite";
import { serve } from "../../build/static-server.ts";
import { checkout, Project } from "../package/project.ts";
import { expect, Terminal, test } from "./fixtures.ts";

let project: Project;
test.beforeAll(async () => {
  project = await Project.install("app");
});
test.afterAll(() => project.remove());

async function expectAppToRun(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await expect(page.locator("output")).toHaveText("(integer) 7 PONG");
  const terminal = new Terminal(page);
  await terminal.button("Run").click();
  await terminal.expectLog("redis> SADD tags red", "(integer) 1");
  expect(await terminal.exec(`EVAL "return redis.call('SCARD', 'tags')" 0`)).toBe("(integer) 1");
}

async function expectBuildToRun(page: Page, output: string): Promise<void> {
  const folder = join(project.folder, output);
  for (const name of await readdir(folder, { recursive: true })) {
    if (name.endsWith(".js")) expect((await readFile(join(folder, name))).includes(project.folder), name).toBe(false);
  }
  const site = await serve(folder, { base: "/app/" });
  await expectAppToRun(page, site.url).finally(site.close);
}

test("Vite's build", async ({ page }) => {
  await project.tool("vite", "build", "--base=/app/", "--outDir=by-vite");
  await expectBuildToRun(page, "by-vite");
});

test("Vite's development server", async ({ page }) => {
  const server = await vite.createServer({ root: project.folder, server: { host: "127.0.0.1", port: 0 } });
  await server.listen();
  await expectAppToRun(page, server.resolvedUrls?.local[0] ?? "").finally(() => server.close());
});

test("webpack's build", async ({ page }) => {
  const build = `require(${JSON.stringify(join(checkout, "node_modules/webpack"))})(
    { mode: "production", performance: false },
    (error, stats) => process.stdout.write(String(error ?? stats.toString("errors-warnings"))));`;
  expect(await project.run(process.execPath, "--input-type=commonjs", "--eval", build)).toMatch(
    /compiled successfully/,
  );
  const html = await readFile(join(project.folder, "index.html"), "utf8");
  await project.write("dist/index.html", html.replace('type="module" src="/src/index.js"', 'src="main.js"'));
  await expectBuildToRun(page, "dist");
});

test("the element has every method that its types declare", async ({ page, site, terminal }) => {
  const types = await readFile(join(project.folder, "node_modules/kvplay/dist/console.d.ts"), "utf8");
  const declared = Array.from(types.matchAll(/^ {2}(\w+)\(/gm), ([, name = ""]) => name);
  await page.goto(site.addPage("<kv-console></kv-console>"));
  expect(declared).toContain("exec");
  expect(await terminal.element.evaluate((it, names) => names.filter((name) => !(name in it)), declared)).toEqual([]);
});
