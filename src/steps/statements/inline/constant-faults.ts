// A compiler works out constant expressions, and refuses a fault in one even where it would never be reached.
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant, foldInteger } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { findOutOfBounds } from '../../../analysis/run-time-faults.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { typeOf } from '../../../analysis/types.ts';
import { withoutKeyword } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';

/** Whether a node, with a constant argument written into it, may no longer compile or may round differently. */
export function mayFailAsConstant(node: ir.Node, scope: Scope): boolean {
  const isZero = (value: ir.Expression | undefined): boolean => {
    const constant = value && foldConstant(value, scope);
    return (
      constant !== undefined &&
      (constant.type === 'integer' || constant.type === 'real') &&
      Number(constant.value) === 0
    );
  };
  const isConstant = (value: ir.Expression): boolean => foldConstant(withoutKeyword(value), scope) !== undefined;
  switch (node.kind) {
    case 'operation': {
      if (node.operators.some((operator, index) => operator === '/' && isZero(node.operands[index + 1]))) return true;
      const start = { ...node, operands: node.operands.slice(0, 2), operators: node.operators.slice(0, 1) };
      return [node, start].some((run) => run.operands.every(isConstant) && !foldsToFinite(run, scope));
    }
    case 'loop-control':
      return isZero(node.step);
    case 'range':
      return isZero(node.stride);
    case 'assignment': {
      const [value, type] = [foldConstant(node.value, scope), typeOf(node.target, scope)];
      const bits = type?.base === 'integer' && type.kind ? 8 * type.kind - 1 : undefined;
      return bits !== undefined && value?.type !== 'character' && Math.abs(Number(value?.value ?? 0)) >= 2 ** bits;
    }
    case 'apply': {
      if (formOfApply(node, scope) !== 'intrinsic')
        return findOutOfBounds(node, scope).some((one) => !isEmptyRange(one, scope));
      const { name = '', class: sort } = resolveCall(node, scope).intrinsic ?? {};
      if (/^(mod|modulo)$/.test(name) && isZero(node.args[1])) return true;
      // The positions and counts of these are checked even where the other arguments vary.
      if (/^(i?shift\w?|ishftc?|ibits|ibset|ibclr|btest|repeat|dshift\w)$/.test(name)) {
        const counts = node.args.slice(1).map((count) => foldInteger(count, scope) ?? 0);
        if (counts.some((count) => count < 0 || count > 31)) return true;
      }
      return sort === 'elemental' && node.args.every(isConstant) && !foldsToFinite(node, scope);
    }
    default:
      return false;
  }
}

function foldsToFinite(expression: ir.Expression, scope: Scope): boolean {
  const constant = foldConstant(expression, scope);
  return constant !== undefined && (constant.type !== 'real' || Number.isFinite(Number(constant.value)));
}

function isEmptyRange(subscript: ir.Expression, scope: Scope): boolean {
  if (subscript.kind !== 'range') return false;
  const [first, last] = [subscript.lower, subscript.upper].map((end) => end && foldInteger(end, scope));
  return first !== undefined && last !== undefined && first > last;
}
