import { test } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { compileAndRun } from './gfortran.ts';
import { viewForPatterns } from './pattern-view.ts';
import { listCases, readCase } from './read-cases.ts';

const engine = await createEngine();

const findErrors = ({ diagnostics }) => diagnostics.filter(({ severity }) => severity === 'error');

function findUnmetPatterns({ gone, present }, files) {
  const view = files.map(viewForPatterns).join('\n');
  const matches = (pattern) => new RegExp(pattern, 'm').test(view);
  return [
    ...gone.filter(matches).map((pattern) => `still has /${pattern}/`),
    ...present.filter((pattern) => !matches(pattern)).map((pattern) => `lacks /${pattern}/`),
  ];
}

function showResult({ files, steps }) {
  const reasons = steps.flatMap(({ step, skipped }) =>
    skipped.map(({ line, reason }) => `${step}, ${line}: ${reason}`),
  );
  return [...files.map(({ name, text }) => `--- ${name}\n${text}`), ...reasons].join('\n');
}

for (const id of listCases()) {
  test.concurrent(id, async ({ expect, onTestFailed }) => {
    const spec = readCase(id);
    const { files, pipeline, preprocess, output } = spec;
    const result = engine.transform({ version: 1, files, pipeline, preprocess, output });
    onTestFailed(() => console.log(`${id}: ${spec.why}\n${showResult(result)}`));

    expect(findErrors(result), 'errors').toEqual([]);
    expect(result.steps.filter(({ status }) => status === 'failed')).toEqual([]);
    expect(findErrors(engine.transform({ files: [...result.files] })), 'errors on reading the result').toEqual([]);
    expect(result.files.map(({ name }) => name)).toEqual(expect.arrayContaining(spec.names));

    const lost = spec.keeps.filter((kept) => !result.files.some(({ text }) => text.includes(kept)));
    expect(lost, 'texts that were lost').toEqual([]);

    const isExplained = result.steps.some(({ skipped }) => skipped.some(({ line, reason }) => line > 0 && reason));
    if (!(spec.mayDecline && isExplained)) expect(findUnmetPatterns(spec, result.files), 'patterns').toEqual([]);

    for (const flags of spec.builds) {
      const expected = spec.stdout ?? (await compileAndRun(files, flags));
      if (spec.stdout === undefined) expect(expected.trim(), 'what the original prints').not.toBe('');
      expect(await compileAndRun(result.files, flags), `what it prints, with flags [${flags}]`).toBe(expected);
    }
  });
}
