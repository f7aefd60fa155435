import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { watch } from 'node:fs';
import { join } from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { CLI, KERNEL, makeProject, REMOVE_TRACE, runIn, withoutTrace } from './support.ts';

const ACCENTED = `! café\r\n${KERNEL.replaceAll('\n', '\r\n')}`;
const ENCODERS = {
  'latin.f90': (text) => Buffer.from(text, 'latin1'),
  'marked é.f90': (text) => Buffer.from(`\uFEFF${text}`),
  'sub/wide.F90': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
};
const encodeAll = (text, folder) =>
  Object.fromEntries(Object.entries(ENCODERS).map(([name, encode]) => [`${folder}/${name}`, encode(text)]));

function expectFiles(project, files) {
  for (const [name, bytes] of Object.entries(files)) expect(project.read(name), name).toEqual(bytes);
}

describe('the result', () => {
  test('of one file is printed in its encoding, with the report on stderr', async () => {
    const project = makeProject(encodeAll(ACCENTED, 'src'));
    expect(await project.refort('transform', 'src/latin.f90', ...REMOVE_TRACE)).toMatchObject({
      status: 0,
      bytes: Buffer.from(withoutTrace(ACCENTED), 'latin1'),
      stderr: 'remove-calls: 1 rewritten, 0 skipped\n',
    });
  });

  test('of standard input is printed', async () => {
    const result = await runIn('.', process.execPath, [CLI, 'transform', '-', '-q', ...REMOVE_TRACE], KERNEL);
    expect(result).toMatchObject({ status: 0, stdout: withoutTrace(KERNEL), stderr: '' });
  });

  test('of a folder goes to --out, which a second run does not read', async () => {
    const project = makeProject({ ...encodeAll(ACCENTED, 'src'), 'src/notes.txt': 'not Fortran' });
    for (const run of [1, 2]) {
      const { status } = await project.refort('transform', 'src', '--out', 'src/out', ...REMOVE_TRACE);
      expect(status, `run ${run}`).toBe(0);
    }
    expect(project.list('src/out')).toEqual(Object.keys(ENCODERS));
    expectFiles(project, { ...encodeAll(ACCENTED, 'src'), ...encodeAll(withoutTrace(ACCENTED), 'src/out') });
  });

  test('is a patch that git applies, from a folder inside a repository', async () => {
    const project = makeProject(encodeAll(ACCENTED, 'deep/src'));
    const deep = join(project.folder, 'deep');
    await runIn(project.folder, 'git', ['init']);
    const patch = await runIn(deep, process.execPath, [CLI, 'transform', 'src', '--diff', ...REMOVE_TRACE]);
    expect(await runIn(deep, 'git', ['apply'], patch.bytes)).toMatchObject({ status: 0 });
    expectFiles(project, encodeAll(withoutTrace(ACCENTED), 'deep/src'));
  });

  test('is a patch that renames, and that replaces a long file whole', async () => {
    const project = makeProject({ 'old.f': '      X = 1\n      END', 'long.f90': `${'x=1\n'.repeat(2500)}end` });
    const call = ['transform', 'old.f', 'long.f90', '--style', 'regenerate'];
    await project.refort(...call, '--out', 'out');
    const patch = await project.refort(...call, '--diff');
    expect(await runIn(project.folder, 'git', ['apply'], patch.bytes)).toMatchObject({ status: 0 });
    expect(project.list()).toEqual(['long.f90', 'old.f90', 'out/long.f90', 'out/old.f90']);
    expectFiles(project, { 'long.f90': project.read('out/long.f90'), 'old.f90': project.read('out/old.f90') });
  });

  test('may go to a pipe that closes', async () => {
    const project = makeProject({ 'a.f90': '! a long comment\n'.repeat(50_000) + KERNEL });
    const child = spawn(process.execPath, [CLI, 'transform', 'a.f90'], { cwd: project.folder });
    child.stdout.destroy();
    expect(await Promise.all([readAll(child.stderr), once(child, 'close')])).toEqual(['', [0, null]]);
  });
});

describe('settings', () => {
  test.each([
    ['refort.yaml', '\uFEFFpipeline:\r\n  - step: remove-calls\r\n    options: { names: [trace] }\r\n'],
    ['refort.json', '{ "pipeline": [{ "step": "remove-calls", "options": { "names": ["trace"] } }] }'],
  ])('come from %s, and --step adds to them', async (name, config) => {
    const project = makeProject({ 'a.f90': KERNEL, [name]: config });
    const rename = ['--step', 'rename-variables', '--option', 'map.n=m'];
    const { stdout } = await project.refort('transform', 'a.f90', '--config', name, ...rename);
    expect(stdout).toBe(withoutTrace(KERNEL).replace(/\bn\b/g, 'm'));
  });

  test('with a misspelt field get a warning', async () => {
    const project = makeProject({ 'a.f90': KERNEL, 'c.yaml': 'pipline: []' });
    expect((await project.refort('transform', 'a.f90', '--config', 'c.yaml')).stderr).toContain('`pipline` is ignored');
  });

  test('-D runs the preprocessor, with includes from beside the source, from -I and by a macro', async () => {
    const project = makeProject({
      'src/a.F90': '#include "near.h"\n#include FAR\nprint *, NEAR, DEEP, ON\nend\n',
      'src/near.h': '#define NEAR 2\n',
      'include/far.h': '#include "deep.h"\n',
      'include/deep.h': '#define DEEP 3\n',
    });
    const result = await project.refort('transform', 'src/a.F90', '-DON', '-D', 'FAR="far.h"', '-Iinclude');
    expect(result).toMatchObject({ status: 0, stdout: 'print *, 2, 3, 1\nend\n', stderr: '' });
  });

  test('--out gets the included files from among the sources, and leaves those from elsewhere', async () => {
    const project = makeProject({
      'src/a.F90': '#include "near.h"\n#include "far.h"\nend\n',
      'src/headers/near.h': 'integer :: i\n',
      'src/c.h': 'int main(void);\n',
      'include/far.h': 'integer :: j\n',
    });
    const result = await project.refort('transform', 'src', '-I', 'include', '--out', 'out');
    expect(result).toMatchObject({ status: 0, stderr: '' });
    expect(project.list('out')).toEqual(['a.F90', 'headers/near.h']);
  });
});

describe('faults', () => {
  test('in the Fortran give status 1, the place, and the rest of the work', async () => {
    const broken = KERNEL.replace('n = 1', 'n = = 1');
    const result = await makeProject({ 'src/a.f90': broken }).refort('transform', 'src/a.f90', ...REMOVE_TRACE);
    expect(result).toMatchObject({ status: 1, stdout: withoutTrace(broken) });
    expect(result.stderr).toMatch(/^src\/a\.f90:3:\d+: error: /);
  });

  test.each([
    ['transfrom a.f90', 'Did you mean transform'],
    ['transform', 'missing required argument'],
    ['transform none.f90', 'Cannot read none.f90: no such file'],
    ['transform a.f90 b.f90', 'give --out FOLDER or --diff'],
    ['transform a.f90 --out o --diff', 'cannot be used with'],
    ['transform a.f90 --option a=b', 'must follow a --step'],
    ['transform a.f90 --step remove-cals', 'remove-calls'],
    ['transform a.f90 --step remove-calls --option nams=x', 'nams'],
    ['link a.f90 --step remove-cals', 'remove-calls'],
    ['transform a.f90 --width 3', 'output.width'],
    ['transform a.f90 --config c.yaml', 'c.yaml: The workspace is not valid. output.style'],
    ['steps nothing', 'There is no step'],
    ['--port many', 'A port is from'],
  ])('in the call give status 2: refort %s', async (call, message) => {
    const project = makeProject({ 'a.f90': KERNEL, 'b.f90': KERNEL, 'c.yaml': 'output: { style: fancy }' });
    const result = await project.refort(...call.split(' '));
    expect(result).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('in writing leave every file as it was', async () => {
    const files = { 'out/a.f90': 'earlier', 'out/b.f90/blocker': '', 'src/a.f90': KERNEL, 'src/b.f90': KERNEL };
    const project = makeProject(files);
    const result = await project.refort('transform', 'src', '--out', 'out');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('b.f90: it is a folder') });
    expect(project.list()).toEqual(Object.keys(files));
    expect(project.read('out/a.f90').toString()).toBe('earlier');
  });
});

test('Ctrl-C during the writing leaves no draft and no file half done', async () => {
  const names = Array.from({ length: 500 }, (_, index) => `${index}.f90`);
  const project = makeProject({ ...Object.fromEntries(names.map((name) => [`src/${name}`, 'end\n'])), 'out/old': '' });
  const child = spawn(process.execPath, [CLI, 'transform', 'src', '--out', 'out'], { cwd: project.folder });
  const watcher = watch(join(project.folder, 'out'), () => child.kill('SIGINT'));
  await once(child, 'close');
  watcher.close();
  expect(project.list('out')).toEqual([...names, 'old'].sort());
});

test('refort steps lists the steps and explains one', async () => {
  const { refort } = makeProject();
  expect((await refort('steps')).stdout).toMatch(/^ {2}remove-calls ⚠ +\w/m);
  expect((await refort('steps', 'remove-calls')).stdout).toContain('--option names=TEXT,...');
});
