import type { Engine, PipelineEntry, TransformResult, WorkspaceFile } from '../src/index.ts';
import type { Part } from './part.ts';

export const PIPELINE: PipelineEntry[] = [
  { step: 'resolve-associates' },
  { step: 'remove-array-syntax' },
  { step: 'sanitise-imports' },
];

/** A step that was rolled back has not done the work that is timed. */
export function runJob(engine: Engine, files: readonly WorkspaceFile[]): TransformResult {
  const result = engine.transform({ files: [...files], pipeline: PIPELINE });
  const failed = result.steps.find(({ status }) => status !== 'ran');
  if (failed) throw new Error(failed.failure);
  return result;
}

export const job: Part = {
  name: 'job',
  summary: 'Three steps on one file, from text to text.',
  async run({ inputs, peers, stopwatch }) {
    const what = 'the job, cold';
    const value = await stopwatch.timeCold((engine) => runJob(engine, [inputs.file]));
    const arraySyntax = { name: 'PyForTool, array syntax alone', value: peers.time('pyfortool-job', inputs.filePath) };
    return [
      { what, value, against: { name: 'Loki', value: peers.time('loki-job', inputs.filePath) }, goal: 75 },
      { what, value, against: arraySyntax, goal: 8 },
    ];
  },
};

export const read: Part = {
  name: 'read',
  summary: 'Reads one file and prints it.',
  async run({ inputs, peers, stopwatch }) {
    const what = 'read and print, cold';
    const value = await stopwatch.timeCold((engine) => engine.transform({ files: [inputs.file] }));
    const pyfortool = { name: 'PyForTool', value: peers.time('pyfortool-read', inputs.filePath) };
    return [
      { what, value, against: pyfortool, goal: 1 / 1.5 },
      { what, value, against: { name: 'Loki', value: peers.time('loki-read', inputs.filePath) } },
    ];
  },
};
