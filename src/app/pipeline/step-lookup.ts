import { useShallow } from 'zustand/react/shallow';
import type { StepDescription, StepReport } from '../../engine/results.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { getStepKey } from '../state/pipeline.ts';
import { useRun } from '../state/run.ts';

export function useStepDescription({ step }: PipelineEntry): StepDescription | undefined {
  return useRun(({ catalogue }) => catalogue?.find(({ id }) => id === step));
}

/** Each key brings a new report, so `pick` takes out the plain values that are shown, and only a change of those counts. */
export function useStepReport<Picked>(entry: PipelineEntry, pick: (report: StepReport) => Picked): Picked | undefined {
  return useRun(
    useShallow(({ finished }) => {
      // Found by key, since the step may have moved since the last run.
      const index = finished?.workspace.pipeline?.findIndex((other) => getStepKey(other) === getStepKey(entry));
      const report = finished?.result.steps[index ?? -1];
      return report && pick(report);
    }),
  );
}
