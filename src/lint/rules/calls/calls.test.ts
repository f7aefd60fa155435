import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

describe('ArgSizeMismatchRule', () => {
  const count = (call, options?) => {
    const source = `subroutine driver(n, m, blocks, open)
  real :: plane(n, m), half(n, 0:m), cube(n, m, blocks), flat(m * n), fixed(n, 60), open(:, :), like(size(open)), x
  last = n
  limit = last
  levels = 60
  associate (width => n)
    ${call}
  end associate
end
subroutine kernel(a, rows, columns)
  integer :: rows, columns
  real :: a(rows, columns)
end
`;
    return runRule(source, 'ArgSizeMismatchRule', options).problems.length;
  };

  test.each(['half', 'cube', 'plane(:, 2)', 'plane(1, 2)', 'open(1:n, 1:m + 1)', 'x'])('finds %s', (actual) => {
    expect(count(`call kernel(${actual}, n, m)`)).toBe(1);
  });

  test.each([
    'plane',
    'flat',
    'flat(1)',
    'half(:, 1:)',
    'cube(:, :, k)',
    'cube(1, 1, k)',
    'open',
    'open(:, 1:m)',
    'like',
  ])('allows %s', (actual) => expect(count(`call kernel(${actual}, width, columns=m)`)).toBe(0));

  test('follows as many assignments as it is told to', () => {
    expect(count('call kernel(fixed, limit, levels)')).toBe(0);
    expect(count('call kernel(fixed, limit, levels)', { max_indirections: 1 })).toBe(1);
  });
});

test('DynamicUboundCheckRule finds an argument whose every bound is tested', () => {
  const source = `subroutine s(a, b, c, n)
  real :: a(:, :), b(:, :), c(n)
  if (ubound(A, 1) < n .or. ubound(b, 1) < n .or. ubound(c, 1) < n) then
    stop
  else if (n > ubound(a, dim=2)) then
    print *, ubound(b, 2)
  end if
end
`;
  expect(runRule(source, 'DynamicUboundCheckRule').found).toEqual([
    '1: Each upper bound of `a` is tested at run time. Declare its shape instead.',
  ]);
});

test('OperationArgumentRule looks at whole arguments of a CALL', () => {
  const { problems } = runRule('call s(a + 1, b(i + 1), k=-c)\nx = f(a + 1)\nend\n', 'OperationArgumentRule');
  expect(problems.map(({ column }) => column)).toEqual([8, 27]);
});

test('WholeArrayArgumentRule drops the colons only where nothing can tell', () => {
  const program = (first) => `use far, only: remote
real :: a(0:3), g(2, 2)
character(4) :: text
call old(${first}, g(:, 1), text(:))
call remote(a(:))
call any_rank(a(:))
contains
subroutine any_rank(b)
real :: b(..)
end subroutine
end
`;
  const { problems, fixed } = runRule(program('a(:), g(:, :)'), 'WholeArrayArgumentRule');
  expect(problems.map(({ line }) => line)).toEqual([4, 4, 5, 6]);
  expect(fixed).toBe(program('a, g'));
});
