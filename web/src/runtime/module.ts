export type Build = "core" | "full";

const files: Record<Build, string> = { core: "kvplay.wasm", full: "kvplay-full.wasm" };

/** Where a build lies beside the script at `base`. The hash keeps a cache from pairing it with another release. */
export function wasmUrl(build: Build, base: string | URL): URL {
  return new URL(`${files[build]}?v=${WASM_BUILDS[build].hash}`, base);
}

/** The id that Go's linker derives from a module's contents. */
export function buildId(module: WebAssembly.Module): string {
  const [section] = WebAssembly.Module.customSections(module, "go:buildid");
  return /"(.+)"/.exec(new TextDecoder().decode(section))?.[1] ?? "";
}

/** Which build a module is, if this script was built with it. A static host ignores `?v=` and serves its newest file. */
export function buildOf(module: WebAssembly.Module): Build | undefined {
  const id = buildId(module);
  return (["core", "full"] as const).find((build) => WASM_IDS[build] === id);
}

/** Compiles a module as it arrives, or after it has when the host does not label it as WebAssembly. */
export async function compileResponse(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  if (response.headers.get("content-type") === "application/wasm") return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
