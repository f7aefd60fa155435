import { describe, expect, it } from 'vitest';
import { analyse } from '../../analysis/analysis.ts';
import * as build from '../../ir/build.ts';
import { findAll } from '../../ir/walk.ts';
import { DEFAULT_HABITS } from '../../print/habits.ts';
import { quote } from '../../print/print-node.ts';
import { parseProgram } from '../../testing/parse.ts';
import type { StepContext } from '../step.ts';
import { elementOf, selectFrom, spansOf } from './array-elements.ts';

async function read(statement: string) {
  const program = await parseProgram(`subroutine s(n, m, a, b, c, p, v)
  integer :: n, m, v(n), i, j
  real :: a(n), b(0:m), c(:, :)
  real, pointer :: p(:)
  m = 0
  ${statement}
end`);
  const assignment = findAll(program, 'assignment')[1];
  if (!assignment) throw new Error('No assignment.');
  const context = { habitsAt: () => DEFAULT_HABITS } as unknown as StepContext;
  return { ...assignment, site: { context, scope: analyse(program).scopeOf(assignment) } };
}

const show = (node: Parameters<typeof quote>[0] | undefined) => node && quote(node).replace(/[` ]/g, '');

describe('the element of an array expression', () => {
  it.each([
    ['a = b(1:n) + n', '1:n', 'b(i)+n'],
    ['b = abs(a)', '0:size(b)-1', 'abs(a(i+1))'],
    ['a(2:n) = p', '2:n', 'p(i+lbound(p,1)-2)'],
    ['a(1:7:2) = b(2:5)', '2:5', 'b(i)'],
    ['a(1:4) = b(9:2:-2)', '1:4', 'b(11-2*i)'],
    ['a(::2) = b(::3)', '1:n:2', 'b(3*((i-1)/2))'],
    ['a = c(v, 2)', '1:n', 'c(v(i),2)'],
    ['c = transpose(c) + spread(a, 1, n)', '1:size(c,1) 1:size(c,2)', 'c(j,i)+a(j)'],
    ['a = cshift(a, 1)', undefined, undefined],
  ])('%s', async (statement, bounds, element) => {
    const { target, value, site } = await read(statement);
    const spans = spansOf([target, value], site);
    expect(spans?.map(({ start, stop, step }) => show(build.range(start, stop, step))).join(' ')).toBe(bounds);
    const loops = (spans ?? []).map(({ start, stop, step }, index) =>
      build.loopControl(build.name('ij'.charAt(index)), start, stop, step),
    );
    expect(show(elementOf(value, loops, site))).toBe(element);
  });

  it.each([
    ['x(i) = c(2:n, j)', 'c(i+1,j)'],
    ['x(:) = c(2:n, j)', 'c(2:n,j)'],
    ['x(2::2) = a(3:n:3)', 'a(6:n:6)'],
    ['x(v) = b', 'b(v-1)'],
  ])('selects %s', async (statement, expected) => {
    const { target, value, site } = await read(statement);
    expect(show(selectFrom(value, target.kind === 'apply' ? target.args : [], [], site))).toBe(expected);
  });
});
