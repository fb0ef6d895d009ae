// What lets a script tell that the worker and the module it was given are its own.
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { buildId } from "../src/runtime/module.ts";

/** The code that decides what the page and the worker say to each other. */
const PROTOCOL_FOLDERS = ["web/src/host", "web/src/runtime"];
const WORKERS_STYLES = "web/src/console/live.css";

/** The values of the constants in web/src/ambient.d.ts, as source text. */
export async function releaseConstants(): Promise<Record<string, string>> {
  const { id: coreId, ...core } = await describe("dist/kvplay.wasm");
  const { id: fullId, ...full } = await describe("dist/kvplay-full.wasm");
  const builds = JSON.stringify({ core, full });
  const sources = await Promise.all(PROTOCOL_FOLDERS.map(readFolder));
  return {
    WASM_BUILDS: builds,
    WASM_IDS: JSON.stringify({ core: coreId, full: fullId }),
    RELEASE: JSON.stringify(hash(builds + sources.join("") + (await readFile(WORKERS_STYLES, "utf8")))),
  };
}

async function describe(path: string): Promise<{ hash: string; id: string; size: number }> {
  const bytes = await readFile(path);
  const id = buildId(await WebAssembly.compile(bytes));
  if (!id) throw new Error(`${path} has no Go build id, which the scripts need to recognise it`);
  return { hash: hash(bytes), id, size: bytes.length };
}

async function readFolder(folder: string): Promise<string> {
  const names = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(".ts")).sort();
  return (await Promise.all(names.map((name) => readFile(join(folder, name), "utf8")))).join("");
}

function hash(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex").slice(0, 12);
}
