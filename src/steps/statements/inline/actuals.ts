// Questions about an actual argument, and keeping its subscripts as they were at the call.
import type { Access } from '../../../analysis/access.ts';
import { intentOf } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { findPassing, isLockedAt } from '../../../analysis/definable.ts';
import {
  classifyApply,
  designatorOf,
  formOfApply,
  symbolOfPart,
  type Designator,
  type DesignatorPart,
} from '../../../analysis/designators.ts';
import { mayChange, mayReshape } from '../../../analysis/effects.ts';
import { isBuiltWhenever } from '../../../analysis/guards.ts';
import { has, isDynamic } from '../../../analysis/lifetime.ts';
import { resolveOperation } from '../../../analysis/operators.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import { isWithin, unitScopeOf, walkScoped, type Scope } from '../../../analysis/scope.ts';
import { storageOf, storageOfDesignator } from '../../../analysis/storage.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import { callInCaller, type Copy } from './copy.ts';
import { evaluationsIn } from './routine.ts';
import { keepInteger } from './variables.ts';

/** An expression of more nodes than this is not written out twice. */
const MOST_REPEATED_NODES = 16;

/** Its parts, where it names a variable or a constant, or a regular section of one. */
export function designatorOfActual(actual: ir.Expression, scope: Scope): Designator | undefined {
  const designator = designatorOf(actual, scope);
  const subscripts = designator?.parts.flatMap((part) => part.subscripts?.args ?? []) ?? [];
  const hasVector = subscripts.some((subscript) => subscript.kind !== 'range' && rankOf(subscript, scope));
  const isInquiry =
    actual.kind === 'component' && /^(kind|len)$/.test(keyOf(actual.member)) && !typeOf(actual.parent, scope)?.derived;
  const isParameter = designator?.parts.at(-1)?.symbol?.category === 'type-parameter';
  return hasVector || isInquiry || isParameter || designator?.base.category === 'macro' ? undefined : designator;
}

export function isIntrinsicCall(expression: ir.Node | undefined, scope: Scope, names: RegExp): boolean {
  if (expression?.kind !== 'apply' || formOfApply(expression, scope) !== 'intrinsic') return false;
  return names.test(resolveCall(expression, scope).intrinsic?.name ?? '');
}

/** Whether evaluating it again would run a procedure again, or make the code much longer. */
function isCostly(expression: ir.Expression, scope: Scope): boolean {
  let nodes = 0;
  let calls = false;
  walkScoped(expression, scope, (node, own) => {
    nodes++;
    if (node.kind === 'operation' || node.kind === 'unary')
      calls ||= resolveOperation(node, own).invocations.length > 0;
    if (node.kind !== 'apply') return;
    const form = formOfApply(node, own);
    if (form === 'intrinsic')
      calls ||= resolveCall(node, own).intrinsic?.class !== 'inquiry' && !foldConstant(node, own);
    else calls ||= /^(function|statement-function|macro)$/.test(form);
  });
  return calls || nodes > MOST_REPEATED_NODES;
}

/** Whether the body must get the expression's value from a variable that is set once, at the call. */
export function mustBeKept(copy: Copy, expression: ir.Expression, dummy: FortranSymbol): boolean {
  const { scope, effects, routine, keepsCostly } = copy;
  if (mayChange(expression, scope, effects).answer !== 'no') return true;
  const isRepeated = keepsCostly === 'always' || (evaluationsIn(routine).get(dummy.key) ?? 0) > 1;
  return keepsCostly !== 'never' && isRepeated && isCostly(expression, scope);
}

/** The designator, with a variable for each subscript that can't simply be written again. */
export function fixSubscripts(copy: Copy, actual: ir.Expression, dummy: FortranSymbol): ir.Expression {
  let count = 0;
  const fix = (subscript: ir.Node): ir.Node => {
    if (subscript.kind === 'range') return mapChildren(subscript, fix);
    const value = subscript as ir.Expression;
    if (!mustBeKept(copy, value, dummy)) return value;
    const wanted = value.kind === 'name' ? `${value.name}_entry` : `i_${dummy.name}`;
    return keepInteger(copy, value, wanted, `subscript ${dummy.id} ${count++} ${wanted}`);
  };
  const visit = (part: ir.Node): ir.Node =>
    mapChildren(part, (child, key) => (key === 'args' ? fix(child) : key === 'member' ? child : visit(child)));
  return visit(actual) as ir.Expression;
}

/** Whether the call may make a pointer on the way to the variable point elsewhere. */
export function mayBeRepointed({ scope, effects }: Copy, parts: readonly DesignatorPart[]): boolean {
  return parts.some(({ node, symbol }) => {
    const pointer = has(symbol, 'pointer') ? storageOf(node, scope, true) : undefined;
    if (!pointer) return false;
    const isBelow = ({ storage }: Access): boolean =>
      storage.root === pointer.root && storage.path.length > pointer.path.length;
    const accesses = effects.accesses.filter((access) => !isBelow(access));
    return mayReshape({ ...effects, accesses }, pointer).answer !== 'no';
  });
}

/** Whether a compiler would refuse an assignment to it at the call. */
export function isReadOnly({ scope, place }: Copy, actual: ir.Expression, asPointer = false): boolean {
  const storage = storageOf(actual, scope, asPointer);
  if (!storage) return true;
  // A component whose type is out of sight may be a pointer, and must be one if the callee is to change it.
  if (storage.pointer) return false;
  const { root } = storage;
  const isShielded = has(root, 'protected') && !isWithin(scope, root.scope);
  return isShielded || root.category === 'associate' || isLockedAt(root, place);
}

/** Where an optional dummy gets what may itself be absent, unallocated or disassociated. */
export function findPresence(copy: Copy, dummy: FortranSymbol, actual: ir.Expression): ir.Expression | undefined {
  const symbol = has(dummy, 'optional') ? symbolOfPart(actual, copy.frame.scope) : undefined;
  if (!symbol) return undefined;
  const inquiry = has(symbol, 'pointer') ? 'associated' : has(symbol, 'allocatable') ? 'allocated' : undefined;
  const status = inquiry && !isDynamic(dummy) ? callInCaller(copy, inquiry, actual) : undefined;
  if (!has(symbol, 'optional')) return status;
  if (status) refuse(`${quote(actual)} may be absent in two ways, which no one test can tell.`, actual);
  return callInCaller(copy, 'present', actual);
}

/** Whether a pointer may be made to point at it. A plain local of the caller is given TARGET for that. */
export function makeTarget(copy: Copy, actual: ir.Expression): boolean {
  const { frame, additions, scope } = copy;
  const designator = designatorOf(actual, frame.scope);
  const storage = designator && storageOfDesignator(designator, frame.scope);
  if (!storage) return false;
  const { root } = storage;
  const unit = unitScopeOf(scope);
  const isLocal = root.category === 'variable' && !root.isDummy && unitScopeOf(root.scope) === unit;
  // A pure procedure may point only at what it may change.
  const isBarred = procedureOfScope(unit)?.isPure && !isLocal && (intentOf(root) ?? 'in') === 'in';
  if (storage.pointer?.kind === 'aliasing' || has(root, 'target')) return !isBarred;
  const owner = root.scope.node;
  const isTied = root.isResult || hasRole(root, 'equivalence') || hasRole(root, 'common') || frame.levels.has(root.key);
  if (!isLocal || isTied || root.cause || (owner.kind !== 'unit' && owner.kind !== 'block')) return false;
  if (root.declarations.some(({ statement, include }) => !isBuiltWhenever(scope.analysis, include ?? statement, owner)))
    return false;
  if (additions.isFirstTo(`target ${root.id}`)) additions.targets.push({ owner, name: root.name });
  return true;
}

/** Whether it is an array element that is passed to what may be an array. */
export function mayStartSequence(apply: ir.Apply, scope: Scope): boolean {
  const passing = /element|part/.test(classifyApply(apply, scope)) ? findPassing(apply, scope) : undefined;
  return !!passing && !passing.invocation.intrinsic && (!passing.dummy || rankOfSymbol(passing.dummy) !== 0);
}
