import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { version } from '../../package.json';
import { decodePermalink, encodePermalink } from '../../src/engine/permalink.ts';
import { KERNEL, makeProject, REMOVE_TRACE, withoutTrace } from './support.ts';

const linkTo = (...names) => encodePermalink({ files: names.map((name) => ({ name, text: KERNEL })) });

test('a link holds the files and the flags, and opens as an argument or from a file', async () => {
  const project = makeProject({ 'src/a.f90': KERNEL });
  const flags = [...REMOVE_TRACE, '--routine', 'p', '--trust', '-DN=2', '--width', '80'];
  const { stdout: link } = await project.refort('link', join(project.folder, 'src/a.f90'), ...flags);
  expect(link).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#v1\.[\w-]+\n$/);
  expect(decodePermalink(link)).toEqual({
    version: 1,
    files: [{ name: 'a.f90', text: KERNEL }],
    pipeline: [{ step: 'remove-calls', options: { names: ['trace'] }, routines: ['p'], trust: true }],
    preprocess: { defines: { N: '2' } },
    output: { width: 80 },
    madeWith: version,
  });

  writeFileSync(join(project.folder, 'link.txt'), link);
  writeFileSync(join(project.folder, 'saved.json'), JSON.stringify(decodePermalink(link)));
  for (const path of [link.trim(), 'link.txt', 'saved.json']) {
    expect(await project.refort('transform', path)).toMatchObject({ status: 0, stdout: withoutTrace(KERNEL) });
  }
});

test('a link names the included files that it takes in', async () => {
  const project = makeProject({ 'src/a.F90': '#include "b.h"\nend\n', 'include/b.h': '' });
  const { stdout, stderr } = await project.refort('link', 'src/a.F90', '-Iinclude');
  expect(decodePermalink(stdout).files.map(({ name }) => name)).toEqual(['a.F90', 'b.h']);
  expect(stderr).toContain('also holds the included file include/b.h');
});

test.each([
  [linkTo('a.f90').slice(0, -9), 'cut off'],
  ['#v2.abcd', 'later version'],
  ['broken.json', 'broken.json is not valid JSON'],
])('%s is a problem in the input', async (path, message) => {
  const result = await makeProject({ 'broken.json': '{"files": [' }).refort('transform', path);
  expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(message) });
});

test.each(['../escaped.f90', 'sub\\..\\..\\escaped.f90', 'FOLDER/escaped.f90', 'door/escaped.f90', '.git/config'])(
  'a file named %s makes --out write nothing',
  async (name) => {
    const project = makeProject({ 'out/kept': '', 'elsewhere/kept': '' });
    symlinkSync('../elsewhere', join(project.folder, 'out/door'));
    const before = project.list();
    const link = linkTo('fine.f90', name.replace('FOLDER', project.folder));
    const result = await project.refort('transform', link, '--out', 'out');
    expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('Nothing was written') });
    expect(project.list()).toEqual(before);
  },
);

test("no file is read because a link's include names it", async () => {
  const project = makeProject({ 'private.h': 'print *, "private text"\n' });
  const text = `#include "private.h"\n#include "${project.folder}/private.h"\ninclude "private.h"\nend\n`;
  const link = encodePermalink({ files: [{ name: 'a.F90', text }], preprocess: {} });
  const result = await project.refort('transform', link, '-I.');
  expect(result).toMatchObject({ stdout: text, stderr: expect.stringContaining('not in the workspace') });
});

test("a link's text can't steer the terminal", async () => {
  const link = encodePermalink({ files: [{ name: '\x1b[2J.f90', text: 'x = = 1\n' }] });
  expect((await makeProject().refort('transform', link)).stderr).toMatch(/^\\x1b\[2J\.f90:1:/);
});

// People keep links and saved workspaces for years, so these fixtures never change.
test.each(['version-1.link', 'version-1.json'])('%s still opens', async (name) => {
  const result = await makeProject().refort('transform', join(import.meta.dirname, 'fixtures', name));
  expect(result).toMatchObject({ status: 0, stdout: 'program p\n  print *, "é", 3\nend program p\n' });
});

test.each(['version-1-full.link', 'version-1-full.json'])('%s still opens, whole', async (name) => {
  const project = makeProject();
  const path = join(import.meta.dirname, 'fixtures', name);
  const saved = JSON.parse(readFileSync(join(import.meta.dirname, 'fixtures/version-1-full.json'), 'utf8'));
  const [link, transform, lint] = await Promise.all([
    project.refort('link', path),
    project.refort('transform', path, '--out', 'out'),
    project.refort('lint', path),
  ]);
  expect(decodePermalink(link.stdout)).toEqual({ ...saved, madeWith: version });
  expect(transform.status).toBe(0);
  expect(project.read('out/old/sum.f').toString()).toContain('CALL TIC()\r\n      CALL SHOW(TOTAL)\r\n');
  expect(lint.stdout).toMatch(/^MaxDummyArgsRule: old\/sum.f \(l. 1\)[^\n]*\n$/);
});
