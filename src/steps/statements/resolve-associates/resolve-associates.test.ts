import { describe, expect, test } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const wrap = (declarations, body) => `subroutine s(n)\n${declarations}\n${body}\nend subroutine s\n`;
const resolveIn = (declarations, body, entry = {}) =>
  runStep(wrap(declarations, body), { step: 'resolve-associates', ...entry });

describe('variables', () => {
  test('keeps the columns and blanks of the block, with the module missing', () => {
    const declarations = 'use params, only: t\ntype(t), intent(in) :: n';
    const body = 'associate (g => n%g, v => n%v)\n  x=g-v(1)  ! weight\n  call f(n, other%g)\nend associate';
    expect(resolveIn(declarations, body).text).toBe(
      wrap(declarations, '  x=n%g-n%v(1)  ! weight\n  call f(n, other%g)'),
    );
  });

  test('reindents on request', () => {
    const { text } = resolveIn('real x', 'associate (y => x)\n  y = 1\nend associate', { options: { reindent: true } });
    expect(text).toBe(wrap('real x', 'x = 1'));
  });

  test.each([
    ['a(2:8)', 'y(n)', 'a(n+1)'],
    ['a(:8)', 'y(n)', 'a(n-1)'],
    ['a(8:1:-2)', 'y(2:3)', 'a(6:4:-2)'],
    ['a', 'y(n)', 'a(n)'],
    ['b(:, n)', 'y(2)', 'b(lbound(b, 1) + 1, n)'],
    ['b(:, n)', 'y(:)', 'b(:, n)'],
    ['c(3:7)', 'y(2:)', 'c(4:7)'],
    ['n + 1', '2 * y', '2 * (n + 1)'],
  ])('writes a name for %s in %s as %s', (selector, use, expected) => {
    const declarations = 'real :: a(0:9)\nreal, allocatable :: b(:, :)\ncharacter(9) :: c';
    const { text } = resolveIn(declarations, `associate (y => ${selector})\nprint *, ${use}\nend associate`);
    expect(text).toBe(wrap(declarations, `print *, ${expected}`));
  });

  test('swaps two names at once', () => {
    expect(resolveIn('real x, y', 'associate (x => y, y => x)\nx = y\nend associate').text).toBe(
      wrap('real x, y', 'y = x'),
    );
  });
});

describe('what changes in the block', () => {
  test('keeps a value and a subscript in new variables', () => {
    const { text } = resolveIn('real :: a(9)', 'associate (y => a(n), m => 2 * n)\nn = 0\ny = m\nend associate');
    const declarations = 'real :: a(9)\ninteger :: n_entry\ninteger :: m';
    expect(text).toBe(wrap(declarations, 'n_entry = n\nm = 2 * n\nn = 0\na(n_entry) = m'));
  });

  test('needs no variable for a change after the last use', () => {
    const { text } = resolveIn('real :: a(9)', 'associate (y => a(n))\ny = 1\nn = 0\nend associate');
    expect(text).toBe(wrap('real :: a(9)', 'a(n) = 1\nn = 0'));
  });

  test('lets a component be allocated anew', () => {
    const declarations = 'type t\n  real, allocatable :: v(:)\nend type\ntype(t), allocatable :: a(:)';
    const { text } = resolveIn(declarations, 'associate (y => a(1))\ny%v = [1.0]\nprint *, y%v\nend associate');
    expect(text).toBe(wrap(declarations, 'a(1)%v = [1.0]\nprint *, a(1)%v'));
  });
});

describe('refusals', () => {
  test('leaves the one name that must stay', () => {
    const { text, skipped } = resolveIn(
      'integer k(2)',
      'associate (i => k(1), j => k(2))\ndo i = 1, j\nend do\nend associate',
    );
    expect(text).toBe(wrap('integer k(2)', 'associate (i => k(1))\ndo i = 1, k(2)\nend do\nend associate'));
    expect(skipped.map(({ reason }) => reason)).toEqual([
      'In `do i = 1, j`, only a plain name can stand for `i`, and `k(1)` is none.',
    ]);
  });

  test('fears a missing include, unless trusted', () => {
    const body = 'associate (y => n)\ny = 1\n#include "more.h"\nend associate';
    expect(resolveIn('integer n', body).skipped).toMatchObject([{ line: 3, trustWouldHelp: true }]);
    expect(resolveIn('integer n', body, { trust: true }).text).toBe(wrap('integer n', 'n = 1\n#include "more.h"'));
  });

  test('leaves a name that a macro quotes', () => {
    const declarations = "#define SHOW(x) print *, 'x', x\ninteger n";
    const body = 'associate (y => n)\nSHOW(y)\nend associate';
    expect(resolveIn(declarations, body)).toMatchObject({ text: wrap(declarations, body), applied: 0 });
  });

  test('leaves other routines alone', () => {
    const body = 'associate (y => n)\ny = 1\nend associate';
    expect(resolveIn('integer n', body, { routines: ['other'] }).text).toBe(wrap('integer n', body));
  });
});

describe('with the module missing', () => {
  const body = 'associate (d => n%d)\nassociate (k => d%k)\ncall f(d)\nx = k\nend associate\nend associate';

  test('knows that INTENT(IN) keeps every component in place', () => {
    const declarations = 'use m, only: t\ntype(t), intent(in) :: n';
    expect(resolveIn(declarations, body).text).toBe(wrap(declarations, 'call f(n%d)\nx = n%d%k'));
  });

  test('names the file that would show whether a call can move a component', () => {
    const { skipped } = resolveIn('use m, only: t\ntype(t) :: n', body);
    expect(skipped).toMatchObject([{ trustWouldHelp: true, reason: expect.stringContaining('the module `m`') }]);
  });
});
