// The entry point of dist/engine.js.
import { Runtime } from "../runtime/runtime.ts";
import type { Engine, EngineOptions } from "./contract.ts";
import { engineHandle } from "./handles.ts";
import { loadModule } from "./load.ts";
import { Server } from "./server.ts";
import { checkOptions } from "./validate.ts";

export * from "./contract.ts";

/** Starts an engine. Rejects, naming the cause, on a bad option, a module that fails to load or a damaged snapshot. */
export async function createEngine(options: EngineOptions = {}): Promise<Engine> {
  const checked = checkOptions(options);
  // An instance for each engine: WebAssembly memory never shrinks, and one engine's crash must not reach another.
  const runtime = await Runtime.start(await loadModule(checked));
  try {
    return engineHandle(new Server(runtime, checked));
  } catch (error) {
    runtime.stop();
    throw error;
  }
}
