import { useEffect, useMemo, useState } from 'react';
import type { OutputFile } from '../../engine/results.ts';
import type { Workspace, WorkspaceFile } from '../../engine/workspace.ts';
import { callEngineUrgently } from '../../worker/engine-client.ts';
import { useChosenStepIndex } from '../state/pipeline.ts';
import { reportFailure, useRun, type FinishedRun } from '../state/run.ts';
import { useView } from '../state/view.ts';
import { cutPipeline } from '../state/workspace.ts';

/** The files before and after the whole pipeline, or one step. Both start with the inputs' counterparts, in order. */
export interface Comparison {
  readonly workspace: Workspace;
  readonly before: readonly OutputFile[];
  readonly after: readonly OutputFile[];
  /** The key and the place of the one step compared. */
  readonly stepKey?: number;
  readonly stepIndex?: number;
}

export interface FilePair {
  /** The user's file. A file that a step made has none. */
  readonly input?: WorkspaceFile;
  readonly before?: OutputFile;
  readonly after: OutputFile;
  readonly isChanged: boolean;
}

export function pairFiles(comparison: Comparison): FilePair[] {
  return comparison.after.map((after, index) => {
    const before = comparison.before[index];
    return { input: comparison.workspace.files[index], before, after, isChanged: before?.text !== after.text };
  });
}

/**
 * For the chosen step if there is one, and else for all steps. While another step's is on its way, the last one
 * stays, so that stepping does not flicker; `isChosen` is then false.
 */
export function useComparison(): { comparison?: Comparison; isChosen: boolean } {
  const run = useRun((state) => state.finished);
  const stepKey = useView((view) => view.chosenStepKey);
  const stepIndex = useChosenStepIndex();
  // While the whole pipeline runs, `run` is of an older workspace, whose steps may stand in another order.
  const mustWait = useRun((state) => state.isRunning && stepIndex !== undefined);
  const [ofStep, setOfStep] = useState<Comparison>();
  const ofAll = useMemo(
    () => run && { workspace: run.workspace, before: run.workspace.files, after: run.result.files },
    [run],
  );
  if (ofStep && (stepIndex === undefined || !run)) setOfStep(undefined);

  useEffect(() => {
    if (!run || mustWait || stepIndex === undefined) return;
    const controller = new AbortController();
    compareStep(run, stepIndex, controller.signal).then(
      (comparison) => setOfStep({ ...comparison, stepKey }),
      (error: unknown) => {
        if (!controller.signal.aborted) reportFailure(error);
      },
    );
    return () => controller.abort();
  }, [run, mustWait, stepIndex, stepKey]);

  if (stepIndex === undefined) return { comparison: ofAll, isChosen: true };
  return { comparison: ofStep ?? ofAll, isChosen: ofStep?.stepKey === stepKey };
}

async function compareStep(
  { workspace, result }: FinishedRun,
  stepIndex: number,
  signal: AbortSignal,
): Promise<Comparison> {
  const runFirst = async (count: number): Promise<readonly OutputFile[]> =>
    count === result.steps.length
      ? result.files
      : (await callEngineUrgently('transform', [cutPipeline(workspace, count)], signal)).result.files;
  const [before, after] = await Promise.all([runFirst(stepIndex), runFirst(stepIndex + 1)]);
  return { workspace, before, after, stepIndex };
}
