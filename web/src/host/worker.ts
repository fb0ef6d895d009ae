// The entry of dist/worker.js. It fetches nothing: the page hands it the module's bytes.
import styles from "../console/live.css";
import { buildOf } from "../runtime/module.ts";
import { Runtime } from "../runtime/runtime.ts";
import { applyAhead } from "./ahead.ts";
import { Executor } from "./executor.ts";
import type { FromWorker, Services, ToWorker } from "./protocol.ts";
import { withPulse } from "./pulse.ts";
import { BadFile, receiveModule } from "./receive.ts";
import { servicesOf } from "./services.ts";

let executor: Executor | undefined;
let services: Services;

async function answer(message: ToWorker): Promise<FromWorker> {
  if (message.type === "start") {
    if (message.release !== RELEASE) return { type: "stale" };
    const module = await receiveModule(message.wasm);
    if (!buildOf(module)) return { type: "stale", badFile: true };
    const runtime = await Runtime.start(module);
    const next = new Executor(runtime);
    for (const [engine, changes] of message.journals) next.rebuild(engine, changes);
    executor?.stop();
    executor = next;
    services = servicesOf(runtime, executor);
    return { type: "ready", styles, source: `(${kvplayWorker})()` };
  }
  if (!executor) throw new Error("A change came before the module.");
  if (message.type === "ping") return { type: "pong" };
  if (message.type === "consult")
    return { type: "consulted", answer: await services[message.service](message.question as never) };
  if (message.type === "checkpoint") return { type: "checkpoint", checkpoint: executor.checkpoint(message.engine) };
  return applyAhead(executor, message.change, message.ahead ?? [], (early) => self.postMessage(early));
}

async function respond(message: ToWorker): Promise<void> {
  const failed = (error: Error): FromWorker => ({
    type: "failed",
    cause: error.message,
    ...(error instanceof BadFile && { badFile: true }),
  });
  const reply = await answer(message).catch(failed);
  self.postMessage(reply, { transfer: reply.type === "checkpoint" ? [reply.checkpoint.snapshot.buffer] : [] });
}

self.addEventListener("message", (event: MessageEvent<ToWorker>) => withPulse(() => respond(event.data)));
