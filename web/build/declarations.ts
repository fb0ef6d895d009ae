import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";

/** The modules whose exports are public. Their declarations may refer to each other and to nothing else. */
const publicModules = ["api/contract", "api/engine", "package/node"];

/** Writes the declarations of engine.js and of node.js, each as one file for `import` and one for `require`. */
export async function writeDeclarations(dist: string): Promise<void> {
  const [contract, api, node = ""] = await declare(publicModules);
  const engine = `${contract}${api}`.replace(/^(import|export) .* from "\.\/contract\.ts";\n/gm, "");
  for (const [types, script] of [
    ["d.ts", "js"],
    ["d.cts", "cjs"],
  ]) {
    await writeFile(join(dist, `engine.${types}`), engine);
    await writeFile(join(dist, `node.${types}`), node.replace("../api/engine.ts", `./engine.${script}`));
  }
}

async function declare(modules: string[]): Promise<string[]> {
  const folder = await mkdtemp(join(tmpdir(), "kvplay-types-"));
  try {
    await promisify(execFile)("node_modules/.bin/tsc", [
      ...["--ignoreConfig", "--noCheck", "--noResolve", "--declaration", "--emitDeclarationOnly"],
      ...["--rootDir", "web/src", "--outDir", folder],
      ...modules.map((name) => `web/src/${name}.ts`),
    ]);
    return await Promise.all(modules.map((name) => readFile(join(folder, `${name}.d.ts`), "utf8")));
  } finally {
    await rm(folder, { recursive: true });
  }
}
