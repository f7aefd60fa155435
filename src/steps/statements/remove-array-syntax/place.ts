// What is known, and what is presumed, where a statement stands.
import { isTrustable, type Cause } from '../../../analysis/answer.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { presumedRankOf, rankOf } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { sameNode } from '../../../ir/equality.ts';
import { isLine, keyOf } from '../../../ir/kinds.ts';
import type { Apply, Assignment, Expression, LoopControl, Node, Where, WhereStatement } from '../../../ir/nodes.ts';
import { walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { elementalOperandsOf, rearrangementOf, type ArraySite } from '../../support/array-elements.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import type { Mark } from './marks.ts';
import type { Options } from './options.ts';
import type { Surroundings } from './surroundings.ts';

export type ArrayStatement = Assignment | WhereStatement | Where;

export interface Place {
  readonly context: StepContext;
  readonly options: Options;
  readonly statement: ArrayStatement;
  readonly scope: Scope;
  readonly rank: number;
  readonly mark?: Mark;
  readonly surroundings: Surroundings;
  /** The loops of the statement just before, which this one may be able to share. */
  readonly previous?: readonly LoopControl[];
}

export type Outcome<T> = T | Obstacle;

/** Whether what the workspace lacks counts as harmless: by `trust`, or on the word of an `mnh_expand` directive. */
export const presumes = ({ context, mark }: Place): boolean => context.trust || mark !== undefined;

export const isPresumedHarmless = (cause: Cause | undefined, place: Place): boolean =>
  cause !== undefined && isTrustable(cause) && presumes(place);

export function isArrayFunction(expression: Expression, { arrayFunctions }: Options): boolean {
  const callee = expression.kind === 'apply' ? expression.target : undefined;
  const name = callee?.kind === 'component' ? callee.member : callee?.kind === 'name' ? callee : undefined;
  return name !== undefined && arrayFunctions.some((listed) => listed.toLowerCase() === keyOf(name));
}

/** Whether it may be a call of a function that the workspace lacks. */
export function isUnknownCall(call: Apply, scope: Scope): boolean {
  const form = formOfApply(call, scope);
  return form === 'unknown' || (form === 'function' && resolveCall(call, scope).cause !== undefined);
}

/** A bare name that is the statement's target or mask has its rank, even where the declaration is missing. */
export const mustBeArray = (expression: Expression, { statement, scope }: Place): boolean =>
  (expression.kind === 'name' || (expression.kind === 'component' && !presumedRankOf(expression.parent, scope))) &&
  actionsOf(statement).some(({ target, value }) => sameNode(target ?? value, expression));

export interface RankedSite extends ArraySite {
  readonly rankOf: (expression: Expression) => number | undefined;
}

/**
 * Reads what is unknown as what it looks like; doubts.ts decides whether that may stand. `arrays` has the ranks of
 * new names.
 */
export function siteAt(place: Place, scope = place.scope, arrays: ReadonlyMap<string, number> = new Map()): RankedSite {
  const presume = (expression: Expression): number | undefined => {
    if (isArrayFunction(expression, place.options) || mustBeArray(expression, place)) return place.rank;
    if (expression.kind === 'name' && arrays.has(keyOf(expression))) return arrays.get(keyOf(expression));
    const operands = rearrangementOf(expression, scope) ? undefined : elementalOperandsOf(expression, site);
    const ranks = operands?.map(site.rankOf);
    if (!ranks) return presumedRankOf(expression, scope);
    return ranks.includes(undefined) ? undefined : (ranks.find((rank) => rank) ?? 0);
  };
  const presumed = new Map<Expression, number | undefined>();
  const site: RankedSite = {
    context: place.context,
    scope,
    rankOf(expression) {
      if (!presumed.has(expression)) presumed.set(expression, rankOf(expression, scope) ?? presume(expression));
      return presumed.get(expression);
    },
    isElemental: (call) => isUnknownCall(call, scope) && !isArrayFunction(call, place.options),
  };
  return site;
}

/** What is evaluated for all elements before the next begins: an assignment, or a mask, which has no target. */
interface Action {
  readonly target?: Expression;
  readonly value: Expression;
}

/** In the order they are evaluated. */
export function actionsOf(statement: Node): Action[] {
  const actions: Action[] = [];
  walk(statement, (node) => {
    if (node.kind === 'assignment') actions.push(node);
    else if ('mask' in node && node.mask) actions.push({ value: node.mask });
    return !isLine(node) || 'action' in node;
  });
  return actions;
}

export const sidesOf = ({ target, value }: Action): Expression[] => (target ? [target, value] : [value]);
