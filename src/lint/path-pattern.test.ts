import { expect, test } from 'vitest';
import { compilePathPattern } from './path-pattern.ts';

test.each([
  ['b/*.F90', 'a/b/c.F90', true],
  ['a/*.F90', 'a/b/c.F90', false],
  ['/a/**/c.F90', 'a/c.F90', true],
  ['/b/*.F90', 'a/b/c.F90', false],
  ['./b/**', '/a/b/c/.d.F90', true],
  ['[!a-c](1)+.f90', 'd(1)+.f90', true],
  ['*.f90', 'a.F90', false],
  ['/', 'a.F90', false],
  [`${'*a'.repeat(30)}*b`, 'a'.repeat(200), false],
])('%s against %s', (pattern, path, expected) => {
  expect(compilePathPattern(pattern)(path)).toBe(expected);
});
