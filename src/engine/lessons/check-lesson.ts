// Judges a student's work: the pipeline's output, as it was printed, however it came about.
import type { Analysis } from '../../analysis/analysis.ts';
import { findNameFaults } from '../../analysis/name-faults.ts';
import { quote } from '../../print/print-node.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { createRunner } from '../runner.ts';
import type { WorkspaceFile } from '../workspace.ts';
import { COLUMN_GOALS } from './column-goals.ts';
import type { Goal } from './goal.ts';
import {
  ARRAY_SYNTAX_GOALS,
  DEPENDENCE_GOALS,
  FUSION_GOALS,
  INLINING_GOALS,
  MEMORY_ORDER_GOALS,
  TILING_GOALS,
} from './loop-goals.ts';
import { MODERN_FORM_GOALS } from './modern-form-goals.ts';
import { OPENMP_GOALS } from './openmp-goals.ts';
import { PLUGIN_GOALS } from './plugin-goals.ts';
import { runProgram } from './run/run-program.ts';
import type { Scalar } from './run/values.ts';

const GOALS = {
  'memory-order': MEMORY_ORDER_GOALS,
  dependences: DEPENDENCE_GOALS,
  'fusion-and-fission': FUSION_GOALS,
  'array-syntax': ARRAY_SYNTAX_GOALS,
  inlining: INLINING_GOALS,
  tiling: TILING_GOALS,
  openmp: OPENMP_GOALS,
  'fortran-77': MODERN_FORM_GOALS,
  'single-column': COLUMN_GOALS,
  plugin: PLUGIN_GOALS,
} satisfies Record<string, readonly Goal[]>;

export type LessonId = keyof typeof GOALS;

export interface Attempt {
  readonly lesson: LessonId;
  /** The files as the lesson gives them. */
  readonly start: readonly WorkspaceFile[];
  /** The files as the student has them. */
  readonly source: readonly WorkspaceFile[];
  /** What the pipeline made of those. */
  readonly output: readonly WorkspaceFile[];
}

export interface GoalState {
  readonly text: string;
  /** Absent once the goal is met. */
  readonly lack?: string;
}

/** Relative to the expected value, or to 1. It lets a student reorder a sum, but not lose precision. */
const TOLERANCE = 1e-10;

export function createLessonChecker(grammar: Grammar): (attempt: Attempt) => GoalState[] {
  // Each runner keeps its latest files, so the start is read once.
  const [readStart, readSource, readOutput] = [
    createRunner(grammar, []),
    createRunner(grammar, []),
    createRunner(grammar, []),
  ];
  let expected: { readonly start: Analysis; readonly printed: readonly Scalar[] } | undefined;

  return (attempt) => {
    const start = readStart({ files: attempt.start }).analysis;
    if (expected?.start !== start) expected = { start, printed: runProgram(start).printed };
    const { analysis, diagnostics } = readOutput({ files: attempt.output });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    const fault = error ? `${error.file} has an error. ${error.message}` : describeNameFault(analysis);
    const source = readSource({ files: attempt.source }).analysis;
    const goals = GOALS[attempt.lesson].map((goal) => ({
      text: goal.text,
      // The analyses make little sense of code that is half typed.
      lack: error ? 'This is checked once the code can be read.' : goal.findLack(analysis, { source, start }),
    }));
    const lack = fault ?? describeChange(analysis, expected.printed);
    return [...goals, { text: 'The program prints what it did at the start', lack }];
  };
}

function describeNameFault(analysis: Analysis): string | undefined {
  const [fault] = analysis.program.files.flatMap((file) => findNameFaults(analysis, file));
  return fault && `\`${fault.name}\` is ${fault.kind === 'undeclared' ? 'not declared' : 'declared twice'}.`;
}

function describeChange(analysis: Analysis, expected: readonly Scalar[]): string | undefined {
  const { printed, printers, failure } = runProgram(analysis);
  if (failure !== undefined) return failure;
  if (printed.length !== expected.length) return `It prints ${printed.length} values instead of ${expected.length}.`;
  const index = printed.findIndex((value, at) => !isClose(value, expected[at]));
  const printer = printers[index];
  if (!printer) return undefined;
  const spell = (digits: number): string[] =>
    [printed[index], expected[index]].map((value) =>
      String(typeof value === 'number' ? Number(value.toPrecision(digits)) : value),
    );
  const [actual, wanted] = new Set(spell(5)).size > 1 ? spell(5) : spell(12);
  return `For ${quote(printer)}, it prints ${actual} where it printed ${wanted}.`;
}

function isClose(value: Scalar, expected: Scalar | undefined): boolean {
  if (typeof value !== 'number' || typeof expected !== 'number') return value === expected;
  return Math.abs(value - expected) <= TOLERANCE * Math.max(1, Math.abs(expected));
}
