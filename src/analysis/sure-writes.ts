// The writes that a unit's own statements show, as opposed to those that effects can't rule out.
import type * as ir from '../ir/nodes.ts';
import { hasAttribute, intentOf } from './attributes.ts';
import { resolveCall, soleCalleeOf } from './calls.ts';
import { isUnderChoice } from './context.ts';
import { findPassing } from './definable.ts';
import { effectsOf } from './effects.ts';
import { forEachCall } from './call-sites.ts';
import { append, memoise } from './memo.ts';
import type { Scope } from './scope.ts';
import { storageOf, type Storage } from './storage.ts';
import type { FortranSymbol } from './symbol.ts';

export interface SureWrite {
  /** The designator, or the name of a namelist group. */
  readonly node: ir.Node;
  readonly storage: Storage;
  /** The INTENT(OUT) or INTENT(INOUT) argument that it is passed to. */
  readonly dummy?: FortranSymbol;
}

/** By variable, for the scope of a unit. Those of the procedures that it contains are not among them. */
export const sureWritesIn = memoise((scope: Scope): ReadonlyMap<FortranSymbol, readonly SureWrite[]> => {
  const writes = new Map<FortranSymbol, SureWrite[]>();
  const seen = new Set<ir.Node>();
  for (const { mode, storage, node, scope: own, callee, cause } of effectsOf(scope.node, scope).accesses) {
    if (mode !== 'write' || callee || cause) continue;
    const invocation = findPassing(node, own)?.invocation;
    const isDirect = invocation ? invocation.intrinsic && invocation.callees.length === 0 : !isCalled(node, own);
    if (!isDirect || (seen.has(node) && node.kind !== 'name')) continue;
    seen.add(node);
    append(writes, storage.root, { node, storage });
  }
  forEachCall(scope, (call, own) => {
    for (const { actual, dummy } of soleCalleeOf(resolveCall(call, own))?.associations ?? []) {
      if (!dummy || (intentOf(dummy) ?? 'in') === 'in') continue;
      const storage = storageOf(actual.expression, own, hasAttribute(dummy, 'pointer') === 'yes');
      if (storage) append(writes, storage.root, { node: actual.expression, storage, dummy });
    }
  });
  return writes;
});

/** Whether the node is a call itself, the object of one, or wrapped in `%ref` as its argument. */
export function isCalled(node: ir.Node, { analysis }: Scope): boolean {
  const parent = analysis.parentOf(node);
  return node.kind === 'call' || parent?.kind === 'component' || parent?.kind === 'passing';
}

/** Whether the procedure's body assigns to the variable outside any IF, SELECT or `#if`. */
export function isWrittenUnconditionally(symbol: FortranSymbol, procedure: Scope): boolean {
  const writes = sureWritesIn(procedure).get(symbol) ?? [];
  return writes.some(
    ({ node, storage, dummy }) => !dummy && !storage.pointer && !isUnderChoice(procedure.analysis, node),
  );
}
