// Sizes as sums of products, so that `n * (m + 1)` and `m * n + n` compare equal.

/** From the sorted factors of each product, joined by `TIMES`, to its coefficient. None is zero. */
export type Polynomial = ReadonlyMap<string, number>;

const TIMES = '\n';

/** Past this many terms a product is taken as one unknown, so that multiplying out stays cheap. */
const MOST_TERMS = 256;

export const constant = (value: number): Polynomial => new Map(value === 0 ? [] : [['', value]]);
export const unknown = (key: string): Polynomial => new Map([[key.replaceAll(TIMES, '*'), 1]]);

export const keyOfPolynomial = (polynomial: Polynomial): string =>
  [...polynomial]
    .map(([factors, coefficient]) => `${coefficient} ${factors}`)
    .sort()
    .join('+');

function collect(terms: Iterable<readonly [string, number]>): Polynomial {
  const sums = new Map<string, number>();
  for (const [factors, coefficient] of terms) sums.set(factors, (sums.get(factors) ?? 0) + coefficient);
  return new Map([...sums].filter(([, coefficient]) => coefficient !== 0));
}

export const sum = (parts: readonly Polynomial[]): Polynomial => collect(parts.flatMap((part) => [...part]));

function multiply(first: Polynomial, second: Polynomial): Polynomial {
  if (first.size * second.size > MOST_TERMS) return unknown(`(${keyOfPolynomial(first)})(${keyOfPolynomial(second)})`);
  const join = (left: string, right: string): string =>
    [...left.split(TIMES), ...right.split(TIMES)].filter(Boolean).sort().join(TIMES);
  return collect(
    [...first].flatMap(([left, factor]) =>
      [...second].map(([right, other]) => [join(left, right), factor * other] as const),
    ),
  );
}

export const negate = (polynomial: Polynomial): Polynomial => multiply(polynomial, constant(-1));
export const product = (factors: readonly Polynomial[]): Polynomial => factors.reduce(multiply, constant(1));
