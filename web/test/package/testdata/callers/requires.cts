import kvplay = require("kvplay");
import node = require("kvplay/node");

export const served: Promise<{ engine: kvplay.Engine }> = node.serve();

export const engine: Promise<kvplay.Engine> = kvplay.createEngine();
// @ts-expect-error
kvplay.createEngine({ wasm: 1 });
