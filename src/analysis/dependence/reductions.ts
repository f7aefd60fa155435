// Variables that a loop only accumulates into, with one operator.
import { sameNode } from '../../ir/equality.ts';
import { isRemark } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { canonicalOperator } from '../../ir/operators.ts';
import { resolveCall } from '../calls.ts';
import { effectsOf, hasSideEffects } from '../effects.ts';
import { resolveAssignment, resolveOperation } from '../operators.ts';
import { rankOfSymbol } from '../ranks.ts';
import type { Scope } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import { typeOf, typeOfSymbol } from '../types.ts';
import type { Reference } from './reference.ts';

export interface Reduction {
  readonly symbol: FortranSymbol;
  /** As OpenMP spells it. */
  readonly operator: string;
  /** A sum or product that is not of integers: another order rounds differently. */
  readonly isRounded: boolean;
  readonly isArray: boolean;
  /** The first statement that accumulates. */
  readonly statement: ir.Node;
}

interface Update {
  readonly operator: string;
  /** Where the statement reads the old value. */
  readonly operand: ir.Expression;
}

const INTRINSICS = /^(?:[ad]?(max|min)[01]?|(iand|ior|ieor))$/;

/** The operator under which an operand joins the rest of its run, if that may be regrouped. */
function operatorAround({ operators }: ir.Operation, position: number): string | undefined {
  const [first = ''] = operators;
  if (first === '+' || first === '-') return operators[position - 1] === '-' ? undefined : '+';
  return /^(\*|\.(and|or|eqv|neqv)\.)$/.test(first) && operators.every((one) => one === first) ? first : undefined;
}

function findUpdate(value: ir.Expression, target: ir.Expression, scope: Scope): Update | undefined {
  if (value.kind === 'parentheses') return findUpdate(value.inner, target, scope);
  const isOwn = value.kind === 'operation' && resolveOperation(value, scope).invocations.every(({ cause }) => cause);
  const named = value.kind === 'apply' ? INTRINSICS.exec(resolveCall(value, scope).intrinsic?.name ?? '') : undefined;
  const operands =
    value.kind === 'operation' && isOwn ? value.operands : value.kind === 'apply' && named ? value.args : [];
  for (const [position, operand] of operands.entries()) {
    const operator = value.kind === 'operation' ? operatorAround(value, position) : (named?.[1] ?? named?.[2]);
    if (!operator) continue;
    if (sameNode(operand, target)) return { operator, operand };
    const inner = findUpdate(operand, target, scope);
    if (inner?.operator === operator) return inner;
  }
  return undefined;
}

/** The condition of an IF that holds nothing but the assignment. */
function findSoleCondition(assignment: ir.Assignment, { analysis }: Scope): ir.Expression | undefined {
  const parent = analysis.parentOf(assignment);
  if (parent?.kind === 'if-statement') return parent.condition;
  if (parent?.kind !== 'branch' || parent.head.kind !== 'if-heading') return undefined;
  const construct = analysis.parentOf(parent);
  const isAlone = parent.body.every((item) => item === assignment || isRemark(item));
  return isAlone && construct?.kind === 'if' && construct.branches.length === 1 ? parent.head.condition : undefined;
}

/** `if (x > peak) peak = x` */
function findComparison(assignment: ir.Assignment, scope: Scope): Update | undefined {
  const condition = findSoleCondition(assignment, scope);
  if (condition?.kind !== 'operation' || hasSideEffects(effectsOf(condition, scope)).answer === 'yes') return undefined;
  const relation = canonicalOperator(condition.operators[0] ?? '');
  const position = condition.operands.findIndex((operand) => sameNode(operand, assignment.target));
  const operand = condition.operands[position];
  if (!/^[<>]=?$/.test(relation) || !operand || !sameNode(condition.operands[1 - position], assignment.value))
    return undefined;
  return { operator: relation.startsWith('<') === (position === 0) ? 'max' : 'min', operand };
}

function readUpdate({ statement, access, node }: Reference): Update | undefined {
  if (statement.kind !== 'assignment' || node !== statement.target || statement.variants || !access) return undefined;
  const { target, value } = statement;
  const { scope } = access;
  const [wanted, given] = [target, value].map((side) => typeOf(side, scope)?.base);
  // An integer that is given a real sum is cut at each step.
  const keepsType = wanted === given || (wanted !== 'integer' && given === undefined);
  const isPlain =
    wanted !== 'derived' && wanted !== 'character' && !resolveAssignment(statement, scope)?.callees.length;
  if (!keepsType || !isPlain || access.storage.path.length > 0) return undefined;
  return findUpdate(value, target, scope) ?? findComparison(statement, scope);
}

/** `references` are all that the loop has to the variable. */
export function findReduction(symbol: FortranSymbol, references: readonly Reference[]): Reduction | undefined {
  const writes = references.filter(({ mode, access }) => mode === 'write' && !access?.cause);
  const updates = writes.map(readUpdate);
  const operator = updates[0]?.operator;
  if (!operator || !writes[0] || updates.some((update) => update?.operator !== operator)) return undefined;
  const operands = new Set<ir.Node | undefined>(updates.map((update) => update?.operand));
  if (references.some(({ mode, node }) => mode === 'read' && !operands.has(node))) return undefined;
  const isRounded = (operator === '+' || operator === '*') && typeOfSymbol(symbol)?.base !== 'integer';
  const isArray = (rankOfSymbol(symbol) ?? Number(writes[0].node.kind === 'apply')) > 0;
  return { symbol, operator, isRounded, isArray, statement: writes[0].statement };
}
