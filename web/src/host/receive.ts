// The worker's end of a module's download. `sendModule` in assets.ts is the page's.
import { unpack } from "../runtime/packed.ts";
import type { Piece } from "./protocol.ts";

/** Each report of progress makes the page draw, which would slow a load from the cache. */
const REPORT_MS = 50;

/** The file is to blame, so another form of it may do better. */
export class BadFile extends Error {}

/** Unpacks and compiles a module as its pieces arrive, and posts back how many bytes of it there are so far. */
export async function receiveModule(port: MessagePort): Promise<WebAssembly.Module> {
  let downloadFailure: string | undefined;
  const pieces = new ReadableStream({
    start(stream) {
      port.onmessage = ({ data }: MessageEvent<Piece>) => {
        if (typeof data === "string") downloadFailure ??= data;
        if (downloadFailure) stream.error();
        else if (data) stream.enqueue(toBytes(data as BufferSource));
        else stream.close();
      };
    },
    cancel() {
      port.onmessage = null;
    },
  });
  let size = 0;
  let reportedAt = performance.now();
  const counter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, next) {
      size += chunk.length;
      next.enqueue(chunk);
      if (performance.now() - reportedAt < REPORT_MS) return;
      reportedAt = performance.now();
      port.postMessage(size);
    },
    flush: () => port.postMessage(size),
  });
  try {
    const bytes = (await unpack(pieces)).pipeThrough(counter);
    return await WebAssembly.compileStreaming(new Response(bytes, { headers: { "content-type": "application/wasm" } }));
  } catch (error) {
    if (/Content.Security.Policy|CSP|unsafe-eval|disallowed/i.test(String(error))) {
      throw new Error("This site's Content Security Policy blocks WebAssembly: script-src needs 'wasm-unsafe-eval'.");
    }
    throw new BadFile(downloadFailure ?? "The WebAssembly module is damaged, or this browser is too old to run it.");
  } finally {
    port.close();
  }
}

function toBytes(source: BufferSource): Uint8Array {
  return ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
}
