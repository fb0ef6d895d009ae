// Gets the worker and the module from wherever the page keeps them.
import { type Build, wasmUrl } from "../runtime/module.ts";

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
export const movedFiles: Partial<Record<Build | "worker", URL>> = {};

export type OnProgress = (percent: number) => void;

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

function moduleUrl(build: Build, base: string): URL {
  return movedFiles[build] ?? wasmUrl(build, base);
}

/** Replaces the browser's cached copies, which a reload of the page would otherwise use again. */
export async function refreshCache(base: string, build: Build): Promise<void> {
  const refresh = async (url: string | URL) => (await fetch(url, { cache: "reload" })).blob();
  await Promise.allSettled(
    [...new Set([base, workerUrl(base), moduleUrl("core", base).href, moduleUrl(build, base).href])].map(refresh),
  );
}

/** Why a worker may have failed with no message of its own. */
export function workerAdvice(base: string): string {
  const isBlob = globalThis.kvplayAssets || workerUrl(base).origin !== location.origin;
  return `worker.js is missing, or this site's security policy blocks it${isBlob ? ": worker-src needs blob:" : "."}`;
}

/** Fetches plain bytes, so the server's MIME type does not matter. */
export async function fetchModule(
  build: Build,
  base: string,
  onProgress: OnProgress,
  signal: AbortSignal,
): Promise<BufferSource> {
  if (globalThis.kvplayAssets) {
    if (build === "full") throw new Error("This page carries only the core build.");
    return globalThis.kvplayAssets.wasm();
  }
  const url = moduleUrl(build, base);
  const name = url.pathname.split("/").pop();
  const unreachable = (): never => {
    const blocker = new URL(base).origin === location.origin ? "this site" : "this site or a missing CORS header";
    throw new Error(`${name} could not be downloaded: the network is down, or ${blocker} blocks the request.`);
  };
  // The size comes from the build, because Content-Length counts compressed bytes.
  const { size } = WASM_BUILDS[build];
  const response = await fetch(url, { signal }).catch(unreachable);
  if (!response.ok) throw new Error(`The server answered ${response.status} for ${name}.`);
  let loaded = 0;
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      loaded += chunk.length;
      onProgress(Math.min(100, Math.floor((100 * loaded) / size)));
      next.enqueue(chunk);
    },
  });
  return new Response(response.body?.pipeThrough(counter)).arrayBuffer().catch(unreachable);
}

/** The URL of the classic script that is running, or the page's for an inline one. Call it as the script starts. */
export function scriptUrl(): string {
  const script = document.currentScript;
  return (script instanceof HTMLScriptElement && script.src) || document.baseURI;
}
