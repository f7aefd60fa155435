// What an editor shows and offers for the loops of the source.
import type { Analysis } from '../analysis/analysis.ts';
import type { Answer } from '../analysis/answer.ts';
import { summariseLoop, type LoopSummary } from '../analysis/dependence/loop-summary.ts';
import type { VariableRole } from '../analysis/dependence/roles.ts';
import { memoise, memoiseIn } from '../analysis/memo.ts';
import type { Do, Node, SourceFile } from '../ir/nodes.ts';
import { findAll, linesOf, walk } from '../ir/walk.ts';
import { printNode } from '../print/print-node.ts';
import { describeDependence, locate } from '../steps/loops/explain.ts';
import { makeLoopTarget, type LoopTarget } from '../steps/loops/target.ts';
import type { Span, StepReport } from './results.ts';
import type { Outcome } from './runner.ts';
import { spanOf } from './spans.ts';
import type { PipelineEntry, Workspace } from './workspace.ts';

export interface LineRange {
  readonly file: string;
  readonly line: number;
  readonly endLine: number;
}

export interface LoopInfo {
  /** Of its DO statement. */
  readonly span: Span;
  readonly heading: string;
  readonly verdict: LoopSummary['verdict'];
  /** Why, in sentences with code in backquotes. */
  readonly explanation: string;
  /** Whether its innermost loops step through their arrays one element at a time. */
  readonly hasUnitStride: Answer;
  readonly strideExplanation: string;
  /** The places that the explanation speaks of. */
  readonly related: readonly Span[];
  /** The value of a loop step's `target` option that picks just this loop. */
  readonly target: LoopTarget;
}

interface PlacedLoop {
  readonly loop: Do;
  readonly span: Span;
  readonly endLine: number;
}

/** While a heading is being typed, a loop may stand after CONTAINS or in a module, where it has no control flow. */
function findExecutableLoops(file: SourceFile): Do[] {
  const loops: Do[] = [];
  for (const { body } of findAll(file, 'unit')) {
    walk(body, (node) => {
      if (node.kind === 'do') loops.push(node);
      return !/^(interface|type-definition|enum|structure|template)$/.test(node.kind);
    });
  }
  return loops;
}

/** Outer loops first. Once the preprocessor has run, a file may hold loops from the files that it includes. */
const loopsIn = memoise((file: SourceFile): readonly PlacedLoop[] =>
  findExecutableLoops(file).flatMap((loop) => {
    const span = spanOf(loop);
    const last = loop.end ?? linesOf(loop).at(-1);
    return span ? { loop, span, endLine: (last && spanOf(last)?.endLine) ?? span.endLine } : [];
  }),
);

function listLoopsOf({ program: { files } }: Analysis, name: string): PlacedLoop[] {
  const own = files.find((file) => file.name === name);
  return (own ? [own] : files).flatMap(loopsIn).filter(({ span }) => span.file === name);
}

/** The loops that start in the lines; where none does, the innermost one around them. */
export function findLoopInfos(analysis: Analysis, { file, line, endLine }: LineRange): LoopInfo[] {
  const loops = listLoopsOf(analysis, file);
  const starting = loops.filter(({ span }) => line <= span.line && span.line <= endLine);
  const around = loops.findLast((one) => one.span.line <= line && endLine <= one.endLine) ?? [];
  return (starting.length > 0 ? starting : [around].flat()).flatMap(
    (one) => structuredClone(infoOf(one, analysis)) ?? [],
  );
}

const infoOf = memoiseIn(({ loop, span }: PlacedLoop, analysis: Analysis): LoopInfo => {
  const summary = summariseLoop(analysis, loop);
  const { verdict, dependence, exit, stride } = summary;
  const reductions = summary.roles.flatMap((role) => (role.kind === 'reduction' ? role.statement : []));
  const related: Node[] = exit ? [exit] : dependence ? [dependence.source.node, dependence.sink.node] : reductions;
  return {
    span,
    heading: printNode(loop.head),
    verdict,
    explanation: explainVerdict(summary),
    hasUnitStride: stride.isUnit,
    strideExplanation: explainStride(summary),
    related: [...new Set(related)].flatMap((node) => spanOf(node) ?? []),
    target: makeLoopTarget(analysis, loop),
  };
});

const MOST_NAMES = 6;

function listNames(roles: readonly VariableRole[]): string {
  const names = roles.slice(0, MOST_NAMES).map(({ symbol }) => `\`${symbol.name}\``);
  if (roles.length > MOST_NAMES) names.push(`${roles.length - MOST_NAMES} more`);
  return new Intl.ListFormat('en-GB').format(names);
}

function explainVerdict({ verdict, roles, dependence, exit, sharedBy }: LoopSummary): string {
  if (exit) return `${locate(exit)} leaves the loop early, so each turn decides whether the next one runs.`;
  if (dependence) {
    const race = sharedBy ? ` ${locate(sharedBy)} gives the threads no copies of their own, so they race.` : '';
    return `${describeDependence(dependence)}.${race}`;
  }
  if (verdict === 'unknown') return "It is not a counted loop, so its turns aren't known when it starts.";

  const sentences = roles.flatMap((role) => {
    if (role.kind === 'induction') return `\`${role.symbol.name}\` grows by ${role.growth} in each turn.`;
    if (role.kind !== 'reduction') return [];
    const rounding = role.isRounded ? ', which would round differently in another order' : '';
    return `${locate(role.statement)} accumulates with \`${role.operator}\`${rounding}.`;
  });
  const privates = roles.filter(({ kind }) => kind === 'private' || kind === 'last-private');
  const given = privates.length > 0 ? `, if each has its own ${listNames(privates)}` : '';
  const order = `${sentences.length > 0 ? 'Otherwise the' : 'The'} turns can run in any order or in parallel${given}.`;
  return [...sentences, order].join(' ');
}

function explainStride({ stride: { isUnit, node } }: LoopSummary): string {
  if (!node) return 'The innermost accesses go from one element of memory to the next.';
  return isUnit === 'no'
    ? `${locate(node)} jumps through memory. Only a step of 1 in the first subscript reaches the next element.`
    : `How far ${locate(node)} moves in each turn is known only when the program runs.`;
}

export interface LoopTrial {
  /** The entry to add to the pipeline. */
  readonly entry: PipelineEntry;
  readonly report: StepReport;
}

/** A loop whose turns aren't a few and constant can still be unrolled in part. */
const FALLBACK_OPTIONS: Readonly<Record<string, Record<string, unknown>>> = { 'loop-unroll': { factor: 4 } };

/** What a step would do to one loop, at the end of the workspace's pipeline. */
export function tryOnLoop(
  run: (workspace: Workspace) => Outcome,
  workspace: Workspace,
  step: string,
  target: LoopTarget,
): LoopTrial {
  const attempt = (options?: Record<string, unknown>): LoopTrial => {
    const entry = { step, options: { ...options, target } };
    const stage = run({ ...workspace, pipeline: [...(workspace.pipeline ?? []), entry] }).stages.at(-1);
    if (!stage) throw new Error('A pipeline with a step had no stage.');
    return { entry, report: structuredClone(stage.report) };
  };
  const plain = attempt();
  const fallback = FALLBACK_OPTIONS[step];
  return plain.report.applied === 0 && fallback ? attempt(fallback) : plain;
}
