// The files that package.json names. They are left readable, since they show in users' stack traces.
import { writeFile } from "node:fs/promises";
import type { BuildOptions, Plugin } from "esbuild";

const esm: BuildOptions = { format: "esm", minify: false };

/** For `require`, as under Jest, which also refuses `import()`. */
const commonJs: BuildOptions = {
  format: "cjs",
  minify: false,
  platform: "node",
  inject: ["web/src/package/node-globals.ts"],
  define: { "import.meta.url": "ownUrl" },
  supported: { "dynamic-import": false },
};

/** Leaves the engine to its own file, so that a program has one copy of it and of ReplyError. */
function sharedEngine(file: string): Plugin {
  return {
    name: "shared-engine",
    setup: (build) => build.onResolve({ filter: /\/api\/engine\.ts$/ }, () => ({ path: `./${file}`, external: true })),
  };
}

export const packageBundles: Record<string, BuildOptions> = {
  "engine.js": { entryPoints: ["web/src/api/engine.ts"], ...esm },
  "engine.cjs": { entryPoints: ["web/src/api/engine.ts"], ...commonJs },
  "node.js": {
    entryPoints: ["web/src/package/node.ts"],
    ...esm,
    platform: "node",
    plugins: [sharedEngine("engine.js")],
  },
  "node.cjs": { entryPoints: ["web/src/package/node.ts"], ...commonJs, plugins: [sharedEngine("engine.cjs")] },
  "cli.js": { entryPoints: ["web/src/cli/main.ts"], ...esm, platform: "node", plugins: [sharedEngine("engine.js")] },
  "console.js": {
    entryPoints: ["web/src/package/console.ts"],
    ...esm,
    // The element's class cannot even be declared on a server. A DOM made for tests has no workers.
    banner: { js: 'if (typeof customElements !== "undefined" && typeof Worker !== "undefined") (() => {' },
    footer: { js: "})();\nexport {};" },
  },
};

export function writeInertConsole(path: string): Promise<void> {
  return writeFile(
    path,
    "// <kv-console> needs a browser. Under require, as on a server or in Jest, it is not defined.\n",
  );
}
