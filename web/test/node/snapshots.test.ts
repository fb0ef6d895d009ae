import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { openEngine } from "./support.ts";

const sample = await readFile(new URL("../../../engine/fuzz/testdata/v1.snapshot", import.meta.url));
const VERSION_AT = 6;

test("the version 1 sample opens in the full build, and the core build says that it cannot", async (t) => {
  const engine = await openEngine(t, { build: "full", snapshot: sample });
  assert.equal(engine.exec("DBSIZE"), "(integer) 24");
  assert.equal(engine.exec("PTTL session"), "(integer) 60000");
  assert.equal(engine.exec("FCALL greet 0 ada"), '"hello ada"');
  await assert.rejects(openEngine(t, { build: "core", snapshot: sample }), /needs the full build/);
});

test("a cut, altered or newer snapshot is refused with its cause, and left as it was", async (t) => {
  const changed = (at: number, by = 1) => Uint8Array.from(sample, (byte, i) => (i === at ? byte + by : byte));
  const refusals: [Uint8Array, RegExp][] = [
    [sample.subarray(0, 10), /truncated/],
    [sample.subarray(0, -1), /truncated/],
    [changed(sample.length >> 1), /checksum does not match/],
    [changed(VERSION_AT, 2), /format version 3, which needs a newer kvplay/],
    [changed(0), /not a kvplay snapshot/],
  ];
  for (const [snapshot, cause] of refusals) {
    const given = Array.from(snapshot);
    await assert.rejects(openEngine(t, { build: "full", snapshot }), cause);
    assert.deepEqual(Array.from(snapshot), given);
  }
});

/** Mends the CRC-64 at the end of a snapshot that was altered. */
function resealed(snapshot: Buffer): Buffer {
  let crc = 0n;
  for (const byte of snapshot.subarray(0, -8)) {
    crc ^= BigInt(byte);
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1n) ^ (0x95ac9329ac4bc9b5n * (crc & 1n));
  }
  snapshot.writeBigUInt64LE(crc, snapshot.length - 8);
  return snapshot;
}

test("a library that no longer compiles is left out and reported, and the data opens", async (t) => {
  const first = await openEngine(t, { build: "full" });
  assert.deepEqual(first.leftOut, []);
  first.exec("SET keep x");
  const code = "#!lua name=old\nredis.register_function('f', function() return 1+1 end)";
  first.connect().call("FUNCTION", "LOAD", code);
  const snapshot = Buffer.from(first.snapshot());
  snapshot.write("1+;", snapshot.indexOf("1+1"));

  const engine = await openEngine(t, { build: "full", snapshot: resealed(snapshot) });
  assert.equal(engine.exec("GET keep"), '"x"');
  const reason = "ERR Error compiling function: user_function:2: unexpected symbol near ';'";
  assert.deepEqual(engine.leftOut, [{ kind: "library", name: "old", reason, code: code.replace("1+1", "1+;") }]);
});
