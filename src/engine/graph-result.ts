import type { Analysis } from '../analysis/analysis.ts';
import { buildGraph, compareGraphs, describeUnknownSeeds, type OrderedGraph } from '../graph/build-graph.ts';
import { printDot } from '../graph/dot.ts';
import type { GraphOptions } from '../graph/options.ts';
import { findFocus, framePicture } from '../graph/picture.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { StepReport } from './results.ts';
import { reportSteps, type Outcome } from './runner.ts';
import { startOf } from './step-run.ts';

export interface GraphResult extends OrderedGraph {
  /** The picture, which `focus` and `fold` may make smaller than `nodes` and `edges`. */
  readonly dot: string;
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
  /** What is wrong with the graph's own options. Each is among the diagnostics too. */
  readonly warnings: readonly string[];
}

export function makeGraphResult(outcome: Outcome): GraphResult {
  const { workspace, input, analysis, diagnostics } = outcome;
  const options = workspace.graph ?? {};
  const graph = buildStage(input.analysis, analysis, options);
  const versions = { before: [input.analysis], after: [analysis], changes: [input.analysis, analysis] };
  const warnings = describeUnknownSeeds(versions[options.stage ?? 'after'], options.seeds);
  if (options.focus !== undefined && !findFocus(graph, options.focus)) {
    warnings.push(`The focus \`${options.focus}\` is not in the graph.`);
  }
  const start = startOf(analysis.program);
  return {
    ...graph,
    steps: reportSteps(outcome),
    dot: printDot(framePicture(graph, options), options),
    diagnostics: [
      ...diagnostics,
      ...warnings.map((message): Diagnostic => ({ ...start, severity: 'warning', message })),
    ],
    warnings,
  };
}

function buildStage(before: Analysis, after: Analysis, options: GraphOptions): OrderedGraph {
  if (options.stage === 'changes') return compareGraphs(buildGraph(before, options), buildGraph(after, options));
  return buildGraph(options.stage === 'before' ? before : after, options);
}
