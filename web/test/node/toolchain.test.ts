import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type TestContext, test } from "node:test";
import { fileURLToPath } from "node:url";
import { dist } from "./support.ts";

test("the modules are built with the pinned Go", async () => {
  const pin = readFileSync(new URL("../.go-version", dist), "utf8").trim();
  const module = await WebAssembly.compile(readFileSync(new URL("kvplay.wasm", dist)));
  const producers = new TextDecoder().decode(WebAssembly.Module.customSections(module, "producers")[0]);
  assert.equal(/go([\d.]+)/.exec(producers)?.[1], pin);
});

/** Runs `.ci/need redis-server` with only stand-ins on PATH, which print what they are asked to do. */
function needRedis(t: TestContext, { typed = "", CI = "" }): string {
  const bin = mkdtempSync(join(tmpdir(), "kvplay-need-"));
  t.after(() => rmSync(bin, { recursive: true }));
  const standIns = { id: "echo 0", env: 'shift; "$@"', "apt-get": 'echo "apt-get $*"', ln: 'echo "ln $*"' };
  for (const [name, body] of Object.entries({ ...standIns, "redis-check-rdb": "" }))
    writeFileSync(join(bin, name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  const line = `PATH='${bin}' CI=${CI} .ci/need redis-server`;
  const options = { cwd: fileURLToPath(new URL("..", dist)), encoding: "utf8", input: typed } as const;
  // script gives it a terminal.
  return (typed ? spawnSync("script", ["-qc", line, "/dev/null"], options) : spawnSync("sh", ["-c", line], options))
    .stdout;
}

test(".ci/need says what it installs, and takes Redis from the package that has no service", (t) => {
  assert.match(needRedis(t, {}), /^The tests need redis-server\. About to .*install .* redis-tools\nln -s /s);
});

test(".ci/need asks first at a terminal, except in CI", { skip: process.platform !== "linux" }, (t) => {
  const declined = needRedis(t, { typed: "n\n" });
  assert.match(declined, /Go ahead\?/);
  assert.doesNotMatch(declined, /apt-get -q/);
  assert.match(needRedis(t, { typed: "y\n" }), /Go ahead\?.*apt-get -q/s);
  assert.match(needRedis(t, { typed: "n\n", CI: "true" }), /as root\.\s+(n\s+)?apt-get -q/);
});
