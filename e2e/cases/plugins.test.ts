// The example plugins, and that of the manual, with gfortran as the judge.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { engine, runStep } from '../../src/testing/engine.ts';
import { toFiles } from '../../src/testing/parse.ts';
import { TIMERS } from '../../src/testing/plugins.ts';
import { compileAndRun } from './gfortran.ts';

const load = (name) => ({ plugins: [{ name, text: readFileSync(`examples/plugins/${name}`, 'utf8') }] });
const runWords = async (files) => (await compileAndRun(files)).trim().split(/\s+/).join(' ');

test.concurrent('timers go around a labelled call, the action of an IF, and the end of a labelled loop', async () => {
  const source = `      PROGRAM P
      N = 0
   10 CALL COUNT(N)
      IF (N .LT. 2) GOTO 10
      IF (N .EQ. 0) CALL COUNT(N)
      IF (N .EQ. 2) CALL COUNT(N)
      DO 20 I = 1, 2
      IF (I .EQ. 1) GOTO 20
      N = 10 * N
   20 CALL COUNT(N)
      END
      SUBROUTINE COUNT(N)
      N = N + 1
      PRINT *, N
      END
      SUBROUTINE TIC
      PRINT *, '('
      END
      SUBROUTINE TOC
      PRINT *, ')'
      END
`;
  const { files } = runStep({ 'p.f': source }, 'time-calls', { plugins: [{ name: 'timers.js', text: TIMERS }] });
  expect(await runWords(files)).toBe('( 1 ) ( 2 ) ( 3 ) ( 4 ) ( 41 )');
});

test.concurrent('DR_HOOK is called on each way in and out', async () => {
  const sources = {
    'yomhook.f90': `module yomhook
  integer, parameter :: jphook = 8
  logical :: lhook = .true.
contains
  subroutine dr_hook(name, flag, handle)
    character(*) :: name
    integer :: flag
    real(jphook) :: handle
    print *, merge('>', '<', flag == 0) // name
  end subroutine
end module
`,
    'work.f90': `module work
  implicit none
contains
  subroutine outer(n)
    integer, intent(in) :: n
    if (n == 0) return
    if (n == 1) goto 9
    call inner
    if (twice(n) == 4) goto 8
8   return
9   continue
  contains
    subroutine inner
    end subroutine
  end subroutine
  pure integer function twice(n)
    integer, intent(in) :: n
    twice = 2 * n
  end function
end module
`,
    'old.f': '      FUNCTION OLD(X)\n      OLD = X\n      GOTO 9\n    9 END\n',
    'main.f90': 'use work\ndo n = 0, 2\n  call outer(n)\nend do\nx = old(1.0)\nend\n',
  };
  const { files, skipped } = runStep(sources, 'add-dr-hook', load('dr-hook.js'));
  const outer = (inside = '') => `>WORK:OUTER ${inside}<WORK:OUTER`;
  expect(await runWords(files)).toBe(
    `${outer()} ${outer()} ${outer('>WORK:OUTER%INNER <WORK:OUTER%INNER ')} >OLD <OLD`,
  );
  expect(skipped).toMatchObject([{ file: 'work.f90', line: 16, reason: expect.stringContaining('pure') }]);
  const again = engine.transform({ ...load('dr-hook.js'), files: [...files], pipeline: [{ step: 'add-dr-hook' }] });
  expect(again.files).toEqual(files);
});

test.concurrent('a change of precision gives what gfortran gives when it widens reals itself', async () => {
  const files = toFiles({
    'p.f90': `module shapes
  type circle
    real :: radius = 0.1
  end type
  interface
    real function area(radius)
      real, intent(in) :: radius
    end function
  end interface
end module
real function area(radius)
  real, intent(in) :: radius
  area = acos(-1.0) * radius**2
end function
program p
  use shapes
  type(circle) :: c
  real*4 :: third(2)
  complex :: z
  double precision :: d
  n = 3
  tenth = .1e0_4
  third = [1 / real(n), 1.0 / real(n)]
  z = cmplx(1. / 3, tenth)
  d = 0.1d0 + real(n, 4) + real(n, kind=4)
  print *, area(c%radius), third, z, tenth, d, n
end
`,
  });
  const changed = runStep({ 'p.f90': files[0].text }, 'change-precision', load('precision.js'));
  const [before, after, widened] = await Promise.all([
    compileAndRun(files),
    compileAndRun(changed.files),
    compileAndRun(files, ['-freal-4-real-8']),
  ]);
  expect(after).toBe(widened);
  expect(after).not.toBe(before);
});

test.concurrent('the fixes of the rule for whole powers keep the results', async () => {
  const files = toFiles({
    'p.f90': 'real :: x = 1.5\ninteger :: n = 3\nprint *, x**2.0, x**2.5, x**3, n**2.0 / 2, x**2d0\nend\n',
  });
  const workspace = { ...load('whole-powers.js'), files };
  const problems = engine.lint(workspace).problems.filter(({ rule }) => rule === 'real-exponent');
  expect(problems.map(({ fixable }) => fixable)).toEqual([true, false, false]);
  const fixed = engine.fix(workspace, { problem: problems[0] }).files;
  expect(fixed[0].text).toContain('x**2, x**2.5');
  expect(await compileAndRun(fixed)).toBe(await compileAndRun(files));
});
