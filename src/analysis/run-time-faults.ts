// What can go wrong when an expression is worked out.
import type { Apply, Expression } from '../ir/nodes.ts';
import { hasAttribute } from './attributes.ts';
import { resolveCall } from './calls.ts';
import { foldInteger } from './constants.ts';
import { designatorOf, formOfApply, symbolOfPart } from './designators.ts';
import { resolveOperation } from './operators.ts';
import type { Scope } from './scope.ts';
import { constantBoundsOf, lengthOf } from './shapes.ts';
import { storageOf } from './storage.ts';

const HARMLESS_INTRINSICS = /^(min|max|abs|real|dble|size|lbound|ubound|len|kind|present|huge|tiny|epsilon)$/;

/** Whether working it out where the program did not may crash: by a division, a subscript, a call or an absent argument. */
export function mayFail(expression: Expression, scope: Scope): boolean {
  const anyFails = (parts: readonly Expression[]): boolean => parts.some((part) => mayFail(part, scope));
  if (expression.kind === 'literal' || foldInteger(expression, scope) !== undefined) return false;
  switch (expression.kind) {
    case 'parentheses':
      return mayFail(expression.inner, scope);
    case 'keyword-argument':
      return mayFail(expression.value, scope);
    case 'unary':
      return resolveOperation(expression, scope).invocations.length > 0 || mayFail(expression.operand, scope);
    case 'operation': {
      const { operands, operators } = expression;
      const isRisky = (operator: string, position: number): boolean => {
        const right = operands[position + 1];
        const isPlain = right?.kind === 'literal' && /^[0.]*[1-9]/.test(right.text);
        return (operator === '/' || operator === '**') && !isPlain;
      };
      return (
        operators.some(isRisky) || resolveOperation(expression, scope).invocations.length > 0 || anyFails(operands)
      );
    }
    case 'apply':
      return (
        designatorOf(expression, scope) !== undefined ||
        !HARMLESS_INTRINSICS.test(resolveCall(expression, scope).intrinsic?.name ?? '') ||
        anyFails(expression.args)
      );
    case 'name':
    case 'component': {
      const storage = storageOf(expression, scope);
      const isPicked = expression.kind === 'component' && mayFail(expression.parent, scope);
      return isPicked || (!!storage && (storage.isDynamic || hasAttribute(storage.root, 'optional') !== 'no'));
    }
    default:
      return true;
  }
}

/** The subscripts, or the substring's range, with a constant that lies outside constant bounds. */
export function findOutOfBounds(apply: Apply, scope: Scope): Expression[] {
  const form = formOfApply(apply, scope);
  const symbol = form === 'subscripts' ? symbolOfPart(apply.target, scope) : undefined;
  const bounds =
    form === 'substring' ? [{ lower: 1, upper: lengthOf(apply.target, scope) }] : symbol && constantBoundsOf(symbol);
  return apply.args.filter((subscript, dimension) => {
    const { lower = -Infinity, upper = Infinity } = bounds?.[dimension] ?? {};
    const ends = subscript.kind === 'range' ? [subscript.lower, subscript.upper] : [subscript];
    const values = ends.map((end) => end && foldInteger(end, scope));
    return values.some((value) => value !== undefined && (value < lower || value > upper));
  });
}
