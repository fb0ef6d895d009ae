import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm, stat, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { type TestContext, test } from "node:test";
import { fileURLToPath } from "node:url";

const dist = new URL("../../../dist/", import.meta.url);
const example = (reply: string) => `~~~\nredis> SADD s a\n${reply}\n~~~\n`;

/** A folder with one page, and the command linked into it as npm links it. Nothing is on its PATH. */
async function project(t: TestContext, page: string) {
  const cwd = await mkdtemp(join(tmpdir(), "kvplay-cli-"));
  t.after(() => rm(cwd, { recursive: true }));
  await symlink(fileURLToPath(new URL("cli.js", dist)), join(cwd, "kvplay"));
  await writeFile(join(cwd, "é page.md"), page, { mode: 0o640 });
  const start = (...args: string[]) => spawn(process.execPath, ["kvplay", ...args], { cwd, env: {} });
  const run = async (...args: string[]) => {
    const child = start(...args);
    const [out, err, [code]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
    return { out, err, code };
  };
  return { cwd, start, run };
}

test("the command gives its version, each exit code, and updates a page", async (t) => {
  const { cwd, run } = await project(t, example("(integer) 2"));
  const { version } = JSON.parse(await readFile(new URL("../package.json", dist), "utf8"));
  assert.deepEqual(await run("--version"), { out: `${version}\n`, err: "", code: 0 });
  const missed = await run("check", ".");
  assert.match(missed.out, /^é page\.md:2: SADD s a\n {2}- \(integer\) 2\n {2}\+ \(integer\) 1\n/);
  assert.equal(missed.code, 1);
  const absent = await run("check", "none.md");
  assert.match(absent.err, /none\.md: no such file/i);
  assert.equal(absent.code, 2);
  // More arguments than Go's loader has room for.
  assert.equal((await run("check", "--update", ...Array(1500).fill("é page.md"))).code, 0);
  assert.equal(await readFile(join(cwd, "é page.md"), "utf8"), example("(integer) 1"));
  assert.equal((await stat(join(cwd, "é page.md"))).mode & 0o777, 0o640);
});

test("a folder's pages are checked in order, without hidden ones, and one that cannot be read is named", async (t) => {
  const { cwd, run } = await project(t, example("(integer) 1"));
  for (const folder of ["b", "a.md", ".git", "node_modules"]) {
    await mkdir(join(cwd, folder));
    await writeFile(join(cwd, folder, "x.md"), example("(integer) 1"));
  }
  await symlink("b", join(cwd, "linked"));
  await symlink("nowhere", join(cwd, "broken.md"));
  const { blocks, errors } = JSON.parse((await run("check", "--json", ".")).out);
  assert.deepEqual(
    blocks.map(({ file }) => file),
    ["a.md/x.md", "b/x.md", "é page.md"],
  );
  assert.deepEqual(errors, [{ file: "broken.md", message: "No such file or directory" }]);
});

test("a long report reaches a pipe whole, and a reader may leave early", async (t) => {
  const { start, run } = await project(t, example("x".repeat(2000)).repeat(500));
  const { out, code } = await run("check", "--json", ".");
  assert.equal(JSON.parse(out).misses.length, 500);
  assert.equal(code, 1);
  const child = start("check", ".");
  child.stdout.once("data", () => child.stdout.destroy());
  assert.deepEqual(await Promise.all([text(child.stderr), once(child, "close")]), ["", [1, null]]);
});

test("a long report waits for a reader that is late", async (t) => {
  const { start } = await project(t, example("x".repeat(2000)).repeat(500));
  const child = start("check", "--json", ".");
  const ended = once(child, "close");
  await once(child.stdout, "readable");
  await new Promise((resolve) => setTimeout(resolve, 500));
  const [out, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
  assert.deepEqual([errors, JSON.parse(out).misses.length, await ended], ["", 500, [1, null]]);
});

test("offline.html is at most 4 MB", async () => {
  const { size } = await stat(new URL("offline.html", dist));
  assert.ok(size <= 4_000_000, `it is ${size} bytes`);
});

test("nothing that goes to another site registers a service worker", async () => {
  for (const name of ["kvplay.js", "site.js", "worker.js", "engine.js", "offline.html"]) {
    assert.ok(!(await readFile(new URL(name, dist), "utf8")).includes("serviceWorker"), name);
  }
});
