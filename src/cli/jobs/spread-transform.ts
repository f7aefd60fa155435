import type { SharingEngine } from '../../engine/engine.ts';
import type { TransformResult } from '../../engine/results.ts';
import { canBeShared, joinShares, type ShareResult } from '../../engine/shares.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { STEPS } from '../../steps/registry.ts';
import { clearProgress, showProgress } from '../output/progress.ts';
import { countJobs, type JobFlags } from './job-count.ts';
import { runJobs, type Job } from './threads.ts';

/** Shares that overlap more than this are no faster than one run. */
const LARGEST_PART = 0.8;

/** `engine.transform`, with this thread and others each taking a share where that can be done. */
export async function spreadTransform(
  engine: SharingEngine,
  workspace: Workspace,
  flags: JobFlags,
): Promise<TransformResult> {
  const count = canBeShared(workspace, STEPS) ? countJobs(workspace, flags) : 1;
  const options = { onProgress: showProgress };
  try {
    if (count === 1) return engine.transform(workspace, options);
    const largestPart = flags.jobs === undefined ? LARGEST_PART : 1;
    const others = Array.from({ length: count - 1 }, (_, at): Job => {
      return { kind: 'transform', workspace, share: { index: at + 1, count, largestPart } };
    });
    const results = Array.from({ length: count }, (): ShareResult | undefined => undefined);
    const running = runJobs(others, (message) => {
      if (message.kind === 'share') results[message.index] = message.result;
    });
    results[0] = engine.transformShare(workspace, { index: 0, count, largestPart }, options);
    if (results[0]) await running;
    const joined = results.every((result) => result !== undefined) ? joinShares(workspace, results) : undefined;
    return joined ?? engine.transform(workspace, options);
  } finally {
    clearProgress();
  }
}
