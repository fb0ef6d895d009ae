import { appendFile, cp, rm, writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Page, TestInfo } from "@playwright/test";
import { writeServiceWorker } from "../../build/course.ts";
import { serve } from "../../build/static-server.ts";
import { expect, Terminal, test } from "./fixtures.ts";
import { DIST } from "./site.ts";

const isKept = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller?.state === "activated");
const keptUrls = (page: Page) =>
  page.evaluate(async () => {
    const cache = await caches.open((await caches.keys())[0] ?? "");
    return (await cache.keys()).map(({ url }) => url).join();
  });
const fetched = (page: Page, path: string) => page.evaluate(async (url) => (await fetch(url)).text(), path);

test("one visit makes the playground and the course work offline", async ({ page, site, terminal }) => {
  site.files.delete("keep-offline.js");
  await page.goto(site.url);
  expect(await terminal.exec("SADD s a")).toBe("(integer) 1");
  await isKept(page);
  expect(site.requests.filter((path) => /full|cli|offline\.html|manual/.test(path))).toEqual([]);
  site.close();

  await page.goto(`${site.url}?from=bookmark`);
  expect(await terminal.exec("PING")).toBe("PONG");
  await page.getByRole("link", { name: "Take the course" }).click();
  await page.getByRole("link", { name: /^Sorted sets:/ }).click();
  await expect(page).toHaveTitle(/^Sorted sets/);
  await terminal.type("ZCARD board");
  await expect(terminal.part("reply").last()).toHaveText("(integer) 3");
});

for (const visits of [["tutorials/"], ["", "tutorials/sets.html"]]) {
  test(`lessons that need a pack work offline after ${JSON.stringify(visits)}`, async ({ page, site, terminal }) => {
    site.files.delete("keep-offline.js");
    for (const path of visits) {
      await page.goto(site.url + path);
      await isKept(page);
    }
    await expect.poll(() => keptUrls(page)).toContain("kvplay-full.wasm");
    site.close();
    await page.getByRole("link", { name: /^JSON/ }).click();
    await expect(page).toHaveTitle(/^JSON/);
    expect(await terminal.exec("JSON.SET k $ 1")).toBe("OK");
  });
}

for (const early of [true, false]) {
  test(`the full build is kept when first used, ${early ? "before" : "after"} the worker starts`, async ({
    page,
    site,
  }) => {
    const size = () => page.evaluate(async () => (await (await fetch("kvplay-full.wasm")).blob()).size);
    site.files.delete("keep-offline.js");
    const release = site.hold("service-worker.js");
    await page.goto(site.url);
    let online = early ? await size() : 0;
    release();
    await isKept(page);
    online ||= await size();
    await expect.poll(() => keptUrls(page)).toContain("kvplay-full.wasm");
    site.close();
    expect(await size()).toBe(online);
  });
}

/** Serves a copy of dist/. Each deploy marks the page and a script with its name. */
async function host(info: TestInfo) {
  const root = info.outputPath("dist");
  await cp(fileURLToPath(DIST), root, { recursive: true, filter: (path) => !basename(path).startsWith("cli.") });
  const deploy = async (name: string) => {
    await appendFile(join(root, "index.html"), `<meta name="deploy" content="${name}">`);
    await writeFile(join(root, "late.js"), name);
    await writeServiceWorker(root);
  };
  await deploy("one");
  const server = await serve(root, { base: "/sub/" });
  return { root, deploy, url: server.url, close: () => server.close().then(() => rm(root, { recursive: true })) };
}

/** Looks for a new worker, and gives the state in which it ends. */
function update(page: Page): Promise<string> {
  return page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    const found = new Promise((resolve) => registration.addEventListener("updatefound", resolve));
    await Promise.all([registration.update(), found]);
    const worker = registration.installing as ServiceWorker;
    while (!["activated", "redundant"].includes(worker.state)) {
      await new Promise((resolve) => worker.addEventListener("statechange", resolve));
    }
    return worker.state;
  });
}

test("a deploy reaches new pages whole, and a page that is open keeps its own", async ({ page, terminal }, info) => {
  const { root, deploy, url, close } = await host(info);
  try {
    await page.goto(url);
    await terminal.type("SET kept yes");
    await isKept(page);

    await deploy("half");
    await writeFile(join(root, "late.js"), "not uploaded yet");
    expect(await update(page)).toBe("redundant");
    await deploy("two");
    expect(await update(page)).toBe("activated");
  } finally {
    await close();
  }
  expect(await fetched(page, "late.js")).toBe("one");
  expect(await terminal.exec("GET kept")).toBe('"yes"');

  const later = await page.context().newPage();
  await later.goto(url);
  await expect(later.locator('meta[name="deploy"]').last()).toHaveAttribute("content", "two");
  expect(await fetched(later, "late.js")).toBe("two");
  expect(await new Terminal(later).exec("PING")).toBe("PONG");
});

test("a request that names a later release is not given this one's file", async ({ page, terminal }, info) => {
  const { root, url, close } = await host(info);
  try {
    await page.goto(url);
    await terminal.exec("PING");
    await isKept(page);
    const own = page.workers()[0]?.url() ?? "";
    await writeFile(join(root, "worker.js"), 'postMessage("deployed since")');
    expect(await fetched(page, own)).toContain("kvplayWorker");

    // A page outside the service worker's scope, whose workers are within it.
    await page.route("**/other-project/", (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(new URL("/other-project/", url).href);
    const said = `new Promise((done) => { new Worker("${url}worker.js?v=later").onmessage = (event) => done(event.data) })`;
    expect(await page.evaluate(said)).toBe("deployed since");
  } finally {
    await close();
  }
});

test("a visit looks for a new deploy by itself", async ({ page }, info) => {
  const { deploy, url, close } = await host(info);
  try {
    await page.goto(url);
    await isKept(page);
    await deploy("two");
    await expect(async () => {
      await page.reload();
      await expect(page.locator('meta[content="two"]')).toBeAttached({ timeout: 2000 });
    }).toPass();
  } finally {
    await close();
  }
});
