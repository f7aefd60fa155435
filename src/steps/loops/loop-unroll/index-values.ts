// Puts the values of unrolled indices into statements.
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { findOutOfBounds } from '../../../analysis/run-time-faults.ts';
import { scopeOfChild, type Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { findAll } from '../../../ir/walk.ts';

export interface IndexValue {
  /** In the kind of the index. */
  readonly value: ir.Expression;
  /** As a subscript or a bound, where the kind doesn't matter. */
  readonly plain: ir.Expression;
  /** The variable may be given the value, and stand for it. */
  readonly canStay: boolean;
  /** Some statement still reads the variable. */
  isRead: boolean;
}

export type IndexValues = ReadonlyMap<FortranSymbol, IndexValue>;

/** These take any constant, and give at compile time what they give at run time. */
const EXACT_INTRINSICS = /^(real|dble|float|cmplx|abs|min|max|merge|mod|modulo|sign|iand|ior|ieor|int|kind|huge)$/;

function isConstant(expression: ir.Node, scope: Scope): boolean {
  return effectsOf(expression, scope).accesses.every(({ mode }) => mode === 'inquire');
}

function isZero(expression: ir.Expression | undefined, scope: Scope): boolean {
  if (!expression || !isConstant(expression, scope)) return false;
  return Number(foldConstant(expression, scope)?.value ?? 0) === 0;
}

/**
 * A compiler works constants out, also in a branch that never runs. It may then reject a division by zero, a bad
 * subscript or shapes that differ, or round a function better than the library does.
 */
function mayUpsetCompiler(node: ir.Node, before: ir.Node, scope: Scope, isConditional: boolean): boolean {
  switch (node.kind) {
    case 'operation': {
      const { operands, operators } = node;
      if (operators.some((operator, position) => operator === '/' && isZero(operands[position + 1], scope)))
        return true;
      if (!operands.slice(0, 2).every((operand) => isConstant(operand, scope))) return false;
      const start = { ...node, operands: operands.slice(0, 2), operators: operators.slice(0, 1) };
      const isInexact = operators.includes('**') && typeOf(node, scope)?.base !== 'integer';
      return isInexact || foldConstant(isConstant(node, scope) ? node : start, scope) === undefined;
    }
    case 'range':
      return isConditional || isZero(node.stride, scope);
    case 'loop-control':
      return isZero(node.step, scope);
    case 'array-constructor':
      // gfortran takes the start of `[real(1)]` for a type, and rejects its kind.
      if (findAll(node.items.slice(0, 1), 'name')[0]?.name.toLowerCase() === 'real') return true;
      return isConditional && findAll(node, 'implied-do').length > 0;
    case 'apply': {
      const form = formOfApply(node, scope);
      if (form === 'subscripts' || form === 'substring') return findOutOfBounds(node, scope).length > 0;
      if (form !== 'intrinsic') return form === 'statement-function' || form === 'macro';
      const name = resolveCall(node, scope).intrinsic?.name ?? '';
      const isNew = (argument: ir.Expression): boolean => before.kind === 'apply' && !before.args.includes(argument);
      if (!node.args.some((argument) => isNew(argument) && isConstant(argument, scope))) return false;
      if (!EXACT_INTRINSICS.test(name) || (name.startsWith('mod') && isZero(node.args[1], scope))) return true;
      return isConstant(node, scope) && foldConstant(node, scope) === undefined;
    }
    default:
      return false;
  }
}

function tidy(expression: ir.Expression, scope: Scope): ir.Expression {
  if (expression.kind === 'range') return mapChildren(expression, (bound) => tidy(bound as ir.Expression, scope));
  const isInteger = (typeOf(expression, scope)?.base ?? 'integer') === 'integer';
  const isSum = expression.kind === 'operation' || expression.kind === 'parentheses' || expression.kind === 'unary';
  return isSum && isInteger && hasSideEffects(effectsOf(expression, scope)).answer === 'no'
    ? tidyInteger(expression, scope)
    : expression;
}

/** A copy of a statement, or of a part of one. `isConditional` says that not every turn may run it. */
export function putValues<T extends ir.Node>(
  root: T,
  rootScope: Scope,
  values: IndexValues,
  isConditional: boolean,
): T {
  const visit = (before: ir.Node, scope: Scope, parent: ir.Node | undefined, isPlain: boolean): ir.Node => {
    if (before.kind === 'name') {
      const known = values.get(resolve(before, scope));
      return known ? (isPlain ? known.plain : known.value) : before;
    }
    const takesBounds =
      before.kind === 'loop-control' ||
      (before.kind === 'apply' && /^(subscripts|substring|part)$/.test(formOfApply(before, scope)));
    const node = mapChildren(before, (child, key) => {
      const own = scopeOfChild(before, child, scope, parent);
      const isBound = takesBounds && key !== 'target' && key !== 'index';
      const copy = visit(
        child,
        own,
        before,
        (isBound || (isPlain && before.kind === 'range')) && child.kind !== 'operation',
      );
      return isBound && copy !== child ? tidy(copy as ir.Expression, own) : copy;
    });
    if (node === before || !mayUpsetCompiler(node, before, scope, isConditional)) return node;
    const staying = findAll(before, 'name').flatMap((name) => values.get(resolve(name, scope)) ?? []);
    if (!staying.some(({ canStay }) => canStay)) return node;
    for (const known of staying) known.isRead = known.canStay;
    return putValues(before, scope, new Map([...values].filter(([, { canStay }]) => !canStay)), false);
  };
  return values.size === 0 ? root : (visit(root, rootScope, undefined, false) as T);
}
