import assert from "node:assert/strict";
import { test } from "node:test";
import { completionsFor } from "../../src/assist/completion.ts";
import { hintFor } from "../../src/assist/hint.ts";
import { History } from "../../src/console/history.ts";
import { promptFor } from "../../src/console/prompt.ts";

const commands = Object.entries({
  ZADD: "key [NX | XX] [GT | LT] [CH] [INCR] score member [score member ...]",
  ZUNION: "numkeys key [key ...] [WEIGHTS weight [weight ...]] [AGGREGATE <SUM | MIN | MAX>] [WITHSCORES]",
  SET: "key value [NX | XX] [GET] [EX seconds | KEEPTTL]",
  SORT: "key [GET pattern [GET pattern ...]] [ALPHA]",
  XADD: "key [<MAXLEN | MINID> [= | ~] threshold] <* | id> field value [field value ...]",
  BLPOP: "key [key ...] timeout",
  BITFIELD: "key [GET type | SET type value [GET type | SET type value ...]]",
  VADD: "key (FP32 | VALUES num) vector",
  GET: "key",
  CLIENT: "",
  "CLIENT ID": "",
  "CLIENT SETNAME": "name",
}).map(([name, syntax]) => ({ name, syntax, group: name.startsWith("Z") ? "sorted-set" : "string" }));

const hints: [line: string, hint: string][] = [
  ["", ""],
  ["ZAD", ""],
  ["zadd", " key [NX|XX] [GT|LT] [CH] [INCR] score member [score member ...]"],
  ["ZADD k ch nx ", "[GT|LT] [INCR] score member [score member ...]"],
  ["ZADD k 1 ", "member [score member ...]"],
  ['ZADD k 1 "a b" ', "[score member ...]"],
  ["ZADD k 1 a 2 ", "member [score member ...]"],
  ['ZADD k 1 "a ', ""],
  ["SET nx ", "value [NX|XX] [GET] [EX seconds|KEEPTTL]"],
  ["SET k v EX ", "seconds [NX|XX] [GET]"],
  ["SET k v GET E", " [NX|XX] [EX seconds|KEEPTTL]"],
  ["SET k v NX XX ", ""],
  ["ZUNION 2 a b AGGREGATE ", "<SUM|MIN|MAX> [WEIGHTS weight [weight ...]] [WITHSCORES]"],
  ["SORT k GET a GET b ", "[GET pattern ...] [ALPHA]"],
  ["XADD s MAXLEN ~ ", "threshold <*|id> field value [field value ...]"],
  ["XADD s * f ", "value [field value ...]"],
  ["BLPOP a b ", "[key ...] timeout"],
  ["BITFIELD k GET u8 SET ", "type value [GET type|SET type value ...]"],
  ["VADD k VALUES ", "num vector"],
  ["GET k", ""],
  ["CLIENT ", "ID|SETNAME"],
  ["client setname ", "name"],
];

for (const [line, hint] of hints) {
  test(`hint after ${JSON.stringify(line)}`, () => assert.equal(hintFor(line, commands), hint));
}

test("options give way to the next required argument where the line is short of room", () => {
  assert.equal(hintFor("ZADD k ", commands, 30), "score member [score member ...]");
  assert.equal(hintFor("ZADD k ", commands, 80), hintFor("ZADD k ", commands));
  assert.equal(hintFor("SET k v ", commands, 10), "[NX|XX] [GET] [EX…|KEEPTTL]");
});

const keys = ["user:1", 'u\n"2"'];

const completions: [line: string, lines: string[]][] = [
  ["", []],
  ["z", ["ZADD", "ZUNION"]],
  ["ZADD", []],
  ["cl", ["CLEAR", "CLIENT"]],
  ["client s", ["client SETNAME"]],
  ["ZUNION 1 a w", ["ZUNION 1 a WEIGHTS", "ZUNION 1 a WITHSCORES"]],
  ["SET k v NX x", []],
  ["SET g", []],
  ["SET k v NX GET ", ["SET k v NX GET EX", "SET k v NX GET KEEPTTL"]],
  ["GET u", ['GET "u\\x0a\\"2\\""', "GET user:1"]],
  ['GET "us', ["GET user:1"]],
  ["GET user:1", []],
  ["SET k u", []],
  ["ZUNION u", []],
  ["ZUNION 2 a us", ["ZUNION 2 a user:1"]],
  ["help @so", ["help @sorted-set"]],
  ["HELP client i", ["HELP client ID"]],
];

for (const [line, lines] of completions) {
  test(`completions of ${JSON.stringify(line)}`, () => {
    const { stem, words } = completionsFor(line, commands, (prefix) => keys.filter((key) => key.startsWith(prefix)));
    assert.deepEqual(
      words.map((word) => stem + word),
      lines,
    );
  });
}

test("history skips blanks and repeats, and gives the draft back", () => {
  const history = new History();
  for (const line of ["a", " ", "b", "b"]) history.add(line);
  const seen = [history.move(1, "draft"), history.move(1, "b"), history.move(1, "a")];
  seen.push(history.move(-1, "a"), history.move(-1, "b"), history.move(-1, "draft"));
  assert.deepEqual(seen, ["b", "a", undefined, "b", "draft", undefined]);
});

test("the prompt shows the client's own database and mode", () => {
  const idle = { db: 0, inMulti: false, blocked: false, subscribed: false, monitoring: false };
  assert.equal(promptFor("redis>", { ...idle, db: 2, inMulti: true }), "redis[2](TX)>");
  assert.equal(promptFor("127.0.0.1:6379[5](TX)>", idle), "127.0.0.1:6379>");
  assert.equal(promptFor("db", { ...idle, subscribed: true }), "db(subscribed mode)");
});
