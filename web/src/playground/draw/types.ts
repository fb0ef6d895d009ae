// How each type is named, measured and drawn. A pack's type needs only an entry here.
import { counted, memory } from "../data/format.ts";
import type { KeyRow } from "../data/reader.ts";
import { el, styled } from "../dom.ts";
import { drawArray, drawHash, drawList, drawSet, drawSortedSet, drawVectors } from "./collections.ts";
import { drawJson } from "./json.ts";
import { caption, type Draw } from "./parts.ts";
import { drawSeries } from "./series.ts";
import { drawBloom, drawCountMin, drawCuckoo, drawDigest, drawSuggestions, drawTopK } from "./sketches.ts";
import { drawStream } from "./stream.ts";
import { drawString } from "./string.ts";

interface Kind {
  label: string;
  /** What a key's length counts. Without one it is bytes. */
  unit?: string;
  hue: number;
  draw: Draw;
}

/** By the name that TYPE gives. */
export const TYPES = new Map<string, Kind>([
  ["string", { label: "string", hue: 250, draw: drawString }],
  ["hash", { label: "hash", unit: "field", hue: 305, draw: drawHash }],
  ["list", { label: "list", unit: "item", hue: 55, draw: drawList }],
  ["set", { label: "set", unit: "member", hue: 140, draw: drawSet }],
  ["zset", { label: "sorted set", unit: "member", hue: 182, draw: drawSortedSet }],
  ["stream", { label: "stream", unit: "entry", hue: 10, draw: drawStream }],
  ["ReJSON-RL", { label: "JSON", unit: "item", hue: 90, draw: drawJson }],
  ["TSDB-TYPE", { label: "time series", unit: "sample", hue: 225, draw: drawSeries }],
  ["array", { label: "array", unit: "item", hue: 35, draw: drawArray }],
  ["vectorset", { label: "vector set", unit: "vector", hue: 280, draw: drawVectors }],
  ["MBbloom--", { label: "Bloom", unit: "item", hue: 340, draw: drawBloom }],
  ["MBbloomCF", { label: "cuckoo", unit: "item", hue: 120, draw: drawCuckoo }],
  ["CMSk-TYPE", { label: "count-min", unit: "count", hue: 45, draw: drawCountMin }],
  ["TopK-TYPE", { label: "top-k", unit: "item", hue: 160, draw: drawTopK }],
  ["TDIS-TYPE", { label: "t-digest", unit: "value", hue: 270, draw: drawDigest }],
  ["trietype0", { label: "suggestions", unit: "suggestion", hue: 205, draw: drawSuggestions }],
]);

export function kindOf(type: string): Kind {
  return (
    TYPES.get(type) ?? { label: type, unit: "item", hue: 250, draw: async () => [caption("This type has no picture.")] }
  );
}

export function typeBadge(type: string): HTMLElement {
  const { label, hue } = kindOf(type);
  return styled(el("span", "badge", [label]), "--hue", hue);
}

export function sizeOf({ type, length }: KeyRow): string {
  const { unit } = kindOf(type);
  return unit ? counted(length, unit) : memory(length);
}
