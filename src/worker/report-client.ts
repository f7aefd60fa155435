// Shrinking and anonymising each get a worker of their own, so the page's engine stays free and there is no time limit.
import { proxy, wrap, type Remote } from 'comlink';
import type { AnonymiseResult } from '../engine/anonymise/anonymise.ts';
import type { ShrinkOptions, ShrinkProgress } from '../engine/shrink/search.ts';
import type { ShrinkResult } from '../engine/shrink/shrink.ts';
import type { Symptom } from '../engine/shrink/symptom.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { EngineWorkerApi } from './protocol.ts';
import { SharedTexts } from './shared-texts.ts';
import { describeCrash, startEngineWorker } from './start-worker.ts';

/** Once the signal is aborted, the result is the smallest workspace so far. */
export async function shrinkInWorker(
  workspace: Workspace,
  symptom: Symptom,
  { signal, onProgress }: Required<ShrinkOptions>,
): Promise<ShrinkResult> {
  let best: ShrinkProgress = { workspace, trials: 0 };
  let hasEnded = false;
  const note = (progress: ShrinkProgress): void => {
    best = progress;
    // Progress comes by a channel of its own, and may trail the result.
    if (!hasEnded) onProgress(progress);
  };
  try {
    return await runInNewWorker(signal, (remote) => remote.shrink(workspace, symptom, proxy(note)));
  } catch (error) {
    if (signal.aborted) return { ...best, isComplete: false };
    throw error;
  } finally {
    hasEnded = true;
  }
}

export async function anonymiseInWorker(
  workspace: Workspace,
  symptom: Symptom | undefined,
  signal: AbortSignal,
): Promise<AnonymiseResult> {
  const texts = new SharedTexts();
  const args = [texts.pack(workspace), texts.pack(symptom)];
  const { result } = await runInNewWorker(signal, (remote) => remote.call('anonymise', args, true));
  return texts.unpack(result) as AnonymiseResult;
}

/** The signal ends the worker, even in a step that hangs. */
function runInNewWorker<Result>(
  signal: AbortSignal,
  call: (remote: Remote<EngineWorkerApi>) => Promise<Result>,
): Promise<Result> {
  const worker = startEngineWorker();
  return new Promise<Result>((resolve, reject) => {
    signal.addEventListener('abort', () => reject(signal.reason));
    worker.addEventListener('error', (event) => {
      reject(new Error(describeCrash('The engine', event)));
    });
    call(wrap<EngineWorkerApi>(worker)).then(resolve, reject);
  }).finally(() => worker.terminate());
}
