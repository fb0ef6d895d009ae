// Turns figures into the Markdown tables of docs/performance.md.
import { statSync } from "node:fs";
import { FIRST_REPLY_LIMIT, GZIP_LIMITS, gzipSize } from "../build/sizes.ts";
import type { Figures } from "./figures.ts";
import * as growth from "./growth.ts";
import { CONSOLES, LINK_SPEED, PASTED_LINES, SAVED_KEYS } from "./pages.ts";
import { PIPELINE, SERVED_COMMANDS } from "./programs.ts";
import * as search from "./search.ts";
import * as speed from "./speed.ts";

type Lookup = (name: string) => number;
/** A row's title, what it shows for one platform, and its target. */
type Row = [title: string, cell: (figure: Lookup) => string, target?: string];

function number(value: number): string {
  return value.toLocaleString("en-US", value < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 });
}

const judged = (text: string, holds: boolean) => (holds ? text : `${text} **missed**`);
const atMost = (value: number, limit: number, unit: string) => judged(number(value) + unit, value <= limit);
const ratio = (value: number) => `${number(Number(value.toFixed(value < 10 ? 1 : 0)))}×`;
const ms = (name: string) => (figure: Lookup) => `${number(figure(name))} ms`;

function table(head: string[], rows: string[][]): string {
  const line = (cells: string[]) => `| ${cells.join(" | ")} |\n`;
  return `${line(head)}${"|---".repeat(head.length)}|\n${rows.map(line).join("")}`;
}

/** A table with a column for each platform. */
export function platformTable(title: string, rows: Row[], platforms: Record<string, Figures>): string {
  const cells = (cell: Row[1]) =>
    Object.values(platforms).map((figures) => cell((name) => figures[name] ?? Number.NaN));
  const body = rows.map(([name, cell, target = ""]) => [name, ...cells(cell), target]);
  return table([title, ...Object.keys(platforms), "Target"], body);
}

export function sizeTable(peers: Record<string, string>): string {
  const kilobytes = (file: string) => gzipSize(file) / 1000;
  const brotli = (name: string) =>
    name.endsWith(".wasm") ? `${number(statSync(`dist/${name}.br`).size / 1000)} KB` : "";
  return table(
    ["File", "gzip -9", "Brotli", "Target"],
    [
      ...Object.entries(GZIP_LIMITS).map(([name, limit]) => [
        `\`${name}\``,
        atMost(kilobytes(`dist/${name}`), limit / 1000, " KB"),
        brotli(name),
        `≤ ${number(limit / 1000)} KB`,
      ]),
      ...Object.entries(peers).map(([name, file]) => [name, `${number(kilobytes(file))} KB`, "", ""]),
    ],
  );
}

function startCell(build: string, limit = Number.POSITIVE_INFINITY): Row[1] {
  return (figure) => {
    const times = figure(`start ${build}`) / figure("start empty");
    return judged(`${number(figure(`start ${build}`))} ms, ${ratio(times)}`, times <= limit);
  };
}

export const startRows: Row[] = [
  ["An empty Go module", ms("start empty")],
  ["Core build", startCell("core", 3), "≤ 3×"],
  ["Full build", startCell("full")],
];

export const speedRows = Object.keys(speed.workloads).flatMap((command) =>
  ["exec", "call"].map((way): Row => {
    const least = command === "SET" || command === "GET" ? 1 : 25;
    const cell = (figure: Lookup) => {
      const [own, mock] = [figure(`${command} ${way}`), figure(`${command} mock`)];
      return judged(`${number(own)} / ${number(mock)} µs, ${ratio(mock / own)}`, mock / own >= least);
    };
    return [`${command} by \`${way}\``, cell, `≥ ${least}×`];
  }),
);

export const serveRows = SERVED_COMMANDS.map((command): Row => {
  const cell = (figure: Lookup) => {
    const [own, redis] = [figure(`${command} kvplay`), figure(`${command} redis`)];
    return judged(`${number(own)} / ${number(redis)} a second, ${(own / redis).toFixed(2)}×`, own / redis >= 0.4);
  };
  return [`${command}, \`redis-benchmark -P ${PIPELINE}\``, cell, "≥ 0.4×"];
});

export const checkRows: Row[] = [["From the start of Node to its end", ms("check")]];

/** A time at two sizes. With `isFlat`, it may at most double. */
function growthRow(name: string, sizes: readonly [number, number], isFlat: boolean): Row {
  const cell = (figure: Lookup) => {
    const [small, large] = [figure(`${name} ${sizes[0]}`), figure(`${name} ${sizes[1]}`)];
    return judged(`${number(small)} → ${number(large)} µs, ${ratio(large / small)}`, !isFlat || large / small <= 2);
  };
  return [name, cell, isFlat ? "≤ 2×" : ""];
}

export const growthRows = Object.keys(growth.workloads).map((name) =>
  growthRow(name, [growth.SMALL, growth.LARGE], true),
);

export const searchRows = Object.keys(search.workloads).map((name) =>
  growthRow(name, search.SIZES, name !== "Aggregation"),
);

export const memoryRows: Row[] = [
  ["No keys", (figure) => `${number(figure("memory empty") / 1e6)} MB`],
  ["100,000 short string keys", (figure) => atMost(figure("memory filled") / 1e6, 30, " MB"), "≤ 30 MB"],
];

const taskCell = (name: string) => (figure: Lookup) =>
  atMost(figure(`${name} task`), 50, ` ms (${number(figure(`${name} cpu`))} of CPU time)`);

function warmCell(figure: Lookup): string {
  const times = figure("warm") / figure("start core");
  return judged(`${number(figure("warm"))} ms, ${ratio(times)} the core's start-up`, times <= 2.5);
}

export const pageRows: Row[] = [
  [
    "Bytes up to the first reply",
    (figure) => atMost(figure("first bytes") / 1000, FIRST_REPLY_LIMIT / 1000, " KB"),
    `≤ ${number(FIRST_REPLY_LIMIT / 1000)} KB`,
  ],
  [`Run to first reply, cold cache at ${LINK_SPEED / 1e6} Mbit/s`, ms("cold")],
  ["Run to first reply, warm cache", warmCell, "≤ 2.5×"],
  [`A paste of ${number(PASTED_LINES)} lines, until the last reply`, ms("paste time")],
  ["Longest task during that paste", taskCell("paste"), "≤ 50 ms"],
  [`Longest task as a page of ${CONSOLES} consoles loads and runs each`, taskCell("consoles"), "≤ 50 ms"],
  ...SAVED_KEYS.map(
    (keys, index): Row => [
      `One \`INCR\` until it is saved, beside ${number(keys)} keys`,
      (figure) => `${number(figure(`save time ${keys}`))} ms, ${number(figure(`save bytes ${keys}`))} bytes`,
      index > 0 ? "does not grow" : "",
    ],
  ),
];
