import { expect, test } from 'vitest';
import { engine, runStep } from '../../../testing/engine.ts';

const entry = (statement, position) => ({ step: 'insert-statement', options: { statement, position } });
const wrap = (body) => `subroutine s(n)\n  integer n\n${body}\nend\nprogram p\n  x = 1\nend\n`;

test('goes before the label of the first statement, and not into a main program', () => {
  const body = '1 n = n - 1\n  if (n > 0) goto 1';
  expect(runStep(wrap(body), entry('call t', 'first')).text).toBe(wrap(`  call t\n${body}`));
});

test('goes before each RETURN, once at the end', () => {
  const { text, applied } = runStep(wrap('  if (n > 0) return\n  n = 1\n  return'), entry('call t', 'last'));
  expect(text).toBe(wrap('  if (n > 0) then\n    call t\n    return\n  end if\n  n = 1\n  call t\n  return'));
  expect(applied).toBe(2);
});

test.each([
  ['pure subroutine s', 'print *, 1', "`s` is pure, so it can't hold `print *, 1`: that uses a file."],
  ['subroutine s', 'count = 1', '`count` is not declared in `s`.'],
  ['subroutine s', 'call s', '`s` would call itself without end.'],
])('skips %s for %s', (heading, statement, reason) => {
  const text = `${heading}\nimplicit none\nend\n`;
  expect(runStep(text, entry(statement, 'first'))).toMatchObject({ text, skipped: [{ reason }] });
});

test('takes what a pure procedure may hold', () => {
  const source = (body) => `pure subroutine s(n)\n  integer, intent(out) :: n\n${body}end\n`;
  expect(runStep(source(''), entry('n = abs(-1)', 'first')).text).toBe(source('  n = abs(-1)\n'));
});

test('refuses a declaration', () => {
  const files = [{ name: 'a.f90', text: wrap('  n = 1') }];
  const { diagnostics } = engine.transform({ files, pipeline: [entry('integer :: k', 'first')] });
  expect(diagnostics[0].message).toContain("`integer :: k` can't be inserted");
});
