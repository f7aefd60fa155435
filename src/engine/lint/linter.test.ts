import { describe, expect, test } from 'vitest';
import * as build from '../../ir/build.ts';
import type { Assignment } from '../../ir/nodes.ts';
import { findInUnit } from '../../ir/walk.ts';
import type { FileReport } from '../../lint/problem.ts';
import { defineRule, type Fix, type Rule } from '../../lint/rule.ts';
import { engine } from '../../testing/engine.ts';
import { onlyRule } from '../../testing/lint.ts';
import { grammar, toFiles } from '../../testing/parse.ts';
import { createRunner } from '../runner.ts';
import { createLinter } from './linter.ts';

const OPERATORS = 'Fortran90OperatorsRule';
const TWO_TESTS = 'subroutine s(x)\n  real :: x\n  if (x .lt. 0) x = 0\n  if (x .gt. 1) x = 1\nend\n';

const makeRule = (id: string, fields: Partial<Parameters<typeof defineRule>[0]>): Rule =>
  defineRule({ id, presets: [], summary: '', why: '', options: {}, example: { text: '' }, ...fields });
const makeLinter = (...rules: Rule[]) => createLinter(grammar, createRunner(grammar, []), () => rules);

/** Reports each assignment of a literal. */
const fixAssignments = (makeFix: (node: Assignment) => Fix['apply']) =>
  makeRule('Mine', {
    canFix: true,
    check(unit, _options, { report }) {
      for (const node of findInUnit(unit, 'assignment').filter(({ value }) => value.kind === 'literal')) {
        report(node, 'A literal.', { fix: { title: 'Mend', apply: makeFix(node) } });
      }
    },
  });

describe('lint', () => {
  test('places a problem in the source, whatever the pipeline does', () => {
    const workspace = { files: toFiles(TWO_TESTS), lint: onlyRule(OPERATORS), pipeline: [{ step: 'modernise' }] };
    expect(engine.lint(workspace).problems[0]).toMatchObject({
      rule: OPERATORS,
      file: 'test.F90',
      line: 3,
      column: 7,
      endLine: 3,
      endColumn: 15,
      routine: 's',
      severity: 'warning',
      fixable: true,
    });
  });

  test('says what is wrong with the settings, and checks the other rules', () => {
    const rules = {
      DrHokRule: true,
      MaxDummyArgsRule: { max_num_argument: 1 },
      CodeBodyRule: { max_nesting_depth: 'x' },
      [OPERATORS]: true,
    };
    const { problems, diagnostics } = engine.lint({ files: toFiles(TWO_TESTS), lint: { rules } });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      'There is no rule `DrHokRule`. Did you mean `DrHookRule`?',
      'The options of `CodeBodyRule` are wrong. `max_nesting_depth`: expected number, received string.',
      'The options of `MaxDummyArgsRule` are wrong. It has no option `max_num_argument`. Did you mean `max_num_arguments`?',
    ]);
    expect(problems.filter(({ rule }) => rule === OPERATORS)).toHaveLength(2);
  });

  test('makes one problem of a rule that throws, and one of all that it could not read', () => {
    const broken = makeRule('Broken', { checkFile: () => JSON.parse('{') });
    const lint = { rules: { ...onlyRule(OPERATORS)?.rules, Broken: true } };
    const reports: FileReport[] = [];
    const files = toFiles(TWO_TESTS.replace('end', 'x = = 1\ny = (\nend'));
    makeLinter(broken).lint({ files, lint }, { onFile: (report) => reports.push(report) });
    expect(reports[0]?.problems).toMatchObject([
      { rule: 'UnreadableFile', line: 5, message: expect.stringContaining('More errors: line 6.') },
      { rule: 'Broken', severity: 'error', message: expect.stringContaining('The rule failed on this file') },
      { rule: OPERATORS },
      { rule: OPERATORS },
    ]);
  });

  test('gets further with each call, however short its time limit', () => {
    const linter = makeLinter();
    const workspace = { files: toFiles({ 'a.f90': TWO_TESTS, 'b.f90': TWO_TESTS }), lint: onlyRule(OPERATORS) };
    const results = [1, 2, 3].map(() => linter.lint(workspace, { timeLimit: 0 }));
    expect(results.map(({ isUnfinished }) => isUnfinished)).toEqual([true, true, undefined]);
    expect(results[2]?.problems).toHaveLength(4);
  });
});

describe('after an edit, lint checks again', () => {
  const SOURCES = {
    'base.f90': 'module base\nend\n',
    'middle.f90': 'module middle\nuse base\nend\n',
    'top.f90': 'subroutine top\nuse middle\ninclude "part.h"\ncall leaf\ncall new\nend\n',
    'leaf.f90': 'subroutine leaf\nend\n',
    'part.h': 'x = 1\n',
    'other.f90': 'subroutine other\nend\n',
  };
  function listChecked(change: Record<string, string>, readsCallers = false) {
    const checked: string[] = [];
    const linter = makeLinter(makeRule('Spy', { readsCallers, checkFile: (_, { file }) => checked.push(file.name) }));
    linter.lint({ files: toFiles(SOURCES), lint: onlyRule('Spy') });
    checked.length = 0;
    linter.lint({ files: toFiles({ ...SOURCES, ...change }), lint: onlyRule('Spy') });
    return checked.map((name) => name.replace(/\..*/, '')).join(' ');
  }

  test.each([
    ['other.f90', 'other'],
    ['base.f90', 'base middle top part'],
    ['leaf.f90', 'top leaf part'],
    ['part.h', 'top part'],
    ['top.f90', 'top part'],
  ] as const)('what depends on %s', (name, checked) => {
    expect(listChecked({ [name]: `${SOURCES[name]}!\n` })).toBe(checked);
  });

  test('the callers of a new procedure', () => {
    expect(listChecked({ 'new.f90': 'subroutine new\nend\n' })).toBe('top part new');
  });

  test('what lost a caller, for a rule that reads callers', () => {
    expect(listChecked({ 'top.f90': 'subroutine top\nend\n' }, true)).toBe('middle top leaf part');
  });
});

describe('fix', () => {
  test('mends one problem alone, and prints conservatively whatever the output style', () => {
    const workspace = {
      files: toFiles(TWO_TESTS),
      lint: onlyRule(OPERATORS),
      output: { style: 'regenerate' as const },
    };
    const { files, fixed } = engine.fix(workspace, { problem: engine.lint(workspace).problems[1] });
    expect(files[0]?.text).toBe(TWO_TESTS.replace('.gt.', '>'));
    expect(fixed).toMatchObject([{ line: 4 }]);
  });

  test('leaves alone what the baseline allows', () => {
    const workspace = { files: toFiles(TWO_TESTS), lint: onlyRule(OPERATORS) };
    const hash = engine.lint(workspace).problems[0]?.lineHash ?? '';
    const lint = { ...workspace.lint, disable: { 'test.F90': { rules: [{ [OPERATORS]: [hash] }] } } };
    expect(engine.fix({ ...workspace, lint }).files[0]?.text).toBe(TWO_TESTS.replace('.gt.', '>'));
  });

  test('with the preprocessor on, edits the given text, and only where that is safe for every build', () => {
    const text =
      'subroutine s(x)\n  real :: x\n#ifdef A\n  if (x .lt. 0) y = 0\n#else\n  if (x .gt. N) x = 1\n#endif\nend\n';
    const lint = { rules: { ...onlyRule(OPERATORS)?.rules, ImplicitNoneRule: true } };
    const workspace = { files: toFiles(text), lint, preprocess: { defines: { N: '100' } } };
    expect(engine.lint(workspace).problems).toMatchObject([
      { rule: 'ImplicitNoneRule', fixable: false },
      { line: 6, fixable: true },
    ]);
    expect(engine.fix(workspace).files[0]?.text).toBe(text.replace('.gt.', '>'));
  });

  const ASSIGNMENTS = 'program p\n  implicit none\n  integer :: i, k\n  i = 1\n  i = 2\n  i = 3\n  i = 4\nend\n';
  const fixWith = (rule: Rule) => makeLinter(rule).fix({ files: toFiles(ASSIGNMENTS), lint: onlyRule('Mine') });

  test('drops alone a fix that throws or breaks the code, and says so', () => {
    const { files, diagnostics } = fixWith(
      fixAssignments(({ value, place }) => (context) => {
        context.replace(value, build.name(place?.line === 5 ? 'undeclared' : 'k'));
        if (place?.line === 6) throw new Error('Oops.');
      }),
    );
    expect(files[0]?.text).toBe(ASSIGNMENTS.replace(/= [14]/g, '= k'));
    expect(diagnostics.map(({ line, message }) => `${line}: ${message}`).sort()).toEqual([
      '5: The fix "Mend" of `Mine` was dropped: after it `undeclared` is no longer declared.',
      '6: The fix "Mend" of `Mine` was dropped: Oops.',
    ]);
  });

  test('drops a fix that reaches into a file that was not chosen', () => {
    const rule = fixAssignments(() => (context) => {
      const [unit] = context.units.slice(-1);
      context.remove(findInUnit(unit, 'assignment')[0]);
    });
    const files = [
      { name: 'chosen.f90', text: 'i = 1\nend\n' },
      { name: 'other.f90', text: 'subroutine s\n  k = 1\nend\n' },
    ];
    const result = makeLinter(rule).fix({ files, lint: onlyRule('Mine') }, { files: ['chosen.f90'] });
    expect(result.files).toEqual(files);
    expect(result.diagnostics[0]?.message).toContain('it would change other.f90');
  });

  test('leaves the file as it was where fixes never settle', () => {
    const { files, fixed, diagnostics } = fixWith(
      fixAssignments(
        (node) => (context) => context.insertAfter(node, [build.assignment(build.name('k'), build.integer(0))]),
      ),
    );
    expect({ text: files[0]?.text, fixed }).toEqual({ text: ASSIGNMENTS, fixed: [] });
    expect(diagnostics).toMatchObject([{ message: expect.stringContaining('they keep making new problems') }]);
  });
});
