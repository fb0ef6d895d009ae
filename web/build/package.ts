// The files that package.json exports. They are left readable, since they show in users' stack traces.
import { writeFile } from "node:fs/promises";
import type { BuildOptions } from "esbuild";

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

export const packageBundles: Record<string, BuildOptions> = {
  "engine.js": { entryPoints: ["web/src/api/engine.ts"], ...esm },
  "engine.cjs": { entryPoints: ["web/src/api/engine.ts"], ...commonJs },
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
