import { createEngine } from '../src/index.ts';
import type { Part } from './part.ts';

export const graph: Part = {
  name: 'graph',
  summary: 'The dependency graph of a whole folder.',
  async run({ inputs, peers, stopwatch }) {
    const files = [...inputs.files];
    const value = await stopwatch.timeCold((engine) => engine.graph({ files }));
    // Loki's graph holds only what its seeds reach, so it is given every procedure that nothing calls.
    const { nodes, edges } = (await createEngine()).graph({ files });
    const used = new Set(edges.map(({ to }) => to));
    const seeds = nodes.filter(({ id, kind }) => kind === 'procedure' && !used.has(id)).map(({ id }) => id);
    const against = { name: "Loki's scan-only scheduler", value: peers.time('loki-graph', inputs.folderPath, seeds) };
    return [{ what: `the graph of ${files.length} files, cold`, value, against, goal: 3 }];
  },
};
