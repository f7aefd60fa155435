// Folds conditions, and removes the branches that then can't run.
import { compareConstants, type Constant } from '../../../analysis/arithmetic.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { childrenOf } from '../../../ir/children.ts';
import { structureKey } from '../../../ir/equality.ts';
import { isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findFirst, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { declines, weigh } from '../obstacles.ts';
import { placeKeyOf } from '../place-key.ts';
import type { Baseline, Survey } from './baseline.ts';
import { findPruningObstacle, findSurvivors, unwrap } from './dead-branches.ts';
import { foldLogic, type Settled } from './fold-logic.ts';

interface Pruning {
  readonly context: StepContext;
  /** Whether named constants count as constant, or only literals. */
  readonly foldsNames: boolean;
  readonly selects: (head: ir.Line) => boolean;
}

/** What replaces a construct, and the parts of it that may still run. */
interface Outcome {
  readonly items: readonly ir.Item[];
  readonly live: readonly ir.Node[];
  readonly dead: readonly ir.Item[];
}

function testOf(line: ir.Line): ir.Expression | undefined {
  if (line.kind === 'select-heading') return line.association.selector;
  if (line.kind === 'do-heading') return line.control?.kind === 'while-control' ? line.control.condition : undefined;
  return line.kind === 'if-statement' || line.kind === 'if-heading' || line.kind === 'else'
    ? line.condition
    : undefined;
}

const keyOfTest = (line: ir.Line): string => `${placeKeyOf(line)} ${structureKey(testOf(line) ?? [])}`;
const surveyTests: Survey = (_, file) => linesOf(file).filter(testOf).map(keyOfTest);

/** Folds the literals in the conditions that a step changed. */
export function foldChangedConditions(context: StepContext, file: ir.SourceFile, baseline: Baseline): void {
  prune({ context, foldsNames: false, selects: (head) => !baseline.had(surveyTests, file, keyOfTest(head)) }, [file]);
}

/** Folds every condition in the items, and gives the number of constructs changed. */
export const foldConstantConditions = (context: StepContext, items: readonly ir.Item[]): number =>
  prune({ context, foldsNames: true, selects: () => true }, items);

function prune(pruning: Pruning, nodes: readonly ir.Node[]): number {
  const { context } = pruning;
  let count = 0;
  for (const node of nodes) {
    const isPrunable =
      node.kind === 'if' || node.kind === 'select' || node.kind === 'do' || node.kind === 'if-statement';
    const outcome = isPrunable ? findOutcome(pruning, node) : undefined;
    if (isPrunable && outcome && !declines(context, node, findPruningObstacle(context, node, outcome.dead))) {
      context.replace(node, outcome.items);
      count += 1 + prune(pruning, outcome.live);
    } else if (!isStatement(node)) count += prune(pruning, childrenOf(node));
  }
  return count;
}

function findOutcome(pruning: Pruning, node: ir.If | ir.Select | ir.Do | ir.IfStatement): Outcome | undefined {
  if (node.kind === 'if') return pruneIf(pruning, node);
  if (node.kind === 'select') return pruneSelect(pruning, node);
  if (node.kind === 'do') return pruneLoop(pruning, node);
  const folded = foldTest(pruning, node);
  if (!folded) return undefined;
  if (folded.kind !== 'settled') return { items: [{ ...node, condition: folded }], live: [], dead: [] };
  // In the place of the whole statement, the action keeps its line breaks and comments.
  const { origin, place, comment, conditional } = node;
  const action = { ...node.action, origin, place, comment, conditional };
  return { items: [...evaluate(folded), ...(folded.value ? [action] : [])], live: [], dead: [] };
}

/** Undefined where the condition stays as it is. */
function foldTest({ context, foldsNames, selects }: Pruning, head: ir.Line): Settled | ir.Expression | undefined {
  const condition = testOf(head);
  if (!condition || !selects(head)) return undefined;
  const scope = context.analysis.scopeOf(head);
  const describe = (evidence: ir.Node): string => `${quote(evidence)} may have a side effect`;
  const mayAct = (operand: ir.Expression): boolean =>
    !!weigh(context, head, hasSideEffects(effectsOf(operand, scope)), describe);
  const folded = foldLogic(condition, { scope, foldsNames, mayAct });
  return folded === condition ? undefined : folded;
}

const evaluate = ({ effects }: Settled): ir.Item[] =>
  effects.map((effect) =>
    build.ifStatement(effect.kind === 'parentheses' ? effect.inner : effect, build.continueStatement()),
  );

/** The comment on the line that opened a branch, for when that line goes. */
const remarksOf = (head: ir.Statement): ir.Item[] => (head.comment === undefined ? [] : [build.comment(head.comment)]);

function pruneIf(pruning: Pruning, construct: ir.If): Outcome | undefined {
  const { analysis } = pruning.context;
  const before: ir.Item[] = [];
  const branches: ir.If['branches'][number][] = [];
  const dead: ir.Item[] = [];
  const after: ir.Item[] = [];
  let isTaken = false;
  for (const branch of construct.branches) {
    const { head, body } = branch;
    const folded: ReturnType<typeof foldTest> = isTaken ? undefined : foldTest(pruning, head);
    if (isTaken || (folded?.kind === 'settled' && !folded.value)) {
      for (const item of body) dead.push(item);
      // A `#define` holds from its line on, so what survives keeps its order.
      const survivors = findSurvivors(analysis, body);
      const previous = branches.at(-1);
      if (isTaken || !previous) (isTaken ? after : before).push(...survivors);
      else if (survivors.length > 0) branches.splice(-1, 1, { ...previous, body: [...previous.body, ...survivors] });
    }
    if (isTaken) continue;
    if (folded?.kind !== 'settled')
      branches.push(folded ? { ...branch, head: { ...head, condition: folded } } : branch);
    // Only where no earlier branch can be taken do the side effects of a condition always happen.
    else if (branches.length > 0 && folded.effects.length > 0) {
      branches.push(folded.value || body.length === 0 ? branch : { ...branch, body: [] });
    } else {
      before.push(...evaluate(folded));
      if (folded.value) branches.push({ ...branch, head: { ...head, kind: 'else', condition: undefined } });
    }
    isTaken = folded?.kind === 'settled' && folded.value;
  }
  if (construct.branches.every((branch, index) => branch === branches[index])) return undefined;

  const [first, ...others] = branches;
  const opening = construct.branches[0]?.head;
  const live = branches.flatMap(({ body }) => body);
  let rest: readonly ir.Item[] = [];
  if (first?.head.condition) {
    const { condition } = first.head;
    const head = { ...first.head, kind: 'if-heading', condition, constructName: opening?.constructName } as const;
    rest = [{ ...construct, branches: [{ ...first, head }, ...others] }];
  } else if (first) rest = unwrap(analysis, construct, [...remarksOf(first.head), ...first.body]);
  return { items: [...before, ...rest, ...after], live, dead };
}

function pruneLoop(pruning: Pruning, loop: ir.Do): Outcome | undefined {
  const folded = foldTest(pruning, loop.head);
  if (!folded || (folded.kind === 'settled' && folded.value)) return undefined;
  if (folded.kind === 'settled') {
    const items = [...evaluate(folded), ...findSurvivors(pruning.context.analysis, loop.body)];
    return { items, live: [], dead: loop.body };
  }
  const head = { ...loop.head, control: { kind: 'while-control', condition: folded } } as const;
  return { items: [{ ...loop, head }], live: loop.body, dead: [] };
}

function pruneSelect({ context, foldsNames, selects }: Pruning, construct: ir.Select): Outcome | undefined {
  const { analysis } = context;
  const { head, branches } = construct;
  const { selector } = head.association;
  const isNamed = findFirst(selector, ({ kind }) => kind === 'name') !== undefined;
  if (head.selects !== 'case' || (isNamed && !foldsNames) || !selects(head)) return undefined;
  const scope = analysis.scopeOf(head);
  const value = foldConstant(selector, scope);
  if (!value) return undefined;
  const matches = branches.map((branch) => branch.head.values.map((one) => isInCase(value, one, scope)));
  const matched = branches.find((_, index) => matches[index]?.includes(true));
  if (!matched && matches.flat().includes(undefined)) return undefined;
  const taken = matched ?? branches.find((branch) => branch.head.guard === 'case default');
  const dead = branches.flatMap((branch) => (branch === taken ? [] : branch.body));
  const rest = branches.flatMap((branch) =>
    branch === taken
      ? unwrap(analysis, construct, [...remarksOf(branch.head), ...branch.body])
      : findSurvivors(analysis, branch.body),
  );
  return { items: [...construct.body, ...rest], live: taken?.body ?? [], dead };
}

function isInCase(value: Constant, listed: ir.Expression, scope: Scope): boolean | undefined {
  const compareWith = (bound: ir.Expression | undefined): number | undefined => {
    const constant = bound ? foldConstant(bound, scope) : value;
    if (constant?.type === 'logical') return constant.value === value.value ? 0 : NaN;
    return constant && compareConstants(value, constant);
  };
  const [lower, upper] = (listed.kind === 'range' ? [listed.lower, listed.upper] : [listed, listed]).map(compareWith);
  return lower === undefined || upper === undefined ? undefined : lower >= 0 && upper <= 0;
}
