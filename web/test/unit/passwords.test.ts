import assert from "node:assert/strict";
import { test } from "node:test";
import { holdsPassword } from "../../src/playground/work/passwords.ts";

test("lines that carry a password are told from lines that only speak of one", () => {
  const secret = [
    "AUTH pw",
    ' "auth" ada pw',
    "127.0.0.1:6379> AUTH pw",
    "HELLO 3 AUTH ada pw",
    "acl setuser ada on >pw",
    "CONFIG SET hz 10 requirepass pw",
    "$ redis-cli -n 1 AUTH pw",
    "redis-cli -a pw PING",
    "redis-cli -u redis://ada:pw@host PING",
  ];
  const plain = ["SET auth 1", "HSET user auth yes", "ACL WHOAMI", "CONFIG GET requirepass", "redis-cli -n 1 GET a"];
  assert.deepEqual([...secret, ...plain].filter(holdsPassword), secret);
});
