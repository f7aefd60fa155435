import { describe, expect, it } from 'vitest';
import { createLessonChecker } from '../../engine/lessons/check-lesson.ts';
import { countFetches } from '../../engine/lessons/model-cache.ts';
import { createRunner } from '../../engine/runner.ts';
import { engine } from '../../testing/engine.ts';
import { grammar } from '../../testing/parse.ts';
import { LESSONS, loadLesson } from './contents.ts';
import { applyChange, splitSections } from './lesson.ts';

const check = createLessonChecker(grammar);

/** What the page would say is missing, after some changes to the lesson's start. */
async function listLacks(id, ...changes) {
  const { start } = await loadLesson(id);
  const workspace = changes.reduce(applyChange, start);
  const { files } = engine.transform(workspace);
  const goals = check({ lesson: id, start: start.files, source: workspace.files, output: files });
  return goals.flatMap(({ lack }) => lack ?? []);
}

const steps = (...ids) => ({ pipeline: ids.map((step) => (typeof step === 'string' ? { step } : step)) });
const edit = (...texts) => ({
  edits: texts.flatMap((old, index) => (index % 2 === 0 ? [[old, texts[index + 1]]] : [])),
});
const clauses = (text) => edit('!$omp parallel do', `!$omp parallel do ${text}`);

describe.each(LESSONS)('the lesson $id', ({ id }) => {
  it('has all its sections', async () => {
    for (const section of Object.values(splitSections(await loadLesson(id)))) expect(section.trim()).not.toBe('');
  });

  it('is not done at the start, and is with its solution', async () => {
    expect(await listLacks(id)).not.toEqual([]);
    expect(await listLacks(id, (await loadLesson(id)).solution)).toEqual([]);
  });

  it('has no goal that deleting the code meets', async () => {
    const { files } = (await loadLesson(id)).start;
    const emptied = files.map((file) => ({ ...file, text: '' }));
    const goals = check({ lesson: id, start: files, source: emptied, output: emptied });
    expect(goals.filter(({ lack }) => lack === undefined)).toEqual([]);
  });
});

it('counts each cache line of the tiled image once, as the lesson says', async () => {
  const { start, solution } = await loadLesson('tiling');
  const { analysis } = createRunner(grammar, [])({ files: engine.transform(applyChange(start, solution)).files });
  expect(countFetches(analysis, 'flip')).toBe(1008);
});

describe('a refusal that a lesson speaks of', () => {
  it.each([
    ['memory-order', steps('loop-interchange'), [/not perfectly nested/]],
    ['dependences', {}, [/flow dependence/, /anti dependence/, /output dependence/]],
    ['fusion-and-fission', {}, [/`flux\(i \+ 1\)` .* reads what `flux\(i\)`/]],
    ['inlining', {}, [/`tau`, which is private/]],
  ])('shows in %s', async (id, change, reasons) => {
    const [report] = engine.transform(applyChange((await loadLesson(id)).start, change)).steps;
    expect(report.skipped.map(({ reason }) => reason)).toEqual(reasons.map((reason) => expect.stringMatching(reason)));
  });
});

const COOL = 'do i = 1, m\n      do j = 1, n\n        t(i, j) =';
const MIX = 'salt(i) = 0.7_wp * salt(i) + 0.3_wp * salt(i + 1)';
const SECOND_EDGE = '      edge(i + 1) = bed(i) - fall(i) / 2\n    end do';
const SINK = 'do i = 1, n\n      flux(i) = speed(i) * algae(i)\n    end do\n    do i = 1, n - 1';
const CONDUCT = '\n    t(2:n-1) = (t(1:n-2) + 2 * t(2:n-1) + t(3:n)) / 4';
const NUDGE = 'integer :: i\n\n    do i = 1, n\n      call relax(u(i), observed(i), dt)';
const FLIP = 'integer :: i, j\n\n    do j = 1, n\n      do i = 1, m\n        b(j, i) = a(i, j)';
const GALES = 'if (speed > 17) gales = gales + 1';
const COLUMNS = {
  step: 'single-column',
  options: { horizontal: { index: 'i', size: 'ncol', bounds: ['first', 'last'] } },
};
const tile = (size) => steps({ step: 'loop-tile', options: { size } });

describe('another right solution', () => {
  it.each([
    [
      'memory-order',
      'a fill by hand',
      edit('do i = 1, m\n      heat(i) = 0', 'heat = 0\n    do i = 1, m'),
      steps('loop-interchange'),
    ],
    [
      'memory-order',
      'no step',
      edit(
        COOL,
        'do j = 1, n\n do i = 1, m\n t(i, j) =',
        'do i = 1, m\n      heat(i) = 0\n      do j = 1, n\n        heat(i) = heat(i) + t(i, j)\n      end do',
        'heat = 0\n do j = 1, n\n heat = heat + t(:, j)',
      ),
    ],
    [
      'dependences',
      'a copy in a BLOCK, and a guarded write',
      edit(
        `do i = 1, n - 1\n      ${MIX}\n    end do`,
        'block\n real(wp), allocatable :: next(:)\n next = salt(2:)\n do concurrent (i = 1:n - 1)\n salt(i) = 0.7_wp * salt(i) + 0.3_wp * next(i)\n end do\n end block',
        SECOND_EDGE,
        'end do\n edge(size(edge)) = bed(n) - 0.5_wp * fall(n)',
      ),
      {},
    ],
    [
      'fusion-and-fission',
      'a peeled turn, and array syntax',
      edit(
        SINK,
        'flux(1) = speed(1) * algae(1)\n do i = 1, n - 1\n flux(i + 1) = speed(i + 1) * algae(i + 1)',
        'do i = 1, n\n      clear = exp(-0.04_wp * algae(i))',
        'light(1:) = exp(-0.04_wp * algae)\n do i = 1, n\n clear = light(i)',
      ),
      steps(),
    ],
    [
      'inlining',
      'by hand',
      edit(
        ':: wp, set_hours',
        ':: tau, wp, set_hours',
        'only: wp, relax',
        'only: wp, tau',
        NUDGE,
        'integer :: i\n real(wp) :: k\n k = exp(-dt / tau)\n do i = 1, n\n u(i) = k * u(i) + (1 - k) * observed(i)',
      ),
      steps(),
    ],
    ['tiling', 'small tiles', tile(8), {}],
    [
      'tiling',
      'strips by hand',
      edit(
        FLIP,
        'integer :: i, j, s\n do s = 1, m, 24\n do j = 1, n\n do i = s, min(m, s + 23)\n b(j, i) = a(i, j)\n end do',
      ),
      {},
    ],
    ['openmp', 'the step', edit('    !$omp parallel do\n', ''), steps('parallelise')],
    [
      'openmp',
      'no default',
      clauses(
        'default(none) shared(n, u, v, chill) private(i, speed) &\n!$omp reduction(MAX: peak) reduction(+: gales)',
      ),
      {},
    ],
    [
      'openmp',
      'an atomic update',
      clauses('private(speed) reduction(max:peak)'),
      edit(GALES, 'if (speed > 17) then\n!$omp atomic\ngales = gales + 1\nend if'),
    ],
    [
      'fortran-77',
      'DO WHILE',
      edit(
        '   40 STEP',
        '      STEP = 1\n      DO WHILE (ABS(STEP) .GT. 1.0D-12)\n      STEP',
        'IF (ABS(STEP) .GT. 1.0D-12) GO TO 40',
        'END DO',
      ),
      steps('add-implicit-none', 'modernise'),
    ],
    [
      'plugin',
      'no calls at all',
      edit(
        'if (n !== 2) continue;',
        'if (base.callee) continue;\n if (n === 3) power.replace(`(${base.text} * ${base.text}) * ${base.text}`);\n if (n !== 2) continue;',
      ),
      {},
    ],
    ['single-column', 'fused levels too', {}, steps(COLUMNS, 'loop-fusion')],
  ])('of %s is taken: %s', async (id, _, first, second = {}) => {
    expect(await listLacks(id, first, second)).toEqual([]);
  });
});

describe('a wrong attempt', () => {
  const differs = /^For `.+`, it prints \S+ where it printed \S+\.$/;
  it.each([
    ['memory-order', 'the step alone', [steps('loop-interchange')], /`t\(i, j\)` jumps through memory/],
    [
      'memory-order',
      'swapped indices, but not bounds',
      [edit(COOL, 'do j = 1, m\n do i = 1, n\n t(i, j) =')],
      /subscript 7, outside the bounds 1:6/,
    ],
    [
      'memory-order',
      'no fill',
      [edit('      heat(i) = 0\n', ''), steps('loop-interchange')],
      /`heat\(i\)` is read before it has a value/,
    ],
    [
      'memory-order',
      'rows as sections',
      [edit(COOL, 'do i = 1, m\n t(i, :) = t(i, :)\n do j = 1, 1\n t(i, j) =')],
      /is a row/,
    ],
    ['memory-order', 'SUM', [edit('heat(i) = 0', 'heat = sum(t, 2)')], /leaves the order to the compiler/],
    ['memory-order', 'a typing error', [edit('heat(i) = 0', 'heat(i = 0')], /plate.f90 has an error/],
    ['dependences', 'running backwards', [edit('do i = 1, n - 1', 'do i = n - 1, 1, -1')], /carries a flow dependence/],
    [
      'dependences',
      'dropping the last edge',
      [edit(SECOND_EDGE, '    end do')],
      /`edge` is read before it has a value/,
    ],
    ['dependences', 'dropping the neighbour', [edit('salt(i + 1)', 'salt(i)')], differs],
    [
      'dependences',
      'an undeclared copy',
      [edit('do i = 1, n - 1', 'old = salt\n do i = 1, n - 1')],
      /`old` is not declared/,
    ],
    [
      'fusion-and-fission',
      'joining as they stand',
      [edit(SINK, 'do i = 1, n - 1\n flux(i) = speed(i) * algae(i)')],
      /`flux\(i \+ 1\)` is read before/,
    ],
    [
      'fusion-and-fission',
      'fission everywhere',
      [
        edit(
          'do i = 1, n - 1',
          'do i = 2, n',
          'gain(i) = flux(i) - flux(i + 1)',
          'gain(i - 1) = flux(i - 1) - flux(i)',
        ),
        steps('loop-fusion', 'loop-fission'),
      ],
      /It has 2 loops/,
    ],
    [
      'fusion-and-fission',
      'a scalar across the split',
      [edit('      light(i) =', 'end do\n do i = 1, n\n light(i) =')],
      differs,
    ],
    ['array-syntax', 'the step alone', [steps('remove-array-syntax')], /`tmp` is a temporary array/],
    [
      'array-syntax',
      'a plain loop',
      [
        edit(CONDUCT, 'integer :: i\n do i = 2, n - 1\n t(i) = (t(i-1) + 2 * t(i) + t(i+1)) / 4\n end do'),
        steps('remove-array-syntax'),
      ],
      differs,
    ],
    ['inlining', 'no hoisting', [edit('real(wp) :: tau', 'real(wp), public :: tau')], /computed in every turn/],
    [
      'inlining',
      'a constant for tau',
      [
        edit('-dt / tau', '-dt / 3600'),
        steps({ step: 'inline-calls', options: { names: ['relax'] } }, 'hoist-invariants'),
      ],
      differs,
    ],
    ['tiling', 'interchange', [steps('loop-interchange')], /It fetches 4,536/],
    ['tiling', 'large tiles', [tile(48)], /It fetches [\d,]+\./],
    [
      'tiling',
      'tiles that overrun',
      [
        edit(
          FLIP,
          'integer :: i, j, s\n do s = 1, m, 32\n do j = 1, n\n do i = s, s + 31\n b(j, i) = a(i, j)\n end do',
        ),
      ],
      /outside the bounds 1:72/,
    ],
    ['openmp', 'no directive', [edit('    !$omp parallel do\n', '')], /has no `!\$omp parallel do`/],
    ['openmp', 'all private', [clauses('private(speed, peak, gales)')], /parts of `peak` are never combined/],
    ['openmp', 'a wrong operator', [clauses('private(speed) reduction(+:peak, gales)')], /wrong operator/],
    [
      'openmp',
      'a private result',
      [clauses('private(speed, chill) reduction(max:peak) reduction(+:gales)')],
      /write to `chill` is lost/,
    ],
    [
      'openmp',
      'private by default',
      [clauses('default(private) reduction(max:peak) reduction(+:gales)')],
      /no thread sees the value of `n`/,
    ],
    [
      'openmp',
      'one race left',
      [clauses('reduction(max:peak) reduction(+:gales)')],
      /^The threads race to write `speed`\.$/,
    ],
    ['fortran-77', 'the steps alone', [steps('modernise', 'add-implicit-none')], /GO TO 40/],
    [
      'fortran-77',
      'a test that is not turned around',
      [
        edit('   40 STEP', '      DO\n      STEP', 'GO TO 40', 'EXIT\n      END DO'),
        steps('modernise', 'add-implicit-none'),
      ],
      /Does each loop end/,
    ],
    [
      'fortran-77',
      'single precision',
      [edit('      E = AMEAN', '      REAL E\n      E = AMEAN')],
      /argument of another type/,
    ],
    ['plugin', 'cubes as squares', [edit('if (n !== 2) continue;', 'if (n < 2 || base.callee) continue;')], differs],
    [
      'plugin',
      'no cubes',
      [edit('if (n !== 2) continue;', 'if (n !== 2 || base.callee) continue;')],
      /`r\(i\)\*\*3` is still a power/,
    ],
    [
      'plugin',
      'editing the Fortran',
      [edit('r(i)**2', 'r(i) * r(i)', 'r(i)**3', 'r(i) * r(i) * r(i)'), steps()],
      /The source no longer has/,
    ],
    ['single-column', 'the default names', [steps('single-column')], /It has 3 loops over the columns/],
    [
      'single-column',
      'no directives',
      [steps({ ...COLUMNS, options: { ...COLUMNS.options, directive: 'none' } })],
      /has no `!\$acc loop vector`/,
    ],
    [
      'single-column',
      'interchange alone',
      [steps('loop-interchange', 'remove-array-syntax', 'loop-fusion')],
      /`excess` has room for every column/,
    ],
  ])('at %s is told what is missing: %s', async (id, _, changes, lack) => {
    expect(await listLacks(id, ...changes)).toContainEqual(expect.stringMatching(lack));
  });
});
