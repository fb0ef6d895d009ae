import assert from "node:assert/strict";
import { test } from "node:test";
import { api, openEngine } from "./support.ts";

for (const build of ["core", "full", undefined] as const) {
  test(`the ${build ?? "default"} build runs commands`, async (t) => {
    const { exec } = await openEngine(t, { build });
    assert.equal(exec("MSET a Hello b World"), "OK");
    assert.equal(exec("redis> MGET a b c"), '1) "Hello"\n2) "World"\n3) (nil)');
    assert.equal(exec("$ redis-cli ZADD z 2 'b c' 1 a"), "(integer) 2");
    assert.equal(exec("$ redis-cli GET 'z"), "Invalid argument(s)");
    assert.equal(exec("ZRANGE z 0 -1"), '1) "a"\n2) "b c"');
    assert.equal(exec("SADD a x"), "(error) WRONGTYPE Operation against a key holding the wrong kind of value");
    assert.equal(exec("# a comment"), "");
  });
}

test("engines share no data", async (t) => {
  const [first, second] = await Promise.all([openEngine(t), openEngine(t)]);
  first.exec("SET k first");
  assert.equal(second.exec("GET k"), "(nil)");
  second.close();
  assert.equal(first.exec("GET k"), '"first"');
});

test("clients share the data, and each has its own SELECT", async (t) => {
  const engine = await openEngine(t);
  const client = engine.connect();
  engine.exec("SET k v");
  assert.equal(client.exec("GET k"), '"v"');
  client.exec("SELECT 1");
  assert.equal(client.exec("GET k"), "(nil)");
  assert.equal(engine.exec("GET k"), '"v"');
});

test("a seed fixes random choices", async (t) => {
  const draw = async (seed: number | undefined) => {
    const client = (await openEngine(t, { seed })).connect();
    client.call("SADD", "s", ...Array.from({ length: 100 }, (_, i) => `m${i}`));
    return client.call("SPOP", "s", 20);
  };
  assert.deepEqual(await draw(-7), await draw(-7));
  assert.notDeepEqual(await draw(7), await draw(2 ** 32 + 7));
  assert.notDeepEqual(await draw(undefined), await draw(undefined));
});

test("a fixed clock moves only by advance", async (t) => {
  const engine = await openEngine(t, { now: 0 });
  engine.exec("SET k v PX 1000");
  assert.equal(engine.exec("PEXPIRETIME k"), "(integer) 1000");
  engine.advance(999);
  assert.equal(engine.exec("PTTL k"), "(integer) 1");
  engine.advance(2);
  assert.equal(engine.exec("GET k"), "(nil)");
});

test("a real clock follows Date, and advance runs ahead of it", async (t) => {
  const engine = await openEngine(t, { now: undefined });
  let now = Date.now();
  t.mock.method(Date, "now", () => now);
  engine.exec("SET k v EX 100");
  now += 30_000;
  assert.equal(engine.exec("TTL k"), "(integer) 70");
  engine.advance(50_000);
  now += 5000;
  assert.equal(engine.exec("TTL k"), "(integer) 15");
});

test("a snapshot carries the data to a new engine", async (t) => {
  const engine = await openEngine(t);
  engine.exec("SET k v EX 100");
  engine.exec("ZADD z 1 a");
  const snapshot = engine.snapshot();
  engine.exec("DEL k");
  const opening = openEngine(t, { snapshot });
  snapshot.fill(0);
  const copy = await opening;
  assert.equal(copy.exec("TTL k"), "(integer) 100");
  assert.equal(copy.exec("ZSCORE z a"), '"1"');
});

test("a damaged snapshot is refused", async (t) => {
  const engine = await openEngine(t);
  engine.exec("SET k v");
  for (const snapshot of [engine.snapshot().subarray(0, -1), new Uint8Array(), Buffer.from("something else")]) {
    await assert.rejects(openEngine(t, { snapshot }), /snapshot/);
  }
});

test("maxMemory refuses writes and still allows reads", async (t) => {
  const client = (await openEngine(t, { maxMemory: 1 << 20 })).connect();
  const value = "x".repeat(100_000);
  assert.throws(
    () => {
      for (let i = 0; i < 100; i++) client.call("SET", i, value);
    },
    { code: "OOM" },
  );
  assert.equal(client.call("GET", 0), value);
});

test("a bad option is refused by name", async () => {
  const cases: [unknown, string][] = [
    [null, "options must be an object, not null"],
    ["core", 'options must be an object, not "core"'],
    [{ build: "tiny" }, 'build must be "core" or "full", not "tiny"'],
    [{ seed: "1" }, 'seed must be a number, not "1"'],
    [{ seed: 0.5 }, "seed must be an integer, not 0.5"],
    [{ now: new Date() }, "now must be a number, not date"],
    [{ now: -1 }, "now must be from 0 to 8640000000000000, not -1"],
    [{ maxMemory: Number.NaN }, "maxMemory must be from 1 to 1073741824, not NaN"],
    [{ snapshot: new ArrayBuffer(1) }, "snapshot must be a Uint8Array, not arraybuffer"],
    [{ maxmemory: 1 }, 'Unknown option "maxmemory". The options are build, seed, now, maxMemory, snapshot, wasm'],
  ];
  for (const [options, message] of cases) await assert.rejects(api.createEngine(options as never), { message });
});

test("a bad argument throws and changes nothing", async (t) => {
  const engine = await openEngine(t);
  const client = engine.connect();
  engine.exec("SET k v EX 10");
  assert.throws(() => engine.exec(1 as never), /The line must be a string, not number/);
  assert.throws(() => client.call(), /The command is empty/);
  assert.throws(() => client.call("SET", "k", undefined as never), /Argument 2 must be .* not undefined/);
  assert.throws(() => client.resp("GET k" as never), /must be an array/);
  for (const ms of [-1, Number.NaN, Number.POSITIVE_INFINITY]) assert.throws(() => engine.advance(ms), RangeError);
  assert.equal(engine.exec("TTL k"), "(integer) 10");
});

test("use after close throws, and closing twice does not", async (t) => {
  const engine = await openEngine(t);
  const [closed, open] = [engine.connect(), engine.connect()];
  closed.close();
  closed.close();
  assert.throws(() => closed.exec("GET k"), /client is closed/);
  assert.equal(open.exec("GET k"), "(nil)");
  engine.close();
  engine.close();
  open.close();
  const uses = [
    () => engine.exec(""),
    engine.connect,
    engine.snapshot,
    () => engine.advance(1),
    () => open.call("PING"),
  ];
  for (const use of uses) assert.throws(use, /engine is closed/);
});

test("time runs on after the system's clock is set back", async (t) => {
  const client = (await openEngine(t, { now: undefined })).connect();
  client.exec("SET brief 1 PX 20");
  t.mock.timers.enable({ apis: ["Date"], now: 1000 });
  const reply = new Promise((resolve) => {
    client.onmessage = ({ text }) => resolve(text);
  });
  client.exec("BLPOP q 0.05");
  assert.equal(await reply, "(nil)");
  assert.equal(client.exec("EXISTS brief"), "(integer) 0");
});
