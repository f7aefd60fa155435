import { chmodSync, cpSync, lstatSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { makeProject } from './support.ts';

const OLD = 'subroutine s(x)\n  implicit none\n  real, intent(inout) :: x\n  if (x .lt. 0) x = 0\nend subroutine s\n';
const OPERATORS = ['--rule', 'Fortran90OperatorsRule'];

it('prints a line a problem, goes on past files that it cannot read, and writes reports', async () => {
  const { folder, refort, read } = makeProject({ 'src/a/bad.f90': 'x = = 1\ny = (\n', 'src/b/old.f90': OLD });
  symlinkSync('nowhere', join(folder, 'src/gone.f90'));
  const reports = ['--sarif', 'out/lint.sarif', '--junitxml', 'lint.xml'];
  const { status, stdout, stderr } = await refort('lint', 'src', '--basedir', 'src', ...OPERATORS, ...reports);
  expect(stdout.split('\n')).toEqual([
    'UnreadableFile: gone.f90 (l. 1) - The file cannot be opened: no such file or directory.',
    expect.stringMatching(/^UnreadableFile: a\/bad.f90 \(l. 1\) - /),
    'Fortran90OperatorsRule: b/old.f90 (l. 4) in routine "s" - Write `<` for `.LT.`.',
    '',
  ]);
  expect({ status, stderr }).toEqual({ status: 1, stderr: '3 problems in 3 files. --fix mends 1.\n' });
  expect(JSON.parse(read('out/lint.sarif').toString()).runs[0].results).toHaveLength(3);
  expect(read('lint.xml').toString()).toContain('<testsuite name="b/old.f90"');
});

it('fixes in place, and keeps the encoding, the line ends, the mode and a symbolic link', async () => {
  const encode = (text: string) => Buffer.from(`! 20 \xb0C\n${text}`.replaceAll('\n', '\r\n'), 'latin1');
  const { folder, refort, read, list } = makeProject({ 'real/old.f90': encode(OLD) });
  chmodSync(join(folder, 'real/old.f90'), 0o750);
  symlinkSync('real/old.f90', join(folder, 'link.f90'));

  const patch = await refort('lint', 'link.f90', ...OPERATORS, '--diff');
  expect(patch.stdout).toContain('+  if (x < 0) x = 0\r\n');
  const { status, stdout } = await refort('lint', 'link.f90', ...OPERATORS, '--fix', '--backup-suffix', 'bak');
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
  expect(read('real/old.f90')).toEqual(encode(OLD.replace('.lt.', '<')));
  expect(read('link.bak.f90')).toEqual(encode(OLD));
  expect(statSync(join(folder, 'real/old.f90')).mode & 0o777).toBe(0o750);
  expect(lstatSync(join(folder, 'link.f90')).isSymbolicLink()).toBe(true);
  expect(list()).toEqual(['link.bak.f90', 'link.f90', 'real/old.f90']);
});

describe("with Loki's config", () => {
  const MODULE = ['--rules-module', 'ifs_coding_standards_2011'];
  function copyFixture() {
    const project = makeProject();
    cpSync(join(import.meta.dirname, 'fixtures/loki'), project.folder, { recursive: true });
    const append = (name: string, text: string) =>
      writeFileSync(join(project.folder, name), Buffer.concat([project.read(name), Buffer.from(text)]));
    return { ...project, append };
  }

  it('writes the hashes that Loki wrote', async () => {
    const { refort, read } = copyFixture();
    const { stdout } = await refort('lint', '-c', 'lint.yml', ...MODULE, '--format', 'violations');
    const listHashes = (text: string, file: string) =>
      new Set(
        parse(text)[file].rules.flatMap((entry: object) =>
          Object.entries(entry).flatMap(([rule, hashes]) => hashes.map((hash: string) => `${rule} ${hash}`)),
        ),
      );
    for (const file of ['phys/rain.F90', 'wind.F90']) {
      expect(listHashes(stdout, file)).toEqual(listHashes(read('by-line.yml').toString(), file));
    }
  });

  it.each([
    ['by-line.yml', 1],
    ['by-file.yml', 7],
  ])('takes %s as a baseline, and shows what an edit brings', async (baseline, count) => {
    const { refort, append } = copyFixture();
    append('lint.yml', `disable: !include ${baseline}\n`);
    append('src/wind.F90', 'module extra_mod\r\nend module\r\n');
    const { status, stdout } = await refort('lint', '-c', 'lint.yml', ...MODULE);
    expect(status).toBe(1);
    expect(stdout.trim().split('\n')).toEqual(Array(count).fill(expect.stringContaining(': wind.F90 ')));
  });

  it("checks the listed rules with their options, and warns of a team's own", async () => {
    const { refort, read } = makeProject({
      'old.f90': OLD,
      'ci/lint.yml':
        'rules: !include all.yml:["sets"][0]\nMaxDummyArgsRule:\n  max_num_arguments: 0\nOurRule: {a: 1}\nviolations_file: v.yml\nuse_violations_file_line_hashes: no\n',
      'ci/all.yml': 'sets:\n- [MaxDummyArgsRule, OurRule]\n',
    });
    const { stdout, stderr } = await refort('lint', '.', '--config', 'ci/lint.yml', '-q');
    expect(stdout).toMatch(/^MaxDummyArgsRule: old.f90 [^\n]*\n$/);
    expect(stderr).toBe('ci/lint.yml: warning: There is no rule `OurRule`, so it is not checked.\n');
    expect(parse(read('v.yml').toString())).toEqual({
      'old.f90': { filehash: expect.any(String), rules: ['MaxDummyArgsRule'] },
    });
  });
});

it('keeps to the general rules where the baseline was made with them', async () => {
  const { refort } = makeProject({
    'a.f90': OLD.replace('  if', '  integer :: spare\n  if'),
    'c.yml': 'disable: !include violations.yml\n',
  });
  expect((await refort('lint', 'a.f90', '--write-violations-file')).status).toBe(1);
  expect(await refort('lint', 'a.f90', '--config', 'c.yml')).toMatchObject({ status: 0, stdout: '' });
});

it.each([
  ['an unknown rule', 'lint: {rules: {DrHokRule: true}}', 'Did you mean `DrHookRule`?'],
  ['a cycle of includes', 'disable: !include other.yml', 'c.yml includes other.yml includes c.yml'],
  ['a missing include', 'disable: !include gone.yml', 'Cannot read gone.yml'],
])('takes %s for a wrong call', async (_, config, message) => {
  const { refort } = makeProject({ 'a.f90': OLD, 'c.yml': config, 'other.yml': 'a: !include c.yml' });
  expect(await refort('lint', 'a.f90', '--config', 'c.yml')).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
