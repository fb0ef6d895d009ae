// What web/build/ supplies when it bundles.

/** The content hash and the size in bytes of each WebAssembly build. */
declare const WASM_BUILDS: Record<"core" | "full", { hash: string; size: number }>;

/** Go's id of each build. They stand apart so that a script with no use for them need not carry them. */
declare const WASM_IDS: Record<"core" | "full", string>;

/** A hash of the modules and of the code on both sides of the worker's messages. */
declare const RELEASE: string;

/** The function that the whole of worker.js is wrapped in, by which it knows its own text. */
declare function kvplayWorker(): void;

/** A style sheet, as minified text. */
declare module "*.css" {
  const text: string;
  export default text;
}

/** Go's wasm_exec.js as a function of the globals that it touches. */
declare module "go:wasm_exec" {
  export interface Go {
    importObject: WebAssembly.Imports;
    env: Record<string, string>;
    exited: boolean;
    exit: (code: number) => void;
    run(instance: WebAssembly.Instance): Promise<void>;
  }

  export default function defineGo(
    globals: object,
    fs: { writeSync(fd: number, bytes: Uint8Array): void },
    setTimeout: (callback: () => void, ms: number) => unknown,
    clearTimeout: (timer: never) => void,
  ): new () => Go;
}
