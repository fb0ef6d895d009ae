import { packagedWasm } from "../package/files.ts";
import { buildOf, compileResponse } from "../runtime/module.ts";
import type { EngineOptions } from "./contract.ts";
import { isModule } from "./validate.ts";

/** By URL. */
const modules = new Map<string, Promise<WebAssembly.Module>>();

/** Gives the module that the options ask for. It must be of this release, and of `build` if they name one. */
export async function loadModule({
  build,
  wasm = packagedWasm(build ?? "full"),
}: EngineOptions): Promise<WebAssembly.Module> {
  const module = await load(wasm);
  const found = buildOf(module);
  if (build && build !== found)
    throw new Error(`The module is the ${found} build, and the build option asks for ${build}`);
  return module;
}

function load(wasm: string | object): Promise<WebAssembly.Module> {
  if (typeof wasm === "string") return loadOnce(wasm);
  return "href" in wasm ? loadOnce(String(wasm.href)) : named("the wasm option", compileGiven(wasm));
}

/** After a failure the next call tries again. */
function loadOnce(place: string): Promise<WebAssembly.Module> {
  let module = modules.get(place);
  if (!module) {
    module = named(place.startsWith("data:") ? "the inlined module" : place, compileFrom(place));
    modules.set(place, module);
    module.catch(() => modules.delete(place));
  }
  return module;
}

/** Checks the module's release, and puts its name in any error. */
async function named(name: string, compiling: Promise<WebAssembly.Module>): Promise<WebAssembly.Module> {
  try {
    const module = await compiling;
    if (!buildOf(module)) throw new Error("it is from another release than engine.js");
    return module;
  } catch (cause) {
    throw new Error(`Could not load ${name}: ${(cause as Error).message}`, { cause });
  }
}

async function compileGiven(wasm: object): Promise<WebAssembly.Module> {
  return isModule(wasm) ? wasm : WebAssembly.compile(wasm as BufferSource);
}

async function compileFrom(place: string): Promise<WebAssembly.Module> {
  const isFileUrl = place.startsWith("file:");
  // One letter before a colon is a drive.
  const isFile = isFileUrl || !/^[a-z][a-z\d+.-]+:/i.test(place);
  if (!isFile || !globalThis.process?.versions?.node) return compileResponse(await fetch(place));
  // The name is in a variable so that a bundler for browsers does not look for the module.
  const name = "node:fs/promises";
  const fs: typeof import("node:fs/promises") = await import(/* webpackIgnore: true */ /* @vite-ignore */ name);
  return WebAssembly.compile(await fs.readFile(isFileUrl ? new URL(place) : place));
}
