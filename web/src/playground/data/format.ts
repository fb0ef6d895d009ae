// Numbers, times and bytes as people read them.
import { validText } from "../../runtime/text.ts";

/** A key, a member or a value: text if it is valid UTF-8. */
export type Bytes = string | Uint8Array;

const ESCAPES: Record<string, string> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };
const UNITS = [
  ["d", 86_400],
  ["h", 3600],
  ["min", 60],
  ["s", 1],
] as const;

const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 20 });
const rounded = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });

export function bytesOf(value: Bytes): Uint8Array {
  return typeof value === "string" ? new TextEncoder().encode(value) : value;
}

export function hex(byte: number): string {
  return byte.toString(16).padStart(2, "0");
}

/** UTF-8 as itself, and any other byte or control character as an escape. `keep` names controls to leave. */
export function readable(value: Bytes, keep = ""): string {
  const escaped = (char: string) =>
    keep.includes(char) ? char : (ESCAPES[char] ?? Array.from(bytesOf(char), (byte) => `\\x${hex(byte)}`).join(""));
  const controls = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;
  if (typeof value === "string") return value.replace(controls, escaped);
  let text = "";
  for (let at = 0; at < value.length; ) {
    const lead = value[at] ?? 0;
    const size = lead < 0x80 ? 1 : Math.clz32(~lead << 24);
    const char = decode(value.subarray(at, at + size));
    text += char?.replace(controls, escaped) ?? `\\x${hex(lead)}`;
    at += char === undefined ? 1 : size;
  }
  return text;
}

function decode(bytes: Uint8Array): string | undefined {
  // Most bytes of a binary value are told apart here, since throwing is slow.
  if ((bytes[0] ?? 0) >= 0x80 && (bytes.length < 2 || bytes.subarray(1).some((byte) => byte >> 6 !== 2)))
    return undefined;
  return validText(bytes);
}

/** A text that two names share only if they are the same bytes. */
export function identity(name: Bytes): string {
  return typeof name === "string" ? `t${name}` : `b${name.join()}`;
}

/** With all its digits. */
export function exact(n: number): string {
  if (!Number.isFinite(n)) return Number.isNaN(n) ? "nan" : n > 0 ? "inf" : "-inf";
  return isExtreme(n) ? String(n) : plain.format(n);
}

/** To four digits. */
export function approximate(n: number): string {
  if (!Number.isFinite(n)) return exact(n);
  return isExtreme(n) || Math.abs(n) >= 1e9 ? n.toExponential(2) : rounded.format(n);
}

function isExtreme(n: number): boolean {
  return n !== 0 && (Math.abs(n) >= 1e18 || Math.abs(n) < 1e-6);
}

export function counted(n: number, unit: string): string {
  const plural = `${unit.replace(/ry$/, "rie")}s`;
  return `${exact(n)} ${n === 1 ? unit : plural}`;
}

export function memory(bytes: number): string {
  if (bytes < 1024) return `${bytes} B`;
  return bytes < 1 << 20 ? `${(bytes / 1024).toFixed(1)} KiB` : `${(bytes / (1 << 20)).toFixed(1)} MiB`;
}

/** In its two largest units, rounded up to a second. */
export function duration(ms: number): string {
  let seconds = Math.max(0, Math.ceil(ms / 1000));
  const first = UNITS.findIndex(([, size]) => seconds >= size);
  const parts = UNITS.slice(first, first + 2).flatMap(([unit, size]) => {
    const count = Math.floor(seconds / size);
    seconds %= size;
    return count > 0 ? `${exact(count)} ${unit}` : [];
  });
  return parts.join(" ") || "0 s";
}
