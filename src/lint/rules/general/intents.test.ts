import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

const linesOf = (sources, id, options?) => runRule(sources, id, options).problems.map(({ line }) => line);
const namesIn = (sources, id) => runRule(sources, id).problems.map(({ message }) => /`(.*?)`/.exec(message)?.[1]);

describe('MissingIntentRule', () => {
  const fix = (text) => runRule(text, 'MissingIntentRule').fixed;

  test('adds what the body and the calls prove', () => {
    expect(
      fix(`program p
  real :: a(3), t
  call s(3, a, t, 2.0, 1.0)
contains
  subroutine s(n, a, total, factor, copy)
    integer :: n
    real :: a(n), total, factor ! all in metres
    real, value :: copy
    do i = 1, n
      a(i) = a(i) * factor
    end do
    total = sum(a) + copy
  end subroutine
end
`),
    ).toMatchInlineSnapshot(`
      "program p
        real :: a(3), t
        call s(3, a, t, 2.0, 1.0)
      contains
        subroutine s(n, a, total, factor, copy)
          integer, intent(in) :: n
          real, intent(inout) :: a(n) ! all in metres
          real, intent(out) :: total
          real, intent(in) :: factor
          real, value :: copy
          do i = 1, n
            a(i) = a(i) * factor
          end do
          total = sum(a) + copy
        end subroutine
      end
      "
    `);
  });

  test('keeps a continued declaration whole', () => {
    expect(fix('subroutine s(a, b)\n  real :: a, & ! given\n    b, c\n  c = a\n  b = c\nend\n')).toMatchInlineSnapshot(`
      "subroutine s(a, b)
        real :: a, & ! given
          b, c
        intent(in) :: a
        intent(out) :: b
        c = a
        b = c
      end
      "
    `);
  });

  test('says INOUT where a call passes one variable twice', () => {
    expect(fix('call s(x, x)\nend\nsubroutine s(a, b)\nreal a\nreal b\nb = a\nend\n')).toContain('intent(inout) :: b');
  });

  test.each([
    ['it is passed to an unknown procedure', 'subroutine s(a)\nreal a\ncall far(a)\nend'],
    ['a call passes a constant', 'call s(1.0)\nend\nsubroutine s(a)\nreal a\nif (a < 0) a = 0\nend'],
    ['a missing caller may pass a constant', 'subroutine s(a)\nreal a\nif (a < 0) a = 0\nend'],
    ['it is a callback', 'external s\ncall run(s)\nend\nsubroutine s(a)\nreal a\nprint *, a\nend'],
    [
      'an interface repeats it',
      'interface\nsubroutine s(a)\nend subroutine\nend interface\nend\nsubroutine s(a)\nreal a\nprint *, a\nend',
    ],
    ['a pointer may change it', 'subroutine s(a)\nreal, target :: a\nreal, pointer :: p\np => a\np = 1\nend'],
    ['a namelist holds it', 'subroutine s(a)\nreal a\nnamelist /g/ a\nwrite (*, g)\nend'],
    ['an include may change it', "subroutine s(a)\nreal a\nprint *, a\ninclude 'far.inc'\nend"],
  ])('has no fix where %s', (_, text) => {
    expect(runRule(`${text}\n`, 'MissingIntentRule').problems.map(({ fixable }) => fixable)).toEqual([false]);
  });

  test('leaves procedures, INTENT statements and FORTRAN 77 alone', () => {
    expect(linesOf('subroutine s(f, g, a)\nintent(in) a\ncall f(g(a))\nend\n', 'MissingIntentRule')).toEqual([]);
    const old = { 'a.f': '      SUBROUTINE S(A)\n      REAL A\n      END\n' };
    expect(linesOf(old, 'MissingIntentRule')).toEqual([]);
    expect(linesOf(old, 'MissingIntentRule', { fortran77: true })).toEqual([2]);
  });
});

describe('IntentInWriteRule', () => {
  const wrap = (statement) => `module m
  use far, only: remote
  type t
    real :: c
    real, pointer :: p
  end type
contains
  subroutine s(n, a, x, p, text, list, r)
    integer, intent(in) :: n
    real, intent(in) :: a(3)
    type(t), intent(in) :: x
    real, pointer, intent(in) :: p
    character(*), intent(in) :: text
    real, allocatable, intent(in) :: list(:)
    type(remote), intent(in) :: r
    namelist /g/ n
    ${statement}
  end subroutine
  subroutine set(k)
    integer, intent(out) :: k
  end subroutine
  subroutine bump(k)
    k = k + 1
  end subroutine
  subroutine maybe(k)
    if (k < 0) k = 0
  end subroutine
end module
`;

  test.each([
    'n = 1',
    'if (n > 0) a(2:) = 0',
    'where (a < 0) a = 0',
    'x%c = 1',
    'x%p => p',
    'nullify (p)',
    'do n = 1, 2; end do',
    'read *, n',
    'read (*, g)',
    'write (text, *) 1',
    'open (1, iostat=n)',
    'print *, (1, n = 1, 2)',
    'deallocate (list)',
    'call set(k=n)',
    'call bump(n)',
    'call random_number(a)',
    'associate (b => a(1)); b = 0; end associate',
    'contains; subroutine inner; n = 1; end subroutine',
  ])('finds %s', (statement) => expect(linesOf(wrap(statement), 'IntentInWriteRule')).toEqual([17]));

  test.each([
    'p = 1',
    'x%p = 1',
    'r%c = 1',
    'call unknown(n, a, x%c)',
    'call r%run(n)',
    'call maybe(n)',
    'print *, f(n), [(n, n = 1, 2)]',
    'read (text, *) k',
    'block; integer :: n; n = 1; end block',
  ])('allows %s', (statement) => expect(linesOf(wrap(statement), 'IntentInWriteRule')).toEqual([]));
});

describe('IntentOutUnsetRule', () => {
  const find = (body, declaration = 'real, intent(out) :: a(2)') =>
    namesIn({ 'a.F90': `subroutine s(a)\n${declaration}\n${body}\nend\n` }, 'IntentOutUnsetRule');

  test('finds arguments and results', () => {
    expect(find('print *, size(a)')).toEqual(['a']);
    expect(find('call look(a)\ncontains\nsubroutine look(b)\nreal, intent(in) :: b(2)\nend subroutine')).toEqual(['a']);
    expect(namesIn('function f(x) result(r)\ny = x\nend\n', 'IntentOutUnsetRule')).toEqual(['r']);
  });

  test.each([
    'a(1) = 0',
    'read *, a',
    'call far(a)',
    'x = far(a)',
    '#ifdef A\na = 0\n#endif',
    '#include "body.h"',
    'associate (b => a)\nb = 0\nend associate',
    'call fill\ncontains\nsubroutine fill\na = 0\nend subroutine',
    'error stop',
  ])('is silent for %j', (body) => expect(find(body)).toEqual([]));

  test('is silent where INTENT(OUT), a pointer or an ENTRY does the work', () => {
    expect(find('', 'real, allocatable, intent(out) :: a(:)')).toEqual([]);
    expect(find('', 'use far\ntype(t), intent(out) :: a')).toEqual([]);
    expect(find('p => a\np = 0', 'real, target, intent(out) :: a\nreal, pointer :: p')).toEqual([]);
    expect(namesIn('function f()\nentry g()\ng = 1\nend\n', 'IntentOutUnsetRule')).toEqual([]);
  });
});

describe('UninitialisedVariableRule', () => {
  const find = (body, declarations = 'real :: x') =>
    namesIn(
      { 'a.F90': `subroutine s(c, n)\nlogical :: c\n${declarations}\n${body}\nend\n` },
      'UninitialisedVariableRule',
    );

  test.each([
    ['print *, x\nx = 1'],
    ['do i = 1, n\nif (c) x = x + 1\nend do'],
    ['do i = 1, n\nif (c) then\nx = x + 1\nelse\nx = x - 1\nend if\nend do'],
    ['if (c) then\nx = 1\nelse\nprint *, x\nend if'],
    ['do while (x > 0)\nread *, x\nend do'],
    ['print *, x', ''],
    ['allocate (x(n))\nx(1) = x(1) + 1', 'real, allocatable :: x(:)'],
    ['call far(x + 1)'],
    ['print *, x', 'real, pointer :: x'],
    ['call show(x)\ncontains\nsubroutine show(y)\nprint *, y\nend subroutine'],
    ['call show\ncontains\nsubroutine show\nprint *, x\nend subroutine'],
    ['block\nreal :: x\nprint *, x\nend block', ''],
    ['print x, 1', 'character(9) :: x'],
    ['print *, x%a', 'type t\nreal :: a\nend type\ntype(t) :: x'],
  ])('finds %j', (body, declarations?) => expect(find(body, declarations)).toEqual(['x']));

  test('is silent where another build imports the variable', () => {
    const source = '#ifdef A\nuse far, only: x\n#else\nreal :: x\n#endif\nprint *, x\nend\n';
    expect(namesIn({ 'a.F90': source }, 'UninitialisedVariableRule')).toEqual([]);
  });

  test('finds an INTENT(OUT) argument, and many variables at once', () => {
    expect(namesIn('subroutine s(a)\nreal, intent(out) :: a\na = a + 1\nend\n', 'UninitialisedVariableRule')).toEqual([
      'a',
    ]);
    const names = Array.from({ length: 70 }, (_, index) => `x${index}`);
    expect(find(names.map((name) => `${name} = ${name} + 1`).join('\n'))).toEqual(names);
  });

  test.each([
    ['if (c) x = 1\nprint *, x'],
    ['do i = 1, n\nif (i > 1) print *, x\nx = i\nend do'],
    ['do i = 1, n\nif (i > 1 .and. x > 0) exit\nx = i\nend do'],
    ['do i = 1, n\nx(i) = sum(x(1:i - 1))\nend do', 'real :: x(n)'],
    ['call far(x)\nprint *, x'],
    ['y = far(x) + x'],
    ['#ifdef A\nx = 1\n#endif\nprint *, x'],
    ['call fill\nprint *, x\ncontains\nsubroutine fill\nx = 1\nend subroutine'],
    ['call mold(x)\ncontains\nsubroutine mold(y)\nreal, intent(in) :: y\nend subroutine'],
    ['print *, kind(x), huge(x), x%kind, transfer(1, x), size([x, x])'],
    ['x = ieee_value(x, ieee_quiet_nan)', 'use ieee_arithmetic\nreal :: x'],
    ['print *, x == x', 'type t\nreal :: a\nend type\ntype(t) :: x'],
    ['read *, k, x(k)', 'real :: x(9)'],
    ['allocate (x(0))\nx = [x, 1.0]', 'real, allocatable :: x(:)'],
    ['allocate (x(2), source=0.0)\nprint *, x(1)', 'real, allocatable :: x(:)'],
    ['allocate (x(2), stat=k)\nprint *, k', 'real, allocatable :: x(:)'],
    ['allocate (x)\np => x\np = 1\nprint *, x', 'real, pointer :: x, p'],
    [
      'allocate (x%a)\np => x%a\np = 1\nprint *, x%a',
      'type t\nreal, pointer :: a\nend type\ntype(t) :: x\nreal, pointer :: p',
    ],
    ['x = t(1)', 'type t\nreal :: a\nend type\ntype(t) :: x\ninterface assignment(=)\nprocedure far\nend interface'],
    ['read (*, g)\nprint *, x', 'namelist /g/ x'],
    ['y = 1\nprint *, x', 'equivalence (x, y)'],
    ['print *, x, y, z', 'common x\ndata y /1/\nsave z'],
    ['p => x\np = 1\nprint *, x', 'real, target :: x\nreal, pointer :: p'],
    ['print *, x%a', 'type t\nreal :: a = 0\nend type\ntype(t) :: x'],
    ['print *, x', 'real :: x\n#include "data.h"'],
    ['!$mnh_expand_array(ji=1:n)\nx(:) = ji\n!$mnh_end_expand_array(ji=1:n)', 'real :: x(n)'],
  ])('is silent for %j', (body, declarations?) => {
    const source = declarations?.startsWith('use')
      ? namesIn(`${declarations}\n${body}\nend\n`, 'UninitialisedVariableRule')
      : find(body, declarations);
    expect(source).toEqual([]);
  });
});
