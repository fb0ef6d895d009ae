// `make bench`: measures dist/ in Node and Chromium, and prints Markdown tables. Arguments name the sections to run.
import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism, cpus, loadavg, type } from "node:os";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { chromium } from "@playwright/test";
import { type BuildOptions, build } from "esbuild";
import config from "../../playwright.config.ts";
import { type Figures, medians } from "./figures.ts";
import { Host } from "./host.ts";
import * as pages from "./pages.ts";
import * as report from "./report.ts";
import type { Measure, Place } from "./suite.ts";

const ROUNDS = Number(process.env.ROUNDS || 5);
const FOLDER = ".tools/bench";
const [EMPTY, SUITE, MOCK] = [`${FOLDER}/empty.wasm`, `${FOLDER}/suite.js`, `${FOLDER}/mock.js`];

const bundling: BuildOptions = { bundle: true, format: "esm", external: ["node:*"], logLevel: "error" };
await build({ ...bundling, entryPoints: ["web/bench/suite.ts"], outfile: SUITE });
// The mock's browser build asks for Node's fs and path as it loads, though no command uses them.
const banner = { js: "var require = () => ({});" };
await build({ ...bundling, entryPoints: ["ioredis-mock/browser.js"], outfile: MOCK, minify: true, banner });

const host = new Host();
await host.start();
const built = (await readdir("dist")).filter((name) => /^(?!cli\.|offline\.).*\./.test(name));
await host.addFiles([...built.map((name) => `dist/${name}`), EMPTY, SUITE, MOCK]);
host.add("dist/keep-offline.js", ""); // a service worker would fetch files beside what is measured
const blank = host.add("blank.html", "<!doctype html>");
const browser = await chromium.launch(config.use?.launchOptions);

function call(measure: Measure, root: string, mock: string): string {
  const place: Place = { dist: `${root}dist/`, empty: root + EMPTY, mock };
  return `import(${JSON.stringify(root + SUITE)}).then(({ suite }) => suite.${measure}(${JSON.stringify(place)}))`;
}

async function inNode(measure: Measure): Promise<Figures> {
  const source = `${call(measure, pathToFileURL("./").href, "ioredis-mock")}
    .then((figures) => process.stdout.write(JSON.stringify(figures), () => process.exit()))`;
  return JSON.parse((await promisify(execFile)(process.execPath, ["--eval", source])).stdout);
}

function inChromium(measure: Measure): Promise<Figures> {
  return pages.inNewPage(browser, async (page) => {
    await page.goto(blank);
    return page.evaluate<Figures>(call(measure, host.url, host.url + MOCK));
  });
}

async function onBoth(measures: Measure[], rounds = ROUNDS): Promise<Record<string, Figures>> {
  const on = (platform: typeof inNode) =>
    medians(
      rounds,
      measures.map((measure) => () => platform(measure)),
    );
  return { Node: await on(inNode), Chromium: await on(inChromium) };
}

function measurePages(): Promise<Figures> {
  const saves = pages.SAVED_KEYS.map(
    (keys): typeof pages.paste =>
      (page) =>
        pages.save(page, host, keys),
  );
  const measures = [pages.firstReply, pages.paste, pages.manyConsoles, ...saves];
  return medians(
    ROUNDS,
    measures.map((measure) => () => pages.inNewPage(browser, (page) => measure(page, host))),
  );
}

const { platformTable } = report;
const sections: Record<string, () => Promise<string>> = {
  size: async () => report.sizeTable({ "An empty Go module": EMPTY, "ioredis-mock, minified": MOCK }),
  start: async () =>
    platformTable(
      "Bytes to first reply",
      report.startRows,
      await onBoth(["startEmpty", "startCore", "startFull"], ROUNDS * 3),
    ),
  speed: async () => platformTable("kvplay / ioredis-mock", report.speedRows, await onBoth(["speed"])),
  growth: async () => platformTable("10,000 → 100,000", report.growthRows, await onBoth(["growth"])),
  search: async () => platformTable("1,000 → 10,000 documents", report.searchRows, await onBoth(["search"])),
  memory: async () => platformTable("The module's memory", report.memoryRows, await onBoth(["memory"])),
  pages: async () => platformTable("In a page", report.pageRows, { Chromium: await measurePages() }),
};

try {
  const { version } = createRequire(import.meta.url)("ioredis-mock/package.json");
  console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, ${type()}, load ${loadavg()[0]?.toFixed(1)}`);
  console.log(
    `Node ${process.versions.node}, Chromium ${browser.version()}, ioredis-mock ${version}, ${ROUNDS} rounds\n`,
  );
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections)) {
    const section = sections[name];
    if (!section) throw new Error(`There is no section "${name}". Choose among: ${Object.keys(sections).join(", ")}`);
    console.log(await section());
  }
} finally {
  await browser.close();
  host.close();
}
