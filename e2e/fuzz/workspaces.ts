import { engine } from '../../src/testing/engine.ts';
import { listCases, readCase } from '../cases/read-cases.ts';
import { mutate } from './mutations.ts';

const STEPS = engine.steps();
const CASES = listCases().map(readCase);

/** One of the cases with a damaged file, and with more steps and other settings. */
export function makeWorkspace(random) {
  const { files, pipeline = [], preprocess } = random.pick(CASES);
  const damaged = random.pick(files);
  const text = mutate(damaged.text, random.pick(CASES).files[0].text, random);
  const form = random.below(12) === 0 ? random.pick(['free', 'fixed']) : undefined;
  const more = Array.from({ length: random.below(3) }, () => {
    const { id, example } = random.pick(STEPS);
    return { step: id, options: example.options ?? {}, trust: random.below(3) === 0 };
  });
  const macros = preprocess ?? (random.below(6) === 0 ? { defines: { A: '1' } } : undefined);
  return {
    version: 1,
    files: files.map((file) => (file === damaged ? { name: file.name, text, ...(form && { form }) } : file)),
    pipeline: random.below(2) ? [...pipeline, ...more] : [...more, ...pipeline],
    ...(macros && { preprocess: macros }),
    ...(random.below(5) === 0 && { output: { style: 'regenerate', width: 60 } }),
    lint: { preset: 'all' },
  };
}
