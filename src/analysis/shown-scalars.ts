// What assignments and conditions show about the rank of something whose declaration is missing.
import { structureKey } from '../ir/equality.ts';
import { isLine } from '../ir/kinds.ts';
import type { Expression } from '../ir/nodes.ts';
import { isDefinedOperator, operandsOf } from '../ir/operators.ts';
import { resolveCall } from './calls.ts';
import { designatorOf, formOfApply } from './designators.ts';
import { memoise } from './memo.ts';
import { pathKeyOf } from './mentions.ts';
import { resolveAssignment } from './operators.ts';
import { rankOf } from './ranks.ts';
import { resolve } from './resolve.ts';
import { unitScopeOf, walkScoped, type Scope } from './scope.ts';
import { baseNameOf } from './symbol.ts';

/** Equal for `c%table(i)` and `c%table(3)`: with scalar subscripts or arguments, both have one rank. */
function keyOfUse(expression: Expression, scope: Scope): string | undefined {
  const base = baseNameOf(expression);
  const brackets = expression.kind === 'apply' ? expression.args.length : '';
  return base && `${resolve(base, scope).id} ${pathKeyOf(expression) ?? structureKey(expression)} ${brackets}`;
}

/** The parts that must be scalar where the whole is. */
function scalarPartsOf(expression: Expression, scope: Scope): readonly Expression[] {
  switch (expression.kind) {
    case 'unary':
      return isDefinedOperator(expression.operator) ? [] : [expression.operand];
    case 'operation':
      return expression.operators.some(isDefinedOperator) ? [] : expression.operands;
    case 'component':
      return [expression.parent];
    case 'apply': {
      const form = formOfApply(expression, scope);
      const isElemental = form === 'intrinsic' && resolveCall(expression, scope).intrinsic?.class === 'elemental';
      return isElemental || form === 'subscripts' ? expression.args : [];
    }
    default:
      return operandsOf(expression) ?? [];
  }
}

const takesOnlyScalars = (expression: Expression, scope: Scope): boolean =>
  (designatorOf(expression, scope)?.parts ?? [{ subscripts: expression.kind === 'apply' ? expression : undefined }])
    .flatMap(({ subscripts }) => subscripts?.args ?? [])
    .every((argument) => rankOf(argument, scope) === 0);

const scalarUsesIn = memoise((unit: Scope): ReadonlySet<string> => {
  const uses = new Set<string>();
  const note = (expression: Expression, scope: Scope): void => {
    const isTelling = rankOf(expression, scope) === undefined && takesOnlyScalars(expression, scope);
    const key = isTelling ? keyOfUse(expression, scope) : undefined;
    if (key) uses.add(key);
    for (const part of scalarPartsOf(expression, scope)) note(part, scope);
  };
  walkScoped(unit.node, unit, (node, scope) => {
    if ('condition' in node && node.condition) note(node.condition, scope);
    if (node.kind === 'assignment' && rankOf(node.target, scope) === 0 && !resolveAssignment(node, scope)) {
      note(node.value, scope);
    }
    return !isLine(node) || node.kind === 'if-statement';
  });
  return uses;
});

/** Whether the unit also uses it where only a scalar can stand: in a condition, or in what is assigned to a scalar. */
export function isShownScalar(expression: Expression, scope: Scope): boolean {
  const key = keyOfUse(expression, scope);
  return key !== undefined && takesOnlyScalars(expression, scope) && scalarUsesIn(unitScopeOf(scope)).has(key);
}
