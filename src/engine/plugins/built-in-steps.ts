import type { GraphOptions } from '../../graph/options.ts';
import type { Host } from '../../plugins/handles/tree.ts';
import type { Step } from '../../steps/step.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { Pipeline, type Stage } from '../pipeline.ts';
import type { PipelineEntry } from '../workspace.ts';

interface Caller {
  /** Its `trust` and its limits hold for the steps that it calls. */
  readonly entry?: PipelineEntry;
  readonly graph?: GraphOptions;
  onStage?(stage: Stage): void;
}

/** For `runStep` of handles. Each step is verified as in any pipeline. */
export function createStepRunner(
  grammar: Grammar,
  steps: readonly Step[],
  { entry, graph, onStage }: Caller,
): Host['runStep'] {
  return (analysis, step, given, routines = entry?.routines) => {
    const options = given as PipelineEntry['options'];
    const [stage] = new Pipeline(grammar, steps).run(analysis, [{ ...entry, step, options, routines }], graph);
    if (!stage || stage.report.failure !== undefined) throw new Error(stage?.report.failure);
    onStage?.(stage);
    return { analysis: stage.analysis, applied: stage.report.applied, skipped: stage.report.skipped };
  };
}
