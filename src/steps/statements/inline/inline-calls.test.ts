import { describe, expect, test } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
const MODULE = lines(
  'module m',
  'integer :: total',
  'integer, private :: secret',
  'contains',
  'subroutine add(k)',
  'total = total + k',
  'end subroutine',
  'subroutine hide(k)',
  'secret = k',
  'end subroutine',
  'pure real function mean(a, b)',
  'integer, intent(in) :: a, b',
  'mean = (a + b) / 2',
  'end function',
  'pure integer function clip(k)',
  'integer, intent(in) :: k',
  'clip = k',
  'if (k > 9) clip = 9',
  'end function',
  'end module',
);
const program = (...statements: string[]) => MODULE + lines('program p', ...statements, 'end program');
const inline = (source: string, ...names: string[]) => runStep(source, { step: 'inline-calls', options: { names } });

describe('inline-calls', () => {
  test('takes the marked call only, and imports under another name what the caller hides', () => {
    const { text } = inline(
      program('use m, only: add', 'real :: total', '!$loki inline', 'call add(1)', 'call add(2)'),
    );
    expect(text).toBe(
      program('use m, only: add, total1 => total', 'real :: total', 'total1 = total1 + 1', 'call add(2)'),
    );
  });

  test('writes a function of one expression in place, converted to its type', () => {
    expect(inline(program('use m', 'x = 1 / mean(i, j)'), 'MEAN').text).toBe(
      program('use m', 'x = 1 / real((i + j) / 2)'),
    );
  });

  test('lets the body work on the variable that gets the result', () => {
    expect(inline(program('use m', 'i = clip(j)'), 'clip').text).toBe(program('use m', 'i = j', 'if (j > 9) i = 9'));
  });

  test.each([
    ['call hide(1)', '`hide` uses `secret`, which is private to its module. Make it public.'],
    [
      'print *, (clip(i), i = 1, 3)',
      '`clip` needs statements of its own, and it is evaluated once for each turn of an implied DO. Assign `clip(i)` to a variable first.',
    ],
    ['call far(1)', "It isn't certain what `far` runs: the body of `far` is not in the workspace (add its file)."],
  ])('declines `%s`', (statement, reason) => {
    const { text, skipped } = inline(program('use m', statement), 'hide', 'clip', 'far');
    expect(text).toBe(program('use m', statement));
    expect(skipped.map((place) => place.reason)).toEqual([reason]);
  });

  test('declines a procedure that needs an interface, where the dummy has none', () => {
    const contained = [
      'subroutine run(f)',
      'external f',
      'call f(1)',
      'end subroutine',
      'subroutine g(a)',
      'class(*) :: a',
      'end subroutine',
    ];
    expect(inline(program('call run(g)', 'contains', ...contained), 'run').skipped[0]?.reason).toBe(
      "`g` can't be called as `f` is: its arguments need an interface, and the dummy has none.",
    );
  });

  test('warns of a name that nothing calls', () => {
    expect(inline(program('use m'), 'ad').diagnostics[0]?.message).toBe('No call of `ad` was found to inline.');
  });
});
