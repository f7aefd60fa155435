import { expect, test } from 'vitest';
import { SHAPES, writeModel } from '../../bench/scaling/inputs.ts';
import { CLI, makeProject, runIn } from './support.ts';

const FILES = {
  ...Object.fromEntries(writeModel(SHAPES.files(1)).map(({ name, text }) => [`src/${name}`, text])),
  'src/lacking.F90': 'subroutine lacking(a)\n  use absent\n#include "shared.h"\n  a(:) = b(:) + f(a)\n  c = ?\nend\n',
  'src/shared.h': 'real :: a(5), b(5)\n',
  'src/zonal.F90': 'subroutine zonal(a)\n  use Absent\n#include "shared.h"\n  a = [1, 2, 3, 4, 5]\n  b = a\nend\n',
};
const STEPS = ['resolve-associates', 'remove-array-syntax', 'sanitise-imports'].flatMap((step) => ['--step', step]);

test.each([
  ['transform', ['transform', 'src', ...STEPS, '--diff'], /skipped by remove-array-syntax/],
  ['lint', ['lint', 'src', '--preset', 'all'], /problems in 10 files/],
])('%s gives the same bytes for any number of jobs', async (_command, args, expected) => {
  const project = makeProject(FILES);
  const alone = await project.refort(...args, '--jobs', '1');
  expect(alone.stderr).toMatch(expected);
  expect(alone.stdout).toContain('advance6.f90');
  expect(await project.refort(...args, '--jobs', '3')).toEqual(alone);
});

test('progress shows on a terminal, and is wiped before the messages', async () => {
  const terminal =
    'process.stderr.isTTY = true; process.env.TERM = "xterm"; let now = 0; performance.now = () => (now += 1000);';
  const project = makeProject({ ...FILES, 'terminal.cjs': terminal });
  const args = ['--require', './terminal.cjs', CLI, 'transform', 'src', ...STEPS, '--diff'];
  const lines = (await runIn(project.folder, process.execPath, args)).stderr.split('\r\x1b[K');
  expect(lines).toContain('reading (3 of 11 done)');
  expect(lines.at(-2)).toBe('sanitise-imports (2 of 3 done)');
  expect(lines.at(-1)).toMatch(/^src\/lacking/);
});

test("lint reports an included file's problem once, whichever threads meet it", async () => {
  const includer = (name) => `subroutine ${name}(x)\n  real, intent(inout) :: x\n#include "clip.h"\nend\n`;
  const project = makeProject({ 'a.F90': includer('a'), 'b.F90': includer('b'), 'clip.h': 'if (x .lt. 0) x = 0\n' });
  const { stdout } = await project.refort('lint', '.', '--preprocess', '--rule', 'Fortran90OperatorsRule', '-j2');
  expect(stdout).toBe('Fortran90OperatorsRule: clip.h (l. 1) in routine "a" - Write `<` for `.LT.`.\n');
});

test('messages come after the report, also through a pipe that is slow to take it', async () => {
  const project = makeProject({ 'a.f90': `program p\n${'x = 1.0\n'.repeat(3000)}end\n` });
  const command = '"$0" "$1" lint a.f90 --preset ifs 2>&1 | (read first; sleep 1; cat)';
  const { stdout } = await runIn(project.folder, 'sh', ['-c', command, process.execPath, CLI]);
  expect(stdout.length).toBeGreaterThan(2 ** 17);
  expect(stdout.slice(-200)).toMatch(/\n[\d,]+ problems in 1 file\.[^\n]*\n$/);
});
