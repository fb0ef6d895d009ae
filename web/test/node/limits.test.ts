// In WebAssembly, running out of memory or stack ends the module, so the worst cases are tried on the real build.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ascii, inbox, openEngine } from "./support.ts";

const MiB = 1 << 20;
const tooLong = /^\(error\) ERR string exceeds maximum allowed size/;
const tooLarge = /^\(error\) ERR the reply would exceed the playground's limit of 64 MiB$/;
const oom = "(error) OOM command not allowed when used memory > 'maxmemory'.";

for (const build of ["core", "full"] as const) {
  test(`${build}: sizes are checked before anything is allocated`, async (t) => {
    const engine = await openEngine(t, { build });
    for (const line of ["SADD s a", "HSET h f v", "ZADD z 1 a", "SETRANGE a 999999 x", "SETRANGE b 999999 y"]) {
      engine.exec(line);
    }
    const before = engine.exec("INFO memory");
    const refusals: [string, RegExp][] = [
      ["SETRANGE k 536870000 x", tooLong],
      ["SETBIT k 4294967295 1", tooLong],
      ["BITFIELD k SET u8 4294967000 1", tooLong],
      ["SRANDMEMBER s -4000000000", tooLarge],
      ["HRANDFIELD h -4000000000 WITHVALUES", tooLarge],
      ["ZRANDMEMBER z -4000000000", tooLarge],
      [`MGET${" a".repeat(100_000)}`, tooLarge],
      [`MGET${" a".repeat(20)}`, tooLarge], // 20 MB of zeros, which print as \x00
      ["LCS a b", /transient memory for LCS exceeds/],
      [`BITOP OR k${" a".repeat(2000)}`, /limit of 1 GiB/],
      [`SET k ${"x".repeat(16 * MiB)}`, /the line exceeds the playground's limit of 16 MiB/],
      [`SET k ${"é".repeat(9 * MiB)}`, /the line exceeds the playground's limit of 16 MiB/],
    ];
    for (const [line, error] of refusals) assert.match(engine.exec(line), error, line.slice(0, 40));
    assert.equal(engine.exec("INFO memory"), before);
    assert.equal(engine.exec("DBSIZE"), "(integer) 5");
  });
}

test("an argument may have 64 MiB and no more", async (t) => {
  const client = (await openEngine(t)).connect();
  assert.equal(client.call("SET", "k", new Uint8Array(64 * MiB)), "OK");
  const piece = new Uint8Array(32 * MiB);
  for (const values of [[new Uint8Array(64 * MiB + 1)], Array(200).fill(piece)]) {
    assert.match(ascii(client.resp(["RPUSH", "list", ...values])), /^-ERR the command exceeds the playground's limit/);
  }
  assert.match(client.exec("GETDEL k"), tooLarge);
  assert.equal(client.resp(["GETDEL", "k"]).length, 64 * MiB + "$67108864\r\n\r\n".length);
  assert.equal(client.call("DBSIZE"), 0);
});

test("an engine that is full at the default limit reads, deletes and saves", async (t) => {
  const engine = await openEngine(t);
  const replies = Array.from({ length: 9 }, (_, i) => engine.exec(`SETRANGE k${i} ${30 * MiB} x`));
  assert.equal(replies.indexOf(oom), 8);
  assert.equal(engine.exec("COPY k0 copy"), oom);
  assert.equal(engine.exec("GETRANGE k0 -1 -1"), '"x"');
  const restored = await openEngine(t, { snapshot: engine.snapshot() });
  assert.equal(restored.exec("DEL k0"), "(integer) 1");
  assert.equal(restored.exec("COPY k1 copy"), "(integer) 1");
});

test("a pattern of many stars is quick, and a hopeless one is refused", async (t) => {
  const engine = await openEngine(t);
  engine.exec(`SET ${"a".repeat(500)} v`);
  assert.equal(engine.exec(`KEYS ${"*a".repeat(200)}b`), "(empty array)");
  engine.exec(`SET ${"a".repeat(MiB)} v`);
  assert.match(engine.exec(`KEYS *[${"a".repeat(MiB)}]b`), /limit of 100 million steps/);
});

test("a flood of messages ends in an error, and the listener goes on", async (t) => {
  const engine = await openEngine(t, { build: "full" });
  const monitor = engine.connect();
  const texts = inbox(monitor);
  monitor.exec("MONITOR");
  engine.exec(`EVAL "local s = string.rep('x', 2^23) for i = 1, 20 do redis.call('EXISTS', s) end" 0`);
  engine.exec("PING");
  await new Promise(setImmediate);
  assert.match(texts.at(-2) ?? "", /messages were dropped/);
  assert.match(texts.at(-1) ?? "", /"PING"$/);
});

test("deep nesting is an error, not a stack overflow", async (t) => {
  const client = (await openEngine(t, { build: "full" })).connect();
  const deep = (open: string, close: string) => `${open.repeat(200_000)}1${close.repeat(200_000)}`;
  client.exec("JSON.SET j $ [1]");
  client.exec("VADD v VALUES 1 1 e");
  client.exec("ARSET a 0 x");
  for (const args of [
    ["JSON.SET", "j", "$", deep("[", "]")],
    ["JSON.GET", "j", `$[?${deep("(", ")")}]`],
    ["VSIM", "v", "ELE", "e", "FILTER", deep("(", ")")],
    ["ARGREP", "a", 0, 1, "RE", deep("(", ")")],
    ["EVAL", `return ${deep("{", "}")}`, 0],
  ]) {
    assert.match(ascii(client.resp(args)), /^-/, String(args[0]));
  }
  assert.equal(client.exec("JSON.GET j"), '"[1]"');
});

test("a maxMemory at which a snapshot would not fit in the module is refused", async (t) => {
  await assert.rejects(openEngine(t, { maxMemory: 3e9 }), /^RangeError: maxMemory must be from 1 to 1073741824/);
  assert.equal((await openEngine(t, { maxMemory: 2 ** 30 })).exec("SET k v"), "OK");
});
