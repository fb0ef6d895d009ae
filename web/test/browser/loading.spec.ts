import { readFile, writeFile } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { expect, test } from "./fixtures.ts";
import { DIST, type Override } from "./site.ts";

const CONSOLE = "<kv-console>redis> PING\n+PONG</kv-console>";
const STRICT = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

test("lines typed while the engine loads wait, then run in order", async ({ page, site, terminal }) => {
  const release = site.hold("kvplay.wasm");
  await page.goto(site.url);
  await terminal.type("SET a 1");
  await terminal.type("INCR a");
  await expect(terminal.part("queued")).toHaveText("redis> SET a 1 redis> INCR a");
  release();
  await terminal.expectLog("redis> SET a 1", "OK", "redis> INCR a", "(integer) 2");
  await expect(terminal.part("queued")).toBeEmpty();
});

const faults: [file: string, fault: Override, cause: string][] = [
  ["kvplay.wasm", { status: 503 }, "answered 503 for kvplay.wasm"],
  ["kvplay.wasm", { body: "<html>" }, "damaged"],
  ["worker.js", { status: 404 }, "worker.js is missing"],
  ["worker.js", { headers: { "content-security-policy": "default-src 'self'" } }, "'wasm-unsafe-eval'"],
];

for (const [file, fault, cause] of faults) {
  test(`a failed load says "${cause}", and Retry loses no line`, async ({ page, site, terminal }) => {
    site.files.set(file, fault);
    await page.goto(site.addPage(CONSOLE));
    await terminal.type("ECHO kept");
    await expect(terminal.element.getByRole("alert")).toContainText(cause);
    await terminal.expectLog("redis> PING", "+PONG");
    await expect(terminal.exec("ECHO rejected")).rejects.toThrow(cause);
    site.files.delete(file);
    await terminal.button("Retry").click();
    await terminal.expectLog("redis> PING", "PONG", "redis> ECHO kept", '"kept"');
    await expect(terminal.part("failure")).toBeHidden();
  });
}

test("it works under a strict CSP and with a wrong MIME type", async ({ page, site, terminal }) => {
  const complaints: string[] = [];
  page.on("console", (message) => complaints.push(message.text()));
  site.headers["content-security-policy"] = STRICT;
  site.files.set("kvplay.wasm", { headers: { "content-type": "text/plain" } });
  for (const url of [site.url, site.addPage(CONSOLE)]) {
    await page.goto(url);
    await terminal.type("ECHO hi");
    await expect(terminal.part("reply").last()).toHaveText('"hi"');
    await expect(terminal.part("frame")).toHaveCSS("display", "flex");
  }
  expect(complaints).toEqual([]);
});

test("the playground says why it cannot run from disk", async ({ page, terminal }) => {
  await page.goto(new URL("index.html", DIST).href);
  await expect(terminal.part("failure")).toContainText("opened from disk, and needs a web server");
});

test("it works from another origin", async ({ page, site, otherSite, terminal }) => {
  otherSite.headers["access-control-allow-origin"] = "*";
  await page.goto(site.addPage(CONSOLE, `${otherSite.url}kvplay.js`));
  expect(await terminal.exec("PING")).toBe("PONG");
  expect(otherSite.requests.toSorted()).toEqual(["kvplay.js", "kvplay.wasm", "worker.js"]);
});

test("it works from one file that carries the worker and the module", async ({ page, terminal }, info) => {
  const encoded = async (name: string) => (await readFile(new URL(name, DIST))).toString("base64");
  const script = `
    const bytes = (text) => Uint8Array.from(atob(text), (char) => char.charCodeAt(0));
    globalThis.kvplayAssets = {
      worker: new TextDecoder().decode(bytes("${await encoded("worker.js")}")),
      wasm: () => bytes("${await encoded("kvplay.wasm")}"),
    };
    ${await readFile(new URL("kvplay.js", DIST), "utf8")}`;
  const file = info.outputPath("single.html");
  await writeFile(file, `<!doctype html><meta charset="utf-8"><script>${script}</script>${CONSOLE}`);
  await page.goto(pathToFileURL(file).href);
  await terminal.button("Run").click();
  await terminal.expectLog("redis> PING", "PONG");
});
