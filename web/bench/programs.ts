// The measures of the `kvplay` command, which run it as a user would.
import { type ChildProcess, execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { promisify } from "node:util";
import { check, type Figures } from "./figures.ts";

export const PIPELINE = 16;
export const SERVED_COMMANDS = ["SET", "GET"];
const REQUESTS = 300_000;

/** Milliseconds for `kvplay check` on a folder, from the start of Node to its end. */
export async function checkDocs(dist: string, docs: string): Promise<Figures> {
  const began = performance.now();
  // A folder with misses will do, so the exit code may be 1.
  const report = await new Promise<string>((resolve) => {
    execFile(process.execPath, [`${dist}/cli.js`, "check", docs], { maxBuffer: 1 << 28 }, (_, out) => resolve(out));
  });
  const time = performance.now() - began;
  check("kvplay check", report, /\d commands in \d+ examples/);
  return { check: time };
}

async function freePort(): Promise<string> {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return String(port);
}

/** Waits for the server itself to say that it has the port. */
function listening(server: ChildProcess): Promise<void> {
  return new Promise((resolve, reject) => {
    server.stdout?.on("data", (text) => /Listening on|Ready to accept/.test(String(text)) && resolve());
    server.on("error", reject).on("exit", () => reject(new Error(`${server.spawnargs.join(" ")} ended early`)));
  });
}

/** Commands a second that redis-benchmark gets from a new server, once a first run has warmed it up. */
async function throughput(name: string, program: string, args: string[]): Promise<Figures> {
  const port = await freePort();
  const server = spawn(program, [...args, "--port", port], { stdio: ["ignore", "pipe", "inherit"] });
  try {
    await listening(server);
    const options = `-h 127.0.0.1 -p ${port} -P ${PIPELINE} -n ${REQUESTS} -t ${SERVED_COMMANDS} --csv`.split(" ");
    const run = async () => (await promisify(execFile)("redis-benchmark", options)).stdout;
    await run();
    const csv = await run();
    return Object.fromEntries(
      SERVED_COMMANDS.map((command) => {
        const rate = new RegExp(`^"${command}","([\\d.]+)"`, "m").exec(csv)?.[1];
        check(`redis-benchmark's ${command}`, rate, /^\d/);
        return [`${command} ${name}`, Number(rate)];
      }),
    );
  } finally {
    server.kill();
  }
}

export const serveKvplay = (dist: string) => throughput("kvplay", process.execPath, [`${dist}/cli.js`, "serve"]);

export const serveRedis = () =>
  throughput("redis", "redis-server", ["--bind", "127.0.0.1", "--save", "", "--dir", tmpdir()]);
