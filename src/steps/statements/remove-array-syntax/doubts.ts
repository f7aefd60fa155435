// Where a declaration is out of sight, a name that looks like a scalar may be an array, and the reverse.
import { describeCause, isTrustable, type Cause } from '../../../analysis/answer.ts';
import { designatorOf, formOfApply, whyUnknown } from '../../../analysis/designators.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { isShownScalar } from '../../../analysis/shown-scalars.ts';
import { isNumeric, typeOf } from '../../../analysis/types.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { elementalOperandsOf, rearrangementOf } from '../../support/array-elements.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import {
  actionsOf,
  isArrayFunction,
  isUnknownCall,
  mustBeArray,
  sidesOf,
  type Place,
  type RankedSite,
} from './place.ts';

interface Doubt {
  readonly node: Expression;
  /** What it may be, other than what it looks like. */
  readonly fear: string;
}

interface Survey {
  readonly place: Place;
  readonly site: RankedSite;
  /** Some side of the statement is known to have the rank that it seems to have. */
  readonly isRankSettled: boolean;
}

const isArithmetic = (expression: Expression): boolean =>
  (expression.kind === 'operation' && /^[-+*/]$|^\*\*$/.test(expression.operators[0] ?? '')) ||
  (expression.kind === 'unary' && /^[-+]$/.test(expression.operator));

function holdsNoText(expression: Expression, site: RankedSite): boolean {
  const type = typeOf(expression, site.scope);
  return type ? isNumeric(type) || type.base === 'logical' : isArithmetic(expression);
}

function findDesignatorDoubts(expression: Expression, noText: boolean, survey: Survey): Doubt[] {
  const { place, site, isRankSettled } = survey;
  const parts = designatorOf(expression, site.scope)?.parts ?? [];
  const seemsArray = site.rankOf(expression) !== 0;
  return parts.flatMap((part): Doubt[] => {
    const { node, subscripts } = part;
    if (!subscripts) {
      // Only one part of a designator has a rank.
      const isSettled = seemsArray
        ? site.rankOf(node) === 0 || part !== parts.at(-1) || (isRankSettled && mustBeArray(expression, place))
        : isShownScalar(node, site.scope);
      if (isSettled || rankOf(node, site.scope) !== undefined) return [];
      return [{ node, fear: seemsArray ? 'may not be an array' : 'may be an array' }];
    }
    const isLast = part === parts.at(-1);
    if (isLast && formOfApply(subscripts, site.scope) === 'part' && !noText) {
      return [{ node: subscripts, fear: 'may be a substring' }];
    }
    if (seemsArray && isRankSettled) return [];
    return subscripts.args.flatMap((one) => (one.kind === 'range' ? [] : findDoubts(one, true, survey)));
  });
}

function findDoubts(expression: Expression, noText: boolean, survey: Survey): Doubt[] {
  const { place, site } = survey;
  const { scope } = site;
  if (isArrayFunction(expression, place.options)) return [];
  const isKnown = rankOf(expression, scope) !== undefined;
  if (site.rankOf(expression) === 0 && (isKnown || isShownScalar(expression, scope))) return [];
  if (expression.kind === 'apply' && isUnknownCall(expression, scope)) {
    const inner = expression.args.flatMap((argument) => findDoubts(argument, false, survey));
    const fear = site.rankOf(expression)
      ? 'may not work element by element (if it does not, list it in `arrayFunctions`)'
      : 'may be a function that gives an array';
    return [{ node: expression, fear }, ...inner];
  }
  const source = rearrangementOf(expression, scope)?.source;
  const operands = source ? [source] : elementalOperandsOf(expression, site);
  if (operands) {
    // What is added to, or compared with, a number is no text.
    const joinsNumbers = expression.kind === 'operation' && operands.some((one) => holdsNoText(one, site));
    const areNoText = expression.kind === 'parentheses' ? noText : joinsNumbers || isArithmetic(expression);
    return operands.flatMap((one) => findDoubts(one, areNoText, survey));
  }
  if (isKnown) return [];
  if (designatorOf(expression, scope) && site.rankOf(expression) !== undefined) {
    return findDesignatorDoubts(expression, noText, survey);
  }
  return [{ node: expression, fear: 'may or may not be an array' }];
}

const describeDoubt = (doubt: string, cause: Cause | undefined): string =>
  cause ? `${doubt}: ${describeCause(cause)}.` : `${doubt}.`;

/** Whether a doubt stands in the way. Under `trust`, each one that doesn't is a warning. */
export function weighDoubt(
  node: Expression,
  doubt: string,
  cause: Cause | undefined,
  place: Place,
): Obstacle | undefined {
  const { context, mark, statement } = place;
  const clause = describeDoubt(doubt, cause);
  const trustWouldHelp = cause !== undefined && isTrustable(cause);
  if (trustWouldHelp && (mark || context.assume(statement, `Taken for what it looks like, although ${clause}`))) {
    return undefined;
  }
  return { reason: clause, trustWouldHelp, related: [node] };
}

export function findRankObstacle(place: Place, site: RankedSite): Obstacle | undefined {
  const actions = actionsOf(place.statement);
  const isRankSettled = actions.flatMap(sidesOf).some((side) => rankOf(side, site.scope));
  for (const action of actions) {
    const noText = !action.target || sidesOf(action).some((side) => holdsNoText(side, site));
    for (const { node, fear } of sidesOf(action).flatMap((one) =>
      findDoubts(one, noText, { place, site, isRankSettled }),
    )) {
      const [doubt, cause] = [`${quote(node)} ${fear}`, whyUnknown(node, site.scope)];
      if (site.rankOf(node) === undefined) return { reason: describeDoubt(doubt, cause), related: [node] };
      const obstacle = weighDoubt(node, doubt, cause, place);
      if (obstacle) return obstacle;
    }
    const array = action.target ?? action.value;
    if (site.rankOf(array) !== place.rank) {
      const doubt = `It is not clear which part of ${quote(array)} makes it an array of rank ${place.rank}`;
      return { reason: describeDoubt(doubt, whyUnknown(array, site.scope)), related: [array] };
    }
  }
  return undefined;
}
