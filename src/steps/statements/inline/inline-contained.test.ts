import { describe, expect, test } from 'vitest';
import { engine, runStep } from '../../../testing/engine.ts';

const lines = (...texts: string[]) => texts.map((text) => `${text}\n`).join('');
const host = (declarations: string[], statements: string[], contained: string[]) =>
  lines('program p', 'implicit none', ...declarations, ...statements, 'contains', ...contained, 'end program p');
const inline = (source: string) => runStep(source, 'inline-contained');

describe('inline-contained', () => {
  test('leaves a procedure that declares its argument within a construct', () => {
    const contained = ['subroutine s(a)', 'do', 'integer :: a', 'a = 1', 'end do', 'end subroutine'];
    const source = host(['integer :: n(2)'], ['call s(n(1))'], contained);
    expect(inline(source)).toMatchObject({
      text: source,
      skipped: [{ reason: expect.stringContaining('`integer :: a`') }],
    });
  });

  test('keeps in a variable only the argument that the body changes', () => {
    const contained = ['subroutine s(a, b)', 'integer, intent(in) :: a, b', 'n = n + a', 'n = n * b', 'end subroutine'];
    const { text, applied } = inline(host(['integer :: n, m'], ['call s(m - 1, n + 1) ! twice'], contained));
    expect(text).toBe(
      host(['integer :: n, m', 'integer :: b'], ['b = n + 1 ! twice', 'n = n + (m - 1)', 'n = n * b'], []),
    );
    expect(applied).toBe(1);
  });

  test('maps the bounds of a dummy on to a section with a stride', () => {
    const contained = ['subroutine s(v)', 'real :: v(0:)', 'v(k) = ubound(v, 1)', 'end subroutine'];
    const declarations = ['real :: a(9)', 'integer :: k'];
    expect(inline(host(declarations, ['call s(a(2:8:3))'], contained)).text).toBe(
      host(declarations, ['a(3*k+2) = 2'], []),
    );
  });

  test('turns an early RETURN into the opposite condition', () => {
    const contained = ['subroutine s', 'if (n < 1) return', 'print *, n', 'end subroutine'];
    expect(inline(host(['integer :: n'], ['call s'], contained)).text).toBe(
      host(['integer :: n'], ['if (n >= 1) then', '  print *, n', 'end if'], []),
    );
  });

  test('leaves functions, and a subroutine that is also passed, where they are', () => {
    const contained = ['subroutine s', 'print *, f()', 'end subroutine', 'real function f()', 'f = 1', 'end function'];
    expect(inline(host([], ['call s', 'call run(s)'], contained)).text).toBe(
      host([], ['print *, f()', 'call run(s)'], contained),
    );
  });

  test('works on components whose type is in a missing module', () => {
    const routine = (statements: string[], contained: string[]) =>
      lines(
        'subroutine k(d, a)',
        'use dims',
        'implicit none',
        'type(grid), intent(in) :: d',
        'real :: a(d%n, d%m)',
        ...statements,
        'contains',
        ...contained,
        'end',
      );
    const contained = [
      'subroutine s(p, q)',
      'real :: p(d%n, d%m), q(:)',
      'q = p(:, 1)',
      'call far(p)',
      'end subroutine',
    ];
    expect(inline(routine(['call s(a, d%row)'], contained)).text).toBe(routine(['d%row = a(:, 1)', 'call far(a)'], []));
  });

  test('keeps an array for a CLASS(*) dummy with its own type', () => {
    const contained = ['subroutine s(v)', 'class(*) :: v(:)', 'print *, sizeof(v)', 'end subroutine'];
    expect(inline(host([], ['call s([1, 2])'], contained)).text).toBe(
      host(['integer :: v(2)'], ['v = [1, 2]', 'print *, sizeof(v)'], []),
    );
  });

  test('declines to compare a pointer of assumed rank with a target', () => {
    const contained = ['subroutine s(v)', 'real, pointer :: v(..)', 'print *, associated(v, b)', 'end subroutine'];
    expect(inline(host(['real, pointer :: a(:), b'], ['call s(a)'], contained)).skipped[0]?.reason).toBe(
      '`associated(v, b)` relies on `v` having an assumed rank.',
    );
  });

  test.each([
    [
      ['call s(n)'],
      ['recursive subroutine s(k)', 'integer :: k', 'if (k > 0) call s(k - 1)', 'end subroutine'],
      '`s` calls itself, so each copy would bring another call.',
    ],
    [
      ['!$omp parallel private(n)', 'call s', '!$omp end parallel'],
      ['subroutine s', 'print *, n', 'end subroutine'],
      "`s` uses the original `n`, which `!$omp parallel private(n)` doesn't share. Pass it as an argument.",
    ],
    [
      ['call s(a(:, 1))'],
      ['subroutine s(v)', 'real :: v(4)', 'v(4) = 0', 'end subroutine'],
      '`v` has more elements than `a(:, 1)`, and reaches into what lies after it.',
    ],
  ])('declines %j', (statements, contained, reason) => {
    const source = host(['integer :: n', 'real :: a(2, 2)'], statements, contained);
    const { text, skipped } = inline(source);
    expect(text).toBe(source);
    expect(skipped[0]?.reason).toBe(reason);
  });

  test('refuses to grow a file past the limit', () => {
    const doubling = Array.from(
      { length: 40 },
      (_, k) => `subroutine s${k}\ncall s${k + 1}\ncall s${k + 1}\nend subroutine`,
    );
    const text = host([], ['call s0'], [...doubling, 'subroutine s40', 'print *, 1', 'end subroutine']);
    const result = engine.transform({ files: [{ name: 'a.f90', text }], pipeline: [{ step: 'inline-contained' }] });
    expect(result.files[0]?.text).toBe(text);
    expect(result.diagnostics[0]?.message).toContain('past the limit of 20 MB');
  });
});
