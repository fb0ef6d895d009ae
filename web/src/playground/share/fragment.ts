// Reads what console/link.ts writes. A link may come from anyone, so nothing in it is trusted.
import { LINK_PREFIX, LINK_VERSION } from "../../console/link.ts";
import { toBytes } from "../../runtime/characters.ts";
import type { Link } from "./link.ts";

/** The most characters in a fragment, and the most bytes that it may unpack to. */
const MAX_FRAGMENT = 64_000;
export const MAX_CONTENT = 1_000_000;
const MAX_SKIP = 365 * 86_400_000;
/** Some thousands of years, in ms. */
const MAX_TIME = 2 ** 48;

const DAMAGED = "This link is damaged, perhaps cut short when it was copied. Ask for it again.";
const TOO_LARGE = "This link is too large to open: the limit is 64,000 characters, or 1 MB unpacked.";

export function isSharedLink(fragment: string): boolean {
  return fragment.startsWith(LINK_PREFIX);
}

/** Rejects with a message for the reader. */
export async function readFragment(fragment: string): Promise<Link & { version: number }> {
  if (fragment.length > MAX_FRAGMENT) throw new Error(TOO_LARGE);
  const [, version, data = ""] = /^(\d+)\.(.*)$/.exec(fragment.slice(LINK_PREFIX.length)) ?? [];
  if (Number(version) > LINK_VERSION) throw new Error("This link was made by a newer kvplay than this one.");
  let shared: unknown;
  try {
    shared = JSON.parse(await unpack(data));
  } catch (cause) {
    throw new Error(cause instanceof RangeError ? TOO_LARGE : DAMAGED);
  }
  if (!(Number(version) >= 1) || !isLink(shared)) throw new Error(DAMAGED);
  return { ...shared, version: Number(version) };
}

/** Stops with a RangeError as soon as there is too much, since a short link can unpack to a great deal. */
async function unpack(base64url: string): Promise<string> {
  const bytes = toBytes(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")));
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

function isLink(value: unknown): value is Link {
  const { steps, blocks = [], failed = [], log = [], data } = fieldsOf(value);
  const canRun = isListOf(steps, isStep) && isListOf(blocks, isBlock) && isListOf(failed, Number.isInteger);
  return canRun && isListOf(log, isEntry) && (data === undefined || isData(data));
}

function isData(data: unknown): boolean {
  const { checkpoint, clients, time, skipped } = fieldsOf(data);
  const isSeat = (seat: unknown) => Array.isArray(seat) && isSide(seat[0]) && Number.isSafeInteger(seat[1]);
  return (
    typeof checkpoint === "string" && isListOf(clients, isSeat) && isUpTo(time, MAX_TIME) && isUpTo(skipped, MAX_TIME)
  );
}

function isEntry(entry: unknown): boolean {
  const [side, kind, text, prompt] = Array.isArray(entry) ? entry : [];
  const isKind = kind === "command" ? typeof prompt === "string" : ["reply", "error", "help"].includes(kind);
  return isSide(side) && isKind && typeof text === "string";
}

function isSide(side: unknown): boolean {
  return side === 1 || side === 2;
}

function isUpTo(value: unknown, most: number): boolean {
  return typeof value === "number" && Number.isInteger(value) && value >= 0 && value <= most;
}

function isStep(step: unknown): boolean {
  if (!Array.isArray(step)) return typeof step === "string";
  const [kind, detail] = step;
  if (kind === "second") return typeof detail === "string";
  if (kind === "skip") return isUpTo(detail, MAX_SKIP);
  return kind === "close" || (kind === "stop" && isSide(detail));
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
