import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { copyFile, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { serve } from "../../build/static-server.ts";
import { compileResponse } from "../../src/runtime/module.ts";
import { type api, dist, openEngine } from "./support.ts";

async function emptyFolder(t: TestContext): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), "kvplay-test-"));
  t.after(() => rm(folder, { recursive: true }));
  return folder;
}

test("a module that is missing is named, and the next attempt looks again", async (t) => {
  const folder = await emptyFolder(t);
  await copyFile(new URL("engine.js", dist), join(folder, "engine.mjs"));
  const moved: typeof api = await import(pathToFileURL(join(folder, "engine.mjs")).href);
  await assert.rejects(moved.createEngine({ build: "core" }), /Could not load .*kvplay\.wasm.*ENOENT/);
  await copyFile(new URL("kvplay.wasm", dist), join(folder, "kvplay.wasm"));
  assert.equal((await moved.createEngine({ build: "core" })).exec("SET k v"), "OK");
});

test("a module of another release is refused", async (t) => {
  const folder = await emptyFolder(t);
  await copyFile(new URL("engine.js", dist), join(folder, "engine.mjs"));
  const wasm = await readFile(new URL("kvplay.wasm", dist), "latin1");
  await writeFile(join(folder, "kvplay.wasm"), wasm.replace(/(?<=Go build ID: ").{4}/, "????"), "latin1");
  const moved: typeof api = await import(pathToFileURL(join(folder, "engine.mjs")).href);
  await assert.rejects(moved.createEngine({ build: "core" }), /another release/);
});

test("a module compiles whatever type the host gives it", async () => {
  const emptyModule = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
  for (const type of ["application/wasm", "application/wasm; charset=utf-8", "text/plain"]) {
    const module = await compileResponse(new Response(emptyModule, { headers: { "content-type": type } }));
    assert.ok(module instanceof WebAssembly.Module);
  }
  await assert.rejects(compileResponse(new Response("", { status: 404 })), /404/);
});

test("engine.d.ts type-checks a caller with no other file", async (t) => {
  const cwd = await emptyFolder(t);
  await copyFile(new URL("engine.d.ts", dist), join(cwd, "engine.d.ts"));
  await writeFile(
    join(cwd, "caller.ts"),
    `import { type Client, createEngine, ReplyError } from "./engine.js";
     export const client: Client = (await createEngine({ build: "core" })).connect();
     export const code: string = new ReplyError("ERR").code;
     // @ts-expect-error
     client.call("SET", "k", {});`,
  );
  const tsc = fileURLToPath(new URL("../node_modules/.bin/tsc", dist));
  const flags = ["--noEmit", "--strict", "--module", "preserve", "--target", "es2022"];
  await assert.doesNotReject(promisify(execFile)(tsc, [...flags, "caller.ts"], { cwd }));
});

test("the notices hold the licence of each Go dependency", async () => {
  const notices = await readFile(new URL("THIRD-PARTY-NOTICES.txt", dist), "utf8");
  for (const expected of [/The Go Authors/, /tidwall\/btree v[^=]*=+\s+Copyright/, /google\/shlex v[^=]*=+\s+Apache/]) {
    assert.match(notices, expected);
  }
});

test("the development server serves its folder alone, on another port if the first is taken", async (t) => {
  const first = await serve(fileURLToPath(dist), { base: "/sub/" });
  t.after(first.close);
  const second = await serve(fileURLToPath(dist), { port: Number(new URL(first.url).port) });
  t.after(second.close);
  const wasm = await fetch(`${second.url}kvplay.wasm?v=1`, { method: "HEAD" });
  assert.equal(wasm.headers.get("content-type"), "application/wasm");
  assert.equal((await fetch(`${first.url}LICENSE`)).status, 200);
  for (const url of [`${first.url}missing`, `${first.url}../LICENSE`, `${second.url}..%2fgo.mod`, `${second.url}%`]) {
    assert.equal((await fetch(url)).status, 404, url);
  }
});

test("the wasm option takes a URL, a path, bytes or a compiled module", async (t) => {
  const file = new URL("kvplay.wasm", dist);
  const bytes = await readFile(file);
  const site = await serve(fileURLToPath(dist));
  t.after(site.close);
  const places = [file, file.href, fileURLToPath(file), `${site.url}kvplay.wasm`];
  for (const wasm of [...places, bytes, new Uint8Array(bytes).buffer, await WebAssembly.compile(bytes)]) {
    assert.match((await openEngine(t, { build: undefined, wasm })).exec("JSON.GET k"), /full build/);
  }
  const refusals: [object, RegExp][] = [
    [{ wasm: `${site.url}missing.wasm` }, /Could not load .*missing\.wasm: the server answered 404/],
    [{ wasm: bytes.subarray(0, 99) }, /Could not load the wasm option/],
    [{ wasm: Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0) }, /another release/],
    [{ wasm: bytes, build: "full" }, /is the core build, and the build option asks for full/],
    [{ wasm: {} }, /wasm must be a URL, bytes or a WebAssembly.Module, not object/],
  ];
  for (const [options, error] of refusals) await assert.rejects(openEngine(t, options), error);
});
