// An engine that has seen many versions of a workspace must answer as one that has seen none.
import { describe, expect, it } from 'vitest';
import { createEngine } from '../index.ts';
import { createRandom } from '../testing/random.ts';

const FILES = {
  'sizes.f90': `module sizes
  use outside, only: wp, spare
  implicit none
  integer, parameter :: n = 8
  integer :: rows = 4
  real :: table(n), weight
  type :: column
    real :: heat(0:7), rate
  end type column
  interface
    module subroutine grow()
    end subroutine grow
  end interface
end module sizes`,
  'growth.f90': `submodule (sizes) growth
contains
  module subroutine grow()
    weight = 2.0
    table(:) = table * 2.0
  end subroutine grow
end submodule growth`,
  'helper.f90': `subroutine helper(air, k)
  use sizes
  type(column) :: air
  integer :: k
  associate (r => air%rate)
    associate (s => r + 1.0)
      weight = s
    end associate
  end associate
end subroutine helper
function scaled(x)
  scaled = 2.0 * x
end function scaled`,
  'locals.h': `  integer :: i, j
  real :: work(n)`,
  'kernel.F90': `subroutine kernel(air, a, m)
  use sizes, only: n, rows, table, weight, column, grow
  use OUTSIDE, only: WP, far
  implicit none
  type(column) :: air
  integer :: m, k
  real :: a(m, rows)
  real, external :: scaled
#include "locals.h"
  ! the first sweep
  k = 1
  associate (t => air%heat(k), w => weight + 1.0, q => a(:, k))
    call helper(air, k)
    call grow()
    work(:) = t * &
      & table + w ! scaled
    q = w; k = 2
  end associate
#ifdef FAST
  a(:, :) = scaled(weight)
#endif
  do i = 1, m
    if (a(i, 1) > 0.0) work = far + wp
  end do
10 a = a + spare(1)
end subroutine kernel`,
  'old.f': `      SUBROUTINE OLD(X)
      REAL X(5), Y(5)
C     A REMARK
      F(T) = T + 1.0
      DO 10 I = 1, 5
         Y(I) = F(X(I))
   10 CONTINUE
      X = Y +
     &    1.0
      END
      REAL FUNCTIONS(K)
      S = K
      END`,
  'noisy.F90': `module noisy
  use sizes, only: n
  logical, parameter :: loud = .false.
contains
  logical function Chatty()
    Chatty = .true.
    print *, 'asked'
  end function Chatty
end module noisy`,
  'listener.F90': `subroutine listener(K)
  use noisy
  integer :: K, idle, spare(3)
  real(kind(spare)) :: unused
#include "locals.h"
  if (Chatty()) print *, K
  if (loud .or. n .LT. 0) K = LIMIT
  if (K) 10, 20, 20
10 K = 0
20 end subroutine listener`,
  'apart.f90': `program apart
  use outside, only: Wp, far, near
  real :: v(3), u(3)
  v = 1.0
  u(:) = v * wp
  call old(u)
  print *, u
end program apart`,
};

const NEW_LINES = [
  '',
  '! a note',
  '  real :: extra(4), i',
  '  integer :: table, j',
  '  use sizes, only: weight, rows',
  '  use Outside, only: Far',
  '  implicit none',
  '  private',
  '  rows = rows + 1',
  '  weight = 0.0',
  '  k = k + 1',
  '  table = table(8:1:-1)',
  '  print *, i, j',
  '  call kernel(air, table, 2)',
  '  call helper(air, rows)',
  '  goto 10',
  '  do j = 1, 3',
  '  end do',
  '  x = (1 + &',
  '  TRACE(weight)',
  '!$omp parallel',
  '#define weight table(1)',
  '#define i 1',
  '#include "locals.h"',
  '#include "missing.h"',
  '#if 0',
  '#endif',
];

const CHANGES = [
  (line) => line.toUpperCase(),
  (line) => `  ${line}`,
  (line) => `${line} ! why`,
  (line) => line.replace(/\d+/, (digits) => String(Number(digits) + 1)),
  (line) => line.replace(/\(\w+\)/, ''),
  (line) => line.replace('real', 'integer'),
  (line) => line.replace(' ::', ', target ::'),
  (line) => line.slice(0, -2),
];

const JOB = [{ step: 'resolve-associates' }, { step: 'remove-array-syntax' }, { step: 'sanitise-imports' }];

const TIDYING = [
  { step: 'remove-prints', options: { simplify: true } },
  { step: 'remove-dead-code', options: { simplify: true } },
  { step: 'modernise' },
  { step: 'lower-case' },
  { step: 'single-variable-declaration' },
  { step: 'remove-unused-variables' },
  { step: 'format' },
];

const OPTIONS = [
  { pipeline: JOB },
  { pipeline: JOB.toReversed() },
  { pipeline: TIDYING.toReversed() },
  { pipeline: TIDYING.map((entry) => ({ ...entry, routines: ['listener', 'old'] })) },
  { pipeline: JOB.map((entry) => ({ ...entry, trust: true })) },
  { pipeline: [{ step: 'resolve-associates', options: { reindent: true }, routines: ['kernel'] }, ...JOB] },
  { pipeline: [{ step: 'remove-prints' }, ...JOB, { step: 'remove-unused-variables' }] },
  { preprocess: undefined },
  { preprocess: undefined },
  { preprocess: { defines: {} } },
  { preprocess: { defines: { FAST: '1' } } },
  { output: { width: 40 } },
  { output: { style: 'regenerate' } },
  { output: undefined },
];

function editText(text, original, { between, pick }) {
  const lines = text.split('\n');
  const at = between(0, lines.length - 1);
  const edits = [
    () => lines.toSpliced(at, 0, pick(NEW_LINES)),
    () => lines.toSpliced(at, 0, pick(NEW_LINES)),
    () => lines.toSpliced(at, 0, lines[at]),
    () => lines.toSpliced(at, 1),
    () => lines.with(at, pick(CHANGES)(lines[at])),
    () => lines.with(at, pick(CHANGES)(lines[at])),
    // Otherwise the code soon falls apart, and no step has anything to do.
    () => original.split('\n'),
    () => original.split('\n'),
  ];
  return pick(edits)().join('\n');
}

function edit(workspace, random) {
  if (random.chance(10)) return { ...workspace, ...random.pick(OPTIONS) };
  const [name, original] = random.pick(Object.entries(FILES));
  const { files } = workspace;
  const at = files.findIndex((file) => file.name === name);
  if (at < 0) return { ...workspace, files: [...files, { name, text: original }] };
  if (random.chance(3)) return { ...workspace, files: files.toSpliced(at, 1) };
  return { ...workspace, files: files.with(at, { name, text: editText(files[at].text, original, random) }) };
}

const ask = (engine, workspace) => ({
  transform: engine.transform(workspace),
  ir: engine.ir(workspace),
  graph: engine.graph(workspace),
  lint: engine.lint(workspace),
  sourceMap: engine.sourceMap(workspace, 'kernel.F90'),
});

describe('an engine that has seen earlier versions', () => {
  it.each([
    [1, JOB],
    [2, JOB],
    [3, TIDYING],
  ])('answers as a fresh one does, with the seed %i', async (seed, pipeline) => {
    const random = createRandom(seed);
    const engine = await createEngine();
    const files = Object.entries(FILES).map(([name, text]) => ({ name, text }));
    let workspace = { files, pipeline, lint: { preset: 'all' } };
    let applied = 0;
    for (let count = 0; count < 30; count++) {
      const answers = ask(engine, workspace);
      expect(answers, `after ${count} edits`).toEqual(ask(await createEngine(), workspace));
      for (const step of answers.transform.steps) applied += step.applied;
      workspace = edit(workspace, random);
    }
    expect(applied).toBeGreaterThan(50);
  });

  it('lets an edited file see what the step has already done to one that it calls', async () => {
    const engine = await createEngine();
    const files = Object.entries(FILES).map(([name, text]) => ({ name, text }));
    const pipeline = TIDYING.slice(0, 1);
    engine.transform({ files, pipeline });
    const edited = files.map(({ name, text }) => ({ name, text: text.replace('10 K = 0', '10 K = 1') }));
    const { text } = engine.transform({ files: edited, pipeline }).files.find(({ name }) => name === 'listener.F90');
    expect(text).toContain('10 K = 1');
    expect(text).not.toContain('Chatty');
  });

  it('leaves the lines of a parsed workspace where they were', async () => {
    const engine = await createEngine();
    const text = 'subroutine p\n  call first()\nend subroutine p\n';
    const [call] = engine.parse({ files: [{ name: 'p.f90', text }] }).files[0].routines[0].find('call');
    engine.transform({ files: [{ name: 'p.f90', text: `! one\n! two\n${text}` }] });
    expect(call.line).toBe(2);
  });
});
