import { createEngine, type GraphEdge, type WorkspaceFile } from '../src/index.ts';
import { applyChange, CHANGED_STATEMENT } from './changes.ts';
import { runJob } from './job.ts';
import type { Part, Row } from './part.ts';

/** The file, and those that use it directly or through others. */
function findDependants(name: string, edges: readonly GraphEdge[]): Set<string> {
  const reached = new Set([name]);
  for (const used of reached) for (const { from, to } of edges) if (to === used) reached.add(from);
  return reached;
}

const pickMedian = (files: readonly WorkspaceFile[]): WorkspaceFile | undefined =>
  files.toSorted((a, b) => a.text.length - b.text.length)[files.length >> 1];

export const workspace: Part = {
  name: 'workspace',
  summary: 'The job on a whole folder, and again after one line changed in a file of median size.',
  async run({ inputs: { files }, stopwatch }) {
    const engine = await createEngine();
    const whole = stopwatch.time(() => runJob(engine, files));
    const rows: Row[] = [{ what: `the job on ${files.length} files, the first time`, value: whole }];
    const { edges } = engine.graph({ files: [...files], graph: { level: 'file' } });
    const used = new Set(edges.map(({ to }) => to));
    const candidates = files.filter((file) => applyChange(file, CHANGED_STATEMENT, 0));
    let serial = 1;
    for (const isUsed of [false, true]) {
      const file = pickMedian(candidates.filter(({ name }) => used.has(name) === isUsed));
      if (!file) continue;
      const value = await stopwatch.repeat(() => {
        const edited = files.with(files.indexOf(file), applyChange(file, CHANGED_STATEMENT, ++serial) ?? file);
        return stopwatch.time(() => runJob(engine, edited));
      });
      const names = findDependants(file.name, edges);
      const alone = files.filter(({ name }) => names.has(name));
      const name = `${file.name} and its ${alone.length - 1} dependants alone, cold`;
      const against = { name, value: await stopwatch.timeCold((fresh) => runJob(fresh, alone)) };
      rows.push({ what: `${files.length} files, a statement changed`, value, against });
    }
    return rows;
  },
};
