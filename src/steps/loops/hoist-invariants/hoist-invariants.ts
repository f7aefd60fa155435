import { findEnclosing } from '../../../analysis/context.ts';
import { isLoopDirective, isParallelDirective } from '../../../analysis/dependence/directives.ts';
import { isEndDirective } from '../../../analysis/directive-words.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { isRemark, isStatement } from '../../../ir/kinds.ts';
import type { Do, Expression, Item } from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, weigh, type Obstacle } from '../../support/obstacles.ts';
import { BoundWriter } from '../bounds.ts';
import { locate } from '../explain.ts';
import { findFormObstacle, objectTo } from '../nests.ts';
import { listDirectivesAbove } from '../pragmas.ts';
import { ascend, repeatOnUnits, SELECTION_OPTIONS, selectLoops, type Selection } from '../selection.ts';
import { Hoisting, isMovable } from './hoisting.ts';

const EXAMPLE = `program weights
  implicit none
  integer :: load(4), side, area, i
  side = 3
  do i = 1, 4
    area = side * side
    load(i) = area * i
  end do
  print *, load
end program weights
`;

export const hoistInvariants = defineStep({
  id: 'hoist-invariants',
  group: 'loops',
  summary: 'Moves assignments that are the same in every turn out of their loop.',
  why: 'They then run once. They go as far out as they can, with an IF that holds nothing else. Where the loop may have no turns, a condition keeps them from running when they did not before.',
  options: SELECTION_OPTIONS,
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'hoist-invariants');
    repeatOnUnits(context, selection, (unit) =>
      ascend(unit, (loop) => selection.has(loop) && hoist(context, loop, selection)),
    );
  },
});

function hoist(context: StepContext, loop: Do, selection: Selection): boolean {
  const { control } = loop.head;
  if (control?.kind === 'concurrent-control' || !loop.body.some(isMovable)) return false;
  const hoisting = new Hoisting(context, loop);
  const isPinning = (item: Item): boolean =>
    item.kind === 'directive' && isParallelDirective(item) && !isLoopDirective(item) && !isEndDirective(item);
  const pin = loop.body.find(isPinning);
  for (const item of loop.body) declines(context, item, hoisting.consider(item));
  const { items } = hoisting;
  if (items.length === 0) return false;

  const scope = context.analysis.scopeOf(loop);
  const writer = new BoundWriter(context, scope);
  const runs = control?.kind === 'loop-control' ? writer.runs(control) : control?.condition;
  const firstGuarded = runs ? items.findIndex((item) => hoisting.mayBeNoticed(item)) : -1;
  const guard = firstGuarded < 0 ? undefined : runs;
  const obstacle =
    findFormObstacle(context, loop, loop.head.label === undefined) ??
    (pin && objectTo(pin, 'stands within the loop, and may apply to the assignment.')) ??
    findGuardObstacle(context, loop, guard, scope);
  if (declines(context, loop, obstacle)) return false;

  const comments = findOwnComments(loop.body, new Set(items));
  const move = (item: Item): Item[] =>
    [...(comments.get(item) ?? []), isStatement(item) ? { ...item, label: undefined } : item].map(clone);
  const moved = items.slice(0, guard ? firstGuarded : undefined).flatMap(move);
  if (guard) {
    // Apart, each can go on as far out as its own value allows.
    const outer = findEnclosing(context.analysis, loop, 'do');
    const guarded = items.slice(firstGuarded).map(move);
    moved.push(
      ...(outer && selection.has(outer) ? guarded : [guarded.flat()]).flatMap((group) => guardItems(guard, group)),
    );
  }
  for (const item of [...items, ...[...comments.values()].flat()]) context.remove(item);
  const pragma = selection.pragmaOf(loop);
  const first = listDirectivesAbove(context.analysis, loop).findLast(
    ({ sentinel }) => sentinel === '$loki' || !sentinel.startsWith('$'),
  );
  context.insertBefore(first && loop.head.label === undefined ? first : loop, moved);
  if (pragma) context.remove(pragma);
  context.countApplied(items.length);
  return true;
}

function findGuardObstacle(
  context: StepContext,
  loop: Do,
  guard: Expression | undefined,
  scope: Scope,
): Obstacle | undefined {
  const { control } = loop.head;
  const parts = control?.kind === 'loop-control' ? [control.start, control.stop, control.step] : [control];
  const effects = effectsOf(
    parts.filter((part) => part !== undefined),
    scope,
  );
  const purpose = guard
    ? 'would run a second time, to see whether the loop has turns'
    : 'would run after the assignment';
  return weigh(context, loop, hasSideEffects(effects), {
    proven: (evidence) => `${locate(evidence)} has a side effect, and ${purpose}.`,
    feared: (evidence) => `${locate(evidence)} may have a side effect, and ${purpose}`,
  });
}

function guardItems(guard: Expression, items: readonly Item[]): Item[] {
  const [only, other] = items.filter((item) => !isRemark(item));
  if (other || only?.kind !== 'assignment') return [build.ifConstruct(guard, items)];
  const action = { ...only, comment: undefined };
  return [...items.filter(isRemark), { ...build.ifStatement(guard, action), comment: only.comment }];
}

/** The comments above each paragraph that moves as a whole, by its first statement. */
function findOwnComments(body: readonly Item[], moving: ReadonlySet<Item>): Map<Item, Item[]> {
  const own = new Map<Item, Item[]>();
  let comments: Item[] = [];
  let first: Item | undefined;
  for (const item of body) {
    if (isRemark(item)) {
      if (first || item.kind === 'blank') [comments, first] = [[], undefined];
      if (item.kind === 'comment') comments.push(item);
      continue;
    }
    if (item.kind === 'do') {
      [comments, first] = [[], undefined];
      continue;
    }
    if (!first) own.set(item, comments);
    first ??= item;
    if (!moving.has(item)) own.delete(first);
  }
  return own;
}
