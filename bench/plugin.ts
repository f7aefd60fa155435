import type { Engine, WorkspaceFile } from '../src/index.ts';
import { runJob } from './job.ts';
import type { Part } from './part.ts';

const VISITS = {
  'reads each assignment': 'size += node.line + node.target.name.length + node.value.text.length;',
  'asks for the type of each': 'size += node.target.type?.kind ?? node.target.rank ?? 0;',
  'rewrites each': 'node.value.replace(`(${node.value.text})`);',
};

function runPlugin(engine: Engine, file: WorkspaceFile, visit: string): void {
  const run = `run(unit) { let size = 0; for (const node of unit.find('assignment')) { ${visit} } }`;
  const text = `export default { name: 'visit', steps: [{ id: 'visit', ${run} }] };`;
  const plugins = [{ name: 'visit.js', text }];
  const [report] = engine.transform({ files: [file], plugins, pipeline: [{ step: 'visit' }] }).steps;
  if (report?.status !== 'ran') throw new Error(report?.failure);
}

export const plugin: Part = {
  name: 'plugin',
  summary: 'A plugin visits every assignment, from text to text, in a new sandbox.',
  async run({ inputs: { file }, stopwatch }) {
    const job = { name: 'the job, cold', value: await stopwatch.timeCold((engine) => runJob(engine, [file])) };
    const reading = await stopwatch.timeCold((engine) => engine.transform({ files: [file] }));
    const rows = [];
    for (const [what, visit] of Object.entries(VISITS)) {
      const value = await stopwatch.timeCold((engine) => runPlugin(engine, file, visit));
      const row = { what: `a plugin that ${what}, cold`, value, goal: 1 / 3 };
      rows.push({ ...row, against: job });
      if (rows.length === 1) rows.push({ ...row, against: { name: 'read and print, cold', value: reading } });
    }
    return rows;
  },
};
