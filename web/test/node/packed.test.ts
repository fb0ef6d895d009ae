import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { Duplex } from "node:stream";
import { test } from "node:test";
import { createBrotliDecompress } from "node:zlib";
import { packedUrls, unpack } from "../../src/runtime/packed.ts";
import { dist } from "./support.ts";

// Neither Node 20 nor Chromium has brotli here, as Firefox and Safari do.
const Standard = DecompressionStream;
globalThis.DecompressionStream = new Proxy(Standard, {
  construct: (_, [format]) => (format === "brotli" ? Duplex.toWeb(createBrotliDecompress()) : new Standard(format)),
});

for (const name of ["kvplay.wasm", "kvplay-full.wasm"]) {
  test(`each form of ${name} unpacks to the module`, async () => {
    const plain = new URL(name, dist);
    const forms = packedUrls(plain);
    assert.deepEqual(forms.map(String), [`${plain}.br`, `${plain}.gz`, `${plain}`]);
    for (const form of forms) {
      const bytes = await new Response(await unpack(new Blob([readFileSync(form)]).stream())).arrayBuffer();
      assert.ok(readFileSync(plain).equals(new Uint8Array(bytes)), `${form} differs`);
    }
  });
}
