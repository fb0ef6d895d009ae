import assert from "node:assert/strict";
import { test } from "node:test";
import type { Engine } from "../../src/api/contract.ts";
import { ascii, openEngine } from "./support.ts";

/** A socket, with all that it has heard. */
function open(engine: Engine) {
  const socket = engine.openSocket();
  const peer = { socket, heard: "", send: (text: string) => socket.write(Buffer.from(text, "latin1")) };
  socket.ondata = (bytes) => {
    peer.heard += ascii(bytes);
  };
  socket.onclose = () => {
    peer.heard += "(closed)";
  };
  return peer;
}

test("commands may come a byte at a time, or thousands at once", async (t) => {
  const peer = open(await openEngine(t));
  for (const byte of "*2\r\n$4\r\nECHO\r\n$2\r\n\xff\n\r\nPING\r\n") peer.send(byte);
  peer.send("INCR n\r\n".repeat(20_000));
  const counts = Array.from({ length: 20_000 }, (_, i) => `:${i + 1}\r\n`).join("");
  assert.equal(peer.heard, `$2\r\n\xff\n\r\n+PONG\r\n${counts}`);
});

test("what follows a blocked command waits, in a copy, and runs when the clock ends the wait", async (t) => {
  const engine = await openEngine(t);
  const peer = open(engine);
  const bytes = Buffer.from("BLPOP q 1\r\nECHO a\r\n");
  peer.socket.write(bytes);
  bytes.fill(0);
  assert.deepEqual([peer.heard, peer.socket.queued], ["", 8]);
  engine.advance(1000);
  assert.deepEqual([peer.heard, peer.socket.queued], ["*-1\r\n$1\r\na\r\n", 0]);
});

test("a pause holds back commands and not pushes", async (t) => {
  const engine = await openEngine(t);
  const peer = open(engine);
  peer.send("SUBSCRIBE c\r\n");
  peer.socket.pause();
  peer.send("QUIT\r\nPING\r\n");
  engine.exec("PUBLISH c m");
  assert.match(peer.heard, /\$1\r\nm\r\n$/);
  peer.socket.resume();
  assert.match(peer.heard, /\$1\r\nm\r\n\+OK\r\n\(closed\)$/);
});

test("a closed socket stops waiting, and closing the engine closes the rest", async (t) => {
  const engine = await openEngine(t);
  const [waiter, idler] = [open(engine), open(engine)];
  waiter.send("BLPOP q 0\r\n");
  waiter.socket.close();
  engine.exec("RPUSH q a");
  assert.equal(engine.exec("LLEN q"), "(integer) 1");
  engine.close();
  idler.send("PING\r\n");
  assert.deepEqual([waiter.heard, idler.heard], ["(closed)", "(closed)"]);
});
