import { assert, describe, expect, it } from 'vitest';
import { findAll } from '../../ir/walk.ts';
import { parseProgram } from '../../testing/parse.ts';
import { analyse } from '../analysis.ts';
import { summariseLoop } from './loop-summary.ts';

async function summarise(code: string) {
  const program = await parseProgram(`module m
real :: shared
contains
subroutine s(a, b, n, m, total, count, map)
integer :: n, m, i, j, k, count, map(n)
real :: a(n, m), b(n), total, t, w(n)
${code}
end subroutine
subroutine twice(x)
real :: x
x = 2 * x
end subroutine
subroutine note(x)
real :: x
shared = x
end subroutine
end module
`);
  const [loop] = findAll(program, 'do');
  assert(loop);
  return summariseLoop(analyse(program), loop);
}

async function describeBody(body: string, after = '') {
  const { verdict, roles } = await summarise(`do j = 1, m\n${body.replaceAll('; ', '\n')}\nend do\n${after}`);
  return [verdict, ...roles.map(({ kind, symbol }) => `${kind} ${symbol.name}`).sort()].join(', ');
}

describe('the verdict on a loop', () => {
  it.each([
    ['t = b(j); b(j) = t * t', 'independent, private t'],
    ['total = b(j); b(j) = 0', 'independent, last-private total'],
    ['if (b(j) > 0) total = b(j)', 'dependent'],
    ['if (b(j) > 0) t = b(j); b(j) = t', 'dependent'],
    ['total = total + b(j)', 'reduction, reduction total'],
    ['if (b(j) > total) total = b(j)', 'reduction, reduction total'],
    ['total = b(j) - total', 'dependent'],
    ['count = count + b(j)', 'dependent'],
    ['total = total + b(j); b(j) = total', 'dependent'],
    ['count = count + 2; b(count) = 0', 'independent, induction count'],
    ['b(map(j)) = j', 'unknown'],
    ['if (b(j) < 0) exit', 'dependent'],
    ['if (b(j) < 0) cycle; b(j) = 0', 'independent'],
    ['call twice(b(j))', 'independent'],
    ['call note(b(j))', 'dependent'],
    ['call elsewhere(j)', 'unknown'],
  ])('%s is %s', async (body, expected) => {
    expect(await describeBody(body)).toBe(expected);
  });

  it('holds a loop to the clauses of its own directive', async () => {
    const loop = '\ndo j = 1, m\nt = b(j)\nb(j) = t * t\nend do';
    expect(await summarise(`!$omp parallel do${loop}`)).toMatchObject({
      verdict: 'dependent',
      sharedBy: { kind: 'directive' },
    });
    expect(await summarise(`!$omp parallel do private(t)${loop}`)).toMatchObject({ verdict: 'independent' });
  });
});

describe('work arrays', () => {
  const use = 'do i = 1, n; a(i, j) = w(i); end do';
  it.each([
    `do i = 1, n; w(i) = j; end do; ${use}`,
    'do i = 1, n; w(i) = j; end do; b(j) = sum(w)',
    'do i = 1, n; w(i) = j; end do; b(j) = w(map(j))',
    `w(1) = j; do i = 2, n; w(i) = w(i - 1) * a(i, j); end do; ${use}`,
    `do i = 1, n; if (b(i) > 0) then; w(i) = 1; else; w(i) = 2; end if; end do; ${use}`,
  ])('takes w as private in %s', async (body) => {
    expect(await describeBody(body)).toBe('independent, private i, private w');
  });

  it.each([
    `do i = 2, n; w(i) = j; end do; ${use}`,
    `do i = 1, n, 2; w(i) = j; end do; ${use}`,
    `do i = 1, n; if (b(i) > 0) w(i) = j; end do; ${use}`,
    `do i = 1, n; if (b(i) > 0) exit; w(i) = j; end do; ${use}`,
    `do k = 1, count; w = j; end do; ${use}`,
    'do i = 1, n - 1; w(i) = j; a(i, j) = w(i + 1); end do',
  ])('does not in %s', async (body) => {
    expect(await describeBody(body)).toMatch(/^dependent/);
  });

  it('tells a later use from a later refill', async () => {
    const body = `do i = 1, n; w(i) = j; end do; ${use}`;
    expect(await describeBody(body, 'total = w(1)')).toMatch(/^dependent/);
    expect(await describeBody(body, 'do k = 1, n\nw(k) = 1\nb(k) = w(k)\nend do')).toMatch(/^independent/);
  });
});

it.each([
  ['a(i, j) = b(j)', 'yes'],
  ['a(j, i) = 0', 'no'],
  ['b(2 * i) = 0', 'no'],
  ['b(map(i)) = 0', 'unknown'],
])('has unit stride in %s: %s', async (statement, expected) => {
  const { stride } = await summarise(`do j = 1, m\ndo i = 1, n\n${statement}\nend do\nend do`);
  expect(stride.isUnit).toBe(expected);
});
