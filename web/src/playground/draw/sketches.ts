// The probabilistic types. They keep no items, so the pictures show their cells.
import { approximate, type Bytes, counted, exact } from "../data/format.ts";
import { pairs, record } from "../data/reader.ts";
import { type Child, el } from "../dom.ts";
import { lineChart, type Point } from "./chart.ts";
import { type Canvas, caption, type Draw, facts, heat, PAGE_SIZE, rankedBars } from "./parts.ts";

const FILTER_CELLS = 512;
const SHOWN_FILTERS = 3;
const COUNTERS = 48;
const COUNTER_ROWS = 12;
const QUANTILE_STEPS = 100;

async function info({ reader, key }: Canvas, command: string): Promise<(name: string) => number> {
  const fields = record<Record<string, unknown>>(await reader.ask([command, key.name]));
  return (name) => Number(fields[name]);
}

async function cells({ reader, key }: Canvas, width: number): Promise<number[][]> {
  const rows = await reader.ask<(number | bigint)[][]>(["?cells", key.name], { from: 0, count: width });
  return rows.map((row) => row.map(Number));
}

/** The cells of each sub-filter, lit where they are in use. */
async function filterGrids(canvas: Canvas, unit: string, state: string): Promise<Child[]> {
  const filters = await cells(canvas, FILTER_CELLS + 1);
  return filters.slice(0, SHOWN_FILTERS).flatMap((filter, index) => {
    const used = filter.slice(0, FILTER_CELLS).map(Math.sign);
    const extent = `${filter.length > FILTER_CELLS ? "the first " : ""}${counted(used.length, unit)}`;
    const text = `${filters.length > 1 ? `Sub-filter ${index + 1}: ` : ""}${used.filter(Boolean).length} of ${extent} ${state}.`;
    return [el("div", "cells", [heat(used, 1, text)]), caption(text)];
  });
}

export const drawBloom: Draw = async (canvas) => {
  const [fact, grids] = await Promise.all([info(canvas, "BF.INFO"), filterGrids(canvas, "bit", "set")]);
  return [
    facts([
      ["Items", canvas.key.length],
      ["Capacity", fact("Capacity")],
      ["Sub-filters", fact("Number of filters")],
    ]),
    ...grids,
  ];
};

export const drawCuckoo: Draw = async (canvas) => {
  const [fact, grids] = await Promise.all([info(canvas, "CF.INFO"), filterGrids(canvas, "slot", "filled")]);
  return [
    facts([
      ["Items", canvas.key.length],
      ["Buckets", fact("Number of buckets")],
      ["Sub-filters", fact("Number of filters")],
    ]),
    ...grids,
  ];
};

export const drawCountMin: Draw = async (canvas) => {
  const [fact, all] = await Promise.all([info(canvas, "CMS.INFO"), cells(canvas, COUNTERS)]);
  const rows = all.slice(0, COUNTER_ROWS);
  const highest = Math.max(...rows.flat());
  const isPart = fact("width") > COUNTERS || fact("depth") > COUNTER_ROWS;
  const extent = isPart
    ? ` These are the first ${exact(rows[0]?.length ?? 0)} counters of ${counted(rows.length, "row")}.`
    : "";
  return [
    facts([
      ["Total count", fact("count")],
      ["Width", fact("width")],
      ["Depth", fact("depth")],
    ]),
    el(
      "div",
      "counters",
      rows.map((row, i) => heat(row, highest, `Row ${i + 1}: ${row.join(", ")}`)),
    ),
    caption(`An item adds to one counter in each row, and its estimate is the least of them.${extent}`),
  ];
};

export const drawTopK: Draw = async (canvas) => {
  const { reader, key } = canvas;
  const { from, count } = canvas.page(key.length, PAGE_SIZE);
  const words = ["TOPK.LIST", key.name, "WITHCOUNT"];
  const [fact, flat, [, highest = 0]] = await Promise.all([
    info(canvas, "TOPK.INFO"),
    reader.ask<unknown[]>(words, { from: 2 * from, count: 2 * count }),
    reader.ask<number[]>(words, { from: 0, count: 2 }),
  ]);
  return [
    rankedBars(pairs<Bytes, number>(flat), from + 1, 0, highest),
    caption(`It keeps the top ${exact(fact("k"))}, by estimated count.`),
  ];
};

export const drawSuggestions: Draw = async ({ reader, key, page }) => {
  const { from, count } = page(key.length, PAGE_SIZE);
  const best = (most: number) => ["FT.SUGGET", key.name, "", "WITHSCORES", "MAX", String(most)];
  const [flat, [, highest = 0]] = await Promise.all([
    reader.ask<unknown[]>(best(from + count), { from: 2 * from, count: 2 * count }),
    reader.ask<number[]>(best(1)),
  ]);
  const items = pairs<Bytes, number>(flat).map(([text, score]): [Bytes, number] => [
    text,
    Number(score.toPrecision(3)),
  ]);
  return [
    rankedBars(items, from + 1, 0, highest),
    caption("Ranked before anything is typed. A longer text scores less than it was given."),
  ];
};

export const drawDigest: Draw = async ({ reader, key }) => {
  if (key.length === 0) return [caption("The digest has no values.")];
  const shares = Array.from({ length: QUANTILE_STEPS + 1 }, (_, i) => String(i / QUANTILE_STEPS));
  const values = await reader.ask<number[]>(["?copy", "TDIGEST.QUANTILE", key.name, ...shares]);
  const points = values.map((value, percent): Point => [percent, value]).filter(([, value]) => Number.isFinite(value));
  const at = (percent: number) => approximate(values[percent] ?? Number.NaN);
  return [
    points.length > 0 &&
      lineChart(points, (percent) => `percentile ${percent}`, `Values by percentile, from ${at(0)} to ${at(100)}`),
    facts([
      ["Least", at(0)],
      ["Median", at(50)],
      ["p90", at(90)],
      ["p99", at(99)],
      ["Most", at(100)],
    ]),
  ];
};
