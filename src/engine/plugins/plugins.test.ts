import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { toFiles } from '../../testing/parse.ts';
import { pluginOf, runPlugin, TIMERS } from '../../testing/plugins.ts';

const timers = { name: 'timers.js', text: TIMERS };
const files = toFiles(
  'subroutine s(x)\n  if (x > 0) call f(x)\n1 call g\n  call abort\n  goto 1\nend\nsubroutine t\n  call h\nend\n',
);
const plugin = (text) => ({ name: 'a.js', text });
const describeFaults = (...plugins) =>
  engine.transform({ files, plugins }).diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`);

test('a step runs beside the built-in ones, also on the action of a one-line IF and on a labelled call', () => {
  const pipeline = [
    { step: 'time-calls', routines: ['s'] },
    { step: 'remove-calls', options: { names: ['toc'] } },
  ];
  const result = engine.transform({ files, plugins: [timers], pipeline });
  expect(result.files[0].text).toBe(
    'subroutine s(x)\n  if (x > 0) then\n    call tic()\n    call f(x)\n  end if\n1 call tic()\n  call g\n  call abort\n  goto 1\nend\n' +
      'subroutine t\n  call h\nend\n',
  );
  expect(result.steps[0]).toMatchObject({ applied: 2, skipped: [{ line: 4, reason: 'It never returns.' }] });
  expect(result.diagnostics).toEqual([]);
});

test('plugins and their steps are listed', () => {
  const workspace = { files, plugins: [timers] };
  const hash = createHash('sha256').update(TIMERS).digest('hex');
  expect(engine.plugins(workspace)).toEqual([
    { file: 'timers.js', name: 'timers', version: '1.0.0', hash, steps: ['time-calls'], rules: [], diagnostics: [] },
  ]);
  expect(engine.steps(workspace).slice(engine.steps().length)).toMatchObject([
    { id: 'time-calls', group: 'plugins', plugin: 'timers.js' },
  ]);
  expect(engine.transform({ files, pipeline: [{ step: 'time-calls' }] }).steps[0].isMisconfigured).toBe(true);
});

test('a change to the text of a plugin changes the result', () => {
  for (const name of ['f', 'g', 'f'])
    expect(runPlugin('end\n', `unit.append('call ${name}')`).text).toContain(`call ${name}`);
});

test('an id that is taken is an error that names both owners', () => {
  const rival = plugin(
    "export default { name: 'rival',\nsteps: [\n{ id: 'time-calls', run() {} },\n{ id: 'format', run() {} }],\nrules: [{ id: 'DrHookRule', check() {} }] }",
  );
  expect(describeFaults(timers, rival)).toEqual([
    'a.js:3: The step `time-calls` of the plugin `rival` (a.js) was left out: its id is taken by the plugin `timers` (timers.js).',
    'a.js:4: The step `format` of the plugin `rival` (a.js) was left out: its id is taken by Refort itself.',
    'a.js:5: The rule `DrHookRule` of the plugin `rival` (a.js) was left out: its id is taken by Refort itself.',
  ]);
});

test.each([
  ['\n\nlet = = 1', 3, 'SyntaxError'],
  ['\nnothing()', 2, "'nothing' is not defined"],
  ['', 1, 'export default {'],
  ["\nimport fs from 'node:fs'", 2, 'can import nothing'],
  ["\nawait import('./other.js')", 2, 'nothing to await or import'],
  ['export default { steps: [] }', 1, '`name`: expected string, but it is missing'],
  ["export default { name: 'a',\nstep: [] }", 2, 'no `steps` and no `rules`, but `step`'],
  ["export default { name: 'a',\nsteps: [{ id: 'b' }] }", 2, 'expected a function `run`'],
  ["export default { name: 'a', steps: [{\nid: 'b c', run() {} }] }", 2, '`steps[0].id`: expected letters'],
  [
    "export default { name: 'a', steps: [{ id: 'b', run() {}, options: {\nn: { type: 'integer', default: 'x' } } }] }",
    2,
    'The default of the option `n`',
  ],
])('%j is no plugin', (text, line, message) => {
  const faults = describeFaults(plugin(text));
  expect(faults).toEqual([expect.stringContaining(`a.js:${line}: The plugin \`a.js\` could not be loaded.`)]);
  expect(faults[0]).toContain(message);
});

test('options are checked, have defaults, and describe a form', () => {
  const options =
    "{ label: 'x', count: { type: 'integer', minimum: 1, required: true }, mode: { enum: ['a', 'b'] }, names: [] }";
  const plugins = [
    plugin(
      `console.log('loaded'); export default { name: 'a', steps: [{ id: 'b', options: ${options}, runOnWorkspace(_, given) { console.log(given) } }] }`,
    ),
  ];
  const run = (given) => engine.transform({ files, plugins, pipeline: [{ step: 'b', options: given }] });
  expect(run({ count: 2 }).logs.map(({ text }) => text)).toEqual(['loaded', '{ label: "x", count: 2, names: [] }']);
  expect(run({ count: 0 }).steps[0]).toMatchObject({
    isMisconfigured: true,
    failure: expect.stringContaining('`count`'),
  });
  expect(engine.steps({ files, plugins }).at(-1).options).toMatchObject({
    required: ['count'],
    properties: {
      label: { type: 'string', default: 'x' },
      mode: { enum: ['a', 'b'] },
      names: { items: { type: 'string' } },
    },
  });
});

test('a step that breaks the code is rolled back, and the plugin is blamed', () => {
  const source = 'program p\n  implicit none\n  call f\nend\n';
  expect(runPlugin(source, "unit.body[0].replace('y = 1')")).toMatchObject({
    text: source,
    errors: ['mine.js:2: The step `mine` was rolled back. After it, `y` is not declared (test.F90:3).'],
  });
});

test('a fault in old code is shown where it stands', () => {
  const { errors } = runPlugin('implicit none\nreal :: x\nx = 1\nend\n', "unit.lookUp('x').declaration.remove()");
  expect(errors).toEqual(['test.F90:3: The step `mine` was rolled back. After it, `x` is not declared.']);
});

test('an async step is refused', () => {
  const plugins = [plugin("export default { name: 'a', steps: [{ id: 'b', async run() {} }] }")];
  expect(engine.transform({ files, plugins, pipeline: [{ step: 'b' }] }).steps[0].failure).toContain('plain function');
});

test("the graph's `ignore` protects a unit from a plugin", () => {
  const plugins = [pluginOf("context.workspace.get('t').append('call k')")];
  const { steps } = engine.transform({ files, plugins, graph: { ignore: ['t'] }, pipeline: [{ step: 'mine' }] });
  expect(steps[0].failure).toContain('protects');
});

describe('a lint rule', () => {
  const ruleOf = (code) => [
    plugin(
      `export default { name: 'a', rules: [{ id: 'mine', options: { name: 'g' }, check(unit, options, { report }) {\n${code} } }] }`,
    ),
  ];
  const lint = (workspace) => engine.lint({ files, ...workspace }).problems.filter(({ rule }) => rule === 'mine');
  const plugins = ruleOf(
    "for (const call of unit.find('call')) if (call.name === options.name) report(call, 'No.', { fix: 'call k' })",
  );

  test('reports, takes options, can be turned off, and fixes', () => {
    expect(lint({ plugins })).toMatchObject([{ line: 3, message: 'No.', fixable: true }]);
    expect(lint({ plugins, lint: { rules: { mine: { name: 'h' } } } })).toMatchObject([{ line: 8 }]);
    expect(lint({ plugins, lint: { rules: { mine: false } } })).toEqual([]);
    expect(engine.fix({ files, plugins }).files[0].text).toContain('\n1 call k\n');
  });

  test('reports a symbol where it is named', () => {
    expect(lint({ plugins: ruleOf("for (const one of unit.arguments) report(one, 'No.')") })).toMatchObject([
      { line: 1, column: 14 },
    ]);
  });

  test("can't edit, and its error and console are passed on", () => {
    const { diagnostics, logs } = engine.lint({
      files,
      plugins: ruleOf("console.warn(unit.name);\nunit.append('x = 1')"),
    });
    expect(diagnostics).toMatchObject([{ file: 'a.js', line: 3, message: expect.stringContaining('only reads') }]);
    expect(logs).toEqual([{ plugin: 'a.js', level: 'warn', text: 's' }]);
  });
});
