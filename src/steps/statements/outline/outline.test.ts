import { describe, expect, test } from 'vitest';
import { runStep } from '../../../testing/engine.ts';

const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
const program = (...statements: string[]) => lines('program p', '  real :: a, b, t', ...statements, 'end program p');

describe('outline', () => {
  test('passes what is read and what is needed later, and moves the rest', () => {
    const { text } = runStep(
      program('  !$loki outline name(f)', '  t = a ! first', '  b = t', '  !$loki end outline', '  print *, b'),
      'outline',
    );
    expect(text).toBe(
      lines(
        'program p',
        '  real :: a, b',
        '  call f(a, b)',
        '  print *, b',
        'contains',
        '  subroutine f(a, b)',
        '    real, intent(in) :: a',
        '    real, intent(out) :: b',
        '    real :: t',
        '    t = a ! first',
        '    b = t',
        '  end subroutine f',
        'end program p',
      ),
    );
  });

  test('follows a clause where that is safe, and warns where it is not', () => {
    const source = program('!$loki outline inout(a) out(b)', 'b = b + a', '!$loki end outline', 'print *, b');
    const { text, diagnostics } = runStep(source, 'outline');
    expect(text).toContain('real, intent(inout) :: b, a');
    expect(diagnostics.map(({ message }) => message)).toEqual([
      "`b` is INTENT(INOUT) in spite of `out(b)`, which doesn't fit how the region uses it.",
    ]);
  });

  test.each([
    [['go to 1', '!$loki outline', 'a = 1', '1 b = 2', '!$loki end outline'], '`go to 1` jumps into the region.'],
    [['!$loki outline name(t)', 'a = 1', '!$loki end outline'], 'The name `t` is taken. Give another in `name(...)`.'],
    [
      ['!$loki outline', 'if (a > 0) then', '!$loki end outline', 'end if'],
      'No `!$loki end outline` follows in the same block. A region must hold whole constructs.',
    ],
  ])('declines %j', (statements, reason) => {
    const { text, skipped } = runStep(program(...statements), 'outline');
    expect(text).toBe(program(...statements));
    expect(skipped.map((place) => place.reason)).toEqual([reason]);
  });
});
