// What is left of a condition once its constant operands are worked in.
import { foldLogical } from '../../../analysis/constants.ts';
import { resolveOperation } from '../../../analysis/operators.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import type { Expression, Operation } from '../../../ir/nodes.ts';
import { findFirst } from '../../../ir/walk.ts';

/** A condition whose value is known, with the operands that must still be evaluated for their side effects. */
export interface Settled {
  readonly kind: 'settled';
  readonly value: boolean;
  readonly effects: readonly Expression[];
}

export interface Folding {
  readonly scope: Scope;
  /** Otherwise only literals count as constant. */
  readonly foldsNames: boolean;
  readonly mayAct: (operand: Expression) => boolean;
}

const settle = (value: boolean, effects: readonly Expression[] = []): Settled => ({ kind: 'settled', value, effects });

/** The very same node where nothing folds. */
export function foldLogic(condition: Expression, folding: Folding): Settled | Expression {
  // The text of a macro may bind to its neighbours in another way than a name does.
  const macro = findFirst(
    condition,
    (node) => node.kind === 'name' && resolve(node, folding.scope).category === 'macro',
  );
  const folded = macro ? condition : fold(condition, folding);
  return folded !== condition && folded.kind === 'parentheses' ? folded.inner : folded;
}

function fold(expression: Expression, folding: Folding): Settled | Expression {
  const { scope, foldsNames } = folding;
  const isFoldable = foldsNames || !findFirst(expression, ({ kind }) => kind === 'name');
  const value = isFoldable ? foldLogical(expression, scope) : undefined;
  if (value !== undefined) return settle(value);
  if (expression.kind === 'parentheses') {
    const inner = fold(expression.inner, folding);
    if (inner === expression.inner) return expression;
    return inner.kind === 'operation' || inner.kind === 'unary' ? { ...expression, inner } : inner;
  }
  if (expression.kind !== 'unary' && expression.kind !== 'operation') return expression;
  const operator = expression.kind === 'unary' ? expression.operator : (expression.operators[0] ?? '');
  const isLogical = /^\.(not|and|or|eqv|neqv|xor)\.$/.test(operator);
  if (!isLogical || resolveOperation(expression, scope).invocations.length > 0) return expression;
  if (expression.kind === 'operation') return foldRun(expression, folding);
  const operand = fold(expression.operand, folding);
  if (operand === expression.operand) return expression;
  return operand.kind === 'settled' ? settle(!operand.value, operand.effects) : negate(operand);
}

function negate(operand: Expression): Expression {
  const inner = operand.kind === 'parentheses' ? operand.inner : operand;
  return inner.kind === 'unary' && inner.operator === '.not.' ? inner.operand : build.unary('.not.', operand);
}

function foldRun(run: Operation, folding: Folding): Settled | Expression {
  const operands = run.operands.map((operand) => fold(operand, folding));
  if (operands.every((operand, index) => operand === run.operands[index])) return run;
  const [operator] = run.operators;
  const isChoice = operator === '.and.' || operator === '.or.';
  const decisive = operator === '.or.';
  const settled = operands.filter((operand) => operand.kind === 'settled');
  const isDecided = isChoice && settled.some(({ value }) => value === decisive);
  // `a .eqv. b` is `.not. (a .neqv. b)`, so a run of these is true where an odd number of its terms and EQVs are.
  const countTrue = (values: readonly Settled[]): number => values.filter(({ value }) => value).length;
  const equivalences = run.operators.filter((one) => one === '.eqv.').length;
  if (isDecided || settled.length === operands.length) {
    const effects = operands.flatMap((operand) =>
      operand.kind === 'settled' ? operand.effects : folding.mayAct(operand) ? operand : [],
    );
    return settle(isChoice ? isDecided === decisive : (countTrue(settled) + equivalences) % 2 === 1, effects);
  }

  // An operand that has a known value and a side effect stays as it was written.
  const remaining = operands.flatMap((operand, index) => {
    if (operand.kind !== 'settled') return operand;
    return operand.effects.length > 0 ? (run.operands[index] ?? []) : [];
  });
  const [first = run, second] = remaining;
  const isSame = remaining.length === operands.length;
  if (isSame && remaining.every((operand, index) => operand === run.operands[index])) return run;
  if (isSame || (isChoice && second))
    return { ...run, operands: remaining, operators: run.operators.slice(0, remaining.length - 1) };
  if (isChoice) return first;
  const dropped = settled.filter(({ effects }) => effects.length === 0);
  const isNegated = (countTrue(dropped) + equivalences) % 2 === 1;
  if (!second) return isNegated ? negate(first) : first;
  const operators = remaining.slice(1).map((_, index) => (index === 0 && isNegated ? '.eqv.' : '.neqv.'));
  return { ...run, operands: remaining, operators };
}
