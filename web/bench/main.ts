// `make bench`: measures dist/ in Node and Chromium, and prints Markdown tables. Arguments name the sections to run.
import { execFile } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { availableParallelism, cpus, loadavg, type } from "node:os";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { chromium } from "@playwright/test";
import { type BuildOptions, build } from "esbuild";
import config from "../../playwright.config.ts";
import { type Figures, medians, mediansOf } from "./figures.ts";
import { Host } from "./host.ts";
import * as pages from "./pages.ts";
import * as programs from "./programs.ts";
import * as report from "./report.ts";
import type { Measure, Place } from "./suite.ts";

const ROUNDS = Number(process.env.ROUNDS || 5);
const DOCS = process.env.DOCS || "tutorials/lessons";
/** Another dist/, which takes turns with this one and gets columns of its own. */
const { BASELINE } = process.env;
const FOLDER = ".tools/bench";
const [EMPTY, SUITE, MOCK] = [`${FOLDER}/empty.wasm`, `${FOLDER}/suite.js`, `${FOLDER}/mock.js`];

const bundling: BuildOptions = { bundle: true, format: "esm", external: ["node:*"], logLevel: "error" };
await build({ ...bundling, entryPoints: ["web/bench/suite.ts"], outfile: SUITE });
// The mock's browser build asks for Node's fs and path as it loads, though no command uses them.
const banner = { js: "var require = () => ({});" };
await build({ ...bundling, entryPoints: ["ioredis-mock/browser.js"], outfile: MOCK, minify: true, banner });

/** A built dist/, and a host that serves it. */
interface Subject {
  folder: string;
  host: Host;
}

async function hosted(folder: string): Promise<Subject> {
  const host = new Host();
  await host.start();
  for (const name of await readdir(folder)) {
    if (/^(?!cli\.|offline\.).*\./.test(name)) host.add(`dist/${name}`, await readFile(`${folder}/${name}`));
  }
  for (const path of [EMPTY, SUITE, MOCK]) host.add(path, await readFile(path));
  host.add("dist/keep-offline.js", ""); // a service worker would fetch files beside what is measured
  host.add("blank.html", "<!doctype html>");
  return { folder, host };
}

const own = await hosted("dist");
/** By what their columns' titles end in. */
const subjects = Object.entries({ "": own, ...(BASELINE && { ", baseline": await hosted(BASELINE) }) });
/** For what a baseline may lack. */
const ownOnly = subjects.slice(0, 1);
const browser = await chromium.launch(config.use?.launchOptions);

type Probe = (subject: Subject) => Promise<Figures>;

/** A column for each subject. */
async function columns(
  title: string,
  probes: Probe[],
  rounds = ROUNDS,
  among = subjects,
): Promise<Record<string, Figures>> {
  const samples = among.map((): Figures[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const probe of probes) {
      for (const [i, [, subject]] of among.entries()) samples[i]?.push(await probe(subject));
    }
  }
  return Object.fromEntries(among.map(([end], i) => [title + end, mediansOf(samples[i] ?? [])]));
}

function call(measure: Measure, root: string, dist: string, mock: string): string {
  const place: Place = { dist, empty: root + EMPTY, mock };
  return `import(${JSON.stringify(root + SUITE)}).then(({ suite }) => suite.${measure}(${JSON.stringify(place)}))`;
}

function inNode(measure: Measure): Probe {
  return async ({ folder }) => {
    const source = `${call(measure, pathToFileURL("./").href, pathToFileURL(`${folder}/`).href, "ioredis-mock")}
      .then((figures) => process.stdout.write(JSON.stringify(figures), () => process.exit()))`;
    return JSON.parse((await promisify(execFile)(process.execPath, ["--eval", source])).stdout);
  };
}

function inPage(measure: typeof pages.firstReply): Probe {
  return ({ host }) => pages.inNewPage(browser, (page) => measure(page, host));
}

function inChromium(measure: Measure): Probe {
  return inPage(async (page, { url }) => {
    await page.goto(`${url}blank.html`);
    return page.evaluate<Figures>(call(measure, url, `${url}dist/`, url + MOCK));
  });
}

async function onBoth(measures: Measure[], rounds = ROUNDS, among = subjects): Promise<Record<string, Figures>> {
  return {
    ...(await columns("Node", measures.map(inNode), rounds, among)),
    ...(await columns("Chromium", measures.map(inChromium), rounds, among)),
  };
}

const pageProbes = [
  inChromium("startCore"),
  ...[pages.firstReply, pages.paste, pages.manyConsoles].map(inPage),
  ...pages.SAVED_KEYS.map((keys) => inPage((page, host) => pages.save(page, host, keys))),
];

const { platformTable } = report;
const sections: Record<string, () => Promise<string>> = {
  size: async () => report.sizeTable({ "An empty Go module": EMPTY, "ioredis-mock, minified": MOCK }),
  start: async () =>
    platformTable(
      "Bytes to first reply",
      report.startRows,
      await onBoth(["startEmpty", "startCore", "startFull"], ROUNDS + 2),
    ),
  speed: async () => platformTable("kvplay / ioredis-mock", report.speedRows, await onBoth(["speed"])),
  serve: async () =>
    platformTable("`kvplay serve` / redis-server", report.serveRows, {
      Node: await medians(ROUNDS, [() => programs.serveKvplay(own.folder), programs.serveRedis]),
    }),
  check: async () =>
    platformTable(
      "`kvplay check`",
      report.checkRows,
      await columns("Node", [({ folder }) => programs.checkDocs(folder, DOCS)]),
    ),
  growth: async () => platformTable("10,000 → 100,000", report.growthRows, await onBoth(["growth"])),
  search: async () =>
    platformTable("1,000 → 10,000 documents", report.searchRows, await onBoth(["search"], ROUNDS, ownOnly)),
  // Memory is the same in every round.
  memory: async () => platformTable("The module's memory", report.memoryRows, await onBoth(["memory"], 1)),
  pages: async () => platformTable("In a page", report.pageRows, await columns("Chromium", pageProbes)),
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
  for (const [, { host }] of subjects) host.close();
}
