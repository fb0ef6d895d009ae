// The packed tarball, as a user's project meets it. web/test/browser/bundlers.spec.ts has the bundlers.
import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { after, test } from "node:test";
import { Project } from "../package/project.ts";
import { dist } from "./support.ts";

const project = await Project.install("callers");
after(() => project.remove());

test("the engine runs under import and require, and the console does nothing on a server", async () => {
  const body = `createEngine().then((engine) => console.log(engine.exec("SADD s a b")));`;
  const callers = {
    module: `import { createEngine } from "kvplay"; import "kvplay/console"; ${body}`,
    commonjs: `const { createEngine } = require("kvplay"); require("kvplay/console"); ${body}`,
  };
  for (const [type, source] of Object.entries(callers))
    assert.equal(await project.run(process.execPath, `--input-type=${type}`, "--eval", source), "(integer) 2\n");
});

for (const environment of ["node", "jsdom"]) {
  test(`it runs under Jest, in the ${environment} environment`, async () => {
    const result = JSON.parse(await project.tool("jest", "--json", "--no-cache", `--env=${environment}`));
    assert.ok(result.numPassedTests > 0 && result.numPassedTests === result.numTotalTests);
  });
}

test("its types hold with no other package, in Node, and for React's JSX", async () => {
  const check = (...args: string[]) => project.tool("tsc", "--noEmit", "--strict", "--target", "es2022", ...args);
  await check("--module", "nodenext", "imports.ts");
  await check("--module", "node16", "--lib", "es2022", "requires.cts");
  await project.borrow("@types/react");
  await check("--module", "preserve", "--jsx", "react-jsx", "react.tsx");
});

test("it has the manual once, as Markdown", async () => {
  const installed = join(project.folder, "node_modules/kvplay");
  assert.ok(existsSync(join(installed, "docs/embedding.md")));
  assert.ok(existsSync(new URL("manual/embedding.html", dist)));
  assert.ok(!existsSync(join(installed, "dist/manual")));
});

test("it has the command and a site's files", async () => {
  await project.write("page.md", "    redis> PING\n    PONG\n");
  const kvplay = join(project.folder, "node_modules/.bin/kvplay");
  assert.match(await project.run(kvplay, "check", "page.md"), /1 command .* 0 misses/);
  assert.match(await project.run(kvplay, "build", "."), /Wrote 1 page/);

  for (const name of ["kvplay.js", "worker.js", "kvplay.wasm", "kvplay-full.wasm", "THIRD-PARTY-NOTICES.txt"]) {
    const installed = await readFile(join(project.folder, "node_modules/kvplay/dist", name));
    assert.ok(installed.equals(await readFile(new URL(name, dist))), name);
  }
});
