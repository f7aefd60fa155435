import { expect, it } from 'vitest';
import { findPassedLimit } from './markdown-limits.ts';

it('lets a long note with much emphasis through', () => {
  expect(findPassedLimit('> - Some *words* on `a_b` and [a link](#lesson=tiling).\n\n'.repeat(300))).toBeUndefined();
});

it.each([
  ['a'.repeat(20_001), '20,000 characters'],
  [`Hello\n${'> 1. '.repeat(16)}a`, '30 deep'],
  ['*_\n'.repeat(501), '1,000 marks'],
])('names the limit that text %# passes', (text, limit) => {
  expect(findPassedLimit(text)).toContain(limit);
});
