// kvplay.js renames some members, which is safe only while nothing outside it knows them by name.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";
import { INNER_NAMES } from "../../build/squeeze.ts";
import { dist } from "./support.ts";

for (const file of ["worker.js", "site.js", "console.d.ts"]) {
  test(`${file} uses none of the members that kvplay.js renames`, async () => {
    const code = await readFile(new URL(file, dist), "utf8");
    const used = INNER_NAMES.filter((name) =>
      new RegExp(`\\.${name}\\b|[{,]${name}:|^ +${name}\\??[:(]`, "m").test(code),
    );
    assert.deepEqual(used, []);
  });
}
