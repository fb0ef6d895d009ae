// Real clients against serve.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { type TestContext, test } from "node:test";
import { promisify } from "node:util";
import { Redis } from "ioredis";
import { createClient } from "redis";
import type { Served } from "../../src/package/node.ts";
import { openServer } from "./support.ts";

const password = "secret";

async function guardedServer(t: TestContext): Promise<Served> {
  const served = await openServer(t);
  assert.equal(served.engine.exec(`CONFIG SET requirepass ${password}`), "OK");
  return served;
}

const lacksCli = !process.env.CI && spawnSync("redis-cli", ["--version"]).error && "redis-cli is not installed";

test("redis-cli, in RESP2 and RESP3 and with --pipe", { skip: lacksCli }, async (t) => {
  const { port } = await guardedServer(t);
  const cli = async (args: string[], input = "") => {
    const running = promisify(execFile)("redis-cli", ["-h", "127.0.0.1", "-p", String(port), "--no-raw", ...args]);
    running.child.stdin?.on("error", () => {}).end(input);
    return (await running).stdout.trimEnd();
  };
  const login = ["-a", password, "--no-auth-warning"];
  assert.equal(await cli(["PING"]), "(error) NOAUTH Authentication required.");
  assert.equal(await cli([...login, "HSET", "h", "f", "v"]), "(integer) 1");
  assert.equal(await cli([...login, "HGETALL", "h"]), '1) "f"\n2) "v"');
  assert.equal(await cli([...login, "-3", "HGETALL", "h"]), '1# "f" => "v"');
  assert.equal(await cli(login, "JSON.SET j $ [1]\nJSON.GET j\n"), 'OK\n"[1]"');
  assert.match(await cli([...login, "--pipe"], "INCR n\r\n".repeat(5000)), /errors: 0, replies: 5000/);
});

test("ioredis", async (t) => {
  const { url, engine } = await guardedServer(t);
  const open = (given = password) => {
    const client = new Redis(url, { password: given, retryStrategy: null }).on("error", () => {});
    t.after(() => client.disconnect());
    return client;
  };
  assert.match(String(await once(open("wrong"), "error")), /WRONGPASS/);

  const [redis, other] = [open(), open()];
  const bytes = Buffer.alloc(200_000, "\xff\r\n", "latin1");
  await redis.set("session", bytes, "EX", 60);
  assert.deepEqual(await redis.getBuffer("session"), bytes);
  engine.advance(60_000);
  assert.equal(await redis.get("session"), null);

  const results = await redis.multi().incr("n").eval("return redis.call('INCR', 'n')", 0).exec();
  assert.deepEqual(results?.flat(), [null, 1, null, 2]);
  await redis.call("JSON.SET", "user", "$", '{"name":"Ada"}');
  assert.equal(await redis.call("JSON.GET", "user", "$.name"), '["Ada"]');

  const popped = other.blpop("jobs", 0);
  await redis.rpush("jobs", "wash");
  assert.deepEqual(await popped, ["jobs", "wash"]);
  await other.subscribe("news");
  const [heard] = await Promise.all([once(other, "message"), redis.publish("news", "hi")]);
  assert.deepEqual(heard, ["news", "hi"]);
  await Promise.all([once(other, "end"), redis.client("KILL", "TYPE", "PUBSUB")]);
  assert.equal(await redis.quit(), "OK");
});

async function nodeRedis(t: TestContext, options: Parameters<typeof createClient>[0]) {
  const client = createClient({ password, socket: { reconnectStrategy: false }, ...options }).on("error", () => {});
  t.after(() => client.isOpen && client.destroy());
  return client.connect();
}

for (const RESP of [2, 3] as const) {
  test(`node-redis, in RESP${RESP}`, async (t) => {
    const { url } = await guardedServer(t);
    await assert.rejects(nodeRedis(t, { url, RESP, password: "wrong" }), /WRONGPASS/);
    const [client, listener] = [await nodeRedis(t, { url, RESP }), await nodeRedis(t, { url, RESP })];
    assert.deepEqual(await client.multi().hSet("h", "f", "v").zAdd("z", { value: "a", score: 1.5 }).exec(), [1, 1]);
    assert.deepEqual({ ...(await client.hGetAll("h")) }, { f: "v" });
    assert.equal(await client.zScore("z", "a"), 1.5);

    await client.json.set("user", "$", { name: "Ada", visits: 1, tags: [] });
    assert.deepEqual(await client.json.numIncrBy("user", "$.visits", 2), [3]);
    assert.deepEqual(await client.json.arrAppend("user", "$.tags", "x"), [1]);
    assert.deepEqual(await client.json.type("user", { path: "$.tags" }), ["array"]);
    assert.deepEqual(await client.json.get("user"), { name: "Ada", visits: 3, tags: ["x"] });

    const heard: string[] = [];
    await listener.subscribe("news", (message) => heard.push(message));
    await client.publish("news", "hi");
    await listener.ping();
    assert.deepEqual(heard, ["hi"]);
  });
}

test("node-redis caches a value until it changes or expires", async (t) => {
  const { url, engine } = await guardedServer(t);
  const client = await nodeRedis(t, { url, RESP: 3, clientSideCache: {} });
  engine.exec("SET k old");
  assert.deepEqual([await client.get("k"), await client.get("k")], ["old", "old"]);
  assert.equal(client.clientSideCache?.stats().hitCount, 1);

  engine.exec("SET k new EX 60");
  await client.ping(); // The invalidation comes before its reply.
  assert.equal(await client.get("k"), "new");
  engine.advance(60_000);
  await client.ping();
  assert.equal(await client.get("k"), null);
});
