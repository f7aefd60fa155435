import { useMemo } from 'react';
import type { LintResult } from '../../engine/lint/linter.ts';
import type { Span, StepReport, TransformResult } from '../../engine/results.ts';
import type { Problem as LintProblem } from '../../lint/problem.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { findFile, updateFile } from '../state/files.ts';
import { useRun, type FinishedRun } from '../state/run.ts';
import { applyEdits, type RangeEdit } from '../state/text-edits.ts';
import { useLint } from './lint-run.ts';

type Fix = NonNullable<Diagnostic['fix']>;

/** A diagnostic, what a lint rule found, or a place that a step left alone. */
export interface Problem extends Omit<Diagnostic, 'severity'> {
  readonly severity: LintProblem['severity'] | 'skipped';
  readonly step?: string;
  /** The step's place in the pipeline, where trust would let it go on. */
  readonly trustable?: number;
  readonly lint?: LintProblem;
  /** The places that its message speaks of. */
  readonly related?: readonly Span[];
}

const NOWHERE = { file: '', line: 1, column: 1 };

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

function listLintProblems({ problems }: LintResult): Problem[] {
  return problems.map((lint) => {
    const { file, line, column, severity, message, related } = lint;
    return { file, line, column, severity, message, related, lint };
  });
}

const SEVERITY_ORDER: readonly Problem['severity'][] = ['error', 'warning', 'skipped', 'info'];

/** Those of the run and those of lint, the worst first. */
export function useProblems(): readonly Problem[] {
  const result = useRun((run) => run.finished?.result);
  const lintResult = useLint((lint) => lint.finished?.result);
  const lintProblems = useMemo(() => {
    const faults = lintResult?.faults.map((message): Problem => ({ ...NOWHERE, severity: 'error', message }));
    return lintResult && faults ? [...faults, ...listLintProblems(lintResult)] : [];
  }, [lintResult]);
  return useMemo(() => {
    const all = result ? [...listProblems(result), ...lintProblems] : [];
    return SEVERITY_ORDER.flatMap((wanted) => all.filter(({ severity }) => severity === wanted));
  }, [result, lintProblems]);
}

export function listSkippedPlaces({ step, skipped }: StepReport, index?: number): Problem[] {
  return skipped.map(({ file, line, column, reason, related, trustWouldHelp }) => ({
    file,
    line,
    column,
    message: reason,
    related,
    severity: 'skipped',
    step,
    trustable: trustWouldHelp ? index : undefined,
  }));
}

/** Whether a file still has the text that a run saw, so that the run's lines and columns hold. */
export function isCurrent(run: Pick<FinishedRun, 'workspace'>, fileName: string): boolean {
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
