import { describe, expect, test } from 'vitest';
import { runRule } from '../../../testing/lint.ts';

const linesOf = (...args: Parameters<typeof runRule>) => runRule(...args).problems.map(({ line }) => line);
const routine = (...lines: string[]) => `subroutine s(x)\n${lines.join('\n')}\nend subroutine s\n`;

test('CodeBodyRule counts IF and SELECT, but not ELSE IF, loops or the one-line IF', () => {
  const text = routine(
    'if (x > 1) then',
    'else if (x > 2) then',
    '  do',
    '    select case (int(x))',
    '    case (1)',
    '      if (x > 3) x = 0',
    '      if (x > 4) then',
    '      end if',
    '    end select',
    '  end do',
    'end if',
  );
  expect(linesOf(text, 'CodeBodyRule', { max_nesting_depth: 2 })).toEqual([8]);
  expect(linesOf(text, 'CodeBodyRule')).toEqual([]);
});

test('ModuleNamingRule checks the ending and the file, whatever their case', () => {
  expect(linesOf({ 'a.b/Grid_Mod.F90': 'module GRID_MOD\nend\n' }, 'ModuleNamingRule')).toEqual([]);
  expect(runRule({ 'mesh.F90': 'module grid\nend\n' }, 'ModuleNamingRule').found).toEqual([
    '1: The name of the module `grid` does not end in `_mod`.',
    '1: The file `mesh.F90` is not named after its module `grid`.',
  ]);
});

describe('DrHookRule', () => {
  const hook = (name: string, side: number) => `if (lhook) call dr_hook('${name}', ${side}, zhook_handle)`;

  test('takes the path of a contained routine, an IF construct, and what does not run after it', () => {
    const text = `module m
contains
subroutine s
  ${hook('M:S', 0)}
  call t
  if (lhook) then
    call dr_hook('m:s', 1, ZHOOK_HANDLE)
  end if
1 format(i3)
contains
  subroutine t
    ${hook('M:S%T', 0)}
    ${hook('M:S%T', 1)}
  end subroutine
end subroutine
end module
`;
    expect(linesOf(text, 'DrHookRule')).toEqual([]);
  });

  test('names each wrong argument, and a missing call', () => {
    expect(runRule(routine("if (lhook) call dr_hook('T', 1, z)", 'x = 1'), 'DrHookRule').found).toEqual([
      "1: The last executable statement must be `IF (LHOOK) CALL DR_HOOK('S', 1, ZHOOK_HANDLE)`.",
      "2: The first argument of DR_HOOK must be `'S'`.",
      '2: The second argument of DR_HOOK must be `0` here.',
      '2: The third argument of DR_HOOK must be `ZHOOK_HANDLE`.',
    ]);
  });
});

test('LimitSubroutineStatementsRule leaves out PRINT, headings and contained routines', () => {
  const text = routine(
    'do',
    'if (x > 1) exit',
    'call t',
    'print *, x',
    'end do',
    'contains',
    'subroutine t',
    'x = 1',
    'end subroutine',
  );
  expect(linesOf(text, 'LimitSubroutineStatementsRule', { max_num_statements: 2 })).toEqual([]);
  expect(linesOf(text, 'LimitSubroutineStatementsRule', { max_num_statements: 1 })).toEqual([1]);
});

test('MaxDummyArgsRule allows 50', () => {
  const withArguments = (count: number) =>
    `subroutine s(${Array.from({ length: count }, (_, at) => `a${at}`).join(', &\n')})\nend\n`;
  expect([50, 51].map((count) => linesOf(withArguments(count), 'MaxDummyArgsRule'))).toEqual([[], [1]]);
});

test('MplCdstringRule wants the keyword', () => {
  const text = routine("call MPL_SEND(x, CDSTRING='S')", "if (x > 0) call mpl_recv(x, 'S')", 'call simple_send(x)');
  expect(linesOf(text, 'MplCdstringRule')).toEqual([3]);
});

describe('the rules on IMPLICIT NONE', () => {
  test('differ on a routine in a routine, and take none from an interface body', () => {
    const nested = routine('implicit none', 'real x', 'contains', 'subroutine t', 'end subroutine');
    expect(linesOf(nested, 'ImplicitNoneRule')).toEqual([]);
    expect(linesOf(nested, 'MissingImplicitNoneRule')).toEqual([5]);
    const outer = routine('interface', 'subroutine t', 'implicit none', 'end subroutine', 'end interface');
    expect(linesOf(outer, 'ImplicitNoneRule')).toEqual([1]);
  });

  test('add one statement to a module, after its imports', () => {
    const text =
      'module m\n  use a, only: k\n#ifdef B\n  use b, only: j\n#endif\n  real :: x\ncontains\n  subroutine s\n    x = k\n  end subroutine\nend module\n';
    const { problems, fixed } = runRule(text, 'MissingImplicitNoneRule');
    expect(problems).toHaveLength(2);
    expect(fixed).toBe(text.replace('  real', '  implicit none\n  real'));
  });

  test.each([
    ['an undeclared argument', routine('print *, x')],
    [
      'an undeclared name in a contained routine',
      routine('real x', 'contains', 'subroutine t', 'i = 1', 'end subroutine'),
    ],
    ['an undeclared function', routine('real x', 'x = f(x)')],
    ['an undeclared result', 'function f()\nend\n'],
    ['an IMPLICIT statement', routine('implicit real (a-z)', 'real x')],
    ['a name in another build', routine('real x', '#ifdef A', 'y = x', '#endif')],
    ['a name that a missing module may give', routine('use m', 'real x', 'x = y')],
    ['a missing include', routine('real x', '#include "more.h"')],
    [
      'a USE that shares an #if with a declaration',
      routine('#ifdef A', 'use m, only: k', 'real y', '#endif', 'real x'),
    ],
  ])('have no fix with %s', (_, text) => {
    const { problems } = runRule(text, 'ImplicitNoneRule');
    expect(problems[0]).toMatchObject({ line: 1, fixable: false });
  });
});

test('OnlyParameterGlobalVarRule leaves constants, components and procedures alone', () => {
  const text = `module m
  integer :: a, b
  parameter (a = 1)
  real, external :: f
  procedure(f), pointer :: p
  type t
    real :: c
  end type
  interface g
    module procedure h
  end interface
end module
`;
  expect(runRule(text, 'OnlyParameterGlobalVarRule').found).toEqual([
    '2: `b` is a global variable. A module may only declare constants.',
    '5: `p` is a global variable. A module may only declare constants.',
  ]);
});

describe('MissingIntfbRule', () => {
  test('knows each way to an interface', () => {
    const text = routine(
      'use absent, only: listed, renamed => other',
      'use present',
      'procedure(listed) :: x',
      'real :: array(2)',
      '#include "by_header.intfb.h"',
      'call listed; call renamed; call whole; call by_header; call x; call inner; call random_seed; call o%bound',
      'y = sqrt(2.0) + array(1)',
      'contains',
      'subroutine inner',
      'call by_header; call listed',
      'end subroutine',
    );
    const present = 'module present\ncontains\nsubroutine whole\nend subroutine\nend module\n';
    expect(linesOf({ 's.F90': text, 'present.F90': present }, 'MissingIntfbRule')).toEqual([]);
  });

  test('reports a procedure once, even if its body is at hand', () => {
    const text = routine('use absent', 'real :: f', 'call t', 'call t', 'x = f(x)', 'call flush(6)');
    expect(linesOf(`${text}subroutine t\nend\n`, 'MissingIntfbRule')).toEqual([4, 6, 7]);
  });
});

describe('ExplicitKindRule', () => {
  const text = routine(
    'real(jprb) :: x(3) = 1.0',
    'real*8 :: y',
    'double precision :: z',
    'integer(kind=JPIM) :: i = 1',
    'do i = 1, 3',
    '  x(2) = 2.0_jprb + 1.0_4 + max(i, 7)',
    'end do',
  );

  test('checks declarations and real constants', () => {
    expect(linesOf(text, 'ExplicitKindRule')).toEqual([2, 3, 4, 7]);
  });

  test('leaves the integers of subscripts and bounds alone, and any kind where none is listed', () => {
    const options = { declaration_types: [], constant_types: ['INTEGER'], allowed_type_kinds: {} };
    expect(runRule(text, 'ExplicitKindRule', options).found).toEqual([
      '5: The constant `1` names no kind.',
      '7: The constant `7` names no kind.',
    ]);
  });
});

describe('BannedStatementsRule', () => {
  test('goes by keywords, not by words in the text', () => {
    const text = routine(
      'real, dimension(2) :: x',
      'complex :: c',
      "write(*, *) 'stop'",
      'if (x(1) > 0) goto 1',
      '1 error stop',
    );
    expect(linesOf(text, 'BannedStatementsRule')).toEqual([3, 5, 6]);
    expect(linesOf(text, 'BannedStatementsRule', { banned: ['write', 'GO'] })).toEqual([4, 5]);
  });

  test('removes only a RETURN or CONTINUE that does nothing', () => {
    const kept = ['if (x > 0) return', 'do 1 i = 1, 2', '1 continue', '!$omp section', 'continue', 'x = 1'];
    expect(runRule(routine(...kept, 'continue', 'return'), 'BannedStatementsRule').fixed).toBe(routine(...kept));
    const entered = routine('return', 'entry t(x)', 'x = 1', '9 return');
    expect(runRule(entered, 'BannedStatementsRule').fixed).toBe(entered);
  });
});

describe('Fortran90OperatorsRule', () => {
  test('changes the operators alone', () => {
    const text = routine('if (x.EQ.1 .or. &  ! .eq.\r', "  & (x .ge. 2 .eqv. 1.lt.x)) print *, '.ne.'");
    const fixed = routine('if (x==1 .or. &  ! .eq.\r', "  & (x >= 2 .eqv. 1<x)) print *, '.ne.'");
    expect(runRule(text, 'Fortran90OperatorsRule').fixed).toBe(fixed);
  });

  test('works in fixed form, and in a statement that #if lines cut', () => {
    const old = '      IF (X .GT. 1\n#ifdef A\n     $  .OR. X .LT. 0\n#endif\n     $  ) STOP\n      END\n';
    const { problems, fixed } = runRule({ 'old.F': old }, 'Fortran90OperatorsRule');
    expect(problems).toHaveLength(2);
    expect(fixed).toBe(old.replace('.GT.', '>').replace('.LT.', '<'));
  });

  test('has no fix in the argument of a macro, which may print it', () => {
    const text = `#define CHECK(c) if (.not. (c)) print *, "c"\n${routine('CHECK(x .gt. 0)')}`;
    expect(runRule(text, 'Fortran90OperatorsRule').problems).toMatchObject([{ line: 3, fixable: false }]);
  });
});
