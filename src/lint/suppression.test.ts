import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { engine } from '../testing/engine.ts';
import { onlyRule, runRule } from '../testing/lint.ts';
import type { LintSettings } from './options.ts';

const RULE = 'ExplicitKindRule';

describe('a disable comment', () => {
  const TEXT = `!file
module m
  !module
contains
  !between
  subroutine s
    !routine
    x = 1.0 !assignment
    call t(2.0) !call
  contains
    subroutine t
      !member
      x = 3.0
    end subroutine
  end subroutine
  subroutine u
    x = 4.0
  end subroutine
end module
`;
  const lint = (where: string, comment: string) =>
    runRule(TEXT.replace(`!${where}`, comment), RULE).problems.map(({ line }) => line);

  test.each([
    ['file', [8, 9, 13, 17]],
    ['module', []],
    ['between', [8, 9, 13, 17]],
    ['routine', [17]],
    ['assignment', [9, 13, 17]],
    ['call', [17]],
    ['member', [8, 9, 17]],
  ])('at "%s" reaches as far as in Loki', (where, left) => {
    expect(lint(where, `! loki-lint: disable=${RULE}`)).toEqual(left);
  });

  test('names rules in a list or by number, and no others', () => {
    expect(lint('module', '!loki-lint  : other=1 disable=DrHookRule,4.7')).toEqual([]);
    expect(lint('module', '! loki-lint: disable=DrHookRule')).toHaveLength(4);
  });

  test('works in fixed form, and stops the fix', () => {
    const text = '      SUBROUTINE S\nC loki-lint: disable=Fortran90OperatorsRule\n      L = X .GT. 1\n      END\n';
    expect(runRule({ 'old.f': text }, 'Fortran90OperatorsRule')).toMatchObject({ problems: [], fixed: text });
  });
});

describe('a baseline', () => {
  const OLD = 'subroutine s\n  x = 1.0\nend\n';
  const NEW = 'subroutine s\n  y = 2.0\n  x = 1.0\nend\n';
  const makeWorkspace = (text: string, disable?: LintSettings['disable'], name = 'src/a.F90') => ({
    files: [{ name, text }],
    lint: { ...onlyRule(RULE), disable },
  });
  const lint = (...args: Parameters<typeof makeWorkspace>) =>
    engine.lint(makeWorkspace(...args)).problems.map(({ line }) => line);
  const record = (byFileHash: boolean) => parse(engine.lintReport(makeWorkspace(OLD), 'violations', { byFileHash }));

  test('by line hashes shows only new problems, wherever the old ones move', () => {
    expect(lint(OLD, record(false))).toEqual([]);
    expect(lint(NEW, record(false))).toEqual([2]);
  });

  test('by file hash lasts until the file changes in more than its line ends', () => {
    expect(lint(OLD.replaceAll('\n', '\r\n'), record(true))).toEqual([]);
    expect(lint(NEW, record(true))).toEqual([2, 3]);
  });

  test.each([
    ['a.F90', true],
    ['src/*.F90', true],
    ['**/[a-c].F9?', true],
    ['[!a].F90', false],
    ['a.f90', false],
    ['rc/a.F90', false],
    ['top/*.F90', false],
  ])('matches %s with the end of a path: %s', (key, matches) => {
    expect(lint(OLD, { [key]: { rules: [RULE] } }, 'top/src/a.F90')).toEqual(matches ? [] : [2]);
  });

  test('takes the longest name that matches', () => {
    expect(lint(OLD, { 'a.F90': { rules: [RULE] }, 'src/a.F90': { rules: [] } })).toEqual([2]);
  });
});
