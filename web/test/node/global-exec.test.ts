import assert from "node:assert/strict";
import { test } from "node:test";
import { runScript } from "./support.ts";

for (const file of ["kvplay.wasm", "kvplay-full.wasm"]) {
  test(`${file} registers exec with wasm_exec.js alone`, async () => {
    const output = await runScript(`
      import { readFileSync } from "node:fs";
      import "./wasm_exec.js";
      const go = new Go();
      go.run((await WebAssembly.instantiate(readFileSync("${file}"), go.importObject)).instance);
      const replies = ["SADD s a b", "SMEMBERS s", "ZADD z 1.5 é", "ZRANGE z 0 -1", "", 'GET "k'].map((line) => exec(line));
      const refusals = [exec(), ...[null, 1, 1n, {}, Symbol()].map((value) => exec(value))];
      const expiries = [exec("SET old v PXAT " + (Date.now() - 1000)), exec("SET new v PXAT " + (Date.now() + 1e7))];
      const keys = [exec("GET old"), exec("GET new")];
      Date.now = () => 1000;
      exec("SET brief v PX 500");
      Date.now = () => 1200;
      console.log(JSON.stringify({ replies, refusals, expiries, keys, afterSetback: exec("PTTL brief") }));
      process.exit();
    `);
    assert.deepEqual(JSON.parse(output), {
      replies: ["(integer) 2", '1) "a"\n2) "b"', "(integer) 1", '1) "\\xc3\\xa9"', "", "Invalid argument(s)"],
      refusals: Array(6).fill("(error) ERR exec takes a command line as a string"),
      expiries: ["OK", "OK"],
      keys: ["(nil)", '"v"'],
      afterSetback: "(integer) 300",
    });
  });
}
