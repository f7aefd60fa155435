// All that a name may mean in a scope, over every build.
import type { Node } from '../../ir/nodes.ts';
import { isBuiltWhenever } from '../guards.ts';
import { memoise, obtain } from '../memo.ts';
import { hostOf, interfaceOfSeparate, lookUp, lookUpAll, outerSymbolOf, resolveKey } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import { declaredSymbols } from '../symbol-table.ts';
import type { FortranSymbol } from '../symbol.ts';
import { findImports } from '../use-association.ts';

export interface Meanings {
  /** What it resolves to, then what it means in other builds, merges with, or takes its type from. */
  readonly symbols: readonly FortranSymbol[];
  /** The scopes that are searched for it, innermost first. */
  readonly searched: readonly Scope[];
}

const known = memoise<Scope, Map<string, Meanings>>(() => new Map());

export function meaningsOf(spelling: string, scope: Scope): Meanings {
  const key = spelling.toLowerCase();
  return known(scope).get(key) ?? obtain(known(scope), key, () => findMeanings(key, spelling, scope));
}

function findMeanings(key: string, spelling: string, scope: Scope): Meanings {
  const first = resolveKey(key, scope, spelling);
  const symbols = new Set(first.alternatives ?? [first]);
  const searched: Scope[] = [];
  for (let current: Scope | undefined = scope; current; current = hostOf(current, key)) {
    searched.push(current);
    // `module procedure p` has the arguments and the result of its interface body.
    if (first.scope === interfaceOfSeparate(current)) break;
    const own = declaredSymbols(current).get(key);
    const found = [...(own ? [own] : []), ...findImports(key, current).found.map(({ symbol }) => symbol)];
    for (const symbol of found) symbols.add(symbol);
    const outer = own && outerSymbolOf(own);
    if (outer) for (const symbol of outer.alternatives ?? [outer]) symbols.add(symbol);
    else if (found.length > 0 && hidesHost(key, current, found)) break;
  }
  return { symbols: [...symbols], searched };
}

function hidesHost(key: string, scope: Scope, found: readonly FortranSymbol[]): boolean {
  const host = hostOf(scope, key);
  if (!host || !lookUp(key, host)) return true;
  const addsUp = lookUpAll(key, scope).some((symbol) => !found.includes(symbol) && mayBeGeneric(symbol));
  if (addsUp && found.every(mayBeGeneric)) return false;
  if (scope.node.kind !== 'unit' && scope.node.kind !== 'block') return true;

  const isAlways = (node: Node): boolean => isBuiltWhenever(scope.analysis, node, scope.node);
  const declarers = declaredSymbols(scope).get(key)?.declarations ?? [];
  return (
    declarers.some(({ include, statement }) => isAlways(include ?? statement)) ||
    findImports(key, scope).found.some(({ use }) => isAlways(use))
  );
}

const mayBeGeneric = ({ category }: FortranSymbol): boolean =>
  category === 'generic' || category === 'type' || category === 'unknown';
