// The measures that run alike in Node and in a page. Each is given a process or a browser context of its own.
import type { Engine, EngineOptions } from "../src/api/contract.ts";
import { check, type Figures } from "./figures.ts";
import { measureGrowth } from "./growth.ts";
import { measureSearch } from "./search.ts";
import { compareWithMock } from "./speed.ts";

/** Where the measured files are. */
export interface Place {
  /** The address of dist/. */
  dist: string;
  /** The address of the empty module. */
  empty: string;
  /** What to import for ioredis-mock. */
  mock: string;
}

interface GoGlobals {
  Go: new () => { importObject: WebAssembly.Imports; run(instance: WebAssembly.Instance): void };
  exec(line: string): string;
}

async function read(url: string): Promise<BufferSource> {
  if (!url.startsWith("file:")) return (await fetch(url)).arrayBuffer();
  return (await import("node:fs/promises")).readFile(new URL(url));
}

async function opener(place: Place): Promise<(options?: EngineOptions) => Promise<Engine>> {
  const api: typeof import("../src/api/engine.ts") = await import(`${place.dist}engine.js`);
  return (options) => api.createEngine({ build: "core", ...options });
}

/** Milliseconds from a module's bytes to its first reply, with Go's loader alone. */
async function start(place: Place, url: string): Promise<number> {
  await import(`${place.dist}wasm_exec.js`);
  const globals = globalThis as unknown as GoGlobals;
  const bytes = await read(url);
  const began = performance.now();
  const go = new globals.Go();
  go.run((await WebAssembly.instantiate(bytes, go.importObject)).instance);
  const reply = globals.exec("SET k v");
  const time = performance.now() - began;
  check("The first command", reply, /^OK$/);
  return time;
}

/** The bytes of the module's whole memory, which never shrinks and so is also its peak. */
async function memory(place: Place): Promise<Figures> {
  const { instantiate } = WebAssembly;
  let exported: WebAssembly.Memory | undefined;
  WebAssembly.instantiate = (async (module: WebAssembly.Module, imports: WebAssembly.Imports) => {
    const instance = await instantiate(module, imports);
    exported = instance.exports.mem as WebAssembly.Memory;
    return instance;
  }) as typeof instantiate;
  const engine = await (await opener(place))();
  const size = () => exported?.buffer.byteLength ?? Number.NaN;
  const atStart = size();
  for (let i = 0; i < 100_000; i++) engine.exec(`SET key:${i} value:${i}`);
  check("DBSIZE", engine.exec("DBSIZE"), / 100000$/);
  return { "memory empty": atStart, "memory filled": size() };
}

export const suite = {
  startEmpty: async (place) => ({ "start empty": await start(place, place.empty) }),
  startCore: async (place) => ({ "start core": await start(place, `${place.dist}kvplay.wasm`) }),
  startFull: async (place) => ({ "start full": await start(place, `${place.dist}kvplay-full.wasm`) }),
  speed: async (place) => compareWithMock(await (await opener(place))(), new (await import(place.mock)).default()),
  growth: async (place) => measureGrowth(await opener(place)),
  search: async (place) => measureSearch(await opener(place)),
  memory,
} satisfies Record<string, (place: Place) => Promise<Figures>>;

export type Measure = keyof typeof suite;
