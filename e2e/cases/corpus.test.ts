// Real code bases, which are not part of the project. See docs/validation.md.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { globSync } from 'tinyglobby';
import { describe, test } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { compileAndRun, isCompiled } from './gfortran.ts';

const { CORPUS, STEPS } = process.env;
const UNREPEATABLE = /\b(rand|random_\w+|cpu_time|system_clock|date_and_time|compiler_options|__line__|__file__)\b/i;

const engine = await createEngine();
const paths = CORPUS ? globSync('**/*', { cwd: CORPUS, absolute: true }).filter(isCompiled).sort() : [];
const readFiles = (path) => [{ name: basename(path), text: readFileSync(path, 'utf8') }];
const findErrors = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

describe.runIf(CORPUS && !STEPS)('is read, kept and regenerated:', () => {
  const regenerate = (files) => engine.transform({ files, output: { style: 'regenerate' } });
  test.for(paths)('%s', (path, { expect }) => {
    const files = readFiles(path);
    const kept = engine.transform({ files });
    expect(findErrors(kept)).toEqual([]);
    expect(kept.files).toEqual(files);
    const once = regenerate(files);
    const twice = regenerate(once.files);
    expect(findErrors(twice)).toEqual([]);
    expect(twice.files).toEqual(once.files);
  });
});

describe.runIf(CORPUS && STEPS)('prints the same once rewritten:', () => {
  const pipeline = STEPS?.split(',').map((step) => ({ step }));
  const flags = ['-std=legacy', ...(STEPS?.includes('parallelise') ? ['-fopenmp'] : [])];
  test.concurrent.for(paths)('%s', async (path, { expect, skip }) => {
    const files = readFiles(path);
    const result = engine.transform({ files, pipeline });
    if (result.files[0].text === files[0].text && findErrors(result).length === 0) skip('unchanged');
    const tryRun = (more = []) => compileAndRun(files, [...flags, ...more]).catch(() => undefined);
    const expected = UNREPEATABLE.test(files[0].text) ? undefined : await tryRun();
    // A program that reads an unset variable prints something else from other starting values.
    if (expected === undefined || expected !== (await tryRun(['-finit-real=zero', '-finit-integer=7'])))
      skip('no reference');
    expect(findErrors(result)).toEqual([]);
    expect(await compileAndRun(result.files, flags)).toBe(expected);
  });
});
