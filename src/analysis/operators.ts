// Tells intrinsic operations and assignments from defined ones.
import type * as ir from '../ir/nodes.ts';
import { binaryPrecedence, isDefinedOperator, PRECEDENCE } from '../ir/operators.ts';
import type { Cause } from './answer.ts';
import { createCallee, passedIndexOf, type Actual, type Callee, type Invocation } from './calls.ts';
import { whyIncomplete } from './derived-types.ts';
import { chooseSpecifics, findBoundSpecifics, findSpecifics } from './generics.ts';
import { isIntrinsicModule } from './intrinsic-modules.ts';
import { memoiseIn } from './memo.ts';
import { elementalRank, rankOf, rankOfInvocation } from './ranks.ts';
import { findHiddenSource, lookUpAll } from './resolve.ts';
import type { Scope } from './scope.ts';
import { operatorKey } from './symbol.ts';
import { defaultType, isNumeric, typeOf, typeOfInvocation, widerType, type Type } from './types.ts';

export interface ResolvedOperation {
  readonly type?: Type;
  readonly rank?: number;
  /** The defined operations that the node's own operators may stand for. */
  readonly invocations: readonly Invocation[];
}

type Operand = Required<Pick<Actual, 'expression' | 'known'>>;

const toOperand = (expression: ir.Expression, scope: Scope): Operand => ({
  expression,
  known: { type: typeOf(expression, scope), rank: rankOf(expression, scope) },
});

const visibleGenerics = memoiseIn(lookUpAll);

/** The defined procedures that may take these operands, and what is missing that may hold others. */
function findDefined(
  key: string,
  operands: readonly Operand[],
  scope: Scope,
): { callees: Callee[]; isSure: boolean; cause?: Cause } {
  const visible = visibleGenerics(key, scope) ?? [];
  const candidates = findSpecifics(visible).map((specific) => createCallee(specific, operands));
  let cause = visible.find((symbol) => symbol.cause)?.cause;
  operands.forEach((operand, position) => {
    const { type } = operand.known;
    if (!type?.derived) return;
    cause ??= whyIncomplete(type.derived);
    const others = operands.filter((other) => other !== operand);
    for (const binding of findBoundSpecifics(type.derived, key)) {
      if (passedIndexOf(binding) === position) candidates.push(createCallee(binding, others, operand, type));
    }
  });
  const chosen = chooseSpecifics(candidates, scope);
  return chosen.isSure ? chosen : { ...chosen, cause };
}

function acceptsIntrinsically(operator: string, first: Type, second: Type): boolean {
  switch (operator === '.not.' ? PRECEDENCE.and : binaryPrecedence(operator)) {
    case PRECEDENCE.sum:
    case PRECEDENCE.product:
    case PRECEDENCE.power:
      return isNumeric(first) && isNumeric(second);
    case PRECEDENCE.concatenation:
      return first.base === 'character' && second.base === 'character';
    case PRECEDENCE.relation: {
      const isOrdered = /^(<|>|\.[lg])/.test(operator);
      if (isOrdered && (first.base === 'complex' || second.base === 'complex')) return false;
      return (isNumeric(first) && isNumeric(second)) || (first.base === 'character' && second.base === 'character');
    }
    default:
      return first.base === 'logical' && second.base === 'logical';
  }
}

/** Whether the operation is intrinsic: false where it can't be, undefined where an operand's type is unknown. */
function isIntrinsicOperation(operator: string, operands: readonly Operand[]): boolean | undefined {
  const [first, second = first] = operands.map(({ known }) => known);
  // The IEEE modules define comparisons of their types, which do no more than intrinsic ones.
  if (
    first?.type?.derived &&
    isIntrinsicModule(first.type.derived.scope) &&
    binaryPrecedence(operator) === PRECEDENCE.relation
  )
    return true;
  if (isDefinedOperator(operator) || first?.type?.derived || second?.type?.derived) return false;
  if (first?.rank && second?.rank && first.rank !== second.rank) return false;
  return first?.type && second?.type ? acceptsIntrinsically(operator, first.type, second.type) : undefined;
}

function typeOfIntrinsicOperation(operator: string, operands: readonly Operand[]): Type | undefined {
  const [first, second] = operands.map(({ known }) => known.type);
  const precedence = operator === '.not.' ? PRECEDENCE.not : binaryPrecedence(operator);
  if (precedence === PRECEDENCE.relation) return defaultType('logical');
  if (precedence === PRECEDENCE.concatenation) return first ?? second ?? { base: 'character' };
  if (operands.length === 1) return first ?? (operator === '.not.' ? { base: 'logical' } : undefined);
  if (precedence > PRECEDENCE.concatenation) return widerType(first, second);
  return { base: 'logical', kind: first?.kind && second?.kind ? Math.max(first.kind, second.kind) : undefined };
}

function applyOperator(
  node: ir.Expression,
  operator: string,
  operands: readonly Operand[],
  scope: Scope,
  invocations: Invocation[],
): Operand {
  const isIntrinsic = isIntrinsicOperation(operator, operands);
  const defined = isIntrinsic ? undefined : findDefined(operatorKey(operator), operands, scope);
  // Operands of unknown type take the intrinsic operator, unless a defined one is in sight.
  if (!defined || (isIntrinsic === undefined && defined.callees.length === 0 && !defined.cause)) {
    const rank = elementalRank(operands.map(({ known }) => known.rank));
    return { expression: node, known: { type: typeOfIntrinsicOperation(operator, operands), rank } };
  }
  const { callees, isSure } = defined;
  const hidden = isSure ? undefined : (defined.cause ?? findHiddenSource(operatorKey(operator), scope));
  const cause = hidden ?? (callees.length === 0 ? ({ kind: 'undeclared', name: operator, node } as const) : undefined);
  const invocation: Invocation = { node, scope, name: operator, actuals: operands, callees, cause };
  invocations.push(invocation);
  if (isIntrinsic === undefined && !isSure) return { expression: node, known: {} };
  const rank = rankOfInvocation(invocation, (expression) => rankOf(expression, scope));
  return { expression: node, known: { type: typeOfInvocation(invocation), rank } };
}

const resolveRun = memoiseIn((node: ir.Operation | ir.Unary, scope: Scope): ResolvedOperation => {
  const invocations: Invocation[] = [];
  const apply = (operator: string | undefined, ...operands: Operand[]): Operand =>
    applyOperator(node, operator ?? '', operands, scope, invocations);
  if (node.kind === 'unary') return { ...apply(node.operator, toOperand(node.operand, scope)).known, invocations };
  const { operators } = node;
  const operands = node.operands.map((operand) => toOperand(operand, scope));
  const result =
    operators[0] === '**'
      ? operands.reduceRight((right, left, index) => apply(operators[index], left, right))
      : operands.reduce((left, right, index) => apply(operators[index - 1], left, right));
  return { type: result.known.type, rank: result.known.rank, invocations };
});

export const resolveOperation = (node: ir.Operation | ir.Unary, scope: Scope): ResolvedOperation =>
  resolveRun(node, scope) ?? { invocations: [] };

/**
 * The defined assignment that a statement may stand for. Undefined where it is intrinsic, as it is also taken to be
 * where the types are unknown and no defined assignment is in sight.
 */
export const resolveAssignment = memoiseIn((node: ir.Assignment, scope: Scope): Invocation | undefined => {
  const key = 'assignment(=)';
  const operands = [toOperand(node.target, scope), toOperand(node.value, scope)];
  const [target, value] = operands.map(({ known }) => known);
  const isDerived = operands.some(({ known }) => known.type?.derived);
  const conforms = !value?.rank || target?.rank === undefined || target.rank === value.rank;
  if (!isDerived && conforms && target?.type && value?.type) {
    if (target.type.base === value.type.base || (isNumeric(target.type) && isNumeric(value.type))) return undefined;
  }
  const { callees, isSure, cause: missing } = findDefined(key, operands, scope);
  const cause = missing ?? (isDerived && !isSure ? findHiddenSource(key, scope) : undefined);
  return callees.length > 0 || cause ? { node, scope, name: '=', actuals: operands, callees, cause } : undefined;
});
