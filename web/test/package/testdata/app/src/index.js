import { createEngine } from "kvplay";
import "kvplay/console";

async function start() {
  const full = await createEngine();
  const core = await createEngine({ build: "core" });
  document.querySelector("output").textContent = `${full.exec('EVAL "return 7" 0')} ${core.exec("PING")}`;
}

start();
