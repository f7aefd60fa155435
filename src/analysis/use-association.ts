// What USE statements bring into a scope, and what modules give out.
import { keyOf } from '../ir/kinds.ts';
import type { Use, UseItem } from '../ir/nodes.ts';
import type { Cause } from './answer.ts';
import { findModules } from './global-units.ts';
import { spellImport } from './import-spellings.ts';
import { findIntrinsicModule, mayProvide } from './intrinsic-modules.ts';
import { append, memoise, memoiseIn, obtain } from './memo.ts';
import { resolveKey } from './resolve.ts';
import type { Scope } from './scope.ts';
import { findGap, specificationOf } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import { attributesIn, createSymbol, symbolKey, type FortranSymbol } from './symbol.ts';

/** One way in which a name comes into a scope. */
export interface ImportedName {
  readonly symbol: FortranSymbol;
  readonly use: Use;
  /** Absent where the USE doesn't list it. */
  readonly item?: UseItem;
}

interface Lookup<T> {
  readonly found: readonly T[];
  /** What is missing that may hold the name too. */
  readonly gap?: Cause;
}

const NOTHING: Lookup<never> = { found: [] };

const indexUses = memoise((scope: Scope) => {
  const listed = new Map<string, { use: Use; item: UseItem }[]>();
  const renamed = new Set<string>();
  const { uses } = specificationOf(scope);
  for (const use of uses) {
    for (const item of use.items) {
      append(listed, symbolKey(item.local), { use, item });
      if (item.remote) renamed.add(`${keyOf(use.module)} ${symbolKey(item.remote)}`);
    }
  }
  return { listed, renamed, unlimited: uses.filter((use) => !use.only) };
});

/** The module that a USE names. None where it is missing, and several where the workspace has rivals. */
export function modulesOfUse(use: Use, scope: Scope): readonly Scope[] {
  const key = keyOf(use.module);
  const own = use.nature === 'intrinsic' ? [] : findModules(key, scope);
  const intrinsic = own.length === 0 && findIntrinsicModule(key, scope.analysis);
  return intrinsic ? [intrinsic] : own;
}

const missingModule = (use: Use): Cause => ({ kind: 'missing-module', name: use.module.name, node: use });

/** Whether a module gives out a name that it has. */
export function isPublic(key: string, module: Scope): boolean {
  const { declarers, defaults } = specificationOf(module);
  const attributes = (declarers.get(key) ?? []).flatMap(attributesIn).map(({ name }) => name);
  return attributes.includes('public') || !(attributes.includes('private') || defaults.has('private'));
}

const exportsOf = memoiseIn((key: string, module: Scope): Lookup<FortranSymbol> => {
  if (!isPublic(key, module)) return NOTHING;
  const own = declaredSymbols(module).get(key);
  if (own && own.category !== 'generic' && own.category !== 'type') return { found: [own] };
  const imports = findImports(key, module);
  const found = [...new Set([...(own ? [own] : []), ...imports.found.map(({ symbol }) => symbol)])];
  const gap = imports.gap ?? findGap(key, module);
  // A module variable can be declared by no more than PUBLIC, DATA or NAMELIST.
  const isImplied = found.length === 0 && !gap && specificationOf(module).declarers.has(key);
  return isImplied ? { found: [resolveKey(key, module)] } : { found, gap };
});

function lookUpThrough(use: Use, key: string, scope: Scope): Lookup<FortranSymbol> {
  const modules = modulesOfUse(use, scope);
  if (modules.length === 0)
    return mayProvide(keyOf(use.module), key) ? { found: [], gap: missingModule(use) } : NOTHING;
  const lookups = modules.map((module) => exportsOf(key, module) ?? { found: [], gap: missingModule(use) });
  return { found: lookups.flatMap(({ found }) => found), gap: lookups.find(({ gap }) => gap)?.gap };
}

/** One stand-in for each name of a missing module, however many scopes import it. */
const standIns = memoise<object, Map<string, FortranSymbol>>(() => new Map());

function standInFor(use: Use, item: UseItem, scope: Scope, gap: Cause | undefined): FortranSymbol {
  const remote = item.remote ?? item.local;
  const known = standIns(scope.analysis);
  const key = `${keyOf(use.module)} ${symbolKey(remote)}`;
  return obtain(known, key, () => {
    const { program } = scope.analysis;
    const name = spellImport(program, use.module.name, remote.name);
    const found = gap ?? (modulesOfUse(use, scope).length === 0 ? missingModule(use) : undefined);
    const cause = found?.kind === 'missing-module' ? { ...found, name: spellImport(program, found.name) } : found;
    return createSymbol(name, 'unknown', scope, [], cause ?? { kind: 'undeclared', name, node: item });
  });
}

const importsOf = memoiseIn((key: string, scope: Scope): Lookup<ImportedName> => {
  const { listed, renamed, unlimited } = indexUses(scope);
  const found: ImportedName[] = [];
  let gap: Cause | undefined;
  for (const { use, item } of listed.get(key) ?? []) {
    const lookup = lookUpThrough(use, symbolKey(item.remote ?? item.local), scope);
    const symbols = lookup.found.length > 0 ? lookup.found : [standInFor(use, item, scope, lookup.gap)];
    for (const symbol of symbols) found.push({ symbol, use, item });
  }
  for (const use of unlimited) {
    if (renamed.size > 0 && renamed.has(`${keyOf(use.module)} ${key}`)) continue;
    const lookup = lookUpThrough(use, key, scope);
    for (const symbol of lookup.found) found.push({ symbol, use });
    gap ??= lookup.gap;
  }
  return { found, gap };
});

/** The ways in which the USE statements of this very scope bring in a local name, or `operator(+)`. */
export function findImports(key: string, scope: Scope): Lookup<ImportedName> {
  const [use] = specificationOf(scope).uses;
  return use ? (importsOf(key, scope) ?? { found: [], gap: missingModule(use) }) : NOTHING;
}

/** What a module gives out under a name. Several for generics that it merges. */
export const findExports = (key: string, module: Scope): readonly FortranSymbol[] =>
  exportsOf(key, module)?.found ?? [];
