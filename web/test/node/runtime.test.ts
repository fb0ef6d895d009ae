import assert from "node:assert/strict";
import { test } from "node:test";
import { compile, Runtime } from "./bundled-runtime.ts";

const module = await compile("kvplay.wasm");
const now = 1000;
const idle = { db: 0, inMulti: false, blocked: false, subscribed: false, monitoring: false };

async function start() {
  const runtime = await Runtime.start(module);
  const engine = runtime.open({ seed: 1, now });
  return { runtime, engine, client: runtime.connect(engine, now) };
}

test("run gives a console the kind of reply, a note and the client's state", async () => {
  const { runtime, engine, client } = await start();
  assert.deepEqual(runtime.run(engine, client, "SELECT 3", now), {
    text: "OK",
    note: "",
    fix: "",
    needsOtherClient: false,
    kind: "reply",
    needsFull: false,
    alters: true,
    state: { ...idle, db: 3 },
  });
  const typo = runtime.run(engine, client, "ZADDD z 1 a", now);
  assert.equal(typo.kind, "error");
  assert.match(typo.note, /ZADD/);
  assert.equal(runtime.run(engine, client, "BZPOPMIN z 0", now).state.blocked, true);
  assert.deepEqual(runtime.interrupt(engine, client, now), { ...idle, db: 3 });
});

test("engines in one instance have their own data, deadline and messages", async () => {
  const { runtime, engine, client } = await start();
  const other = runtime.open({ seed: 1, now });
  runtime.exec(engine, client, "BZPOPMIN z 5", now);
  runtime.exec(other, runtime.connect(other, now), "ZADD z 1 a", now);
  assert.equal(runtime.deadline(other), undefined);
  runtime.tick(engine, runtime.deadline(engine) ?? assert.fail("no deadline"));
  assert.deepEqual(runtime.messages(other), []);
  runtime.close(other);
  assert.throws(() => runtime.connect(other, now), /engine is closed/);
  const resp = new TextEncoder().encode("*-1\r\n");
  assert.deepEqual(runtime.messages(engine), [{ client, text: "(nil)", resp, isError: false }]);
  assert.deepEqual(runtime.messages(engine), []);
});

test("a checkpoint carries clients to another instance", async () => {
  const { runtime, engine, client } = await start();
  runtime.exec(engine, client, "SELECT 2", now);
  runtime.exec(engine, client, "SET k v", now);
  const next = await Runtime.start(module);
  const restored = next.open({ seed: 1, now, snapshot: runtime.checkpoint(engine) });
  assert.deepEqual(next.state(restored, client), { ...idle, db: 2 });
  assert.equal(next.exec(restored, client, "GET k", now), '"v"');
});

test("commands lists the table", async () => {
  const sadd = (await Runtime.start(module)).commands().find(({ name }) => name === "SADD");
  const { summary, ...facts } = sadd ?? assert.fail("no SADD");
  assert.deepEqual(facts, {
    name: "SADD",
    group: "set",
    syntax: "key member [member ...]",
    since: "1.0.0",
    build: "core",
  });
  assert.match(summary, /set/);
});
