// What the commands may write and show, whatever a link, a zip, a config or a slip of the hand holds.
import { execFileSync } from 'node:child_process';
import { createReadStream, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { encodePermalink } from '../../src/engine/permalink.ts';
import { CLI, KERNEL, makeProject, runIn } from './support.ts';

const OLD = 'subroutine s(x)\n  implicit none\n  real, intent(inout) :: x\n  if (x .lt. 0) x = 0\nend subroutine s\n';
const OPERATORS = ['--rule', 'Fortran90OperatorsRule'];
const SAVED = JSON.stringify({ files: [{ name: 'a.f90', text: KERNEL }] });

test.each([
  ['lint --write-violations-file a.f90 b.f90', 'a.f90 is a source file'],
  ['lint refort-workspace.json --sarif refort-workspace.json', 'is an input'],
  ['graph -o a.f90 b.f90', 'a.f90 is a source file'],
  ['shrink refort-workspace.json --anonymise --out .', 'is an input'],
  ['shrink a.f90 --step remove-cals --output x --out o', 'Did you mean `remove-calls`'],
  ['lint a.f90 --rule Fortran90OperatorsRule --fix --backup-suffix /../o/a', 'may hold no slash'],
])('refort %s writes nothing', async (call, message) => {
  const files = { 'a.f90': OLD, 'b.f90': OLD, 'refort-workspace.json': SAVED };
  const { refort, list, read } = makeProject(files);
  expect(await refort(...call.split(' '))).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  expect(Object.fromEntries(list().map((name) => [name, read(name).toString()]))).toEqual(files);
});

test('a second --fix keeps the version before it as the backup', async () => {
  const { refort, list, read } = makeProject({ 'a.f90': OLD, 'a.bak.f90': `! older\n${OLD}` });
  await refort('lint', '.', ...OPERATORS, '--fix', '--backup-suffix', 'bak');
  expect(list()).toEqual(['a.bak.f90', 'a.f90']);
  expect(read('a.bak.f90').toString()).toBe(OLD);
});

test('a report goes into a named pipe, which stays one', async () => {
  const { folder, refort } = makeProject({ 'a.f90': KERNEL });
  const pipe = join(folder, 'report');
  execFileSync('mkfifo', [pipe]);
  const [report] = await Promise.all([
    readAll(createReadStream(pipe)),
    refort('lint', 'a.f90', '--junitxml', 'report'),
  ]);
  expect(report).toContain('<testsuites');
  expect(statSync(pipe).isFIFO()).toBe(true);
});

test('a file and a folder of one name leave --out as it was', async () => {
  const { refort, list } = makeProject();
  const link = encodePermalink({ files: ['first.f90', 'a', 'a/b.f90'].map((name) => ({ name, text: KERNEL })) });
  expect((await refort('transform', link, '--out', 'out')).status).toBe(1);
  expect(list()).toEqual([]);
});

test("lint passes over a zip's headers and excluded files, and prints no patch that leads out", async () => {
  const entries = { '../a.f90': strToU8(OLD), 'old/b.f90': strToU8(OLD), 'c.h': strToU8('if (x .lt. 0) x = 0\n') };
  const { refort } = makeProject({ 'code.zip': zipSync(entries) });
  expect((await refort('lint', 'code.zip', ...OPERATORS, '-X', 'old')).stderr).toContain('1 problem in 1 file.');
  const patch = await refort('lint', 'code.zip', ...OPERATORS, '--diff');
  expect(patch).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining('cannot change "../a.f90"') });
});

test.each([['transform'], ['lint', ...OPERATORS, '--diff'], ['shrink', '--output', '[2J']])(
  "%s shows a link's control characters to a terminal as text",
  async (...args) => {
    const { folder } = makeProject({ 'terminal.cjs': 'process.stdout.isTTY = true;' });
    const link = encodePermalink({ files: [{ name: 'a.f90', text: OLD.replace('= 0\n', '= 0 ! \x1b[2J\n') }] });
    const { stdout } = await runIn(folder, process.execPath, ['--require', './terminal.cjs', CLI, ...args, link]);
    expect(stdout).toContain('\\x1b[2J');
    expect(stdout).not.toContain('\x1b');
  },
);

test('misspelt fields of a config and of a saved workspace suggest the right ones', async () => {
  const { refort } = makeProject({
    'saved.json': SAVED.replace('{', '{"pipline": [], "ofALaterRelease": 1, '),
    'c.yaml': 'pipeline: [{ step: remove-prints, routine: [p] }]\noutput: { widht: 80 }',
  });
  const { stderr } = await refort('transform', 'saved.json', '--config', 'c.yaml', '--quiet');
  expect(stderr.trim().split('\n')).toEqual([
    'saved.json: warning: The field `pipline` is ignored. Did you mean `pipeline`?',
    'c.yaml: warning: The field `pipeline[0].routine` is ignored. Did you mean `routines`?',
    'c.yaml: warning: The field `output.widht` is ignored. Did you mean `width`?',
  ]);
});

test('settings that double, hold themselves or nest without end are refused', async () => {
  const { folder, refort } = makeProject({
    'a.f90': KERNEL,
    '40.yaml': 'x: 1',
    'itself.yaml': 'more: &a [*a]',
    'deep.json': SAVED.replace('{', `{"more": ${'['.repeat(50_000)}${']'.repeat(50_000)}, `),
  });
  for (let at = 0; at < 40; at++) {
    writeFileSync(join(folder, `${at}.yaml`), `a: !include ${at + 1}.yaml\nb: !include ${at + 1}.yaml`);
  }
  expect((await refort('link', 'a.f90', '--config', '0.yaml')).stderr).toContain('more than 200 MB');
  expect((await refort('link', 'a.f90', '--config', 'itself.yaml')).stderr).toContain('more than 200 deep');
  expect((await refort('link', 'deep.json')).stderr).toContain('more: it nests more than 200 deep');
});

test("a baseline adds to the config's entry for a file, and is not replaced by what it leaves", async () => {
  const baseline = 'a.f90: { rules: [DrHookRule] }';
  const { refort, read } = makeProject({
    'a.f90': OLD,
    'c.yaml': 'lint: { disable: { a.f90: { rules: [Fortran90OperatorsRule] } } }',
    'violations.yml': baseline,
  });
  const call = ['lint', 'a.f90', '-c', 'c.yaml', ...OPERATORS, '--rule', 'DrHookRule', '--baseline', 'violations.yml'];
  expect(await refort(...call)).toMatchObject({ status: 0, stdout: '' });
  expect((await refort(...call, '--write-violations-file')).stderr).toContain('violations.yml is an input');
  expect(read('violations.yml').toString()).toBe(baseline);
});
