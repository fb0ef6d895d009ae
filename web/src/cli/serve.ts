// `kvplay serve`. It is the one command that is not in Go, which has no sockets in WebAssembly.
import { parseArgs } from "node:util";
import { serve } from "../package/node.ts";

/** Returns false if the arguments ask for the help, which the Go command has. */
export async function runServe(args: string[]): Promise<boolean> {
  const { port = "6379", help } = readOptions(args);
  if (help) return false;
  if (!/^\d+$/.test(port) || Number(port) > 65535) throw usageError(`--port takes a number up to 65535, not "${port}"`);
  const { url, close } = await serve({ port: Number(port) }).catch((error: NodeJS.ErrnoException) => {
    throw error.code === "EADDRINUSE" ? new Error(`${error.message}. Choose another with --port.`) : error;
  });
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, close);
  console.log(`Listening on ${url}\nThe data is only in memory. Press Ctrl+C to stop.`);
  return true;
}

function readOptions(args: string[]) {
  const options = { port: { type: "string", short: "p" }, help: { type: "boolean", short: "h" } } as const;
  try {
    return parseArgs({ args, options }).values;
  } catch (error) {
    throw usageError((error as Error).message);
  }
}

function usageError(message: string): Error {
  return new Error(`${message}\nRun kvplay --help for the usage.`);
}
