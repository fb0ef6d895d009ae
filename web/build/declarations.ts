import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** The modules whose exports make up engine.js. Their declarations may refer to each other and to nothing else. */
const publicModules = ["contract", "engine"];

/** Writes the declarations of the JavaScript API as one file, for `import` and again for `require`. */
export async function writeDeclarations(dist: string): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "kvplay-types-"));
  try {
    await promisify(execFile)("node_modules/.bin/tsc", [
      ...["--ignoreConfig", "--noCheck", "--noResolve", "--declaration", "--emitDeclarationOnly", "--outDir", folder],
      ...publicModules.map((name) => `web/src/api/${name}.ts`),
    ]);
    const parts = await Promise.all(publicModules.map((name) => readFile(join(folder, `${name}.d.ts`), "utf8")));
    const engine = parts.join("").replace(/^(import|export) .* from "\.\/contract\.ts";\n/gm, "");
    await writeFile(join(dist, "engine.d.ts"), engine);
    await writeFile(join(dist, "engine.d.cts"), engine);
  } finally {
    await rm(folder, { recursive: true });
  }
}
