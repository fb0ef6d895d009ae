#!/usr/bin/env node
// The entry of dist/cli.js. It runs the Go command in cli.wasm with Node's files and streams.
import defineGo from "go:wasm_exec";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { version } from "../../../package.json";
import { runServe } from "./serve.ts";

const FAILED = 2;
const dist = path.dirname(fileURLToPath(import.meta.url));
const streams: Record<number, NodeJS.WriteStream> = { 1: process.stdout, 2: process.stderr };

/** Node's streams cope with a pipe that is full, which a bare write to its descriptor does not. */
function print(fd: number, bytes: Uint8Array): void {
  streams[fd]?.write(bytes.slice());
}

type Done = (error: unknown, result?: unknown) => void;

/** Go waits for each call anyway, and a trip through Node's threads would take longer than the call itself. */
function atOnce(call: (...args: never[]) => unknown) {
  return (...args: unknown[]): void => {
    const done = args.pop() as Done;
    let result: unknown;
    try {
      result = call(...(args as never[]));
    } catch (error) {
      done(error);
      return;
    }
    done(null, result);
  };
}

function write(fd: number, bytes: Uint8Array, offset: number, length: number, position: number | null): number {
  if (!(fd in streams)) return fs.writeSync(fd, bytes, offset, length, position);
  print(fd, bytes.subarray(offset, offset + length));
  return length;
}

const frequent = ["open", "close", "read", "fstat", "stat", "lstat", "readdir", "mkdir"] as const;
const files = {
  ...fs,
  ...Object.fromEntries(frequent.map((name) => [name, atOnce(fs[`${name}Sync`])])),
  write: atOnce(write),
  writeSync: print,
};

/** The program takes "/" as the separator on every system, and Windows accepts it. */
function withSlashes(text: string): string {
  return text.replaceAll(path.sep, "/");
}

async function run(args: string[]): Promise<void> {
  const kvplayCall = {
    args: args.map(withSlashes),
    dist: withSlashes(dist),
    version,
    isTerminal: process.stderr.isTTY === true,
    inActions: process.env.GITHUB_ACTIONS === "true",
  };
  const standard = { crypto, performance, TextEncoder, TextDecoder, Object, Array, Uint8Array, Date };
  let hasExited = false;
  // A timer of Go's may come due while the output drains, and a program that has exited cannot be resumed.
  const setTimer = (wake: () => void, ms: number) => setTimeout(() => hasExited || wake(), ms);
  const Go = defineGo({ ...standard, fs: files, path, process, kvplayCall }, files, setTimer, clearTimeout);
  const go = new Go();
  // Exiting at once would drop what a slow reader of the pipe has not taken yet.
  go.exit = (code) => {
    hasExited = true;
    process.stdout.write("", () => process.stderr.write("", () => process.exit(code)));
  };
  const { instance } = await WebAssembly.instantiate(fs.readFileSync(path.join(dist, "cli.wasm")), go.importObject);
  await go.run(instance);
}

for (const stream of Object.values(streams)) {
  // A reader such as `head` may leave early, which does not change the result.
  stream.on("error", (error: NodeJS.ErrnoException) => error.code === "EPIPE" || process.exit(FAILED));
}

// Node's own code for a crash is 1, which here means that a reply differs.
process.on("uncaughtException", (error) => {
  process.stderr.write(`kvplay: ${error.message}\n`, () => process.exit(FAILED));
});

const args = process.argv.slice(2);
if (args[0] !== "serve") await run(args);
else if (!(await runServe(args.slice(1)))) await run(["--help"]);
