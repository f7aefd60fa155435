import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { GFORTRAN } from '../cases/gfortran.ts';
import { KERNEL, makeProject, REMOVE_TRACE, ROOT, runIn, serve, withoutTrace } from './support.ts';

/** The first block of this language in a page of the manual. */
function readExample(page, language) {
  const text = readFileSync(join(ROOT, 'docs', page), 'utf8');
  return text.split(`\`\`\`${language}\n`)[1].split('```')[0];
}

const SOURCES = {
  'the tarball': async (succeed) => `./${(await succeed('npm', 'pack', ROOT, '--ignore-scripts', '--silent')).trim()}`,
  // npm installs all tools in a clone and builds there, which takes a minute or more.
  ...(process.env.INSTALL_FROM_GIT && { 'the last commit': () => `git+${pathToFileURL(ROOT).href}` }),
};

test.each(Object.keys(SOURCES))("the package installs from %s, and runs the manual's examples", async (source) => {
  const project = makeProject({
    'package.json': '{ "type": "module" }',
    'example.ts': `${readExample('library.md', 'ts')}\n// @ts-expect-error: the types are more than \`any\`\nvoid result.nothing;`,
    Makefile: readExample('command-line.md', 'make'),
    'refort.yaml': readExample('command-line.md', 'yaml'),
    'src/main.f90': KERNEL,
  });
  async function succeed(command, ...args) {
    const { status, stdout, stderr } = await runIn(project.folder, command, args);
    expect(status, `${command}: ${stdout}${stderr}`).toBe(0);
    return stdout;
  }

  await succeed('npm', 'install', '--prefer-offline', '--no-audit', await SOURCES[source](succeed));
  const command = join(project.folder, 'node_modules/.bin/refort');
  expect(await succeed(command, 'transform', 'src/main.f90', ...REMOVE_TRACE)).toBe(withoutTrace(KERNEL));

  const address = await serve(command);
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(address)).text());
  expect((await fetch(new URL(script, address))).headers.get('content-type')).toContain('javascript');

  await succeed(join(ROOT, 'node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'example.ts');
  expect(await succeed(process.execPath, 'example.js')).toBe(readExample('library.md', 'text'));

  // `trace` is defined nowhere, so this links only once the call is gone.
  await succeed('make', `FC=${GFORTRAN}`);
  expect((await succeed(join(project.folder, 'model'))).trim()).toBe('1');
});
