// Writes the fragment of a shared link. It is a stored format, described in docs/internals/link-format.md.
import type { Block } from "../host/protocol.ts";
import { toCharacters } from "../runtime/characters.ts";

/** A line for the first client, or something else that was done. */
export type SharedStep = string | ["second", string] | ["skip", number] | ["stop", 1 | 2] | ["close"];

export interface Shared {
  steps: SharedStep[];
  /** The examples of a docs page, up to the one that the steps come from. They bring the engine to its start. */
  blocks?: Block[];
}

export const LINK_PREFIX = "#share=";
export const LINK_VERSION = 2;

/** Gzip, for its checksum as much as for its size. */
export async function writeFragment(shared: Shared): Promise<string> {
  const zipped = new Blob([JSON.stringify(shared)]).stream().pipeThrough(new CompressionStream("gzip"));
  const bytes = new Uint8Array(await new Response(zipped).arrayBuffer());
  const base64 = btoa(toCharacters(bytes));
  return `${LINK_PREFIX}${LINK_VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** The playground's address, on a page whose consoles should offer to open their commands there. */
export const playground = { url: "" };
