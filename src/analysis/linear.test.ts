import { expect, test } from 'vitest';
import { structureKey } from '../ir/equality.ts';
import { analyseMarked } from '../testing/analyse.ts';
import { differenceOf, tidyInteger } from './linear.ts';

async function parsePair(first, second) {
  const at = await analyseMarked(`integer, parameter :: two = 2\nprint *, ${first}, ${second} ! here\nend`);
  return [...at().each((expression) => expression), at().scope];
}

test.each([
  ['i - 1 + 2', 'i + 1'],
  ['n - (i - 1) + i', 'n + 1'],
  ['2 * (i + 1) - 2', '2 * i'],
  ['1 - i + 4', '5 - i'],
  ['-i + n - 1', 'n - i - 1'],
  ['two + 1 - 1', 'two'],
  ['(n + 1) / 2 + 0', '(n + 1) / 2'],
  ['x + 1 - 1', 'x + 1 - 1'],
])('tidies %s', async (untidy, tidy) => {
  const [first, second, scope] = await parsePair(untidy, tidy);
  expect(structureKey(tidyInteger(first, scope))).toBe(structureKey(second));
});

test.each([
  ['i + two', 'I', 2],
  ['two * k(i)', 'k(i) + k(i) - 1', 1],
  ['2 * (n / 2)', 'n', undefined],
  ['i', 'j', undefined],
])('compares %s with %s', async (left, right, difference) => {
  expect(differenceOf(...(await parsePair(left, right)))).toBe(difference);
});
