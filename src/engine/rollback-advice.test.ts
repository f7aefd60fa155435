import { expect, test } from 'vitest';
import { analyse } from '../analysis/analysis.ts';
import { parseProgram } from '../testing/parse.ts';
import { adviseOnRollback } from './rollback-advice.ts';

test.each([
  ['do i = 1, 2\n  x = i\nend do\nend', 'a bug in Refort'],
  ['goto 10\nend', 'lacks an END, a label'],
  ['x = = 1\nend', "can't be read"],
  ['x = 1\ncontains\ndo i = 1, 2\n  y = i\nend do\nend', '`y = i` stands where'],
  ['do i = 1, 2\n  integer k\nend do\nend', '`integer k` stands where'],
])('a rollback in %j is put down to "%s"', async (text, advice) => {
  expect(adviseOnRollback(analyse(await parseProgram(text)))).toContain(advice);
});
