// What interchange and tiling share: whether the turns of a nest may run in another order, and its indices afterwards.
import type { Dependence } from '../../analysis/dependence/dependences.ts';
import { directivesOf } from '../../analysis/dependence/directives.ts';
import { describeNest, findCarriedWithRoles } from '../../analysis/dependence/loop-summary.ts';
import type { VariableRole } from '../../analysis/dependence/roles.ts';
import { effectsOf } from '../../analysis/effects.ts';
import { linearise } from '../../analysis/linear.ts';
import { resolve } from '../../analysis/resolve.ts';
import { mayFail } from '../../analysis/run-time-faults.ts';
import type { Scope } from '../../analysis/scope.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import * as build from '../../ir/build.ts';
import type { Expression, Item, LoopControl } from '../../ir/nodes.ts';
import { substituteNames } from '../../ir/rewrite.ts';
import type { StepContext } from '../step.ts';
import type { Obstacle } from '../support/obstacles.ts';
import type { BoundWriter } from './bounds.ts';
import { findWeightiest, obstacleOf } from './explain.ts';
import * as nests from './nests.ts';
import type { CountedNest } from './nests.ts';

export const mentions = (expression: Expression, symbol: FortranSymbol, scope: Scope): boolean =>
  effectsOf(expression, scope).accesses.some(({ storage }) => storage.root === symbol);

/** The multiple of the index that a bound holds. Undefined where it depends on the index in another way. */
export function coefficientIn(bound: Expression, index: FortranSymbol, scope: Scope): number | undefined {
  let found = 0;
  for (const { coefficient, expression } of linearise(bound, scope).terms.values()) {
    if (expression.kind === 'name' && resolve(expression, scope) === index) found = coefficient;
    else if (mentions(expression, index, scope)) return undefined;
  }
  return found;
}

export const replaceIndex = <T extends Expression | LoopControl>(
  root: T,
  index: FortranSymbol,
  value: Expression,
  scope: Scope,
): T => substituteNames(root, (name) => (resolve(name, scope) === index ? value : undefined));

/** Whether some loop's bounds depend on the index of one around it. */
export const isTriangular = (nest: CountedNest): boolean =>
  nest.some(({ control, scope }, level) =>
    nest.slice(0, level).some(({ index }) => nests.boundsOf(control).some((bound) => mentions(bound, index, scope))),
  );

/** The bounds may depend on the indices of outer loops, and on nothing else that the nest changes. */
export function findNestBoundObstacle(context: StepContext, nest: CountedNest): Obstacle | undefined {
  for (const counted of nest) {
    const obstacle = nests.findChangingBound(context, counted, counted.loop);
    if (obstacle) return obstacle;
  }
  return undefined;
}

function liftsDependence(role: VariableRole | undefined, keepsLastTurn: boolean): boolean {
  if (role?.kind === 'reduction') return !role.isRounded;
  return role?.kind === 'private' || (role?.kind === 'last-private' && keepsLastTurn);
}

export function findReorderingObstacle(
  context: StepContext,
  nest: CountedNest,
  isKept: (dependence: Dependence) => boolean,
  consequence: string,
): Obstacle | undefined {
  const loops = nests.loopsOf(nest);
  const shape =
    loops.map(nests.findExitObstacle).find(Boolean) ??
    nests.findDirectiveWithin(loops[0].body) ??
    findNestBoundObstacle(context, nest);
  if (shape) return shape;
  // In a box the last turn is the same in any order.
  const keepsLastTurn = !isTriangular(nest);
  const broken: Dependence[] = [];
  const rounded = new Set<Dependence>();
  for (const [dependence, role] of findCarriedWithRoles(describeNest(context.analysis, loops, context.trust))) {
    if (liftsDependence(role, keepsLastTurn) || isKept(dependence)) continue;
    broken.push(dependence);
    if (role?.kind === 'reduction') rounded.add(dependence);
  }
  const dependence = findWeightiest(context, loops[0], broken);
  return (
    dependence &&
    obstacleOf(
      dependence,
      rounded.has(dependence) ? 'In another order, this sum or product would round differently.' : consequence,
    )
  );
}

/**
 * Surrounds the reordered nest with what keeps the rest of the program as it was: the indices get the values that they
 * had after it, and an inner bound that may fail is worked out only if the loops around it have turns.
 */
export function frameNest(
  context: StepContext,
  writer: BoundWriter,
  nest: CountedNest,
  reordered: Item,
): Item[] | Obstacle {
  const [{ loop: outermost, scope }] = nest;
  const needed = nest.map(({ index }) => nests.isNeeded(context, outermost, index));
  const isGuarded = nest.map(
    ({ control }, level) =>
      level > 0 && (needed[level] || nests.boundsOf(control).some((bound) => mayFail(bound, scope))),
  );
  const [region] = directivesOf(context.analysis, outermost).around;
  const kept = nest.find((_, level) => needed[level]);
  if (kept && region) return nests.objectTo(kept.control.index, `is read after the loop, within a parallel region.`);

  let items: Item[] = [reordered];
  for (const [level, { control }] of [...nest.entries()].reverse()) {
    const outer = nest.slice(0, level);
    const varying = outer.findLast(({ index }) =>
      nests.boundsOf(control).some((bound) => mentions(bound, index, scope)),
    );
    const isAsked = isGuarded.slice(level + 1).includes(true);
    // Which turn of the outer loops last reached this one depends on all the bounds between them.
    if (varying && (isAsked || (needed[level] && level > 1))) {
      return nests.objectTo(
        control.index,
        'has bounds that vary, and the values that the nest leaves in its indices may be read.',
      );
    }
    const runs = isAsked ? writer.runs(control) : undefined;
    if (runs) items = [build.ifConstruct(runs, items)];
    if (!needed[level]) continue;
    items.push(
      writer.finish(varying ? replaceIndex(control, varying.index, writer.lastValue(varying.control), scope) : control),
    );
  }
  return writer.obstacle ?? items;
}
