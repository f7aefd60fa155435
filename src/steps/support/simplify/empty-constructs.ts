// Removes the constructs and trailing branches in which a step left nothing to run.
import { NO, strongerVerdict, type Verdict } from '../../../analysis/answer.ts';
import type { Analysis } from '../../../analysis/analysis.ts';
import { unitOf } from '../../../analysis/context.ts';
import { findAdjacentDirectives } from '../../../analysis/directive-regions.ts';
import { isEndDirective, phraseOf } from '../../../analysis/directive-words.ts';
import { effectsOf, mayChange, hasSideEffects } from '../../../analysis/effects.ts';
import { findEntanglement } from '../../../analysis/guards.ts';
import { isLabelReferenced } from '../../../analysis/hidden-labels.ts';
import { isReadAfter } from '../../../analysis/liveness.ts';
import { symbolOf } from '../../../analysis/resolve.ts';
import { isRemark, isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { sectionsOf } from '../../../ir/sections.ts';
import { findAll, linesOf, walk } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { weigh } from '../obstacles.ts';
import { placeKeyOf } from '../place-key.ts';
import type { Baseline, Survey } from './baseline.ts';

type Holder = ir.Do | ir.If | ir.Select | ir.Where | ir.Forall | ir.Associate | ir.Block | ir.IfStatement;

const isHolder = (node: ir.Node): node is Holder =>
  /^(do|if|select|where|forall|associate|block|if-statement)$/.test(node.kind);

const itemsHeldBy = (holder: Holder): readonly ir.Item[] =>
  holder.kind === 'if-statement' ? [holder.action] : sectionsOf(holder).flatMap(({ items }) => items);

function doesNothing(analysis: Analysis, item: ir.Item): boolean {
  if (item.kind === 'preprocessor-if') {
    return item.branches.every(({ body }) => body.every((inner) => doesNothing(analysis, inner)));
  }
  if (item.kind !== 'continue') return isRemark(item);
  const unit = item.label === undefined ? undefined : unitOf(analysis, item);
  return !unit || !isLabelReferenced(analysis, unit, item.label);
}

const surveyEmpty: Survey = (analysis, file) => {
  const keys: string[] = [];
  walk(file, (node) => {
    const items = isHolder(node) ? itemsHeldBy(node) : node.kind === 'branch' ? node.body : undefined;
    if (items?.every((item) => doesNothing(analysis, item))) keys.push(keyOfEmpty(node));
    return !isStatement(node);
  });
  return keys;
};

const keyOfEmpty = (node: ir.Node): string => `${node.kind === 'branch' ? 'branch' : 'whole'} ${placeKeyOf(node)}`;

const BINDS_TO_LOOP =
  /\b(do|loop|simd|distribute|taskloop|tile|(no)?(unroll\w*|vector)|ivdep|independent|concurrent|loop-\w+)\b/;

export function removeEmptied(context: StepContext, file: ir.SourceFile, baseline: Baseline): void {
  const { analysis } = context;
  const isNew = (node: ir.Node): boolean => !baseline.had(surveyEmpty, file, keyOfEmpty(node));
  const known = new Map<ir.Item, boolean>();
  const isVoid = (item: ir.Item): boolean => {
    if (item.kind === 'preprocessor-if') return item.branches.every(({ body }) => areVoid(body));
    if (!isHolder(item)) return doesNothing(analysis, item);
    const answer = known.get(item) ?? (areVoid(itemsHeldBy(item)) && isNew(item) && canGo(context, item));
    known.set(item, answer);
    return answer;
  };
  const areVoid = (items: readonly ir.Item[]): boolean => {
    const bound = new Set(items.flatMap((item) => (item.kind === 'do' ? findLoopDirectives(analysis, item) : [])));
    const isBound = (item: ir.Item): boolean =>
      linesOf(item).some((line) => line.kind === 'directive' && bound.has(line));
    return items.every((item) => (item.kind === 'directive' ? isBound(item) : isVoid(item)));
  };

  const collapsed = new Set<ir.Node>();
  walk(file, (node) => {
    if (!isHolder(node)) return !isStatement(node);
    const directives = node.kind === 'do' ? findLoopDirectives(analysis, node) : [];
    if (!collapsed.has(node) && isVoid(node)) {
      context.replace(node, findRemains(node), { keepIndentation: true });
      for (const directive of directives) context.remove(directive);
      return false;
    }
    // COLLAPSE counts on the loops inside the one that stays.
    if (collapsed.has(node) || directives.some((one) => /\b(collapse|tile|ordered)\b/.test(phraseOf(one)))) {
      const [only, other] = itemsHeldBy(node).filter((item) => item.kind !== 'continue' && !isRemark(item));
      if (only?.kind === 'do' && !other) collapsed.add(only);
    }
    if (node.kind === 'if' || node.kind === 'where') removeTrailingBranches(context, node, isNew);
    return node.kind !== 'if-statement';
  });
}

/** An empty branch still keeps those after it from running, so only the last ones can go. */
function removeTrailingBranches(
  context: StepContext,
  construct: ir.If | ir.Where,
  isNew: (node: ir.Node) => boolean,
): void {
  const { analysis } = context;
  const isSpent = (branch: (typeof construct.branches)[number]): boolean =>
    branch.body.every(({ kind }) => kind === 'blank') &&
    branch.head.comment === undefined &&
    isNew(branch) &&
    mayHeaderAct(analysis, branch.head).answer === 'no';
  const lastNeeded = construct.branches.findLastIndex((branch) => !isSpent(branch));
  const spent = construct.branches.slice(Math.max(0, lastNeeded) + 1);
  if (spent.length > 0 && !findEntanglement(analysis, construct)) for (const branch of spent) context.remove(branch);
}

/** The comments and `#` lines in a construct. */
function findRemains(item: ir.Item): ir.Item[] {
  if (item.kind === 'preprocessor-if') {
    return [
      { ...item, branches: item.branches.map((branch) => ({ ...branch, body: branch.body.flatMap(findRemains) })) },
    ];
  }
  if (isHolder(item)) return itemsHeldBy(item).flatMap(findRemains);
  return item.kind === 'comment' && /\w/.test(item.text) ? [item] : [];
}

/** The directives that apply to a loop, and those that end them. */
function findLoopDirectives(analysis: Analysis, loop: ir.Do): ir.Directive[] {
  const isBinding = (directive: ir.Directive): boolean => BINDS_TO_LOOP.test(phraseOf(directive));
  const takeBound = (directives: ir.Directive[], ends: boolean): ir.Directive[] => {
    const stop = directives.findIndex((one) => isEndDirective(one) !== ends || !isBinding(one) || isRegion(one));
    return stop < 0 ? directives : directives.slice(0, stop);
  };
  const before = takeBound(findAdjacentDirectives(analysis, loop, -1), false);
  return before.length > 0 ? [...before, ...takeBound(findAdjacentDirectives(analysis, loop, 1), true)] : [];
}

/** `!$acc parallel vector`… opens a region, whatever its clauses. */
const isRegion = (directive: ir.Directive): boolean =>
  directive.sentinel.startsWith('$mnh') || (directive.sentinel === '$acc' && !/loop\b/.test(phraseOf(directive)));

function mayHeaderAct(analysis: Analysis, head: ir.Line): Verdict {
  const scope = analysis.scopeOf(head);
  const control = head.kind === 'do-heading' || head.kind === 'forall-heading' ? head.control : undefined;
  // A loop may wait for a volatile variable to change.
  if (control?.kind === 'while-control') return mayChange(control.condition, scope, effectsOf([], scope));
  if (!control) return hasSideEffects(effectsOf(head, scope));
  const bounds = findAll(control, 'loop-control').flatMap(({ start, stop, step }) => [start, stop, step ?? []].flat());
  return hasSideEffects(effectsOf(bounds, scope));
}

/** Whether nothing depends on the header of an empty construct. Only what a missing file hides is reported. */
function canGo(context: StepContext, holder: Holder): boolean {
  const { analysis } = context;
  const heads = holder.kind === 'if-statement' ? [holder] : sectionsOf(holder).flatMap(({ head }) => head ?? []);
  if (findEntanglement(analysis, holder) || (holder.kind === 'do' && !holder.head.control)) return false;
  let verdict = heads.map((head) => mayHeaderAct(analysis, head)).reduce(strongerVerdict, NO);
  if (holder.kind === 'do' && holder.head.control?.kind === 'loop-control') {
    verdict = strongerVerdict(verdict, isReadAfter(analysis, holder, symbolOf(analysis, holder.head.control.index)));
  }
  if (verdict.answer !== 'unknown') return verdict.answer === 'no';
  const describe = (evidence: ir.Node): string =>
    `${quote(holder)} is empty now, but ${quote(evidence)} may need it to run`;
  const obstacle = weigh(context, holder, verdict, describe);
  if (obstacle?.trustWouldHelp) context.skip(holder, obstacle.reason, obstacle);
  return !obstacle;
}
