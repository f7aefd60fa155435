import fc from 'fast-check';

/** Seeded choices, for tests that write whole programs and run them in batches, where shrinking is of no use. */
export function createRandom(seed: number) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 1000 });
  let used = 0;
  const between = (least: number, most: number) =>
    least + ((numbers[used++ % numbers.length] ?? 0) % (most - least + 1));
  const below = (limit: number) => between(0, limit - 1);
  const pick = <T>(choices: readonly T[]) => choices[below(choices.length)] as T;
  const chance = (percent: number) => between(1, 100) <= percent;
  const times = <T>(count: number, make: (index: number) => T) =>
    Array.from({ length: count }, (_, index) => make(index));
  return { between, below, pick, chance, times };
}

export type Random = ReturnType<typeof createRandom>;
