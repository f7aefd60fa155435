// What compiled before it was shrunk or anonymised still does. The steps' examples serve as programs.
import { test } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { compileAndRun } from './gfortran.ts';

const engine = await createEngine();
const FLAGS = ['-std=legacy', '-fopenmp'];
const CHOSEN = ['modernise', 'inline-calls', 'resolve-associates', 'single-column'];

const numbersIn = (output) => output.match(/(?<![a-z])\d[\d.]*/gi);

for (const { id, example } of engine.steps().filter(({ id }) => CHOSEN.includes(id))) {
  const files = [{ name: example.name ?? 'example.f90', text: example.text }];

  test.concurrent(`the example of ${id} computes the same when anonymised`, async ({ expect }) => {
    const original = { files, pipeline: [{ step: id, options: example.options }] };
    const { workspace } = await engine.anonymise(original);
    expect(engine.transform(workspace).steps[0].applied).toBe(engine.transform(original).steps[0].applied);
    const [before, after] = await Promise.all([compileAndRun(files, FLAGS), compileAndRun(workspace.files, FLAGS)]);
    expect(numbersIn(before)).not.toBeNull();
    expect(numbersIn(after)).toEqual(numbersIn(before));
  });

  test.concurrent(`the example of ${id} compiles when shrunk`, async ({ expect }) => {
    const text = example.text.split('\n').findLast((line) => /^\s+(\w+(\(.*\))? = |call )/i.test(line));
    const { workspace } = await engine.shrink({ files }, { kind: 'output', text: text.trim() });
    expect(workspace.files[0].text.length).toBeLessThan(example.text.length);
    // An empty main program lets it be linked, and keeps what is left from running on unset variables.
    const unit = workspace.files[0].text.replace(/^(\s*(?:end\s*)?)program\b/gim, '$1subroutine');
    const main = { name: 'main.f90', text: 'end\n' };
    await compileAndRun([{ name: files[0].name, text: unit }, main], FLAGS);
  });
}
