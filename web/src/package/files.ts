// Where the npm package's other files are. A bundler copies a file and rewrites its address only for
// `new URL("./literal", import.meta.url)`, and webpack turns any other `import.meta.url` into a path on the build machine.
import type { Build } from "../runtime/module.ts";

export function packagedWasm(build: Build): URL {
  const url =
    build === "core" ? new URL("./kvplay.wasm", import.meta.url) : new URL("./kvplay-full.wasm", import.meta.url);
  return versioned(url, WASM_BUILDS[build].hash);
}

export function packagedWorker(): URL {
  return versioned(new URL("./worker.js", import.meta.url), RELEASE);
}

/** Keeps a cache from pairing the file with another release. */
function versioned(url: URL, version: string): URL {
  if (url.protocol.startsWith("http") && !url.search) url.search = `v=${version}`;
  return url;
}
