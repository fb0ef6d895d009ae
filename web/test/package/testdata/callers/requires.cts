import kvplay = require("kvplay");

export const engine: Promise<kvplay.Engine> = kvplay.createEngine();
// @ts-expect-error
kvplay.createEngine({ wasm: 1 });
