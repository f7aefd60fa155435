import { Worker } from 'node:worker_threads';
import type { LintResult } from '../../engine/lint/linter.ts';
import type { ShareRequest, ShareResult } from '../../engine/shares.ts';
import type { Workspace } from '../../engine/workspace.ts';
import type { FileReport } from '../../lint/problem.ts';

export type Job =
  | { readonly kind: 'transform'; readonly workspace: Workspace; readonly share: ShareRequest }
  /** `paths` has the files to check, by their names. */
  | { readonly kind: 'lint'; readonly workspace: Workspace; readonly paths: ReadonlyMap<string, string> };

export type JobMessage =
  | { readonly kind: 'share'; readonly index: number; readonly result: ShareResult | undefined }
  | { readonly kind: 'report'; readonly report: FileReport }
  | { readonly kind: 'checked'; readonly diagnostics: LintResult['diagnostics'] };

/** Beside the built command. */
const THREAD_SCRIPT = './job-thread.js';

/** Starts a thread for each job, and settles when all have ended. One that fails has just sent fewer messages. */
export async function runJobs(jobs: readonly Job[], onMessage: (message: JobMessage) => void): Promise<void> {
  const runJob = (workerData: Job): Promise<unknown> =>
    new Promise((resolve) => {
      new Worker(new URL(THREAD_SCRIPT, import.meta.url), { workerData })
        .on('message', onMessage)
        .on('error', () => undefined)
        .on('exit', resolve);
    });
  await Promise.all(jobs.map(runJob));
}
