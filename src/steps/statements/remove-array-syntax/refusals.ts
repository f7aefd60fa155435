// The statements that no loop can stand for.
import { describeCause } from '../../../analysis/answer.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { isElemental, resolveCall } from '../../../analysis/calls.ts';
import { isFinalizable } from '../../../analysis/derived-types.ts';
import { symbolOfPart } from '../../../analysis/designators.ts';
import { findEntanglement, findUnreadable } from '../../../analysis/guards.ts';
import { resolveAssignment } from '../../../analysis/operators.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { typeOf } from '../../../analysis/types.ts';
import { isStatement, withoutKeyword } from '../../../ir/kinds.ts';
import type { Apply, Assignment, Expression } from '../../../ir/nodes.ts';
import { isDefinedOperator } from '../../../ir/operators.ts';
import { findAll, findFirst, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { elementalOperandsOf } from '../../support/array-elements.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { inlineGeneratorOf } from './ahead.ts';
import { findRankObstacle, weighDoubt } from './doubts.ts';
import { actionsOf, siteAt, type Place, type RankedSite } from './place.ts';

function findTextObstacle({ statement, context: { analysis } }: Place): Obstacle | undefined {
  const parent = analysis.parentOf(statement);
  const roots = parent && isStatement(parent) ? [parent] : [statement];
  if (findFirst(roots, (node) => isStatement(node) && !!node.variants) || findEntanglement(analysis, statement)) {
    return { reason: 'Preprocessor or `!$` lines cut this statement. Turn on preprocessing to choose one reading.' };
  }
  const [unreadable] = findUnreadable(analysis, statement);
  if (unreadable) return { reason: `Part of this WHERE is out of sight: ${describeCause(unreadable)}.` };
  const foreign = linesOf(statement).find(
    (line) => isStatement(line) && !/^(assignment|.*where.*|end)$/.test(line.kind),
  );
  return foreign && { reason: `${quote(foreign)} can't stand in a WHERE.`, related: [foreign] };
}

/** A table of values, shaped or not. */
function isConstructed(value: Expression, site: RankedSite): boolean {
  if (value.kind !== 'apply') return value.kind === 'array-constructor' && !inlineGeneratorOf(value, site.scope);
  const [source] = value.args;
  return source?.kind === 'array-constructor' && resolveCall(value, site.scope).intrinsic?.name === 'reshape';
}

function findAssignmentObstacle(assignment: Assignment, place: Place): Obstacle | undefined {
  const { target } = assignment;
  const defined = resolveAssignment(assignment, place.scope);
  const isCall = defined && isElemental(defined);
  if (isCall === 'no') {
    return { reason: `This \`=\` calls a subroutine that takes ${quote(target)} as a whole, and is not elemental.` };
  }
  if (isCall === 'unknown') {
    return weighDoubt(target, 'This `=` may call a subroutine that takes whole arrays', defined?.cause, place);
  }
  const derived = typeOf(target, place.scope)?.derived;
  if (!derived || isFinalizable(derived) !== 'yes') return undefined;
  return {
    reason: `Assigning to ${quote(target)} finalizes it as a whole; a loop would finalize each element instead.`,
  };
}

/** The arguments of an elemental intrinsic that come before its optional ones. */
function countRequired(intrinsic: string): number {
  if (/^(max|min|index|scan|verify|ishftc)/.test(intrinsic)) return 2;
  return intrinsic === 'cmplx' ? 1 : Infinity;
}

/** An array that may be absent can be passed on to an optional argument, but not one of its elements. */
function findAbsentArray(call: Apply, site: RankedSite): Expression | undefined {
  const { callees, intrinsic } = resolveCall(call, site.scope);
  const has = (actual: Expression, attribute: string): boolean => {
    const symbol = symbolOfPart(actual, site.scope);
    return symbol !== undefined && hasAttribute(symbol, attribute) === 'yes' && site.rankOf(actual) !== 0;
  };
  if (intrinsic) {
    const actuals = call.args.slice(countRequired(intrinsic.name)).map(withoutKeyword);
    return actuals.find((actual) => has(actual, 'optional'));
  }
  return callees
    .flatMap(({ associations }) => associations)
    .filter(({ dummy }) => dummy && hasAttribute(dummy, 'optional') === 'yes')
    .map(({ actual }) => actual.expression)
    .find((actual) => ['optional', 'allocatable', 'pointer'].some((attribute) => has(actual, attribute)));
}

function findOperandObstacle(expression: Expression, site: RankedSite): Obstacle | undefined {
  const operands = site.rankOf(expression) ? elementalOperandsOf(expression, site) : undefined;
  const absent = operands && expression.kind === 'apply' ? findAbsentArray(expression, site) : undefined;
  if (absent) {
    const reason = `${quote(absent)} may be absent in ${quote(expression)}, and then has no elements to pass. Test for it with an IF around the statement.`;
    return { reason, related: [absent] };
  }
  return operands?.map((operand) => findOperandObstacle(operand, site)).find(Boolean);
}

/** Code that is written for another tool to rewrite may not be valid Fortran as it stands. */
function findRankClash(expression: Expression, rank: number, site: RankedSite): Obstacle | undefined {
  const isIntrinsicRun = expression.kind === 'operation' && !expression.operators.some(isDefinedOperator);
  const own = rankOf(expression, site.scope);
  if (own && own !== rank) {
    return {
      reason: `${quote(expression)} has rank ${own}, but the statement has rank ${rank}.`,
      related: [expression],
    };
  }
  const operands = isIntrinsicRun && own === undefined ? expression.operands : [];
  return operands.map((operand) => findRankClash(operand, rank, site)).find(Boolean);
}

export function findObstacle(place: Place): Obstacle | undefined {
  const { statement, surroundings } = place;
  const site = siteAt(place);
  if (surroundings.isInForall) return { reason: "A FORALL can't hold a DO loop. Write it as DO CONCURRENT first." };
  if (statement.kind === 'assignment' && isConstructed(statement.value, site)) {
    return { reason: `${quote(statement.value)} is a list of values, so a loop would only copy the list.` };
  }
  return (
    findTextObstacle(place) ??
    findAll(statement, 'assignment')
      .map((assignment) => findAssignmentObstacle(assignment, place))
      .find(Boolean) ??
    actionsOf(statement)
      .map(({ value }) => findRankClash(value, place.rank, site))
      .find(Boolean) ??
    findRankObstacle(place, site) ??
    actionsOf(statement)
      .map(({ value }) => findOperandObstacle(value, site))
      .find(Boolean)
  );
}
