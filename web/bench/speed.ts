// The same commands through `engine.exec`, through `client.call` and through ioredis-mock.
import type { Engine } from "../src/api/contract.ts";
import { check, type Figures, medians } from "./figures.ts";

export type Mock = Record<string, (...args: (string | number)[]) => Promise<unknown>>;

const MEMBERS = 3000;
const BATCH = 100;
/** The sides take turns of this many ms. The first rounds of turns let the compilers catch up, and do not count. */
const TURN = 30;
const WARM_UP_TURNS = 6;
const TURNS = 7;

type Words = [name: string, ...args: (string | number)[]];

interface Workload {
  words(i: number): Words;
  /** Matches the reply of either side. */
  reply: RegExp;
  /** Takes a batch back, untimed, so that the collection keeps its size. */
  undo?: (members: string[]) => Words;
}

const member = (i: number) => `member:${i}`;
const score = (i: number) => (i * 7919) % 10_007;

export const workloads: Record<string, Workload> = {
  SET: { words: (i) => ["set", `key:${i % 1000}`, `value:${i}`], reply: /^OK$/ },
  GET: { words: (i) => ["get", `key:${i % 1000}`], reply: /value:/ },
  SADD: { words: (i) => ["sadd", "set", member(i)], reply: /\b1$/, undo: (members) => ["srem", "set", ...members] },
  ZADD: {
    words: (i) => ["zadd", "board", score(i), member(i)],
    reply: /\b1$/,
    undo: (members) => ["zrem", "board", ...members],
  },
  ZRANGE: {
    words: (i) => ["zrange", "board", i % (MEMBERS - 9), (i % (MEMBERS - 9)) + 9],
    reply: /^(?:[^:]*member:){10}[^:]*$/,
  },
};

/** Prepares some commands, and returns what runs them and gives the last reply. */
type Side = (commands: Words[]) => () => Promise<unknown>;

function engineSide(engine: Engine): Side {
  return (commands) => {
    const lines = commands.map((words) => words.join(" "));
    return async () => {
      let reply = "";
      for (const line of lines) reply = engine.exec(line);
      return reply;
    };
  };
}

function callSide(engine: Engine): Side {
  const client = engine.connect();
  return (commands) => async () => {
    let reply: unknown;
    for (const words of commands) reply = client.call(...words);
    return reply;
  };
}

function mockSide(mock: Mock): Side {
  return (commands) => {
    const calls = commands.map(([name, ...args]) => ({ method: mock[name], args }));
    return async () => {
      let reply: unknown;
      for (const { method, args } of calls) reply = await method?.apply(mock, args);
      return reply;
    };
  };
}

const range = (from: number, count: number) => Array.from({ length: count }, (_, i) => from + i);

/** Microseconds a command, over one turn. */
async function time(side: Side, { words, reply, undo }: Workload): Promise<number> {
  // A page's clock ticks in steps of 0.1 ms, but over many batches its errors cancel out.
  let [spent, count] = [0, 0];
  for (; spent < TURN; count += BATCH) {
    const numbers = range(MEMBERS + count, BATCH);
    const run = side(numbers.map(words));
    const began = performance.now();
    const last = await run();
    spent += performance.now() - began;
    check(words(0)[0], last, reply);
    if (undo) await side([undo(numbers.map(member))])();
  }
  return (spent * 1000) / count;
}

export async function compareWithMock(engine: Engine, mock: Mock): Promise<Figures> {
  const sides = Object.entries({ exec: engineSide(engine), call: callSide(engine), mock: mockSide(mock) });
  const members = range(0, MEMBERS);
  for (const [, side] of sides) {
    await side([
      ...range(0, 1000).map((i): Words => ["set", `key:${i}`, `value:${i}`]),
      ["sadd", "set", ...members.map(member)],
      ["zadd", "board", ...members.flatMap((i) => [score(i), member(i)])],
    ])();
  }
  const turns = Object.entries(workloads).flatMap(([command, workload]) =>
    sides.map(([name, side]) => async () => ({ [`${command} ${name}`]: await time(side, workload) })),
  );
  await medians(WARM_UP_TURNS, turns);
  return medians(TURNS, turns);
}
