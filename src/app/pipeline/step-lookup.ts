import type { StepDescription, StepReport } from '../../engine/results.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { getStepKey } from '../state/pipeline.ts';
import { useRun } from '../state/run.ts';

export function useStepDescription({ step }: PipelineEntry): StepDescription | undefined {
  return useRun(({ catalogue }) => catalogue?.find(({ id }) => id === step));
}

/** Found by key, since the step may have moved since the last run. */
export function useStepReport(entry: PipelineEntry): StepReport | undefined {
  return useRun(({ finished }) => {
    const index = finished?.workspace.pipeline?.findIndex((other) => getStepKey(other) === getStepKey(entry));
    return finished?.result.steps[index ?? -1];
  });
}
