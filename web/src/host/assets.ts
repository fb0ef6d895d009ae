// Gets the worker and the module from wherever the page keeps them.
import { type Build, wasmUrl } from "../runtime/module.ts";
import { packedUrls } from "../runtime/packed.ts";
import type { Piece } from "./protocol.ts";

/** What a single-file page gives in place of URLs, as `globalThis.kvplayAssets`. */
export interface InlineAssets {
  /** The text of worker.js. */
  worker: string;
  /** The module's bytes. Called only when the engine is first needed. */
  wasm(): BufferSource | Promise<BufferSource>;
}

declare global {
  var kvplayAssets: InlineAssets | undefined;
}

/** Where a bundler has put the files. Otherwise they lie side by side. */
export const movedFiles: { worker?: URL } & Partial<Record<Build, URL[]>> = {};

/** A module's address, or its bytes in pieces. Either may be packed. */
export type ModuleSource = URL | BufferSource[];

/** Makes the worker from `source` if there is one, and otherwise from worker.js. */
export function spawnWorker(base: string, name: string, source = globalThis.kvplayAssets?.worker): Worker {
  const url = workerUrl(base);
  if (!source && url.protocol === "file:") throw new Error("This page was opened from disk, and needs a web server.");
  // A strict CSP refuses blob: workers, and every browser refuses a worker URL on another origin.
  if (!source && url.origin === location.origin) return new Worker(url, { name });
  const script = new Blob([source ?? `importScripts(${JSON.stringify(url)})`], { type: "text/javascript" });
  return new Worker(URL.createObjectURL(script), { name });
}

function workerUrl(base: string): URL {
  return movedFiles.worker ?? new URL(`worker.js?v=${RELEASE}`, base);
}

function moduleUrls(build: Build, base: string): URL[] {
  return movedFiles[build] ?? packedUrls(wasmUrl(build, base));
}

/** Replaces the browser's cached copies, which a reload of the page would otherwise use again. */
export async function refreshCache(base: string, build: Build): Promise<void> {
  const refresh = async (url: string) => (await fetch(url, { cache: "reload" })).blob();
  const urls = [base, workerUrl(base), ...moduleUrls("core", base), ...moduleUrls(build, base)];
  await Promise.allSettled([...new Set(urls.map(String))].map(refresh));
}

/** Why a worker may have failed with no message of its own. */
export function workerAdvice(base: string): string {
  const isBlob = globalThis.kvplayAssets || workerUrl(base).origin !== location.origin;
  return `worker.js is missing, or this site's security policy blocks it${isBlob ? ": worker-src needs blob:" : "."}`;
}

/** Where a build may be had, best first. */
export async function moduleSources(build: Build, base: string): Promise<ModuleSource[]> {
  if (!globalThis.kvplayAssets) return moduleUrls(build, base);
  if (build === "full") throw new Error("This page carries only the core build.");
  return [[await globalThis.kvplayAssets.wasm()]];
}

/** Passes a module to the worker as it arrives, and gives its pieces. The server's MIME type does not matter. */
export async function sendModule(
  source: ModuleSource,
  port: MessagePort,
  signal?: AbortSignal,
): Promise<BufferSource[]> {
  const send = (piece: Piece) => port.postMessage(piece);
  const pieces = Array.isArray(source) ? source : [];
  pieces.forEach(send);
  if (source instanceof URL) {
    const name = source.pathname.split("/").pop();
    try {
      const response = await fetch(source, { signal });
      if (!response.ok) send(`The server answered ${response.status} for ${name}.`);
      const write = (piece: BufferSource) => {
        pieces.push(piece);
        send(piece);
      };
      await response.body?.pipeTo(new WritableStream({ write }));
    } catch {
      const blocker = source.origin === location.origin ? "this site" : "this site or a missing CORS header";
      send(`${name} could not be downloaded: the network is down, or ${blocker} blocks the request.`);
    }
  }
  send(null);
  return pieces;
}

/** The URL of the classic script that is running, or the page's for an inline one. Call it as the script starts. */
export function scriptUrl(): string {
  const script = document.currentScript;
  return (script instanceof HTMLScriptElement && script.src) || document.baseURI;
}
