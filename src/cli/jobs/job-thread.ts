import { parentPort, workerData } from 'node:worker_threads';
import { createNodeEngine } from '../../node-engine.ts';
import type { Job, JobMessage } from './threads.ts';

const job = workerData as Job;
const send = (message: JobMessage): void => parentPort?.postMessage(message);
const engine = await createNodeEngine();

if (job.kind === 'transform') {
  send({ kind: 'share', index: job.share.index, result: engine.transformShare(job.workspace, job.share) });
} else {
  const { diagnostics } = engine.lint(job.workspace, {
    files: [...job.paths.keys()],
    pathOf: (name) => job.paths.get(name) ?? name,
    onFile: (report) => send({ kind: 'report', report }),
  });
  send({ kind: 'checked', diagnostics });
}
