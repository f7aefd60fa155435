import { expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const inline = (declarations, statement) =>
  runStep(`${declarations}\n${statement}\nend\n`, 'inline-constants').text.split('\n').at(-3);

it.each([
  ['real, parameter :: c = 4', '4.0'],
  ['real(8), parameter :: c = 0.1', 'real(0.1, 8)'],
  ['double precision, parameter :: c = 1d0/4', '0.25d0'],
  ['real, parameter :: c = 1./3', '1./3'],
  ['integer(8), parameter :: c = 2**3', '8_8'],
  ["character(4), parameter :: c = 'it'", "'it  '"],
  ['use m, only: wp\nreal(wp), parameter :: c = 0.5', '0.5_wp'],
  ['use m, only: wp\nreal(wp), parameter :: c = 0.1', 'real(0.1, wp)'],
])('writes the constant of %j as %s', (declarations, value) => {
  expect(inline(declarations, 'print *, c')).toBe(`print *, ${value}`);
});

it('keeps a literal and its kind together', () => {
  const declarations = 'integer, parameter :: wp = 8\nreal(wp), parameter :: one = 1.0_wp, low = -2.0_wp';
  expect(inline(declarations, 'x = one / low')).toMatch(/^x = 1\.0_wp ?\/ ?\(-2\.0_wp\)$/);
});

it('leaves kinds, arrays and the declarations of constants alone', () => {
  const source = 'integer, parameter :: k = 8, n = 2, a(n) = n\nprint *, int(1, k), k, a\nend\n';
  expect(runStep(source, 'inline-constants')).toMatchObject({ text: source, skipped: [] });
});

it('declines a value whose kind is out of sight', () => {
  const source = 'module a\nuse m, only: wp\nreal(wp), parameter :: c = 1\nend\nuse a, only: c\nprint *, c\nend\n';
  const { text, skipped } = runStep(source, 'inline-constants');
  expect(text).toBe(source);
  expect(skipped[0].reason).toContain('the module `m` is not in the workspace');
});
