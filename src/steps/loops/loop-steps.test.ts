import { describe, expect, it } from 'vitest';
import { engine, runStep } from '../../testing/engine.ts';
import { toFiles } from '../../testing/parse.ts';

const HEAD = `subroutine s(a, b, c, g, n, m, kept)
  integer :: n, m, kept, a(n), b(n), c(n), g(n, m), i, j, t
`;

const indent = (code: string) => code.replace(/^\n/, '').replace(/^(?=.)/gm, '  ');

function run(step: string, code: string, options: Record<string, unknown> = {}) {
  const { text, skipped, applied } = runStep(`${HEAD}${indent(code)}\nend\n`, { step, options });
  const body = text.slice(HEAD.length, -'\nend\n'.length).replace(/^ {2}/gm, '');
  return { body: `\n${body}`, applied, skipped, reasons: skipped.map(({ reason }) => reason) };
}

const nest = (statement: string, inner = '1, m') => `
do i = 1, n
  do j = ${inner}
    ${statement}
  end do
end do`;

const loop = (statements: string, range = 'i = 1, n') => `\ndo ${range}\n${indent(statements)}\nend do`;

describe('loop-interchange', () => {
  it('works triangular bounds out anew, and leaves a single loop alone', () => {
    const { body, reasons } = run('loop-interchange', nest('g(i, j) = 0', '1, i') + loop('a(i) = 0'));
    expect(body).toBe(`\ndo j = 1, n\n  do i = j, n\n    g(i, j) = 0\n  end do\nend do${loop('a(i) = 0')}`);
    expect(reasons).toEqual([]);
  });

  it('names and points at both accesses of a dependence that it would reverse', () => {
    const { applied, skipped } = run('loop-interchange', nest('g(i, j) = g(i - 1, j + 1)').replace('1, n', '2, n'));
    expect(applied).toBe(0);
    expect(skipped).toMatchObject([
      {
        line: 3,
        reason:
          '`g(i - 1, j + 1)` on line 5 reads what `g(i, j)` on line 5 wrote in an earlier turn (flow dependence, distance (1, -1)). With the loops swapped, the two would run in the other order.',
        related: [{ line: 5 }, { line: 5 }],
      },
    ]);
  });

  it('leaves an inner index as it was where the outer loop has no turns', () => {
    const { body } = run('loop-interchange', `${nest('g(i, j) = 0')}\nkept = j`);
    expect(body).toMatch(/^\nif \(n >= 1\) then\n {2}do j = 1, m\n[^]*\n {2}j = max\(1, m ?\+ ?1\)\nend if\nkept = j$/);
  });

  it('declines under a directive that collapses the nest', () => {
    const { applied, reasons } = run('loop-interchange', `\n!$omp parallel do collapse(2)${nest('g(i, j) = 0')}`);
    expect(applied).toBe(0);
    expect(reasons).toEqual([expect.stringContaining('applies to this loop as it stands')]);
  });
});

describe('loop-fusion', () => {
  it('joins loops that each have their own use for one scalar', () => {
    const { body } = run('loop-fusion', loop('t = a(i)\nb(i) = t') + loop('t = b(j)\nc(j) = t', 'j = 1, n'));
    expect(body).toBe(loop('t = a(i)\nb(i) = t\nt = b(i)\nc(i) = t'));
  });

  it('joins DO CONCURRENT loops only where the result carries nothing', () => {
    const concurrent = (statements: string) => loop(statements, 'concurrent (i = 2:n, j = 1:m)');
    expect(run('loop-fusion', concurrent('g(i, j) = 0') + concurrent('g(i, j) = g(i, j) + 1')).body).toBe(
      concurrent('g(i, j) = 0\ng(i, j) = g(i, j) + 1'),
    );
    expect(run('loop-fusion', concurrent('g(i, j) = 0') + concurrent('g(i - 1, j) = 1')).reasons).toEqual([
      expect.stringContaining('could run in any order'),
    ]);
  });

  it('moves a marked loop past a statement, unless it depends on that', () => {
    const marked = (statement: string) => `\n!$loki loop-fusion group(x)${loop(statement)}`;
    expect(run('loop-fusion', `${marked('a(i) = 0')}\nkept = 1${marked('b(i) = 0')}`).body).toBe(
      `${loop('a(i) = 0\nb(i) = 0')}\nkept = 1`,
    );
    const { applied, reasons } = run('loop-fusion', `${marked('a(i) = 0')}\nkept = a(1)${marked('b(i) = kept')}`);
    expect(applied).toBe(0);
    expect(reasons).toEqual([expect.stringContaining('neither loop can move')]);
  });

  it('declines where the first loop changes a bound of the second', () => {
    const { applied, reasons } = run('loop-fusion', loop('m = m + 1') + loop('b(i) = 0', 'i = 1, m'));
    expect(applied).toBe(0);
    expect(reasons).toEqual([expect.stringContaining('all its bounds at the start')]);
  });
});

describe('loop-fission', () => {
  it('splits without promoting a scalar that each part sets for itself', () => {
    const { body } = run('loop-fission', loop('t = a(i)\nb(i) = t\nt = c(i)\na(i) = t'), { promote: false });
    expect(body).toBe(loop('t = a(i)\nb(i) = t') + loop('t = c(i)\na(i) = t'));
  });

  it('promotes to an automatic array where the bounds are given to the procedure', () => {
    const { body } = run('loop-fission', `\nintent(in) :: n${loop('t = a(i)\nb(i) = t')}`);
    expect(body).toBe(`\nintent(in) :: n\ninteger :: t_i(n)${loop('t_i(i) = a(i)')}${loop('b(i) = t_i(i)')}`);
  });

  it('reports a mark within a cycle of dependences', () => {
    const { applied, skipped } = run('loop-fission', loop('a(i) = b(i - 1)\n!$loki loop-fission\nb(i) = a(i)'));
    expect(applied).toBe(0);
    expect(skipped).toMatchObject([{ line: 5, reason: expect.stringContaining('(flow dependence, distance 1)') }]);
  });
});

describe('loop-unroll', () => {
  it('unrolls a triangular nest from the outside, down to the depth of its pragma', () => {
    const marked = (clause: string) =>
      `\n!$loki loop-unroll${clause}${nest('g(j, i) = 0', '1, i').replace('1, n', '1, 2')}`;
    expect(run('loop-unroll', marked('')).body).toBe('\ng(1, 1) = 0\ng(1, 2) = 0\ng(2, 2) = 0');
    expect(run('loop-unroll', marked(' depth(1)')).body).toBe(
      loop('g(j, 1) = 0', 'j = 1, 1') + loop('g(j, 2) = 0', 'j = 1, 2'),
    );
  });

  it('keeps the variable where a constant would not compile', () => {
    const { body } = run('loop-unroll', loop('if (n > i) kept = n / i', 'i = 0, 1'));
    expect(body).toBe('\ni = 0\nif (n > 0) kept = n / i\nif (n > 1) kept = n / 1');
  });

  it('asks for a factor where the turns are unknown', () => {
    expect(run('loop-unroll', loop('a(i) = 0')).reasons).toEqual([
      '`do i = 1, n` on line 3 has bounds that are not constants. Give a `factor` to unroll it in part.',
    ]);
  });
});

describe('loop-tile', () => {
  it('tiles the loops of a nest, and no others', () => {
    const { body } = run('loop-tile', nest('g(i, j) = 0') + loop('a(j) = 0', 'j = 1, n'), { loop: 'i', size: 4 });
    expect(body.replace(/ ?\+ ?/g, '+')).toBe(`
integer :: i_tile
integer :: j_tile
do i_tile = 1, n, 4
  do j_tile = 1, m, 4
    do i = i_tile, min(i_tile+3, n)
      do j = j_tile, min(j_tile+3, m)
        g(i, j) = 0
      end do
    end do
  end do
end do${loop('a(j) = 0', 'j = 1, n')}`);
  });

  it('takes `min(` in a statement that it cannot read for the intrinsic', () => {
    const files = {
      'main.F90': `subroutine s(a)\ndimension a(9)\n#include "f.h"${loop('a(i) = 0', 'i = 1, 9')}\nend\n`,
      'f.h': 'f(x) = min(PREFIX y, x)\n',
    };
    expect(engine.transform({ files: toFiles(files), pipeline: [{ step: 'loop-tile' }] }).steps).toMatchObject([
      { applied: 1 },
    ]);
  });

  it('declines where `min` is a variable', () => {
    expect(run('loop-tile', `\nmin = 1${loop('a(i) = min')}`).reasons).toEqual([
      expect.stringContaining('needs the intrinsic `min`'),
    ]);
  });
});

describe('hoist-invariants', () => {
  it('takes each assignment as far out as it goes, with its comment', () => {
    const { body } = run('hoist-invariants', nest('! the scale\n    t = 2 * n\n\n    g(i, j) = t'));
    expect(body).toBe(`\n! the scale\nt = 2 * n${nest('g(i, j) = t').replace('m\n', 'm\n\n')}`);
  });

  it('guards an assignment whose value is kept', () => {
    expect(run('hoist-invariants', loop('kept = 2 * m\na(i) = kept')).body).toBe(
      `\nif (n >= 1) kept = 2 * m${loop('a(i) = kept')}`,
    );
  });

  it('declines behind a jump that may skip it', () => {
    const { applied, reasons } = run('hoist-invariants', loop('if (a(i) < 0) exit\nkept = m'));
    expect(applied).toBe(0);
    expect(reasons).toEqual(['`exit` on line 4 may keep the assignment from ever running.']);
  });
});

describe('parallelise', () => {
  it('guards LASTPRIVATE against a loop without turns', () => {
    const inner = loop('kept = a(i)\nb(i) = kept');
    expect(run('parallelise', inner).body).toBe(
      `\nif (n >= 1) then\n${indent(`!$omp parallel do lastprivate(kept)${inner}\n!$omp end parallel do`)}\nend if`,
    );
  });

  it('stands above a hint for the compiler', () => {
    const hinted = `\n!dir$ ivdep${loop('a(i) = 0')}`;
    expect(run('parallelise', hinted).body).toBe(`\n!$omp parallel do${hinted}\n!$omp end parallel do`);
  });

  it('reduces real numbers only with `reassociate`', () => {
    const sum = loop('x = x + a(i)');
    expect(run('parallelise', sum).reasons).toEqual([expect.stringContaining('Set `reassociate`')]);
    expect(run('parallelise', sum, { reassociate: true, model: 'openacc' }).body).toBe(
      `\n!$acc parallel loop reduction(+:x)${sum}\n!$acc end parallel loop`,
    );
  });

  it.each([
    ['!$omp threadprivate(v)', 'a(i) = v', 'of which each thread has its own copy'],
    ['', 'call fill(a(i))', 'would bind to its new parallel region'],
  ])('declines what would mean something else in a new region: %s %s', (directive, statement, reason) => {
    const source = `module m\ninteger :: v\n${directive}\ncontains\nsubroutine fill(x)\n!$omp single\nx = 1\n!$omp end single\nend\nsubroutine s(a)\ndimension a(9)${loop(statement, 'i = 1, 9')}\nend\nend\n`;
    expect(runStep(source, 'parallelise').skipped).toMatchObject([{ reason: expect.stringContaining(reason) }]);
  });
});
