import { expect, test } from 'vitest';
import { engine, runStep } from '../../../testing/engine.ts';

const kernel = (locals, body) => `subroutine kernel(kidia, kfdia, klon, klev, p, calls)
  integer :: kidia, kfdia, klon, klev, calls, jl, jk
  real :: p(klon, klev)
${locals}${body}end subroutine kernel
`;

const PLAIN = { step: 'single-column', options: { directive: 'none' } };

const levels = (statement) => `  do jk = 2, klev
    do jl = kidia, kfdia
      ${statement}
    end do
  end do
`;

test('makes one loop, demotes what it can, and runs the other statements once', () => {
  const { text, skipped } = runStep(
    kernel(
      '  real, dimension(klon) :: top, bystander ! work\n',
      `  ! The top level
  top(:) = 0
  calls = calls + 1
  do jk = 1, klev
    !dir$ ivdep
    do jl = kidia, kfdia
      top(jl) = top(jl) + p(jl, jk)
      p(jl, jk) = top(jl)
    end do
  end do
  call show(bystander)
`,
    ),
    'single-column',
  );
  expect(text).toBe(
    kernel(
      `  real :: top ! work
  real, dimension(klon) :: bystander
  !$acc routine vector
`,
      `  calls = calls + 1
  !$acc loop vector private(jk, top)
  do jl = kidia, kfdia
    ! The top level
    top = 0
    do jk = 1, klev
      top = top + p(jl, jk)
      p(jl, jk) = top
    end do
  end do
  call show(bystander)
`,
    ),
  );
  expect(skipped.map(({ reason }) => reason)).toEqual([
    '`bystander` keeps a value for each column, since `bystander` on line 15 is not confined to one column of a rewritten loop.',
  ]);
});

test('names the two accesses that tie the columns together', () => {
  const source = kernel('', levels('p(jl, jk) = p(jl + 1, jk - 1)'));
  const { text, skipped } = runStep(source, PLAIN);
  expect(text).toBe(source);
  expect(skipped).toMatchObject([{ line: 4, related: [{ line: 6 }, { line: 6 }] }]);
  expect(skipped[0].reason).toMatch(/`p\(jl, jk\)` on line 6 .*`p\(jl \+ 1, jk - 1\)` on line 6 .*on its own\.$/);
});

test('takes other names, and bounds that are components', () => {
  const source = (loops) => `subroutine kernel(dims, p)
  use sizes
  type(block) :: dims
  real :: p(dims%n, 9)
${loops}
      p(i, k) = p(i, k - 1)
    end do
  end do
end
`;
  const sizes = 'module sizes\n  type block\n    integer :: n, last\n  end type\nend\n';
  const horizontal = { index: 'I', size: 'dims%n', bounds: ['1', 'dims % last'] };
  const { text } = runStep(sizes + source('  do k = 2, 9\n    do i = 1, dims%last'), {
    ...PLAIN,
    options: { ...PLAIN.options, horizontal },
  });
  expect(text).toBe(sizes + source('  do i = 1, dims%last\n    do k = 2, 9'));
});

test('says which names it looked for, and refuses an index that is no name', () => {
  const source = kernel('', levels('p(jl, jk) = 0'));
  const run = (index) =>
    engine.transform({
      files: [{ name: 'a.f90', text: source }],
      pipeline: [{ step: 'single-column', options: { horizontal: { index } } }],
    });
  expect(run('ji').diagnostics[0].message).toContain('No routine has a loop `do ji = kidia, kfdia`');
  expect(run('j + 1').steps[0].failure).toContain('`j + 1` is not a name');
});

test('a function that the workspace lacks takes trust', () => {
  const source = kernel("  include 'thermo.h'\n", levels('p(jl, jk) = saturate(p(jl, jk - 1))'));
  expect(runStep(source, PLAIN)).toMatchObject({ text: source, skipped: [{ trustWouldHelp: true }] });
  expect(runStep(source, { ...PLAIN, trust: true }).text).toContain('  do jl = kidia, kfdia\n    do jk = 2, klev\n');
});

test('sees through statement functions that a macro makes unreadable, and what they call', () => {
  const run = (value) =>
    runStep(
      {
        'kernel.F90': kernel('  real :: melt, t\n#include "functions.h"\n', levels('p(jl, jk) = melt(p(jl, jk - 1))')),
        'functions.h': `#define _OF_ constants%\nmelt(t) = ${value}\n`,
      },
      PLAIN,
    ).applied;
  expect(run('max(t - _OF_ rtt, 0.)')).toBe(1);
  expect(run('t - _OF_ rtt * p(1, 1)')).toBe(0);
  expect(run('draw(t) - _OF_ rtt')).toBe(0);
});

test('warns where it takes a scheme number to be a listed one', () => {
  const { applied, diagnostics } = runStep(
    kernel(
      '',
      levels(`select case (calls)
      case (1)
        z = 1
      case (2)
        z = p(jl, 1)
      end select
      p(jl, jk) = z`),
    ),
    PLAIN,
  );
  expect(applied).toBe(1);
  expect(diagnostics).toMatchObject([{ severity: 'warning', line: 6 }]);
});

test('leaves a level loop that allocates, or that a separator cuts', () => {
  for (const line of ['if (jk == 2) allocate(w(3))', '!$loki separator']) {
    const source = kernel(
      '  real, allocatable :: w(:)\n',
      `  do jk = 2, klev
    ${line}
    do jl = kidia, kfdia
      p(jl, jk) = size(w)
    end do
  end do
`,
    );
    expect(runStep(source, PLAIN)).toMatchObject({ text: source, skipped: [{ line: 5 }] });
  }
});
