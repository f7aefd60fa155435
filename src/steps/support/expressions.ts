// New expressions that several steps write.
import type { Scope } from '../../analysis/scope.ts';
import { typeOf, type Type } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import type * as ir from '../../ir/nodes.ts';

const OPPOSITES = new Map(
  [
    ['==', '/='],
    ['<', '>='],
    ['>', '<='],
    ['.eq.', '.ne.'],
    ['.lt.', '.ge.'],
    ['.gt.', '.le.'],
  ].flatMap(([one = '', other = '']) => [
    [one, other],
    [other, one],
  ]),
);

/** A comparison of reals has no opposite, since every one is false for a NaN. */
export function negate(condition: ir.Expression, scope: Scope): ir.Expression {
  if (condition.kind === 'parentheses') return negate(condition.inner, scope);
  if (
    condition.kind === 'unary' &&
    condition.operator === '.not.' &&
    typeOf(condition.operand, scope)?.base === 'logical'
  ) {
    return condition.operand.kind === 'parentheses' ? condition.operand.inner : condition.operand;
  }
  if (condition.kind !== 'operation') return build.unary('.not.', condition);
  const opposite = OPPOSITES.get(condition.operators[0] ?? '');
  const isOrdered = condition.operands.every((operand) =>
    /^(integer|character)$/.test(typeOf(operand, scope)?.base ?? ''),
  );
  return opposite && isOrdered
    ? { ...condition, operators: [opposite] }
    : build.unary('.not.', build.parentheses(condition));
}

export const joinConditions = ([first, ...others]: readonly ir.Expression[]): ir.Expression | undefined =>
  first && others.reduce<ir.Expression>((all, one) => build.binary(all, '.and.', one), first);

/** Parentheses keep a compiler from regrouping reals with their new neighbours, and rounding differently. */
export function keepGrouped(value: ir.Expression, parent: ir.Node | undefined, type?: Type): ir.Expression {
  const isOperation = (node: ir.Node | undefined): boolean => node?.kind === 'operation' || node?.kind === 'unary';
  const isExact = type?.base === 'integer' || type?.base === 'logical' || type?.base === 'character';
  return isOperation(value) && isOperation(parent) && !isExact ? build.parentheses(value) : value;
}
