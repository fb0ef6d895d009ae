import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { offerFor } from "../../src/embed/offer.ts";

const vectors = JSON.parse(readFileSync(new URL("../../../engine/example/testdata/blocks.json", import.meta.url)));
const kindOf = (offer) => (offer ? (offer.isGuess ? "guess" : "sure") : "code");

test("a page offers the blocks that the engine takes for examples", () => {
  const differing = vectors.filter((vector) => kindOf(offerFor(vector, new Set())) !== vector.is);
  assert.deepEqual(differing, []);
});

test("a guess that only reads is offered once the page has made its key", () => {
  const made = new Set();
  const kinds = ["GET a", "redis-cli LLEN l", "> SET a 1", "GET a", "LLEN l"].map((text) =>
    kindOf(offerFor({ text }, made)),
  );
  assert.deepEqual(kinds, ["code", "code", "sure", "guess", "code"]);
});
