import { useEffect, useState } from 'react';
import type { OutputFile } from '../../engine/results.ts';
import type { Workspace, WorkspaceFile } from '../../engine/workspace.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { useChosenStepIndex } from '../state/pipeline.ts';
import { reportFailure, useRun, type FinishedRun } from '../state/run.ts';
import { useView } from '../state/view.ts';
import { cutPipeline } from '../state/workspace.ts';

/** The files before and after the whole pipeline, or one step. Both start with the inputs' counterparts, in order. */
interface Comparison {
  readonly workspace: Workspace;
  readonly before: readonly OutputFile[];
  readonly after: readonly OutputFile[];
  /** The key of the one step compared. */
  readonly stepKey?: number;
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

/** For the chosen step if there is one, and else for all steps. */
export function useComparison(): Comparison | undefined {
  const run = useRun((state) => state.finished);
  const isRunning = useRun((state) => state.isRunning);
  const stepKey = useView((view) => view.chosenStepKey);
  const stepIndex = useChosenStepIndex();
  const [ofStep, setOfStep] = useState<Comparison>();

  useEffect(() => {
    // While the whole pipeline runs, `run` is of an older workspace, whose steps may stand in another order.
    if (!run || isRunning || stepIndex === undefined) return;
    const controller = new AbortController();
    compareStep(run, stepIndex, controller.signal).then(
      (comparison) => setOfStep({ ...comparison, stepKey }),
      (error: unknown) => {
        if (!controller.signal.aborted) reportFailure(error);
      },
    );
    return () => controller.abort();
  }, [run, isRunning, stepIndex, stepKey]);

  if (!run) return undefined;
  if (stepIndex !== undefined) return ofStep?.stepKey === stepKey ? ofStep : undefined;
  return { workspace: run.workspace, before: run.workspace.files, after: run.result.files };
}

async function compareStep(
  { workspace, result }: FinishedRun,
  index: number,
  signal: AbortSignal,
): Promise<Comparison> {
  const isLast = index === result.steps.length - 1;
  const before = await callEngine('transform', [cutPipeline(workspace, index)], signal);
  const after = isLast ? result : await callEngine('transform', [cutPipeline(workspace, index + 1)], signal);
  return { workspace, before: before.files, after: after.files };
}
