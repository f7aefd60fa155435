import { createEngine } from '../src/index.ts';
import { applyChange, CHANGES } from './changes.ts';
import { runJob } from './job.ts';
import type { Part, Row } from './part.ts';

export const edit: Part = {
  name: 'edit',
  summary: 'The job again, after one line changed.',
  async run({ inputs: { file }, stopwatch }) {
    const cold = { name: 'cold', value: await stopwatch.timeCold((engine) => runJob(engine, [file])) };
    const engine = await createEngine();
    const rows: Row[] = [];
    let serial = 1;
    for (const change of CHANGES.filter((one) => applyChange(file, one, 0))) {
      const value = await stopwatch.repeat(() => {
        const changed = applyChange(file, change, ++serial) ?? file;
        runJob(engine, [file]);
        return stopwatch.time(() => runJob(engine, [changed]));
      });
      rows.push({ what: `the job, ${change.name}`, value, against: cold, goal: 5 });
    }
    return rows;
  },
};
