// serve and `kvplay serve`, over bare TCP. clients.test.ts has the client libraries.
import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { connect, type Socket } from "node:net";
import { text } from "node:stream/consumers";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { dist, openServer } from "./support.ts";

const MiB = 1 << 20;
const cli = fileURLToPath(new URL("cli.js", dist));

function dial(port: number, sent: string): Socket {
  const socket = connect(port, "127.0.0.1");
  socket.write(sent);
  return socket;
}

async function until(isDone: () => boolean): Promise<void> {
  while (!isDone()) await setTimeout(5);
}

test("it answers a client that has finished sending, in either build", async (t) => {
  for (const build of ["core", "full"] as const) {
    const { port, url, engine } = await openServer(t, { build });
    assert.equal(url, `redis://127.0.0.1:${port}`);
    assert.equal(await text(dial(port, "SET k v\r\nGET k\r\n").end()), "+OK\r\n$1\r\nv\r\n");
    assert.equal(engine.exec("GET k"), '"v"');
  }
});

test("a protocol error is the last reply, and HTTP gets none", async (t) => {
  const { port, engine } = await openServer(t);
  const tooLong = `*1\r\n$99999999\r\n${"x".repeat(MiB)}`;
  assert.equal(await text(dial(port, tooLong)), "-ERR Protocol error: invalid bulk length\r\n");
  for (const method of ["POST", "PUT"])
    await assert.rejects(fetch(`http://127.0.0.1:${port}/`, { method, body: "\r\nSET k v\r\n" }));
  assert.equal(engine.exec("DBSIZE"), "(integer) 0");
});

test("a client that leaves while it is blocked takes nothing", async (t) => {
  const { port, engine } = await openServer(t);
  const socket = dial(port, "BLPOP q 0\r\n");
  await until(() => engine.exec("INFO clients").includes("blocked_clients:1"));
  await text(socket.end());
  engine.exec("RPUSH q a");
  assert.equal(engine.exec("LLEN q"), "(integer) 1");
});

test("the commands of a client that does not read wait until it does", async (t) => {
  const { port, engine } = await openServer(t);
  engine.exec(`SETRANGE k ${MiB - 1} x`);
  const socket = dial(port, "INCR n\r\nGET k\r\n".repeat(100)).end();
  await until(() => engine.exec("EXISTS n") === "(integer) 1");
  assert.equal(await text(dial(port, "PING\r\n").end()), "+PONG\r\n");
  assert.ok(Number(engine.connect().call("GET", "n")) < 50);
  let received = 0;
  for await (const chunk of socket) received += chunk.length;
  assert.ok(received > 100 * MiB);
  assert.equal(engine.exec("GET n"), '"100"');
});

test("a subscriber that does not read is dropped", async (t) => {
  const { port, engine } = await openServer(t);
  const socket = dial(port, "SUBSCRIBE c\r\n").on("error", () => {});
  t.after(() => socket.destroy());
  const client = engine.connect();
  await until(() => client.call("PUBLISH", "c", "first") === 1);
  const heard = Array.from({ length: 64 }, () => client.call("PUBLISH", "c", new Uint8Array(MiB)));
  assert.ok(heard.indexOf(0) > 32, String(heard));
});

test("close ends the connections and frees the port, and a port in use is named", async (t) => {
  const first = await openServer(t);
  await assert.rejects(openServer(t, { port: first.port }), /127\.0\.0\.1:\d+: another program has that port/);
  await assert.rejects(openServer(t, { port: -1 }), /port must be from 0 to 65535/);
  const socket = dial(first.port, "PING\r\n");
  await once(socket, "data");
  await Promise.all([first.close(), once(socket, "close")]);
  assert.throws(() => first.engine.exec("PING"), /closed/);
  assert.equal((await openServer(t, { port: first.port })).port, first.port);
});

test("kvplay serve prints its address, explains a wrong call, and stops on a signal", async (t) => {
  const child = spawn(process.execPath, [cli, "serve", "--port", "0"]);
  t.after(() => child.kill());
  const port = /redis:\/\/127\.0\.0\.1:(\d+)/.exec(String(await once(child.stdout, "data")))?.[1] ?? "";
  assert.equal(await text(dial(Number(port), "PING\r\n").end()), "+PONG\r\n");
  const refusals = { [port]: /Choose another with --port/, six: /--port takes a number/ };
  for (const [given, stderr] of Object.entries(refusals))
    await assert.rejects(promisify(execFile)(process.execPath, [cli, "serve", "--port", given]), { code: 2, stderr });
  child.kill("SIGINT");
  assert.deepEqual(await once(child, "exit"), [0, null]);
});
