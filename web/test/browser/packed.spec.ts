import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { FIRST_REPLY_LIMIT } from "../../build/sizes.ts";
import { expect, test } from "./fixtures.ts";
import { DIST, type Override, type Site } from "./site.ts";

const CONSOLE = "<kv-console>SADD s a</kv-console>";
const [PLAIN, GZIP, BROTLI] = ["kvplay.wasm", "kvplay.wasm.gz", "kvplay.wasm.br"];
const read = (name: string) => readFileSync(new URL(name, DIST));
const modulesSent = (site: Site) => site.sent.map(([path]) => path).filter((path) => path.includes(".wasm"));

// Without brotli, whatever this Chromium has.
test.beforeEach(({ context }) =>
  context.addInitScript(`DecompressionStream = class extends DecompressionStream {
    constructor(format) { super(format === "brotli" ? "unknown" : format); }
  }`),
);

for (const place of ["a docs page", "the playground"]) {
  test(`a first reply in ${place} takes little from a host that does not compress`, async ({
    page,
    site,
    terminal,
  }) => {
    await page.goto(place === "a docs page" ? site.addPage(CONSOLE) : site.url);
    expect(await terminal.exec("SADD s a")).toBe("(integer) 1");
    expect(site.sent.reduce((sum, [, bytes]) => sum + bytes, 0)).toBeLessThanOrEqual(FIRST_REPLY_LIMIT);
  });
}

const encoded = { "content-encoding": "gzip" };
const otherRelease = () =>
  Buffer.from(
    read(PLAIN)
      .toString("latin1")
      .replace(/(?<=Go build ID: ").{4}/, "????"),
    "latin1",
  );

const hosts: [does: string, answer: () => Override, fetched: string[]][] = [
  ["has the browser unpack the file", () => ({ headers: encoded }), [GZIP]],
  ["unpacks the file", () => ({ body: read(PLAIN) }), [GZIP]],
  ["compresses the file again", () => ({ body: gzipSync(read(GZIP)), headers: encoded }), [GZIP]],
  ["compresses the file again and does not say so", () => ({ body: gzipSync(read(GZIP)) }), [GZIP]],
  ["lacks the file", () => ({ status: 404, body: "" }), [GZIP, PLAIN]],
  ["answers with its index page", () => ({ body: "<!doctype html><h1>Home</h1>" }), [GZIP, PLAIN]],
  ["answers with nothing", () => ({ body: "" }), [GZIP, PLAIN]],
  ["has half of the file", () => ({ body: read(GZIP).subarray(0, 400_000) }), [GZIP, PLAIN]],
  ["still has the file of another release", () => ({ body: gzipSync(otherRelease(), { level: 1 }) }), [GZIP, PLAIN]],
];

for (const [does, answer, fetched] of hosts) {
  test(`the engine loads from a host that ${does}`, async ({ page, site, terminal }) => {
    site.files.set(GZIP, answer());
    await page.goto(site.addPage(CONSOLE));
    expect(await terminal.exec("SADD s a")).toBe("(integer) 1");
    expect(modulesSent(site)).toEqual(fetched);
  });
}

test("a browser that has brotli asks for that first", async ({ page, site, terminal }) => {
  // Only the page is led to believe it. The worker gets the file unpacked by the network layer.
  await page.addInitScript("DecompressionStream = class {}");
  site.files.set(BROTLI, { headers: { "content-encoding": "br" } });
  await page.goto(site.addPage(CONSOLE));
  expect(await terminal.exec("SADD s a")).toBe("(integer) 1");
  expect(modulesSent(site)).toEqual([BROTLI]);
});

test("the full build comes packed too", async ({ page, site, terminal }) => {
  await page.goto(site.addPage(CONSOLE));
  expect(await terminal.exec("JSON.SET k $ 1")).toBe("OK");
  expect(modulesSent(site)).toEqual([GZIP, "kvplay-full.wasm.gz"]);
});

for (const isPacked of [true, false]) {
  test(`the service worker keeps the ${isPacked ? "packed" : "plain"} module`, async ({ page, site, terminal }) => {
    site.files.delete("keep-offline.js");
    if (!isPacked) for (const name of [GZIP, BROTLI]) site.files.set(name, { status: 404, body: "" });
    await page.goto(site.url);
    await page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
    expect(modulesSent(site).includes(PLAIN)).toBe(!isPacked);
    site.close();
    await page.reload();
    expect(await terminal.exec("SADD s a")).toBe("(integer) 1");
  });
}
