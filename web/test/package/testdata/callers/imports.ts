import { createEngine } from "kvplay";
import type { KvConsoleElement } from "kvplay/console";
import "kvplay/console";
import { serve } from "kvplay/node";

export const url: string = (await serve({ port: 0, seed: 1 })).url;

await createEngine({ wasm: new URL("https://example.com/kvplay.wasm") });
await createEngine({ wasm: await WebAssembly.compile(new ArrayBuffer(0)) });
// @ts-expect-error
createEngine({ build: "tiny" });

export const element: KvConsoleElement = document.createElement("kv-console");
export const reply: string = await element.exec("PING");
element.addEventListener("kv-reply", ({ detail }) => detail.line.length);
document.addEventListener("kv-reply", ({ detail }) => detail.text.length);
// @ts-expect-error
element.exec(1);
