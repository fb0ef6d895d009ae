// Where the npm package's other files are. A bundler copies a file and rewrites its address only for
// `new URL("./literal", import.meta.url)`, and webpack turns any other `import.meta.url` into a path on the build machine.
import type { Build } from "../runtime/module.ts";

export function packagedWasm(build: Build): URL {
  const url =
    build === "core" ? new URL("./kvplay.wasm", import.meta.url) : new URL("./kvplay-full.wasm", import.meta.url);
  return versioned(url, WASM_BUILDS[build].hash);
}

/** The forms of a module for a console to try. Brotli is left out, since a bundler ships every file that is named. */
export function packagedForms(build: Build): URL[] {
  const gzipped =
    build === "core" ? new URL("./kvplay.wasm.gz", import.meta.url) : new URL("./kvplay-full.wasm.gz", import.meta.url);
  return [versioned(gzipped, WASM_BUILDS[build].hash), packagedWasm(build)];
}

export function packagedWorker(): URL {
  return versioned(new URL("./worker.js", import.meta.url), RELEASE);
}

/** Keeps a cache from pairing the file with another release. */
function versioned(url: URL, version: string): URL {
  if (url.protocol.startsWith("http") && !url.search) url.search = `v=${version}`;
  return url;
}
