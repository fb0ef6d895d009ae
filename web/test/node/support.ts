import { execFile } from "node:child_process";
import type { TestContext } from "node:test";
import { promisify } from "node:util";
import type { Client, Engine, EngineOptions } from "../../src/api/contract.ts";
import type { Served, ServeOptions } from "../../src/package/node.ts";

export const dist = new URL("../../../dist/", import.meta.url);

/** The built module, with the types of its source. */
export const api: typeof import("../../src/api/engine.ts") = await import(new URL("engine.js", dist).href);

/** An engine on a fixed clock, closed when the test ends. */
export async function openEngine(t: TestContext, options: EngineOptions = {}): Promise<Engine> {
  const engine = await api.createEngine({ build: "core", seed: 1, now: 1_700_000_000_000, ...options });
  t.after(() => engine.close());
  return engine;
}

/** The texts of the messages that a client receives from now on. */
export function inbox(client: Client): string[] {
  const texts: string[] = [];
  client.onmessage = ({ text }) => texts.push(text);
  return texts;
}

export function ascii(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("latin1");
}

/** Runs an ES module in a Node of its own, from dist/, and returns what it prints. Rejects if it does not exit. */
export async function runScript(source: string, ...flags: string[]): Promise<string> {
  const args = [...flags, "--input-type=module", "--eval", source];
  const { stdout } = await promisify(execFile)(process.execPath, args, { cwd: dist, timeout: 120_000 });
  return stdout.trimEnd();
}

const nodeApi: typeof import("../../src/package/node.ts") = await import(new URL("node.js", dist).href);

/** A server on a free port and a fixed clock, closed when the test ends. */
export async function openServer(t: TestContext, options: ServeOptions = {}): Promise<Served> {
  const served = await nodeApi.serve({ seed: 1, now: 1_700_000_000_000, ...options });
  t.after(served.close);
  return served;
}
