// A site in one file takes its engine from inside the file.

function embedded(id: string): string {
  const text = document.getElementById(id)?.textContent;
  if (!text?.endsWith('"')) throw new Error("This file is cut short. Save or download it again.");
  return JSON.parse(text);
}

export function provideAssets(): void {
  // The module comes last in the file, so that the first page shows before it is read.
  const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));
  globalThis.kvplayAssets = {
    worker: embedded("kvplay-worker"),
    async wasm() {
      await parsed;
      const binary = atob(embedded("kvplay-module"));
      const zipped = new Uint8Array(binary.length);
      for (let at = 0; at < binary.length; at++) zipped[at] = binary.charCodeAt(at);
      return zipped;
    },
  };
}
