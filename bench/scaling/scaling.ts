import { GCProfiler, getHeapStatistics } from 'node:v8';
import { createEngine, type Engine, type WorkspaceFile } from '../../src/index.ts';
import type { Part, Row } from '../part.ts';
import type { Stopwatch } from '../stopwatch.ts';
import { SHAPES, STEP_OPTIONS, writeModel } from './inputs.ts';

const FACTOR = 10;
const MOST_GROWTH = 13;
/** The least of a few timings is the one that the machine disturbed least. */
const ROUNDS = { small: 3, large: 2 };

type Work = (engine: Engine, files: WorkspaceFile[]) => unknown;

interface Cost {
  readonly time: number;
  /** All that was allocated on the heap, of which the peak is a part. Unlike the peak, it is the same in each run. */
  readonly memory: number;
}

function listWork(engine: Engine): [string, Work][] {
  const runStep = (step: string): Work => {
    return (fresh, files) => {
      const [report] = fresh.transform({ files, pipeline: [{ step, options: STEP_OPTIONS[step] }] }).steps;
      if (!report?.applied) throw new Error(`${step} has no work in the model. ${report?.failure ?? ''}`);
    };
  };
  return [
    ...engine.steps().map(({ id }): [string, Work] => [id, runStep(id)]),
    ['graph', (fresh, files) => fresh.graph({ files })],
    ['lint', (fresh, files) => fresh.lint({ files, lint: { preset: 'all' } })],
  ];
}

async function measureOnce(work: Work, files: WorkspaceFile[], stopwatch: Stopwatch): Promise<Cost> {
  const engine = await createEngine();
  const profiler = new GCProfiler();
  const before = getHeapStatistics().used_heap_size;
  profiler.start();
  const time = stopwatch.time(() => work(engine, files));
  const freed = profiler
    .stop()
    .statistics.map(
      ({ beforeGC, afterGC }) => beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
    );
  return { time, memory: freed.reduce((sum, bytes) => sum + bytes, getHeapStatistics().used_heap_size - before) };
}

async function measure(work: Work, files: WorkspaceFile[], rounds: number, stopwatch: Stopwatch): Promise<Cost> {
  const costs: Cost[] = [];
  for (let round = 0; round < rounds; round++) costs.push(await measureOnce(work, files, stopwatch));
  return { time: Math.min(...costs.map(({ time }) => time)), memory: Math.min(...costs.map(({ memory }) => memory)) };
}

export const scaling: Part = {
  name: 'scaling',
  summary: `How much more each step, the graph and lint cost at ${FACTOR} times the input, grown in four ways.`,
  isOptional: true,
  async run({ stopwatch }) {
    const rows: Row[] = [];
    for (const [name, work] of listWork(await createEngine())) {
      for (const [shape, sizeAt] of Object.entries(SHAPES)) {
        // The large input comes first, so that the small one meets warm code.
        const large = await measure(work, writeModel(sizeAt(FACTOR)), ROUNDS.large, stopwatch);
        const small = await measure(work, writeModel(sizeAt(1)), ROUNDS.small, stopwatch);
        for (const cost of ['time', 'memory'] as const) {
          rows.push({
            what: `${name}, ${shape}: ${cost}`,
            value: large[cost] / small[cost],
            unit: 'times',
            most: MOST_GROWTH,
          });
        }
      }
    }
    return rows;
  },
};
