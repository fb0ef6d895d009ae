const { createEngine, ReplyError } = require("kvplay");
require("kvplay/console");

test("an engine runs", async () => {
  const engine = await createEngine();
  const client = engine.connect();
  const text = "é".repeat(100);
  expect(client.call("SET", "k", text, "EX", 60)).toBe("OK");
  expect(client.call("EVAL", "return redis.call('GET', 'k')", 0)).toBe(text);
  expect(() => client.call("INCR", "k")).toThrow(ReplyError);
  client.call("SCRIPT", "FLUSH");
  const twin = await createEngine({ build: "core", snapshot: engine.snapshot() });
  twin.advance(60_000);
  expect(twin.exec("GET k")).toBe("(nil)");
  twin.close();
  engine.close();
});

test("fake timers move its clock", async () => {
  jest.useFakeTimers();
  const engine = await createEngine({ build: "core" });
  engine.exec("SET k v EX 60");
  jest.advanceTimersByTime(61_000);
  expect(engine.exec("GET k")).toBe("(nil)");
  engine.close();
  jest.useRealTimers();
});

test("a server answers", async () => {
  const { port, close } = await require("kvplay/node").serve();
  const socket = require("node:net").connect(port, "127.0.0.1").end("PING\r\n");
  expect(await require("node:stream/consumers").text(socket)).toBe("+PONG\r\n");
  await close();
});
