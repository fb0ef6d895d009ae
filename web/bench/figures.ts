/** What one round of a measure found, by name. */
export type Figures = Record<string, number>;

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2;
}

/** Runs the measures in turn in each round, so that a busy spell falls on all alike, and gives each figure's median. */
export async function medians(rounds: number, measures: (() => Promise<Figures>)[]): Promise<Figures> {
  const taken: Figures[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const measure of measures) taken.push(await measure());
  }
  return mediansOf(taken);
}

export function mediansOf(taken: Figures[]): Figures {
  const samples = new Map<string, number[]>();
  for (const [name, value] of taken.flatMap((figures) => Object.entries(figures))) {
    samples.set(name, [...(samples.get(name) ?? []), value]);
  }
  return Object.fromEntries([...samples].map(([name, values]) => [name, median(values)]));
}

/** A wrong reply may well be a quick one, so no measure goes without a check. */
export function check(what: string, reply: unknown, expected: RegExp): void {
  if (!expected.test(String(reply))) throw new Error(`${what} gave ${String(reply).slice(0, 200)}`);
}
