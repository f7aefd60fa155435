import { expect, test } from 'vitest';
import { runRule } from '../testing/lint.ts';
import { RULES } from './registry.ts';

test.each(RULES)('the example of $id breaks it, and is fixed if the rule says so', ({ id, example, canFix }) => {
  const { problems, fixed } = runRule({ [example.name ?? 'example.F90']: example.text }, id, example.options);
  expect(problems.length).toBeGreaterThan(0);
  expect(fixed !== example.text).toBe(canFix === true);
});

test('no two rules share a name', () => {
  expect(new Set(RULES.map(({ id }) => id.toLowerCase())).size).toBe(RULES.length);
});
