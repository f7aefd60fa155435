// Decides what becomes of one statement.
import { designatorOf } from '../../../analysis/designators.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { presumedRankOf, rankOf } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { typeOf } from '../../../analysis/types.ts';
import type { Assignment, Expression } from '../../../ir/nodes.ts';
import { isObstacle } from '../../support/obstacles.ts';
import { Draft } from './draft.ts';
import { expandAssignment } from './expand-assignment.ts';
import { expandWhere, type Expansion } from './expand-where.ts';
import { actionsOf, sidesOf, siteAt, type ArrayStatement, type Outcome, type Place } from './place.ts';
import { expandWithReallocation, findReallocation } from './reallocation.ts';
import { findObstacle } from './refusals.ts';

/** The rank of the arrays that a statement assigns to; 0 where it is, or looks like, a scalar assignment. */
export function rankOfStatement(statement: ArrayStatement, scope: Scope): number {
  const findRank = (sides: readonly Expression[]): number | undefined =>
    [rankOf, presumedRankOf].flatMap((ask) => sides.map((side) => ask(side, scope))).find((rank) => rank);
  if (statement.kind !== 'assignment') return findRank(actionsOf(statement).flatMap(sidesOf)) ?? 1;
  const { target, value } = statement;
  const known = rankOf(target, scope);
  if (known !== undefined) return known;
  const isText = typeOf(value, scope)?.base === 'character' && !rankOf(value, scope);
  return isText ? 0 : (findRank([target]) ?? rankOf(value, scope) ?? 0);
}

function isLeftByOptions({ value }: Assignment, place: Place): boolean {
  const { options, scope } = place;
  if (options.updateMemSet && options.updateCopy) return false;
  if (siteAt(place).rankOf(value) !== 0) return !options.updateCopy && designatorOf(value, scope) !== undefined;
  const { accesses, unknowns, io } = effectsOf(value, scope);
  const readsNothing = unknowns.length + io.length === 0 && accesses.every(({ mode }) => mode === 'inquire');
  return !options.updateMemSet && readsNothing;
}

export function isWanted(place: Place): boolean {
  const { mark, options, statement } = place;
  if (mark) return true;
  return options.everywhere && !(statement.kind === 'assignment' && isLeftByOptions(statement, place));
}

export function expandStatement(place: Place): Outcome<Expansion> {
  const { statement } = place;
  const obstacle = findObstacle(place);
  if (obstacle) return obstacle;
  if (statement.kind !== 'assignment') return expandWhere(statement, place);
  const reallocation = findReallocation(statement, place);
  if (isObstacle(reallocation)) return reallocation;
  const draft = new Draft(place);
  const parts = reallocation.isNeeded ? expandWithReallocation(statement, draft) : expandAssignment(statement, draft);
  return isObstacle(parts) ? parts : { parts, draft };
}
