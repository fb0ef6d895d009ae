// Bundles web/src/ into dist/. Run by `make dist`, after the WebAssembly modules are built.
import { copyFile } from "node:fs/promises";
import { type BuildOptions, build } from "esbuild";
import { writeCourse, writeManual, writeServiceWorker } from "./course.ts";
import { writeDeclarations } from "./declarations.ts";
import { writeNotices } from "./notices.ts";
import { packageBundles, writeInertConsole } from "./package.ts";
import { cssAsText, goLoader } from "./plugins.ts";
import { releaseConstants } from "./release.ts";
import { squeeze } from "./squeeze.ts";

/** Each file of dist/ that esbuild makes. */
const bundles: Record<string, BuildOptions> = {
  ...packageBundles,
  "kvplay.js": { entryPoints: ["web/src/embed/main.ts"], plugins: [squeeze] },
  "worker.js": {
    entryPoints: ["web/src/host/worker.ts"],
    banner: { js: "(function kvplayWorker(){" },
    footer: { js: "})()" },
  },
  "playground.js": { entryPoints: ["web/src/playground/main.ts"] },
  "playground.css": { entryPoints: ["web/src/playground/playground.css"] },
  "site.js": { entryPoints: ["web/src/course/main.ts"] },
  "site.css": { entryPoints: ["web/src/course/site.css"], loader: { ".svg": "dataurl" } },
  "keep-offline.js": { entryPoints: ["web/src/offline/register.ts"] },
};

/** Each file of dist/ that is a copy of a source file. */
const copies: Record<string, string> = {
  LICENSE: "LICENSE",
  "index.html": "web/src/playground/index.html",
  "console.d.ts": "web/types/console.d.ts",
  "icon.svg": "web/src/playground/icon.svg",
};

const shared: BuildOptions = {
  bundle: true,
  minify: true,
  format: "iife",
  target: "es2022",
  logLevel: "warning",
  metafile: true,
  define: await releaseConstants(),
};

/** Writes one bundle, and returns the paths of the files that went into it. */
async function bundle(name: string, options: BuildOptions): Promise<string[]> {
  const plugins = name.endsWith("js") ? [goLoader("dist/wasm_exec.js"), cssAsText, ...(options.plugins ?? [])] : [];
  const define = { ...shared.define, ...options.define };
  const { metafile } = await build({ ...shared, outfile: `dist/${name}`, ...options, plugins, define });
  return Object.keys(metafile?.inputs ?? {});
}

const [inputs] = await Promise.all([
  Promise.all(Object.entries(bundles).map(([name, options]) => bundle(name, options))),
  writeDeclarations("dist"),
  writeInertConsole("dist/console.cjs"),
  ...Object.entries(copies).map(([name, source]) => copyFile(source, `dist/${name}`)),
]);
await writeNotices("dist/THIRD-PARTY-NOTICES.txt", inputs.flat());
await Promise.all([writeCourse(), writeManual()]);
await writeServiceWorker();
