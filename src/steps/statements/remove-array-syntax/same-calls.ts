// A generic name may extend an elemental intrinsic with a procedure for scalars, which an element would then get.
import { invocationsAt } from '../../../analysis/invocations.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { Expression } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import { elementalOperandsOf } from '../../support/array-elements.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import type { RankedSite } from './place.ts';

const calleesOf = (expression: Expression, scope: Scope): FortranSymbol[] =>
  invocationsAt(expression, scope).flatMap(({ callees }) => callees.map(({ symbol }) => symbol));

export function findChangedCall(whole: Expression, element: Expression, site: RankedSite): Obstacle | undefined {
  const operands = whole === element ? undefined : elementalOperandsOf(whole, site);
  if (!operands) return undefined;
  const before = calleesOf(whole, site.scope);
  const other = calleesOf(element, site.scope).find((callee) => !before.includes(callee));
  if (other) {
    return { reason: `For one element, ${quote(whole)} would call \`${other.name}\`, which it doesn't for the array.` };
  }
  const elements = elementalOperandsOf(element, site) ?? [];
  return operands.map((operand, index) => findChangedCall(operand, elements[index] ?? operand, site)).find(Boolean);
}
