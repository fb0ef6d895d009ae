// The most that a reader may have to download. A test enforces these, and the benchmark prints them.
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** In bytes, after gzip. */
export const GZIP_LIMITS = { "kvplay.js": 20_000, "kvplay.wasm": 1_100_000, "kvplay-full.wasm": 2_400_000 };

/** All that a page fetches up to its first reply, from a host that does not compress. */
export const FIRST_REPLY_LIMIT = 1_200_000;

export function gzipSize(file: string | URL): number {
  return gzipSync(readFileSync(file), { level: 9 }).length;
}
