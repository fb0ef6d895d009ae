// Reads what console/link.ts writes. A link may come from anyone, so nothing in it is trusted.
import { LINK_PREFIX, LINK_VERSION, type Shared } from "../../console/link.ts";

/** The most characters in a fragment, and the most bytes that it may unpack to. */
export const MAX_FRAGMENT = 64_000;
export const MAX_CONTENT = 1_000_000;
const MAX_SKIP = 365 * 86_400_000;

const DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for it again.";
const TOO_LARGE = "This link is too large to open: the limit is 64,000 characters, or 1 MB of commands.";

export function isSharedLink(fragment: string): boolean {
  return fragment.startsWith(LINK_PREFIX);
}

/** Rejects with a message for the reader. */
export async function readFragment(fragment: string): Promise<Shared & { version: number }> {
  if (fragment.length > MAX_FRAGMENT) throw new Error(TOO_LARGE);
  const [, version, data = ""] = /^(\d+)\.(.*)$/.exec(fragment.slice(LINK_PREFIX.length)) ?? [];
  if (Number(version) > LINK_VERSION) throw new Error("This link was made by a newer kvplay than this one.");
  let shared: unknown;
  try {
    shared = JSON.parse(await unpack(data));
  } catch (cause) {
    throw new Error(cause instanceof RangeError ? TOO_LARGE : DAMAGED);
  }
  if (!(Number(version) >= 1) || !isShared(shared)) throw new Error(DAMAGED);
  return { ...shared, version: Number(version) };
}

/** Stops with a RangeError as soon as there is too much, since a short link can unpack to a great deal. */
async function unpack(base64url: string): Promise<string> {
  const bytes = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (char) =>
    char.charCodeAt(0),
  );
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")).getReader();
  const decoder = new TextDecoder();
  let text = "";
  let size = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    size += chunk.value.length;
    if (size > MAX_CONTENT) throw new RangeError();
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text;
}

function isShared(value: unknown): value is Shared {
  const { steps, blocks = [] } = fieldsOf(value);
  return isListOf(steps, isStep) && isListOf(blocks, isBlock);
}

function isStep(step: unknown): boolean {
  if (!Array.isArray(step)) return typeof step === "string";
  const [kind, detail] = step;
  if (kind === "second") return typeof detail === "string";
  if (kind === "skip") return Number.isInteger(detail) && detail >= 0 && detail <= MAX_SKIP;
  return kind === "close" || (kind === "stop" && (detail === 1 || detail === 2));
}

function isBlock(block: unknown): boolean {
  const { start, steps } = fieldsOf(block);
  const isExchange = (step: unknown) =>
    [fieldsOf(step).command, fieldsOf(step).reply].every((text) => typeof text === "string");
  return (start === "auto" || start === "fresh" || start === "continue") && isListOf(steps, isExchange);
}

function fieldsOf(value: unknown): Record<string, unknown> {
  return Object(value);
}

function isListOf(value: unknown, test: (item: unknown) => boolean): boolean {
  return Array.isArray(value) && value.every(test);
}
