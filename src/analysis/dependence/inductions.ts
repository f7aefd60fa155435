// Variables that grow by a constant in each turn of a loop.
import type * as ir from '../../ir/nodes.ts';
import { effectsOf } from '../effects.ts';
import { differenceOf } from '../linear.ts';
import { resolve } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import { mayBeInteger, typeOf } from '../types.ts';

/** Each variable that only statements like `k = k + 2` change, with its growth over the body, if that runs whole. */
export function findInductions(body: readonly ir.Item[], scope: Scope): Map<FortranSymbol, number> {
  const growths = new Map<FortranSymbol, number>();
  const increments = new Set<ir.Node>();
  for (const item of body) {
    if (item.kind !== 'assignment' || item.target.kind !== 'name' || item.conditional || item.variants) continue;
    if (!mayBeInteger(typeOf(item.value, scope))) continue;
    const growth = differenceOf(item.value, item.target, scope);
    if (growth === undefined) continue;
    const symbol = resolve(item.target, scope);
    growths.set(symbol, (growths.get(symbol) ?? 0) + growth);
    increments.add(item);
  }
  for (const item of growths.size > 0 ? body : []) {
    if (increments.has(item)) continue;
    for (const { mode, storage } of effectsOf(item, scope).accesses) if (mode === 'write') growths.delete(storage.root);
  }
  return growths;
}
