import { expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';

const lines = (...texts) => `${texts.join('\n')}\n`;
const inOutput = (text) => ({ kind: 'output', text });

async function shrinkText(text, kept, name = 'a.f90') {
  const { workspace } = await engine.shrink({ files: [{ name, text }] }, inOutput(kept));
  return workspace.files[0].text;
}

const SWEEP = lines(
  'subroutine sweep(a, b, n, verbose) ! in place',
  '  use kinds, only: wp, spare',
  '  implicit none',
  '  integer, intent(in) :: n',
  '  logical, intent(in) :: verbose',
  '  real(wp) :: a(9, 9), &',
  '              b(n)',
  '  integer :: i, j, k',
  '',
  "  if (verbose) call trace('start')",
  '  do k = 1, n',
  '    b(k) = 0',
  '  end do',
  '  if (n > 1) then',
  '    do j = 1, n - 1',
  '      do i = 2, n',
  '        b(1) = b(2)',
  '        a(i, j) = 2 * a(i - 1, j + 1) + 1',
  '      end do',
  '    end do',
  '  end if',
  'end subroutine',
);
const KINDS = lines('module kinds', '  integer, parameter :: wp = 8, spare = 4', '  real :: other', 'end module');

test('a skip reason keeps only its files, step and statements', async () => {
  const workspace = {
    files: [
      { name: 'kinds.f90', text: KINDS },
      { name: 'sweep.f90', text: SWEEP },
      { name: 'main.f90', text: lines('use kinds', 'print *, wp', 'end') },
    ],
    pipeline: [
      { step: 'remove-calls', options: { names: ['trace'] } },
      { step: 'loop-interchange', routines: ['sweep'], trust: true },
    ],
    output: { width: 80 },
    note: 'Read me.',
  };
  const symptom = { kind: 'skip', text: engine.transform(workspace).steps[1].skipped[0].reason };
  const result = await engine.shrink(workspace, symptom);
  expect(result.isComplete).toBe(true);
  expect(result.workspace).toMatchInlineSnapshot(`
    {
      "files": [
        {
          "name": "kinds.f90",
          "text": "module kinds
      integer, parameter :: wp = 8
    end module
    ",
        },
        {
          "name": "sweep.f90",
          "text": "subroutine sweep(b, n)
      use kinds, only: wp
      integer, intent(in) :: n
      real(wp) :: b(n)
      integer :: i, j
      do j = 1, 9
        do i = 2, 9
          b(1) = 0
        end do
      end do
    end subroutine
    ",
        },
      ],
      "pipeline": [
        {
          "step": "loop-interchange",
        },
      ],
    }
  `);
});

test('a parse error stays, and no other comes', async () => {
  const files = [{ name: 'a.f90', text: KINDS + SWEEP.replace('b(k) = 0', 'b(k) = = 0') }];
  const { message } = engine.transform({ files }).diagnostics.find(({ severity }) => severity === 'error');
  const { workspace } = await engine.shrink({ files }, { kind: 'diagnostic', text: message });
  expect(workspace.files[0].text).toMatchInlineSnapshot(`
    "module kinds
      integer, parameter :: wp = 8
    end module
    subroutine sweep(b, n)
      use kinds, only: wp
      integer, intent(in) :: n
      real(wp) :: b(n)
      integer :: k
      b(k) = = 0
    end subroutine
    "
  `);
  expect(engine.transform(workspace).diagnostics.map((one) => one.message)).toEqual([message]);
});

test('a lint problem stays', async () => {
  const workspace = { files: [{ name: 'a.f90', text: SWEEP.replace('i, j, k', 'i, j, k, idle') }] };
  const { message } = engine.lint(workspace).problems.find((problem) => problem.message.includes('idle'));
  const shrunk = await engine.shrink(workspace, { kind: 'problem', text: message });
  expect(shrunk.workspace.files[0].text).toMatchInlineSnapshot(`
    "subroutine sweep
      integer :: idle
    end subroutine
    "
  `);
});

test('implicit typing is no reason to drop a declaration', async () => {
  expect(await shrinkText(lines('logical x, y', 'y = .false.', 'x = .true.', 'end'), 'x = .true.')).toBe(
    lines('logical x', 'x = .true.', 'end'),
  );
});

test('labels, formats and loops stay for what refers to them', async () => {
  const text = lines(
    '      DO 10 I = 1, 3',
    '        X = 1',
    '        IF (I .EQ. 2) CYCLE',
    '        WRITE (*, 30, ERR=20) I',
    '   10 CONTINUE',
    '   20 Y = 2',
    '   30 FORMAT (I3)',
    '   40 FORMAT (I4)',
    '      END',
  );
  expect(await shrinkText(text, 'WRITE (*, 30, ERR=20)', 'a.f')).toMatchInlineSnapshot(`
    "      WRITE (*, 30, ERR=20)
       20 CONTINUE
       30 FORMAT (I3)
          END
    "
  `);
  expect(await shrinkText(text, 'CYCLE', 'a.f')).toMatchInlineSnapshot(`
    "      DO 10 I = 1, 3
            CYCLE
       10   CONTINUE
          END
    "
  `);
});

test('an argument goes from the procedure and its calls together', async () => {
  const text = lines(
    'program p',
    '  call work(1, c=3, b=2)',
    'contains',
    '  subroutine work(a, b, c)',
    '    integer :: a, b, c',
    '    print *, a, b, c',
    '  end subroutine',
    'end program',
  );
  expect(await shrinkText(text, 'b=2')).toMatchInlineSnapshot(`
    "program p
      call work(b=2)
    contains
      subroutine work(b)
        integer :: b
      end subroutine
    end program
    "
  `);
});

test('line numbers in a reason may move', async () => {
  const text = SWEEP.replace('    do j =', '    !dir$ ivdep\n    do j =').replace('i - 1, j + 1', 'i, j');
  const workspace = { files: [{ name: 'a.f90', text }], pipeline: [{ step: 'loop-interchange' }] };
  const shrunk = await engine.shrink(workspace, { kind: 'skip', text: '`!dir$ ivdep` on line 15' });
  expect(engine.transform(shrunk.workspace).steps[0].skipped[0].reason).toContain('`!dir$ ivdep` on line 3');
});

test('a renamed operator keeps its interface', async () => {
  const text = lines(
    'module m',
    '  interface operator(.twice.)',
    '    module procedure double',
    '  end interface',
    'contains',
    '  integer function double(n)',
    '    integer, intent(in) :: n',
    '  end function',
    'end module',
    'use m, only: operator(.again.) => operator(.twice.)',
    'print *, .again. 2',
    'end',
  );
  expect(await shrinkText(text, 'print *, .again. 2')).toBe(text);
});

test('a directive keeps its loop and its END', async () => {
  const text = lines(
    '!$omp parallel',
    '!$omp do schedule(static)',
    'do i = 1, 3',
    '  x = i',
    'end do',
    '!$omp end do',
    '!$omp end parallel',
    'end',
  );
  expect(await shrinkText(text, 'schedule')).toBe(
    lines('!$omp do schedule(static)', 'do i = 1, 3', 'end do', '!$omp end do', 'end'),
  );
});

test('with the preprocessor on, macros and includes are expanded away', async () => {
  const files = [
    { name: 'a.F90', text: lines('#include "n.h"', '#ifdef FAST', 'x = N', '#else', 'x = 0', '#endif', 'end') },
    { name: 'n.h', text: '#define N 42\n' },
  ];
  const { workspace } = await engine.shrink({ files, preprocess: { defines: { FAST: 1 } } }, inOutput('x = 42'));
  expect(workspace).toEqual({ files: [{ name: 'a.F90', text: 'x = 42\nend\n' }] });
});

test('an aborted search gives a workspace that still shows the symptom', async () => {
  const workspace = { files: [{ name: 'a.f90', text: SWEEP }] };
  const result = await engine.shrink(workspace, inOutput('b(k)'), { signal: AbortSignal.abort() });
  expect(result).toEqual({ workspace, trials: 0, isComplete: false });
});

test('a symptom that does not show is refused', async () => {
  const workspace = { files: [{ name: 'a.f90', text: SWEEP }] };
  await expect(engine.shrink(workspace, { kind: 'skip', text: 'absent' })).rejects.toThrow(
    'No skipped place has the reason "absent"',
  );
  await expect(engine.shrink(workspace, inOutput(' '))).rejects.toThrow('is empty');
});
