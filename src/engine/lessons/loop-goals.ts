// The goals of the lessons on loops and arrays.
import type { Analysis } from '../../analysis/analysis.ts';
import { findEnclosing } from '../../analysis/context.ts';
import { summariseLoop } from '../../analysis/dependence/loop-summary.ts';
import { rankOf } from '../../analysis/ranks.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import {
  describeNoLoop,
  describeTie,
  findArrayAssignment,
  findFirstLack,
  inRoutine,
  listCallsOf,
  listLocalArrays,
  type Goal,
} from './goal.ts';
import { countFetches } from './model-cache.ts';

function describeLongStride(routine: ir.Unit, analysis: Analysis): string | undefined {
  const innermost = findInUnit(routine, 'do').filter((loop) => findAll(loop.body, 'do').length === 0);
  const row = findInUnit(routine, 'apply').find(
    ({ args }) => args[0]?.kind !== 'range' && args.some(({ kind }) => kind === 'range'),
  );
  if (row) return `${quote(row)} is a row, whose elements lie far apart.`;
  const rowSum = listCallsOf(routine, 'sum').find(({ args }) => args.length > 1);
  if (rowSum) return `${quote(rowSum)} leaves the order to the compiler, which may go row by row.`;
  if (!findArrayAssignment(routine, analysis) && innermost.length === 0) return describeNoLoop(routine);
  return findFirstLack(innermost, (loop) => {
    const { node } = summariseLoop(analysis, loop).stride;
    return node && `${quote(node)} jumps through memory in the inner loop, ${quote(loop.head)}.`;
  });
}

export const MEMORY_ORDER_GOALS: readonly Goal[] = ['cool', 'add_rows'].map((name) =>
  inRoutine(name, `\`${name}\` goes through memory in order`, describeLongStride),
);

const describeFirstTie = (routine: ir.Unit, analysis: Analysis): string | undefined =>
  describeNoLoop(routine) ?? findFirstLack(findInUnit(routine, 'do'), (loop) => describeTie(loop, analysis));

export const DEPENDENCE_GOALS: readonly Goal[] = ['mix', 'survey'].map((name) =>
  inRoutine(name, `The loops of \`${name}\` are independent`, describeFirstTie),
);

export const FUSION_GOALS: readonly Goal[] = [
  inRoutine('sink', '`sink` makes one pass', (routine, analysis) => {
    const assignment = findArrayAssignment(routine, analysis);
    if (assignment) return `${quote(assignment)} is a pass of its own.`;
    const { length } = findInUnit(routine, 'do');
    return length > 1 ? `It has ${length} loops.` : describeNoLoop(routine);
  }),
  inRoutine('shade', '`shade` computes `exp` in an independent loop', (routine, analysis) => {
    const calls = listCallsOf(routine, 'exp');
    if (calls.length === 0) return 'It has no `exp` any more.';
    return findFirstLack(calls, (call) => {
      const loop = findEnclosing(analysis, call, 'do');
      if (loop) return describeTie(loop, analysis);
      return rankOf(call, analysis.scopeOf(call)) === 0 ? `${quote(call)} stands in no loop.` : undefined;
    });
  }),
];

function describeTemporary(routine: ir.Unit, analysis: Analysis): string | undefined {
  const assignment = findArrayAssignment(routine, analysis);
  if (assignment) return `${quote(assignment.target)} is still assigned as an array.`;
  const [forall] = [...findInUnit(routine, 'forall-statement'), ...findInUnit(routine, 'forall-heading')];
  if (forall) return 'FORALL is an array assignment too.';
  const [array] = listLocalArrays(routine, analysis);
  return array ? `\`${array.name}\` is a temporary array.` : describeNoLoop(routine);
}

export const ARRAY_SYNTAX_GOALS: readonly Goal[] = ['record', 'conduct'].map((name) =>
  inRoutine(name, `\`${name}\` is a loop with no temporary array`, describeTemporary),
);

export const INLINING_GOALS: readonly Goal[] = [
  inRoutine('nudge', 'The loop of `nudge` makes no call', (routine, analysis) => {
    const call = findInUnit(routine, 'call').find((one) => findEnclosing(analysis, one, 'do'));
    if (call) return `${quote(call)} is still in it.`;
    return findArrayAssignment(routine, analysis) ? undefined : describeNoLoop(routine);
  }),
  inRoutine('nudge', '`nudge` computes `exp` once, before the loop', (routine, analysis) => {
    const calls = listCallsOf(routine, 'exp');
    if (calls.length === 0) return 'It has no `exp` of its own yet.';
    const repeated = calls.find((call) => findEnclosing(analysis, call, 'do'));
    return repeated && `${quote(repeated)} is computed in every turn.`;
  }),
];

/** The two images have 1,008 lines. */
const MOST_FETCHES = 1500;

const formatNumber = (count: number): string => count.toLocaleString('en');

export const TILING_GOALS: readonly Goal[] = [
  inRoutine('flip', `\`flip\` fetches at most ${formatNumber(MOST_FETCHES)} cache lines`, (_, analysis) => {
    const fetches = countFetches(analysis, 'flip');
    if (!fetches) return 'They can be counted once `flip` runs through its arrays.';
    return fetches > MOST_FETCHES ? `It fetches ${formatNumber(fetches)}.` : undefined;
  }),
];
