// Which variables some code needs to be able to change, whether or not it ever does.
import type * as ir from '../ir/nodes.ts';
import { hasAttribute, intentOf } from './attributes.ts';
import { resolveCall, type Invocation } from './calls.ts';
import { ancestorsOf, takerOf } from './context.ts';
import { formOfApply } from './designators.ts';
import { effectsOf } from './effects.ts';
import { symbolOf } from './resolve.ts';
import { walkScoped, type Scope } from './scope.ts';
import { storageOf } from './storage.ts';
import type { FortranSymbol } from './symbol.ts';

export interface Passing {
  readonly invocation: Invocation;
  /** Absent for an intrinsic, and where the interface is unknown. */
  readonly dummy?: FortranSymbol;
}

/** The call that an expression of the tree is a whole argument of. */
export function findPassing(expression: ir.Node, scope: Scope): Passing | undefined {
  const { analysis } = scope;
  const call = takerOf(analysis, expression);
  if (call?.kind !== 'call' && call?.kind !== 'apply') return undefined;
  if (expression === (call.kind === 'call' ? call.callee : call.target)) return undefined;
  if (call.kind === 'apply' && !/^(function|intrinsic|unknown)$/.test(formOfApply(call, scope))) return undefined;
  const invocation = resolveCall(call, scope);
  const associations = invocation.callees[0]?.associations;
  return { invocation, dummy: associations?.find(({ actual }) => actual.expression === expression)?.dummy };
}

/**
 * `assigned` where a compiler would refuse a constant or an INTENT(IN) variable in its place, and `passed` where only
 * a procedure that doesn't declare its intent may change it.
 */
type Definition = 'assigned' | 'passed';

/** By variable, with associate names looked through. What is reached through a pointer doesn't count. */
export function findDefinitions(items: readonly ir.Item[], scope: Scope): Map<FortranSymbol, Definition> {
  const definitions = new Map<FortranSymbol, Definition>();
  for (const { mode, storage, node, scope: own, callee, reshapes, cause } of effectsOf(items, scope).accesses) {
    const isBehindPointer = intentOf(storage.root) === 'in' || (storage.pointer?.kind === 'aliasing' && !reshapes);
    if (mode !== 'write' || callee || isBehindPointer) continue;
    const passing = findPassing(node, own);
    if (!passing || passing.invocation.intrinsic) definitions.set(storage.root, 'assigned');
    else if (!cause && !definitions.has(storage.root)) definitions.set(storage.root, 'passed');
  }
  const visit = (node: ir.Node, own: Scope): void => {
    if (node.kind !== 'call' && (node.kind !== 'apply' || formOfApply(node, own) !== 'function')) return;
    for (const { actual, dummy } of resolveCall(node, own).callees.flatMap(({ associations }) => associations)) {
      if (!dummy || (intentOf(dummy) ?? 'in') === 'in') continue;
      const storage = storageOf(actual.expression, own, hasAttribute(dummy, 'pointer') === 'yes');
      if (storage && storage.pointer?.kind !== 'aliasing') definitions.set(storage.root, 'assigned');
    }
  };
  for (const item of items) walkScoped(item, scope, visit);
  return definitions;
}

/** Whether no statement at the node may assign to the variable: it is INTENT(IN), or counts a loop that is running. */
export function isLockedAt(symbol: FortranSymbol, node: ir.Node): boolean {
  const { analysis } = symbol.scope;
  if (intentOf(symbol) === 'in' || symbol.category === 'index') return true;
  return ancestorsOf(analysis, node).some((loop) => {
    const control = loop.kind === 'do' ? loop.head.control : undefined;
    return control?.kind === 'loop-control' && symbolOf(analysis, control.index) === symbol;
  });
}
