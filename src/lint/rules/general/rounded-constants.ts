// Where an expression of default precision loses digits that a wider kind would have kept.
import { resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { typeOf } from '../../../analysis/types.ts';
import type { Expression } from '../../../ir/nodes.ts';

const FUNCTIONS = ['sqrt', 'exp', 'log', 'log10', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'abs'] as const;

const OPERATORS: Readonly<Record<string, (left: number, right: number) => number>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '*': (left, right) => left * right,
  '/': (left, right) => left / right,
  '**': (left, right) => left ** right,
};

/** The first literal, or operation on literals, that is inexact. None where a real variable limits the precision anyway. */
export function findRounded(expression: Expression, scope: Scope): Expression | undefined {
  const parts = listParts(expression, scope);
  const isLimited = (part: Expression): boolean =>
    part.kind !== 'literal' &&
    typeOf(part, scope)?.base !== 'integer' &&
    (listParts(part, scope)?.some(isLimited) ?? true);
  if (parts?.some(isLimited) && expression.kind !== 'array-constructor') return undefined;
  return findInexact(expression, scope);
}

function findInexact(expression: Expression, scope: Scope): Expression | undefined {
  if (typeOf(expression, scope)?.base === 'integer') return undefined;
  const isList = expression.kind === 'array-constructor';
  for (const part of listParts(expression, scope) ?? []) {
    const found = isList ? findRounded(part, scope) : findInexact(part, scope);
    if (found) return found;
  }
  const value = evaluate(expression, scope);
  return Number.isFinite(value) && Math.fround(value) !== value ? expression : undefined;
}

/** Undefined for what is not made of parts whose digits it keeps. */
function listParts(expression: Expression, scope: Scope): readonly Expression[] | undefined {
  switch (expression.kind) {
    case 'parentheses':
      return [expression.inner];
    case 'unary':
      return [expression.operand];
    case 'operation':
      return expression.operands;
    case 'complex':
      return [expression.real, expression.imaginary];
    case 'array-constructor':
      return expression.type ? undefined : expression.items;
    case 'apply': {
      const name = formOfApply(expression, scope) === 'intrinsic' ? resolveCall(expression, scope).intrinsic?.name : '';
      return name === 'reshape' || FUNCTIONS.some((one) => one === name) ? expression.args.slice(0, 1) : undefined;
    }
    default:
      return undefined;
  }
}

/** In double precision. NaN where it is not made of literals alone. */
function evaluate(expression: Expression, scope: Scope): number {
  if (typeOf(expression, scope)?.base === 'integer') return foldInteger(expression, scope) ?? NaN;
  switch (expression.kind) {
    case 'literal':
      return expression.kindParameter ? NaN : Number(expression.text);
    case 'parentheses':
      return evaluate(expression.inner, scope);
    case 'unary':
      return evaluate(expression.operand, scope) * (expression.operator === '-' ? -1 : 1);
    case 'operation': {
      const { operands, operators } = expression;
      // In `1 / 3 * 2.0` the first division is one of integers.
      const dividesIntegers =
        operators.includes('/') && operands.slice(0, 2).every((one) => typeOf(one, scope)?.base === 'integer');
      if (dividesIntegers || (operators[0] === '**' && operators.length > 1)) return NaN;
      const values = operands.map((operand) => evaluate(operand, scope));
      return values.reduce((left, right, index) => OPERATORS[operators[index - 1] ?? '']?.(left, right) ?? NaN);
    }
    case 'apply': {
      const [argument] = listParts(expression, scope) ?? [];
      const name = argument && FUNCTIONS.find((one) => one === resolveCall(expression, scope).intrinsic?.name);
      return argument && name ? Math[name](evaluate(argument, scope)) : NaN;
    }
    default:
      return NaN;
  }
}
