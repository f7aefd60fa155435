import { expect, it } from 'vitest';
import { findSkeleton, fleshOut } from './skeleton.ts';

it.each([
  ['=zq(jl, jk) = 1.5e-3_jprb * a%b', '=x(x,x) =1*x%x'],
  ['?(a `and` `true`_lk `or` 1.`eq`b)', '?(x`and` `true`_lk `or`1`eq`x)'],
  ['else if (a > then) then', 'else if (x>x) then'],
  ['where (m(:)) a = 0', 'where (x(:))x=1'],
  ['call show(first, n=20)', 'call show(x,x=1)'],
  ['real(8), dimension(:, :) :: real, b(0:n)', 'real(8), dimension(:, :) ::x,x(1:x)'],
  ['real, dimension(size(a(::2))), save :: b', 'real, dimension(size(a(::2))), save ::x'],
])('cuts the names and numbers of %s', (statement, text) => {
  expect(findSkeleton(statement).text).toBe(text);
});

it.each(['=a = b c', '=a = b.5', '=a = 2x', '=a = z"  "', 'call f(*10)', 'real :: a*8', 'do i = 1, n'])(
  'leaves %s to the grammar',
  (statement) => {
    expect(findSkeleton(statement)).toBeUndefined();
  },
);

it('gives a node the offsets of the statement', () => {
  const name = { type: 'name', start: 3, end: 4, children: [] };
  expect(fleshOut(name, findSkeleton('=ab =  total '))).toEqual({ ...name, start: 7, end: 12 });
});
