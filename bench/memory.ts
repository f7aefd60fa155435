import { createEngine } from '../src/index.ts';
import { applyChange, CHANGES } from './changes.ts';
import { runJob } from './job.ts';
import type { Part, Row } from './part.ts';

const MARKS = [500, 1000, 1500, 2000];

/** JavaScript's heap, and the buffers outside it, which hold WebAssembly's memory. */
function measureMegabytes(): number {
  globalThis.gc?.();
  const { heapUsed, external } = process.memoryUsage();
  return (heapUsed + external) / 2 ** 20;
}

export const memory: Part = {
  name: 'memory',
  summary: 'What one engine holds while a file is edited 2,000 times.',
  isOptional: true,
  async run({ inputs: { file } }) {
    const engine = await createEngine();
    const rows: Row[] = [];
    let serial = 0;
    for (const mark of MARKS) {
      while (serial < mark) {
        for (const change of CHANGES) runJob(engine, [applyChange(file, change, ++serial) ?? file]);
      }
      rows.push({ what: `memory after ${mark} edits`, value: measureMegabytes(), unit: 'MB' });
    }
    return rows;
  },
};
