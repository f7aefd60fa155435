// The page's "Copy as command", run in a shell.
import { expect, test } from 'vitest';
import { formatCommand } from '../../src/app/share/command-text.ts';
import { engine } from '../../src/testing/engine.ts';
import { CLI, KERNEL, makeProject, runIn } from './support.ts';

const REMOVE_TRACE = { step: 'remove-calls', options: { names: ['other', 'trace'] } };
const RENAME = { step: 'rename-variables', options: { map: { n: 'count' } }, routines: ['p'], trust: true };
const SUBROUTINE = 'subroutine s(n)\n  integer :: n\n  call trace(n)\n  n = SIZE\nend subroutine s\n';

const format = (workspace) => formatCommand(workspace, engine.steps());

test('a plain workspace makes a plain command', () => {
  const pipeline = [REMOVE_TRACE, { step: 'modernise', enabled: false }, RENAME];
  expect(format({ files: [{ name: 'a.f90', text: KERNEL }], pipeline, output: { width: 80 } })).toBe(
    'refort transform a.f90 --step remove-calls --option names=other,trace \\\n' +
      '  --step rename-variables --option map.n=count --routine p --trust --width 80',
  );
});

test.each([
  ['flags', { files: [{ name: 'a.f90', text: KERNEL }], pipeline: [REMOVE_TRACE, RENAME] }],
  [
    'names and defines that a shell would act on',
    {
      files: [
        { name: "-it's $(touch made) `touch made`;*.f90", text: KERNEL },
        { name: '~/é "b" !&.F90', text: SUBROUTINE },
      ],
      pipeline: [REMOVE_TRACE],
      preprocess: { defines: { SIZE: `len('$HOME "a" \\')` } },
      output: { style: 'regenerate' },
    },
  ],
  [
    'a define with a tab',
    { files: [{ name: 'b.F90', text: SUBROUTINE }], preprocess: { defines: { SIZE: '1 +\t2' } } },
  ],
  [
    'a form that was set, and a name of two lines',
    {
      files: [{ name: 'a\n.f', text: "      CALL TRACE\n      PRINT *, '%s\\c'\n      END\n", form: 'free' }],
      pipeline: [REMOVE_TRACE],
    },
  ],
  [
    'the limits of the graph',
    {
      files: [
        { name: 'src/a.f90', text: KERNEL },
        { name: 'b.f90', text: SUBROUTINE },
      ],
      pipeline: [{ ...REMOVE_TRACE, reachedOnly: true }],
      graph: { seeds: ['s'] },
    },
  ],
])('the command gives what the page shows: %s', async (_title, workspace) => {
  const project = makeProject(Object.fromEntries(workspace.files.map(({ name, text }) => [name, text])));
  const script = `node=$1 cli=$2; refort() { "$node" "$cli" "$@"; }\n${format(workspace)}`;
  const { status, stdout, stderr } = await runIn(project.folder, 'sh', ['-c', script, 'sh', process.execPath, CLI]);
  expect(status, stderr).toBe(0);

  const { files } = engine.transform(workspace);
  expect(files.map(({ text }) => text)).not.toEqual(workspace.files.map(({ text }) => text));
  if (files.length === 1) expect(stdout).toBe(files[0].text);
  else for (const { name, text } of files) expect(project.read(`refort-out/${name}`).toString()).toBe(text);
  expect(project.list()).not.toContain('made');
});
