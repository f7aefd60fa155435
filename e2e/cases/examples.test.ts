// The example of each step, as the manual and the page show it.
import { test } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { compileAndRun } from './gfortran.ts';

const engine = await createEngine();
const FLAGS = ['-std=legacy', '-fopenmp', '-fopenacc'];

for (const { id, example, changesBehaviour } of engine.steps()) {
  test.concurrent(`the example of ${id}`, async ({ expect }) => {
    const files = [{ name: example.name ?? 'example.f90', text: example.text }];
    const result = engine.transform({ files, pipeline: [{ step: id, options: example.options }] });
    expect(result.diagnostics).toEqual([]);
    expect(result.steps[0].applied).toBeGreaterThan(0);
    expect(result.files).not.toEqual(files);

    const [before, after] = await Promise.all([compileAndRun(files, FLAGS), compileAndRun(result.files, FLAGS)]);
    expect(before.trim()).not.toBe('');
    if (!changesBehaviour) expect(after).toBe(before);
  });
}
