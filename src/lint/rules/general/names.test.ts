import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

const namesIn = (sources, id, options?) =>
  runRule(sources, id, options).problems.map(({ message }) => /`(.*?)`/.exec(message)?.[1]);

describe('UndeclaredNameRule', () => {
  const find = (sources) => namesIn(sources, 'UndeclaredNameRule');

  test('finds variables, indices, kinds, functions, arguments and imports', () => {
    const source = `module m
  implicit none
  integer, private :: hidden
contains
  subroutine s(a)
    real(wp) :: x
    do i = 1, 3
      x = f(x) + sin(x) + y
    end do
    call elsewhere(y)
  end subroutine
end module
program p
  use m, only: hidden
end program
`;
    expect(find(source)).toEqual(['a', 'wp', 'i', 'f', 'y', 'm']);
  });

  test.each([
    ['a missing module', 'use grid\nimplicit none\nprint *, n\nend'],
    ['a missing include', "implicit none\ninclude 'grid.inc'\nprint *, n\nend"],
    ['a fragment', 'do i = 1, n\na(i) = 0\nend do'],
    ['a macro of the command line', 'implicit none\nreal :: x\nx = SCALE_BY\nend'],
    ['a macro that is tested', 'IMPLICIT NONE\nREAL :: X\n#ifdef N\nX = N\n#endif\nEND'],
    ['a statement that is not read', 'implicit none\nprint *, 1\nreal ? x\nprint *, x\nend'],
    ["a compiler's own name", 'implicit none\ntype(_list(integer)) :: x\nend'],
    ["DEC's OPEN", 'implicit none\nopen (1, readonly)\nend'],
    ['an import that only some builds have', 'module m\nend module\n#ifdef A\nuse m, only: x\n#endif\nend'],
    ['a macro for a type', 'implicit none\nLIST_OF(integer) :: x\nend'],
    ['a template', 'module m\ntemplate t(k)\nend template\nend module\nuse m, only: t\nimplicit none\nend'],
  ])('is silent under %s', (_, text) => expect(find({ 'a.F90': `${text}\n` })).toEqual([]));

  test('finds a typing error in a file that is all in capitals', () => {
    expect(find({ 'a.F90': 'IMPLICIT NONE\nREAL :: X\nX = ZTPM\nEND\n' })).toEqual(['ZTPM']);
  });
});

describe('UnusedVariableRule', () => {
  test('removes locals, those of a BLOCK, and private module variables', () => {
    const { fixed } = runRule(
      `module m
  integer, private :: lost
  integer :: given
contains
  subroutine s()
    integer :: a, b, c ! counters
    real d
    dimension d(3)
    b = 1
    block
      real :: e
      print *, b
    end block
  end subroutine
end module
`,
      'UnusedVariableRule',
    );
    expect(fixed).toBe(`module m
  integer :: given
contains
  subroutine s()
    integer :: b ! counters
    b = 1
    block
      print *, b
    end block
  end subroutine
end module
`);
  });

  test.each([
    ['COMMON', 'real :: x\ncommon /c/ x\nend'],
    ['EQUIVALENCE', 'real :: x, y\nequivalence (x, y)\nend'],
    ['NAMELIST', 'real :: x\nnamelist /g/ x\nread (*, g)\nend'],
    ['another build', 'real :: x\n#ifdef A\nx = 1\n#endif\nend'],
    ['an OpenMP line', 'real :: x\n!$ x = 1\nend'],
    ['a contained procedure', 'real :: x\ncontains\nsubroutine s\nx = 1\nend subroutine\nend'],
    ['a missing include', 'real :: x\n#include "body.h"\nend'],
    ['the rest of a fragment', 'real :: x, y\ny = 1'],
    [
      'a finalizer',
      'module m\ntype t\ncontains\nfinal :: f\nend type\ncontains\nsubroutine f(a)\ntype(t) :: a\nend subroutine\nsubroutine s\ntype(t) :: x\nend subroutine\nend module',
    ],
  ])('counts a use by %s', (_, text) => expect(namesIn({ 'a.F90': `${text}\n` }, 'UnusedVariableRule')).toEqual([]));

  test('has no fix where a missing type may have a finalizer', () => {
    const { problems } = runRule('subroutine s\nuse timers\ntype(timer) :: t\nend\n', 'UnusedVariableRule');
    expect(problems.map(({ fixable }) => fixable)).toEqual([false]);
  });
});

describe('UnusedArgumentRule', () => {
  test('finds data, procedures and the arguments of an ENTRY, also where a call names them', () => {
    const source = `module m
contains
  subroutine s(a, n, b, f, c)
    real :: a(n), b, c
    external f
    call inner
  contains
    subroutine inner
      print *, a, c
    end subroutine
  end subroutine
  subroutine t
    call s([1.0], 1, b=2.0, f=t, c=3.0)
  end subroutine
end module
subroutine old(x)
  print *, x
  entry other(y)
end
`;
    expect(namesIn(source, 'UnusedArgumentRule')).toEqual(['f', 'b', 'y']);
  });

  test('leaves dictated lists alone', () => {
    const source = `module m
  use far, only: remote
  type base
  contains
    procedure :: act
    procedure :: own
  end type
  type, extends(base) :: child
  contains
    procedure :: act => child_act
  end type
  type, extends(remote) :: local
  contains
    procedure :: hook
  end type
  abstract interface
    subroutine visitor(item, depth)
    end subroutine
  end interface
  interface make
    module procedure make_real, make_integer
  end interface
contains
  subroutine act(self, a)
    class(base) :: self
  end subroutine
  subroutine child_act(self, a)
    class(child) :: self
  end subroutine
  subroutine own(self, reported)
    class(base) :: self
  end subroutine
  subroutine hook(self, a)
    class(local) :: self
  end subroutine
  subroutine visit(item, depth)
  end subroutine
  subroutine make_real(x)
  end subroutine
  subroutine make_integer(i)
  end subroutine
  subroutine for_c(a) bind(c)
  end subroutine
  subroutine slope(t, y)
    y = 1
  end subroutine
  subroutine stub(a)
    error stop 'not yet'
  end subroutine
  subroutine release(a)
    real, allocatable, intent(out) :: a(:)
  end subroutine
end module
`;
    const user = 'use m\ncall integrate(slope)\nend\n';
    expect(namesIn({ 'm.f90': source, 'p.f90': user }, 'UnusedArgumentRule')).toEqual(['reported']);
  });
});

describe('UnusedImportRule', () => {
  const modules = `module a
  integer, parameter :: wp = 8, n = 3
end module
module b
  real :: spare
end module
module c
  interface operator(.twice.)
    module procedure twice
  end interface
contains
  real function twice(x)
    real, intent(in) :: x
    twice = 2 * x
  end function
end module
module passes_on
  use a, only: n
  use b
end module
`;

  test('removes items and whole modules', () => {
    const program =
      'program p\n  use a, only: wp, n\n  use far, only: x, y => z\n  use b\n  use c\n  print *, 1.0_wp, .twice. 1.0\nend\n';
    const { fixed, problems } = runRule({ 'p.f90': program, 'm.f90': modules }, 'UnusedImportRule');
    expect(fixed).toBe('program p\n  use a, only: wp\n  use c\n  print *, 1.0_wp, .twice. 1.0\nend\n');
    expect(problems).toHaveLength(4);
  });

  test.each([
    ['a missing module', 'use far\nend'],
    ['another build', 'use a, only: n\n#ifdef A\nprint *, n\n#endif\nend'],
    ['a missing include', 'use a, only: n\nuse b\n#include "body.h"\nend'],
    ['a fragment', 'use a, only: n\nx = 1'],
    ['a module that passes on a missing one', 'module d\nuse far\nend module\nuse d\ncall remote\nend'],
  ])('is silent for %s', (_, text) => {
    expect(namesIn({ 'p.F90': `${text}\n`, 'm.f90': modules }, 'UnusedImportRule')).toEqual([]);
  });
});

describe('ImplicitSaveRule', () => {
  test('writes out the SAVE of initial values, pointers and changed DATA', () => {
    const { fixed } = runRule(
      `subroutine s
  integer :: i, calls = 0, j ! counters
  real, pointer :: p => null()
  real table(2), total
  data table /1, 2/, total /0/
  total = total + table(1)
end
`,
      'ImplicitSaveRule',
    );
    expect(fixed).toMatchInlineSnapshot(`
      "subroutine s
        integer :: i ! counters
        integer, save :: calls = 0
        integer :: j
        real, pointer, save :: p => null()
        real table(2)
        real, save :: total
        data table /1, 2/, total /0/
        total = total + table(1)
      end
      "
    `);
  });

  test.each([
    'program p\ninteger :: n = 0\nend',
    'module m\ninteger :: n = 0\nend',
    'subroutine s\ninteger :: n = 0\nsave\nend',
    'subroutine s\ninteger :: n = 0\nsave n\nend',
    'subroutine s\ninteger, parameter :: n = 0\ntype t\ninteger :: k = 0\nend type\nend',
  ])('is silent for %j', (text) => expect(namesIn(`${text}\n`, 'ImplicitSaveRule')).toEqual([]));
});
