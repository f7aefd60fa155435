import { createEngine } from '../src/index.ts';
import { applyChange, CHANGED_STATEMENT } from './changes.ts';
import { runJob } from './job.ts';
import type { Part } from './part.ts';

export const workspace: Part = {
  name: 'workspace',
  summary: 'The job on a whole folder, and again after one line changed in its file of median size.',
  async run({ inputs: { files }, stopwatch }) {
    const candidates = files.filter((file) => applyChange(file, CHANGED_STATEMENT, 0));
    const file = candidates.sort((a, b) => a.text.length - b.text.length)[candidates.length >> 1];
    if (!file) return [];
    const alone = await stopwatch.timeCold((engine) => runJob(engine, [file]));
    const engine = await createEngine();
    const cold = stopwatch.time(() => runJob(engine, files));
    let serial = 1;
    const value = await stopwatch.repeat(() => {
      const changed = applyChange(file, CHANGED_STATEMENT, ++serial) ?? file;
      const edited = files.with(files.indexOf(file), changed);
      return stopwatch.time(() => runJob(engine, edited));
    });
    const what = `${files.length} files, a statement changed`;
    return [
      { what, value, against: { name: 'all of them, the first time', value: cold } },
      { what, value, against: { name: `${file.name} alone, cold`, value: alone } },
    ];
  },
};
