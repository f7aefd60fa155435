import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

const clone = (source, newName = 't') => runStep(source, { step: 'clone-routine', options: { name: 's', newName } });

it('copies a procedure after itself, and warns that saved variables are not shared', () => {
  const routine = (name) => `recursive subroutine ${name}()\n  save n\n  call ${name}() ! s\nend subroutine ${name}\n`;
  const { text, diagnostics } = clone(`${routine('s')}call s()\nend\n`);
  expect(text).toBe(`${routine('s')}\n${routine('t')}call s()\nend\n`);
  expect(diagnostics[0].message).toContain('`t` has its own `n`');
});

it.each([
  ["subroutine s() bind(c, name='s')\nend\n", 'label'],
  ['subroutine s\nentry e\nend\n', 'defined twice'],
  ['subroutine s\nend\nsubroutine t\nend\n', 'already names'],
  ['subroutine s\nt = 1\nend\n', 'already names'],
])('declines %j', (source, reason) => {
  expect(clone(source)).toMatchObject({ text: source, skipped: [{ reason: expect.stringContaining(reason) }] });
});
