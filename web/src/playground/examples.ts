import { button, el } from "./dom.ts";

interface Example {
  command: string;
  title: string;
  about: string;
  lines: string[];
}

const EXAMPLES: Example[] = [
  {
    command: "SET",
    title: "Store",
    about: "A key holds one value, and SET replaces whatever was there.",
    lines: ['SET greeting "Hello, world"'],
  },
  {
    command: "GET",
    title: "Read",
    about: "GET gives what SET stored, or (nil) if there is no such key.",
    lines: ["GET greeting"],
  },
  {
    command: "SADD",
    title: "Fill a set",
    about: "A set keeps one of each member, so adding one twice counts for nothing.",
    lines: ['SADD myset "Hello" "World"', 'SADD myset "World"', "SMEMBERS myset"],
  },
  {
    command: "ZADD",
    title: "Rank by score",
    about: "A sorted set orders its members by score, and equal scores by name.",
    lines: [
      'ZADD myzset 1 "one"',
      'ZADD myzset 1 "uno"',
      'ZADD myzset 2 "two" 3 "three"',
      "ZRANGE myzset 0 -1 WITHSCORES",
    ],
  },
  {
    command: "MSET",
    title: "Set many keys",
    about: "Store several strings in one step, then read each one back.",
    lines: ['MSET key1 "Hello" key2 "World"', "GET key1", "GET key2"],
  },
];

/** Adds a button for each example to `list`. */
export function showExamples(list: Element, play: (transcript: string) => void): void {
  for (const { command, title, about, lines } of EXAMPLES) {
    const label = [el("code", "", [command]), " ", el("span", "", [title])];
    list.append(button("", label, () => play(lines.join("\n")), { title: about }));
  }
}
