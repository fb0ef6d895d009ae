// How the times of indexing, a selective query and an aggregation change with the number of documents.
import type { Engine, EngineOptions } from "../src/api/contract.ts";
import { check, type Figures } from "./figures.ts";

export const SIZES = [1_000, 10_000] as const;
/** Each rare word is in this many documents, at either size. */
const MATCHES = 10;
const TURNS = 20;
const WARM_UP_TURNS = 4;

const WORDS = "quiet running lamps garden steel rivers winter boxes carried studies green quickly".split(" ");
const KINDS = ["toy", "tool", "book", "food", "plant"];

function document(i: number): string {
  const text = Array.from({ length: 12 }, (_, n) => WORDS[(i * 7 + n * n) % WORDS.length]).join(" ");
  return `HSET item:${i} title "item model${Math.floor(i / MATCHES)}" body "${text}" kind ${KINDS[i % KINDS.length]} price ${i % 500}`;
}

interface Workload {
  /** `n` is below the number of documents, and jumps about. */
  line(n: number): string;
  reply: RegExp;
  /** How many lines make one turn. */
  batch: number;
}

export const workloads: Record<string, Workload> = {
  "Index a document": { line: document, reply: /^\(integer\) 0$/, batch: 200 },
  "Selective query": {
    line: (n) => `FT.SEARCH items "item model${Math.floor(n / MATCHES)} @kind:{toy} @price:[0 500]" RETURN 1 price`,
    reply: /^1\) \(integer\) 2$/m,
    batch: 200,
  },
  Aggregation: {
    line: () => "FT.AGGREGATE items * GROUPBY 1 @kind REDUCE AVG 1 @price AS mean SORTBY 2 @mean DESC",
    reply: /^1\) \(integer\) 5$/m,
    batch: 2,
  },
};

/** Microseconds a command, for each workload at each size. The sizes take turns. */
export async function measureSearch(open: (options: EngineOptions) => Promise<Engine>): Promise<Figures> {
  const figures: Figures = {};
  const engines = new Map<number, Engine>();
  for (const size of SIZES) {
    const engine = await open({ build: "full", seed: 1 });
    engine.exec("FT.CREATE items PREFIX 1 item: SCHEMA title TEXT body TEXT kind TAG price NUMERIC");
    for (let i = 0; i < size; i++) engine.exec(document(i));
    engines.set(size, engine);
  }
  for (const [name, { line, reply, batch }] of Object.entries(workloads)) {
    for (let turn = 0; turn < WARM_UP_TURNS + TURNS; turn++) {
      for (const [size, engine] of engines) {
        const lines = Array.from({ length: batch }, (_, i) => line(((turn * batch + i) * 7919) % size));
        const began = performance.now();
        const replies = lines.map((text) => engine.exec(text));
        const share = ((performance.now() - began) * 1000) / (batch * TURNS);
        check(name, replies.at(-1), reply);
        if (turn >= WARM_UP_TURNS) figures[`${name} ${size}`] = (figures[`${name} ${size}`] ?? 0) + share;
      }
    }
  }
  return figures;
}
