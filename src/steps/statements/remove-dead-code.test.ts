import { expect, test } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const wrap = (body) => `logical, parameter :: on = .true., off = .false.\nlogical a, b, f\n${body}\nend\n`;
const prune = (body) => runStep(wrap(body), 'remove-dead-code');

test.each([
  ['if (on) x = 1 ! one', 'x = 1 ! one'],
  ['if ((a .or. off) .and. b) x = 1', 'if (a .and. b) x = 1'],
  ['if (a .neqv. on .eqv. b) x = 1', 'if (a .neqv. b) x = 1'],
  ['if (off .and. f(x)) x = 1', 'if (f(x)) continue'],
  ['if (off) then\n  x = 1\nelse if (a) then\n  x = 2\nend if', 'if (a) then\n  x = 2\nend if'],
  [
    'if (a) then\n  x = 1\nelse if (on) then\n  x = 2\nelse\n  x = 3\nend if',
    'if (a) then\n  x = 1\nelse\n  x = 2\nend if',
  ],
  ['select case (3)\ncase (:2)\n  x = 1\ncase (3:5)\n  x = 2\ncase default\n  x = 3\nend select', 'x = 2'],
  ['x = 0\ndo while (off)\n  x = 1\nend do', 'x = 0'],
])('turns %j into %j', (before, after) => {
  expect(prune(before)).toMatchObject({ text: wrap(after), applied: 1 });
});

test('leaves a branch that a jump enters', () => {
  const body = 'go to 10\nif (off) then\n10 x = 1\nend if';
  expect(prune(body)).toMatchObject({
    text: wrap(body),
    skipped: [{ reason: '`go to 10` leads into the code that would go.' }],
  });
});

test('leaves a constant that differs between builds, and a macro', () => {
  const constants = '#ifdef A\nparameter (n = 1)\n#else\nparameter (n = 2)\n#endif\n#define EITHER a .or. b\n';
  const text = `logical a, b\n${constants}if (n == 1) x = 1\nif (.false. .and. EITHER) x = 2\nend\n`;
  expect(runStep(text, 'remove-dead-code').text).toBe(text);
});
