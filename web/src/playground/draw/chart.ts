import { approximate, exact } from "../data/format.ts";
import { svg } from "../dom.ts";

export type Point = [x: number, y: number];

const WIDTH = 440;
const HEIGHT = 170;
const RIGHT = WIDTH - 6;
const TOP = 8;
const BOTTOM = HEIGHT - 22;
const CHARACTER_WIDTH = 6.6;
const MOST_DOTS = 30;

/** Round numbers that span `low` to `high` in about four steps. */
function ticks(low: number, high: number): number[] {
  const rough = high / 4 - low / 4 || Math.abs(high) / 4 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const count = Math.max(1, Math.ceil(high / step) - first);
  const marks = Array.from({ length: Math.min(count, 8) + 1 }, (_, i) => Number(((first + i) * step).toPrecision(15)));
  return marks.every(Number.isFinite) ? marks : [low, high];
}

function scale(from: number, to: number, start: number, end: number): (value: number) => number {
  // Halves, since the distance between two doubles can overflow.
  const share = (value: number) => (from === to ? 0.5 : (value / 2 - from / 2) / (to / 2 - from / 2));
  return (value) => Number((start + share(value) * (end - start)).toFixed(1));
}

/** A line through finite points, which are in order of x. There must be at least one. */
export function lineChart(points: Point[], formatX: (x: number) => string, label: string): SVGElement {
  const values = points.map(([, y]) => y);
  const marks = ticks(Math.min(...values), Math.max(...values));
  const isDistinct = new Set(marks.map(approximate)).size === marks.length;
  const names = marks.map(isDistinct ? approximate : exact);
  const left = 10 + CHARACTER_WIDTH * Math.max(...names.map((name) => name.length));
  const start = points[0]?.[0] ?? 0;
  const end = points.at(-1)?.[0] ?? 0;
  const x = scale(start, end, left, RIGHT);
  const y = scale(marks[0] ?? 0, marks.at(-1) ?? 0, BOTTOM, TOP);
  const text = (content: string, atX: number, atY: number, anchor: string) =>
    svg("text", "", { x: atX, y: atY, "text-anchor": anchor }, [content]);
  const line = points.map((point) => `${x(point[0])},${y(point[1])}`).join(" ");
  const dots = points.slice(points.length <= MOST_DOTS ? 0 : -1);
  return svg("svg", "chart", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, [
    ...marks.flatMap((mark, i) => [
      svg("line", "", { x1: left, x2: RIGHT, y1: y(mark), y2: y(mark) }),
      text(names[i] ?? "", left - 8, y(mark) + 4, "end"),
    ]),
    svg("polygon", "", { points: `${x(start)},${BOTTOM} ${line} ${x(end)},${BOTTOM}` }),
    svg("polyline", "", { points: line }),
    ...dots.map((point) =>
      svg("circle", "", { cx: x(point[0]), cy: y(point[1]), r: 3 }, [
        svg("title", "", {}, [`${formatX(point[0])}: ${exact(point[1])}`]),
      ]),
    ),
    text(formatX(start), x(start), HEIGHT - 4, start === end ? "middle" : "start"),
    start !== end && text(formatX(end), RIGHT, HEIGHT - 4, "end"),
  ]);
}
