import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { CLI, makeProject, ROOT, runIn } from './support.ts';

/** The code blocks of a page, each with the file that the sentence before it names last. */
function readBlocks(page) {
  const blocks = readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/([^]*?)```(\w+)\n([^]*?)```/g);
  return [...blocks].map(([, prose, language, text]) => ({
    name: prose.match(/\w+\.(js|f90)(?=`)/g)?.at(-1),
    language,
    text,
  }));
}

const BLOCKS = readBlocks('plugins.md');
const FILES = Object.fromEntries(
  BLOCKS.filter(({ language }) => /js|fortran/.test(language)).map(({ name, text }) => [name, text]),
);
const COMMANDS = BLOCKS.flatMap(({ language, text }, at) =>
  language === 'sh' ? [[text.trim(), BLOCKS[at + 1].text]] : [],
);

const shell = (folder, command) =>
  runIn(folder, 'sh', ['-c', `refort() { "${process.execPath}" "${CLI}" "$@"; }\n${command}`]);

test.each(COMMANDS)('the manual: %s', async (command, expected) => {
  const { stdout, stderr } = await shell(makeProject(FILES).folder, command);
  expect(stderr + stdout).toBe(expected);
});

test('the program in the manual of handles prints what it says, and loads no sandbox', async () => {
  const [program, printed] = readBlocks('handles.md');
  const library = pathToFileURL(join(ROOT, 'lib/index.js'));
  const check = `const { createRequire } = await import('node:module');
    console.error(Object.keys(createRequire(import.meta.url).cache).filter((path) => path.includes('quickjs')).length);`;
  const { folder } = makeProject({ 'main.mjs': program.text.replace("'refort'", `'${library}'`) + check });
  expect(await runIn(folder, process.execPath, ['main.mjs'])).toMatchObject({
    stdout: `${printed.text}\n`,
    stderr: '0\n',
  });
});

test('a link carries the plugin, under its bare name', async () => {
  const { refort } = makeProject({ 'kernel.f90': FILES['kernel.f90'], 'tools/timers.js': FILES['timers.js'] });
  const link = await refort('link', 'kernel.f90', '--plugin', 'tools/timers.js', '--step', 'time-calls');
  expect(link.stderr).toContain('The link also holds the plugin tools/timers.js.');
  expect((await refort('transform', link.stdout.trim())).stdout).toContain('    call tic()\n    call smooth(n, a)\n');
  expect(JSON.parse((await refort('plugins', link.stdout.trim(), '--json')).stdout)).toMatchObject([
    { file: 'timers.js' },
  ]);
});

test('`refort steps` lists the steps of plugins with their options', async () => {
  const { stdout } = await makeProject(FILES).refort('steps', '--plugin', 'offload.js');
  expect(stdout).toMatch(/^plugins\n {2}offload-loops +Marks .*\n +options: directive$/m);
});

test.each([
  [
    'refort transform kernel.f90 --plugin bad/timers.js --step time-calls',
    1,
    /^bad\/timers\.js:2:\d+: error: .*SyntaxError/,
  ],
  ['refort transform kernel.f90 --plugin none.js', 2, /none\.js cannot be read: no such file/],
  ['REFORT_PLUGINS=house,none REFORT_PLUGIN_PATH=bad:. refort steps', 2, /names `none`, but no folder/],
])('%s fails', async (command, status, message) => {
  const { folder } = makeProject({ ...FILES, 'bad/timers.js': '\nlet = = 1' });
  expect(await shell(folder, command)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
});
