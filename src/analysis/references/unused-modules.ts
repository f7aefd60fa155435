// USE statements without ONLY through which nothing comes.
import type { Use } from '../../ir/nodes.ts';
import { memoise } from '../memo.ts';
import { isModuleScope, type Scope } from '../scope.ts';
import { specificationOf } from '../specification.ts';
import { findImports, modulesOfUse } from '../use-association.ts';
import { indexOfFile } from './file-index.ts';
import { mayHideUses } from './references.ts';
import { silentUsesIn } from './unused.ts';

const TRANSFERS = ['read(formatted)', 'read(unformatted)', 'write(formatted)', 'write(unformatted)'];

/** Those that are sure to be of no use. A module may pass on what it imports, so none of its own is. */
export const findUnusedModules = memoise((scope: Scope): ReadonlySet<Use> => {
  const isPlain = (use: Use): boolean => !use.only && use.items.length === 0 && !use.variants && !use.conditional;
  const unused = new Set(
    specificationOf(scope).uses.filter((use) => isPlain(use) && modulesOfUse(use, scope).length > 0),
  );
  if (unused.size === 0 || isModuleScope(scope) || mayHideUses(scope).answer !== 'no') return new Set();
  const named = indexOfFile(scope.analysis.scopeOf(scope.file)).reaching.get(scope) ?? new Map<string, never[]>();
  const silent = silentUsesIn(scope);
  if (silent.has('macro')) return new Set();
  const keys = [...named.keys(), ...silent.keys(), ...(silent.has('io') ? TRANSFERS : [])];
  for (const key of keys) {
    const { found, gap } = findImports(key, scope);
    // A name that we can't place may come from any of them.
    const isPlaced = named.get(key)?.every(({ symbol }) => symbol.category !== 'unknown') ?? true;
    if (found.length === 0 && !isPlaced) return new Set();
    if (gap && !specificationOf(scope).uses.some((use) => use === gap.node)) return new Set();
    for (const { use } of found) unused.delete(use);
  }
  return unused;
});
