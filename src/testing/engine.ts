import { loadEngine, type Engine } from '../engine/engine.ts';
import type { SkippedPlace, TransformResult } from '../engine/results.ts';
import type { PipelineEntry, Workspace } from '../engine/workspace.ts';
import { loadQuickJs } from '../load-quickjs.ts';
import { grammarBytes, toFiles, type Sources } from './parse.ts';

export const engine: Engine = await loadEngine({ grammar: grammarBytes }, undefined, loadQuickJs);

export interface StepOutcome extends TransformResult {
  /** Of the first file. */
  readonly text: string;
  /** Of the last step. */
  readonly applied: number;
  readonly skipped: readonly SkippedPlace[];
}

/** Runs a step, or a pipeline, and throws where the input or the result has an error or a step was rolled back. */
export function runStep(
  sources: Sources,
  step: string | PipelineEntry | PipelineEntry[],
  rest: Omit<Partial<Workspace>, 'files' | 'pipeline'> = {},
): StepOutcome {
  const pipeline = typeof step === 'string' ? [{ step }] : [step].flat();
  const result = engine.transform({ ...rest, files: toFiles(sources), pipeline });
  const reread = engine.transform({ files: [...result.files] });
  const error = [...result.diagnostics, ...reread.diagnostics].find(({ severity }) => severity === 'error');
  if (error) throw new Error(`${error.file}:${error.line}: ${error.message}\n${result.files[0]?.text ?? ''}`);
  const { applied = 0, skipped = [] } = result.steps.at(-1) ?? {};
  return { ...result, text: result.files[0]?.text ?? '', applied, skipped };
}
