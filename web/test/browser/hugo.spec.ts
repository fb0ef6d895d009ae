// Builds a real Hugo site by the recipe in docs/generators.md, and runs its examples.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Site, serve } from "../../build/static-server.ts";
import { expect, Terminal, test } from "./fixtures.ts";
import { DIST } from "./site.ts";

const manual = readFileSync(new URL("../../../docs/generators.md", import.meta.url), "utf8");

/** What each console of a page holds after Run. */
const pages: Record<string, string[]> = {
  fenced: [
    "127.0.0.1:7379> SADD pets cat dog\n(integer) 2",
    "127.0.0.1:7379> SADD pets dog eel\n(integer) 1",
    "> SCARD pets\n(integer) 3",
    "redis> SCARD pets\n(integer) 0",
  ],
  shortcodes: [
    'redis> MSET a "<b>*1*</b>" b "x & y"\nOK\nredis> MGET a b\n1) "<b>*1*</b>"\n2) "x & y"',
    "redis> EXISTS a\n(integer) 0\nredis> SET c 'it--is'\nOK",
    'redis> GET c\n"it--is"',
    "redis> DBSIZE\n(integer) 1",
  ],
  indented: ['redis> ZADD board 1 "ada"\n(integer) 1\nredis> ZCARD board\n(integer) 1'],
};

let folder: string;
let site: Site;

/** The first fenced block of the recipe after these words. */
function snippet(after: string): string {
  const [, rest = ""] = manual.slice(manual.indexOf("## Hugo")).split(after);
  const code = /^```.*\n([\s\S]*?)^```$/m.exec(rest)?.[1];
  if (!code) throw new Error(`docs/generators.md has no code after "${after}"`);
  return code;
}

function write(path: string, text: string): void {
  mkdirSync(dirname(join(folder, path)), { recursive: true });
  writeFileSync(join(folder, path), text);
}

test.beforeAll(async () => {
  folder = mkdtempSync(join(tmpdir(), "kvplay-hugo-"));
  cpSync(new URL("testdata/hugo", import.meta.url), folder, { recursive: true });
  write("layouts/partials/kvplay.html", snippet("base template"));
  for (const path of ["layouts/shortcodes/redis-cli.html", "layouts/_default/_markup/render-codeblock-redis.html"]) {
    write(path, snippet(path));
  }
  execFileSync(process.execPath, [fileURLToPath(new URL("cli.js", DIST)), "copy", "static/kvplay"], { cwd: folder });
  site = await serve(join(folder, "public"), { base: "/manual/" });
  execFileSync("hugo", ["--source", folder, "--baseURL", site.url]);
});

test.afterAll(async () => {
  await site?.close();
  rmSync(folder, { recursive: true });
});

for (const [name, logs] of Object.entries(pages)) {
  test(`Hugo's ${name} examples run, last first`, async ({ page }) => {
    await page.goto(`${site.url}${name}/`);
    await expect(page.locator("kv-console")).toHaveCount(logs.length);
    for (const [index, log] of [...logs.entries()].reverse()) {
      const terminal = new Terminal(page, index);
      await terminal.button("Run").click();
      await terminal.exec("ECHO live");
      await terminal.expectLog(log, `${log.split(" ")[0]} ECHO live`, '"live"');
    }
  });
}

test("Hugo's blocks can share an engine", async ({ page, terminal }) => {
  await page.goto(`${site.url}shared/`);
  await terminal.exec("SET k typed");
  expect(await new Terminal(page, 1).exec("GET k")).toBe('"typed"');
});

test("the copied playground is whole, and leaves the site without a service worker", async ({ page, terminal }) => {
  const missing: string[] = [];
  page.context().on("response", (response) => {
    if (!response.ok() && response.url().startsWith(site.url)) missing.push(response.url());
  });
  await page.goto(`${site.url}fenced/`);
  const opened = page.context().waitForEvent("page");
  await terminal.button("Open in the playground").click();
  const playground = await opened;
  await new Terminal(playground).expectLog("redis> SADD pets cat dog", "(integer) 2");
  await expect(playground.getByRole("link", { name: "Take the course" })).toHaveCount(0);
  expect(await playground.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
  expect(missing).toEqual([]);
});
