import { proxy, wrap } from 'comlink';
import type { ShrinkOptions, ShrinkProgress } from '../engine/shrink/search.ts';
import type { ShrinkResult } from '../engine/shrink/shrink.ts';
import type { Symptom } from '../engine/shrink/symptom.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { EngineWorkerApi } from './protocol.ts';

/**
 * Shrinks in a worker of its own, so the page's engine stays free and there is no time limit. The signal ends that
 * worker, even in a trial that hangs.
 */
export function shrinkInWorker(
  workspace: Workspace,
  symptom: Symptom,
  { signal, onProgress }: Required<ShrinkOptions>,
): Promise<ShrinkResult> {
  const worker = new Worker(new URL('./engine.worker.ts', import.meta.url), { type: 'module' });
  let best: ShrinkProgress = { workspace, trials: 0 };
  let hasEnded = false;
  const note = (progress: ShrinkProgress): void => {
    best = progress;
    // Progress comes by a channel of its own, and may trail the result.
    if (!hasEnded) onProgress(progress);
  };
  return new Promise<ShrinkResult>((resolve, reject) => {
    signal.addEventListener('abort', () => resolve({ ...best, isComplete: false }));
    worker.addEventListener('error', ({ message }) => {
      reject(new Error(`The engine stopped: ${message || 'its script could not be loaded'}.`));
    });
    wrap<EngineWorkerApi>(worker).shrink(workspace, symptom, proxy(note)).then(resolve, reject);
  }).finally(() => {
    hasEnded = true;
    worker.terminate();
  });
}
