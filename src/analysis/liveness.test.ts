import { expect, test } from 'vitest';
import { analyseMarked } from '../testing/analyse.ts';
import { isAlwaysWritten, isReadAfter, isReadBeforeWritten } from './liveness.ts';

async function ask(question, body, declarations = '') {
  const at = await analyseMarked(`subroutine s(flag, dummy)\nlogical :: flag\n${declarations}\n${body}\nend`);
  const { analysis, item, symbol } = at();
  const result = question(analysis, item, symbol(body.includes('dummy') ? 'dummy' : 'k'));
  return result.answer ?? result;
}

test.each([
  ['k = 1 ! here\nk = 2\nprint *, k', 'no'],
  ['k = 1 ! here\nif (flag) k = 2\nprint *, k', 'yes'],
  ['k = 1 ! here\nif (flag) then\nk = 2\nelse\nk = 3\nend if\nprint *, k', 'no'],
  ['k = 1 ! here\nif (flag) goto 10\nk = 2\n10 print *, k', 'yes'],
  ['10 print *, k\nk = 1 ! here\nif (flag) goto 10', 'yes'],
  ['k = 1 ! here\nread (*, *, end=10) j\nk = 2\n10 print *, k', 'yes'],
  ['k = 1 ! here\ncall other(*10)\nk = 2\n10 print *, k', 'yes'],
  ['k = 1 ! here\nif (j) 10, 10, 20\n10 k = 2\n20 print *, k', 'yes'],
  ['k = 1 ! here\nstop\nprint *, k', 'no'],
  ['do j = 1, n\nprint *, k\nk = 1 ! here\nend do', 'yes'],
  ['do j = 1, n\nk = 1 ! here\nif (flag) exit\nk = 2\nend do\nprint *, k', 'yes'],
  ['k = 1 ! here\ndo j = 1, n\nk = 2\nend do\nprint *, k', 'yes'],
  ['k = 1 ! here\ndo j = 1, 3\nk = 2\nend do\nprint *, k', 'no'],
  ['do k = 1, n ! here\nend do\ndo k = 1, n\nprint *, k\nend do', 'no'],
  ['do k = 1, n ! here\nend do\nprint *, (k, k = 1, n)', 'no'],
  ['k = 1 ! here\nprint *, ((k, k = 1, n), j = 1, n)', 'no'],
  ['k = 1 ! here\n#ifdef A\nk = 2\n#endif\nprint *, k', 'yes'],
  ['k = 1 ! here\n#ifdef A\nk = 2\n#else\nk = 3\n#endif\nprint *, k', 'no'],
  ['k = 1 ! here\n!$ k = 2\nprint *, k', 'yes'],
  ['k = 1 ! here\n#ifdef A\nif (flag) then\nreturn\n#else\nif (j > 1) then\n#endif\nprint *, k\nend if', 'yes'],
  ['k = 1 ! here\n#include "missing.h"', 'unknown'],
  ['dummy = 1 ! here', 'yes'],
  ['k = 1 ! here\ncall inner\ncontains\nsubroutine inner\nprint *, k\nend', 'yes'],
  ['k = 1 ! here\ncall inner\ncontains\nsubroutine inner\ndo k = 1, 2\nend do\nend', 'no'],
  ['call inner\nprint *, k\ncontains\nsubroutine inner\nk = 1 ! here\nend', 'yes'],
  ['k = 0\ncall inner\ncontains\nsubroutine inner\nk = 1 ! here\nend', 'no'],
])('is it read after %j', async (body, answer) => {
  expect(await ask(isReadAfter, body)).toBe(answer);
});

test.each([
  ['integer :: k = 0', 'print *, k\nk = 1 ! here', 'yes'],
  ['integer, save :: k', 'k = 0\nprint *, k\nk = 1 ! here', 'no'],
  ['common k', 'k = 1 ! here', 'yes'],
  ['volatile k', 'k = 1 ! here', 'unknown'],
  ['target k\npointer j', 'k = 1 ! here\nprint *, j', 'unknown'],
  ['dimension k(2)', 'k = 1 ! here\nk(1) = 2\nprint *, k', 'yes'],
  ['dimension k(2)', 'k = 1 ! here\nk(:) = 2\nprint *, k', 'no'],
  ['dimension k(2)', 'k = 1 ! here\nwhere ([flag, flag])\nk = 2\nend where\nprint *, k', 'yes'],
])('with %j, is it read after %j', async (declarations, body, answer) => {
  expect(await ask(isReadAfter, body, declarations)).toBe(answer);
});

test.each([
  ['k = 1\nj = k', 'no', true],
  ['k = k + 1', 'yes', true],
  ['if (flag) k = 1\nj = k', 'yes', false],
  ['if (flag) return\nk = 1', 'no', false],
  ['select case (j)\ncase (1)\nk = 1\ncase default\nk = 2\nend select\nj = k', 'no', true],
])('what %j needs and gives', async (body, isExposed, isSet) => {
  const block = `block ! here\n${body}\nend block`;
  expect([await ask(isReadBeforeWritten, block), await ask(isAlwaysWritten, block)]).toEqual([isExposed, isSet]);
});

test('a unit whose heading is unreadable may have callers', async () => {
  const { analysis, item, symbol } = (
    await analyseMarked('subroutine s(k ?)\ninteger k\nk = 1 ! here\nend subroutine')
  )();
  expect(isReadAfter(analysis, item, symbol('k')).answer).toBe('unknown');
});
