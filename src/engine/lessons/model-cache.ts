import type { Analysis } from '../../analysis/analysis.ts';
import { obtain } from '../../analysis/memo.ts';
import { runProgram } from './run/run-program.ts';

/** The lesson on tiling gives these figures. */
const LINE_LENGTH = 8;
const CACHED_LINES = 48;

/** Within one procedure, by a cache that drops the line that was used longest ago. Undefined where the run fails. */
export function countFetches(analysis: Analysis, routine: string): number | undefined {
  const arrays = new Map<object, number>();
  const cache = new Set<string>();
  let fetches = 0;
  const { failure } = runProgram(analysis, (array, offset, running) => {
    if (!running.includes(routine)) return;
    const line = `${obtain(arrays, array, () => arrays.size)} ${Math.floor(offset / LINE_LENGTH)}`;
    if (!cache.delete(line)) fetches += 1;
    cache.add(line);
    const [oldest = line] = cache;
    if (cache.size > CACHED_LINES) cache.delete(oldest);
  });
  return failure === undefined ? fetches : undefined;
}
