import fc from 'fast-check';

export interface Random {
  below(limit: number): number;
  pick<T>(choices: readonly T[]): T;
}

/** The same seed gives the same choices. */
export function createRandom(seed: number): Random {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 257 });
  let drawn = 0;
  const below = (limit: number) => numbers[drawn++ % numbers.length] % limit;
  return { below, pick: (choices) => choices[below(choices.length)] };
}
