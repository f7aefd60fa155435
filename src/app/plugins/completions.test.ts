import { expect, test } from 'vitest';
import { runStep } from '../../testing/engine.ts';
import { listCompletions } from './completions.ts';
import { inferType } from './infer-type.ts';
import { writeTemplate } from './template.ts';

const START = 'export default { steps: [{ run(routine, { a, b }, tools) {\n';
const complete = (text) => listCompletions(START + text, START + text, ['format']).map(({ label }) => label);

test.each([
  ['routine.', 'UnitHandle'],
  ['tools.', 'PluginStepContext'],
  ["tools.workspace.get('f')?.arguments[0].type.", 'FortranType'],
  ["routine.find('call').", 'CallHandle[]'],
  ["for (const one of routine.find('do')) {\n if (one.", 'LoopHandle'],
  ["for (const one of routine.find('call')) one.callee.", 'UnitHandle'],
  [
    "const [first, second] = routine.find('assignment');\nconst copy = second.clone();\ncopy.value.",
    'ExpressionHandle',
  ],
  ['routine.variables.filter((one) => one.rank).map(other => other.', 'SymbolHandle'],
  ["routine\n  .closest('module')\n  .", 'UnitHandle'],
  ['const a = b;\nconst b = a;\nb.', undefined],
])('%j is a %s', (text, type) => {
  expect(inferType(START + text)).toBe(type);
});

test('offers the members of the handle at hand, kinds and steps', () => {
  expect(complete('routine.')).toEqual(expect.arrayContaining(['localArrays', 'routines', 'find']));
  expect(complete('routine.')).not.toContain('callee');
  expect(complete('f(`call ${routine.')).toContain('name');
  expect(complete('function f(x) { x.')).toEqual(expect.arrayContaining(['localArrays', 'callee']));
  expect(complete("routine.find(['do', '")).toEqual(expect.arrayContaining(['call', 'routine', 'if-statement']));
  expect(complete("tools.runStep('")).toEqual(['format']);
  for (const text of ["skip(x, 'Done.", '// Done.', 'x = 1.', "routine.find('call'"])
    expect(complete(text)).toEqual([]);
});

test('the template works', () => {
  const plugins = [{ name: 'a.js', text: writeTemplate('-2') }];
  const { text, skipped, logs } = runStep('do i = 1, 2\n  x = i\nend do\ndo\n  call f\nend do\nend\n', 'my-step-2', {
    plugins,
  });
  expect(text).toMatch(/^! Writes i, x\ndo i/);
  expect([skipped.length, logs.length]).toEqual([1, 1]);
});
