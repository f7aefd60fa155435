import { expect, test } from 'vitest';
import { engine } from '../testing/engine.ts';

const TEXT = `subroutine sweep(n, a, b, map, total)
  integer :: n, i, j, map(n)
  real :: a(n, n), b(n), t, total
  do i = 1, n
    t = 2 * b(i)
    a(1, i) = t
  end do
  do i = 1, n
    total = total + b(i)
  end do
  do j = 2, n
    do i = 1, n - 1
      t = a(i + 1, j - 1)
      a(i, j) = t
    end do
  end do
  do i = 1, n
    b(map(i)) = 0
  end do
end subroutine sweep
`;

const workspaceOf = (text, pipeline = []) => ({ files: [{ name: 'a.f90', text }], pipeline });
const loopsIn = (line, endLine, text = TEXT) => engine.loops(workspaceOf(text), { file: 'a.f90', line, endLine });

test('gives each loop a verdict and a stride, and says why', () => {
  const loops = loopsIn(1, 20);
  expect(loops.map(({ span, verdict, hasUnitStride }) => [span.line, verdict, hasUnitStride])).toEqual([
    [4, 'independent', 'no'],
    [8, 'reduction', 'yes'],
    [11, 'dependent', 'yes'],
    [12, 'independent', 'yes'],
    [17, 'unknown', 'unknown'],
  ]);
  expect(loops[0].explanation).toBe('The turns can run in any order or in parallel, if each has its own `t`.');
  expect(loops[0].strideExplanation).toContain('`a(1, i)` on line 6 jumps');
  expect(loops[1].explanation).toContain('accumulates with `+`, which would round differently');
  expect(loops[2].related.map(({ line, column }) => [line, column])).toEqual([
    [14, 7],
    [13, 11],
  ]);
});

test('a line within loops stands for the innermost one', () => {
  expect([13, 16, 3].map((line) => loopsIn(line, line)[0]?.span.line)).toEqual([12, 11, undefined]);
});

test('the graph has labelled edges, and none between turns for a private scalar', () => {
  const { statements, edges } = engine.loopGraph(workspaceOf(TEXT), loopsIn(11, 11)[0].target);
  const carried = edges.filter(({ sort }) => sort !== 'within');
  expect(carried.map(({ from, to, label }) => [statements[from].text, statements[to].text, label])).toEqual([
    ['a(i, j) = t', 't = a(i + 1, j - 1)', 'a: flow (1, -1)'],
  ]);
  expect(edges.map(({ label }) => label)).toContain('t: flow');
});

test('the graph of a long loop is abridged, but keeps the dependence that decides', () => {
  const fill = Array.from({ length: 50 }, (_, index) => `    a(${index + 1}, i) = 0\n`).join('');
  const text = TEXT.replace('    total = total + b(i)\n', `${fill}    b(i + 1) = b(i)\n`);
  const graph = engine.loopGraph(workspaceOf(text), loopsIn(8, 8, text)[0].target);
  expect(graph).toMatchObject({ isAbridged: true, edges: [{ label: 'b: flow 1', sort: 'carried' }] });
});

test('a trial tells whether a step applies, and its entry still fits after an edit above', () => {
  const [first, second, nest] = loopsIn(1, 20);
  const attempt = (step, { target }) => engine.tryOnLoop(workspaceOf(TEXT), step, target);
  expect(attempt('loop-interchange', nest).report.skipped[0].reason).toContain('distance (1, -1)');
  expect(attempt('loop-unroll', second).entry.options.factor).toBe(4);

  const edited = TEXT.replace('  do i = 1, n\n', '  do i = 1, n\n    b(i) = 1\n  end do\n$&');
  const { files } = engine.transform(workspaceOf(edited, [attempt('parallelise', first).entry]));
  expect(files[0].text.match(/!\$omp parallel do.*\n.*\n.*/g)).toEqual([
    '!$omp parallel do private(t)\n  do i = 1, n\n    t = 2 * b(i)',
  ]);
});

test('marks no loop that stands outside an executable part', () => {
  const files = [{ name: 'x.f90', text: 'program p\ncontains\ndo i = 1, 2\n  t = i\nend do\nend\n' }];
  expect(engine.loops({ files }, { file: 'x.f90', line: 1, endLine: 6 })).toEqual([]);
});
