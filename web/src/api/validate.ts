// Checks of what callers pass in, since plain JavaScript has no compiler to do it.
import type { Arg, EngineOptions } from "./contract.ts";

const optionNames = ["build", "seed", "now", "maxMemory", "snapshot", "wasm"];

/** The last moment that a Date can hold. */
export const MAX_TIME = 8.64e15;

/** LargestMaxMemory in engine/snapshot.go, which says why. */
const LARGEST_MAX_MEMORY = 2 ** 30;

/** Returns a copy, so that the caller may change its options and its snapshot while the module loads. */
export function checkOptions(options: EngineOptions): EngineOptions {
  checkObject("options", options);
  const unknown = Object.keys(options).find((name) => !optionNames.includes(name));
  if (unknown !== undefined)
    throw new TypeError(`Unknown option "${unknown}". The options are ${optionNames.join(", ")}`);
  const { build, seed, now, maxMemory, snapshot, wasm } = options;
  if (build !== undefined && build !== "core" && build !== "full") throw wrongType("build", '"core" or "full"', build);
  if (seed !== undefined) checkInteger("seed", seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
  if (now !== undefined) checkNumber("now", now, 0, MAX_TIME);
  if (maxMemory !== undefined) checkInteger("maxMemory", maxMemory, 1, LARGEST_MAX_MEMORY);
  if (snapshot !== undefined) checkBytes("snapshot", snapshot);
  if (wasm !== undefined && !isWasm(wasm)) throw wrongType("wasm", "a URL, bytes or a WebAssembly.Module", wasm);
  return { build, seed, now, maxMemory, snapshot: snapshot && new Uint8Array(snapshot), wasm };
}

export function isModule(value: unknown): boolean {
  return typeName(value) === "WebAssembly.Module";
}

function isWasm(value: unknown): boolean {
  return isModule(value) || isBytes(value) || ["String", "URL", "ArrayBuffer"].includes(typeName(value));
}

export function checkObject(name: string, value: object): void {
  if (typeName(value) !== "Object") throw wrongType(name, "an object", value);
}

export function checkBytes(name: string, value: Uint8Array): void {
  if (!isBytes(value)) throw wrongType(name, "a Uint8Array", value);
}

export function checkLine(line: string): void {
  if (typeof line !== "string") throw wrongType("The line", "a string", line);
}

export function checkArgs(args: readonly Arg[]): void {
  if (!Array.isArray(args)) throw wrongType("The command", "an array of arguments", args);
  if (args.length === 0) throw new TypeError("The command is empty: it needs at least a name");
  const bad = args.findIndex((arg) => !isArg(arg));
  if (bad >= 0) throw wrongType(`Argument ${bad}`, "a string, number, bigint or Uint8Array", args[bad]);
}

export function checkNumber(name: string, value: number, min: number, max: number): void {
  if (typeof value !== "number") throw wrongType(name, "a number", value);
  if (!(value >= min && value <= max)) throw new RangeError(`${name} must be from ${min} to ${max}, not ${value}`);
}

export function checkInteger(name: string, value: number, min: number, max: number): void {
  checkNumber(name, value, min, max);
  if (!Number.isInteger(value)) throw new RangeError(`${name} must be an integer, not ${value}`);
}

function isArg(value: unknown): boolean {
  return typeof value === "string" || typeof value === "number" || typeof value === "bigint" || isBytes(value);
}

/** This also knows the arrays of another frame or of a test runner's sandbox. */
function isBytes(value: unknown): boolean {
  return value instanceof Uint8Array || (ArrayBuffer.isView(value) && typeName(value) === "Uint8Array");
}

function typeName(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

function wrongType(name: string, wanted: string, value: unknown): TypeError {
  const got = typeof value === "string" ? JSON.stringify(value.slice(0, 40)) : typeName(value).toLowerCase();
  return new TypeError(`${name} must be ${wanted}, not ${got}`);
}
