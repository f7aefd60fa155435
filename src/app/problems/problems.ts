import type { Span, StepReport, TransformResult } from '../../engine/results.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { findFile, updateFile } from '../state/files.ts';
import { useRun, type FinishedRun } from '../state/run.ts';
import { applyEdits, type RangeEdit } from '../state/text-edits.ts';

type Fix = NonNullable<Diagnostic['fix']>;

/** A diagnostic, or a place that a step left alone. */
export interface Problem extends Omit<Diagnostic, 'severity'> {
  readonly severity: Diagnostic['severity'] | 'skipped';
  readonly step?: string;
  /** The places that its message speaks of. */
  readonly related?: readonly Span[];
}

const problemLists = new WeakMap<TransformResult, readonly Problem[]>();

/** Errors first, then warnings, then skipped places. */
export function listProblems(result: TransformResult): readonly Problem[] {
  const problems = problemLists.get(result) ?? [
    ...result.diagnostics.filter(({ severity }) => severity === 'error'),
    ...result.diagnostics.filter(({ severity }) => severity === 'warning'),
    ...result.steps.flatMap(listSkippedPlaces),
  ];
  problemLists.set(result, problems);
  return problems;
}

export function listSkippedPlaces({ step, skipped }: StepReport): Problem[] {
  return skipped.map(({ file, line, column, reason, related }) => ({
    file,
    line,
    column,
    message: reason,
    related,
    severity: 'skipped',
    step,
  }));
}

/** Whether a file still has the text that a run saw, so that the run's lines and columns hold. */
export function isCurrent(run: FinishedRun, fileName: string): boolean {
  return run.workspace.files.find(({ name }) => name === fileName)?.text === findFile(fileName)?.text;
}

export function convertFix({ edits }: Fix): RangeEdit[] {
  return edits.map(({ line, column, length, text }) => ({
    line,
    column,
    endLine: line,
    endColumn: column + length,
    text,
  }));
}

export function applyFix(fileName: string, fix: Fix): void {
  const run = useRun.getState().finished;
  const file = findFile(fileName);
  if (run && file && isCurrent(run, fileName)) updateFile(fileName, { text: applyEdits(file.text, convertFix(fix)) });
}
