import { expect, it } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

it('puts the declarations where the rules stood', () => {
  const { text } = runStep(
    'subroutine s(x, n)\n  ! about\n  implicit real*8 (x)\n  x = abs(f(n))\nend\n',
    'add-implicit-none',
  );
  expect(text).toBe(
    'subroutine s(x, n)\n  ! about\n  implicit none\n  real*8 :: x\n  integer :: n\n  real :: f\n  x = abs(f(n))\nend\n',
  );
});

it('declines a host whose procedure may get a name from a missing module', () => {
  const source = 'program p\ncontains\nsubroutine s\nuse m\nprint *, x\nend subroutine\nend\n';
  const { text, skipped } = runStep(source, 'add-implicit-none');
  expect(text).toBe(source);
  expect(skipped[0].reason).toMatch(/^IMPLICIT NONE would hold in `s` too\. `x` may be declared out of sight/);
});

it('leaves a procedure that inherits IMPLICIT NONE alone', () => {
  const source = 'implicit none\ncontains\nsubroutine s\nend subroutine\nend\n';
  expect(runStep(source, 'add-implicit-none')).toMatchObject({ text: source, applied: 0 });
});

it('minds a missing include only where the new statement would hold', () => {
  const source = (own, inner) =>
    `module m\n${own}contains\nsubroutine s\n${inner}include 'more.h'\nend subroutine\nend\n`;
  expect(runStep(source('', ''), 'add-implicit-none').applied).toBe(0);
  expect(runStep(source('', 'implicit none\n'), 'add-implicit-none').text.replace(/^ +/gm, '')).toBe(
    source('implicit none\n', 'implicit none\n'),
  );
});
