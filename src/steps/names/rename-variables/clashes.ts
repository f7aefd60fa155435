// Whether a new name would hide another entity, or be hidden by one.
import { acceptsType } from '../../../analysis/generics.ts';
import { workspaceMacros } from '../../../analysis/macros.ts';
import { append, memoise } from '../../../analysis/memo.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { meaningsOf } from '../../../analysis/references/meanings.ts';
import { kinOf } from '../../../analysis/references/procedure-kin.ts';
import { findSilentImporters, referencesReaching } from '../../../analysis/references/references.ts';
import { walkExpanded } from '../../../analysis/references/walk-expanded.ts';
import { isModuleScope, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import { findImports } from '../../../analysis/use-association.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type { Node } from '../../../ir/nodes.ts';
import { positionOf } from '../../../ir/walk.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import type { Renaming } from './renamings.ts';

/** The scopes that declare or import the name. */
export const homesOf = memoise(({ key, references, symbols, aliases }: Renaming): ReadonlySet<Scope> => {
  const homes = new Set<Scope>();
  for (const { role, node, parent, scope } of references) {
    if (role === 'import' && parent.kind === 'use-item' && parent.local === node) homes.add(scope);
  }
  for (const symbol of symbols) {
    if (aliases.size === 0) homes.add(symbol.scope);
    const isPassedOn = aliases.size === 0 ? isModuleScope(symbol.scope) : [...homes].some(isModuleScope);
    if (isPassedOn) for (const importer of findSilentImporters(symbol, key)) homes.add(importer);
  }
  return homes;
});

/** The scopes between its uses and its declaration, in which another entity would hide it. */
const passedScopesOf = memoise(({ key, references }: Renaming): ReadonlySet<Scope> => {
  const scopes = new Set(
    references.flatMap(({ role, scope }) => (role === 'keyword' || role === 'import' ? [] : scope)),
  );
  return new Set(
    [...scopes].flatMap((scope) => meaningsOf(key, scope).searched).filter(({ node }) => node.kind !== 'file'),
  );
});

/** The names of the unit, its constructs, its COMMON blocks and the modules that it uses. */
const otherNamesIn = memoise((scope: Scope): ReadonlyMap<string, Node> => {
  const names = new Map<string, Node>();
  walkExpanded(scope.node, scope, (node, _, parent) => {
    const isConstructName = 'constructName' in parent && parent.constructName === node;
    if (node.kind === 'identifier' && (isConstructName || parent.kind === 'use' || parent.kind === 'unit-heading')) {
      names.set(keyOf(node), node);
    }
    if (node.kind === 'common-block' && node.name && !names.has(keyOf(node.name))) names.set(keyOf(node.name), node);
    if (node.kind === 'procedure-heading' || node.kind === 'entry') names.set(keyOf(node.name), node.name);
    return node.kind !== 'unit' || node === scope.node;
  });
  return names;
});

const entitiesIn = (key: string, scope: Scope): FortranSymbol[] => {
  const own = declaredSymbols(scope).get(key);
  return [...(own ? [own] : []), ...findImports(key, scope).found.map(({ symbol }) => symbol)];
};

const placeOf = (symbol: FortranSymbol, scope: Scope): Node => symbol.declarations[0]?.name ?? scope.node;

/** The renamings that are still meant to be made. */
export class Plan {
  readonly #bySymbol = new Map<FortranSymbol, Renaming[]>();
  readonly #oldKeys = new Map<string, Set<string>>();
  readonly #ranks = new Map<Renaming, number>();

  constructor(renamings: readonly Renaming[]) {
    for (const renaming of renamings) {
      const newKey = renaming.newName.toLowerCase();
      this.#ranks.set(renaming, this.#ranks.size);
      this.#oldKeys.set(newKey, (this.#oldKeys.get(newKey) ?? new Set([newKey])).add(renaming.key));
      for (const symbol of renaming.symbols) append(this.#bySymbol, symbol, renaming);
    }
  }

  findClash(renaming: Renaming): Obstacle | undefined {
    const { newName, key, first } = renaming;
    const macro = workspaceMacros(first.scope.analysis).get(newName)?.[0];
    if (macro) return { reason: `\`${newName}\` is a macro. Choose another name.`, related: [macro.line] };
    const newKey = newName.toLowerCase();
    if (newKey === key) return undefined;
    for (const scope of new Set([...homesOf(renaming), ...passedScopesOf(renaming)].map(unitScopeOf))) {
      const other = otherNamesIn(scope).get(newKey);
      const mayShare = other?.kind === 'common-block' && first.symbol.category === 'variable';
      if (other && !mayShare) return describeClash(renaming, other, newKey);
    }
    for (const otherKey of this.#oldKeys.get(newKey) ?? []) {
      const rival = otherKey === key ? undefined : this.#findRival(renaming, otherKey);
      if (rival) return describeClash(renaming, rival, otherKey);
    }
    return findAmbiguity(renaming);
  }

  /** Whether what goes by `key` now will have the new name. Of two that want one name, the first gets it. */
  #willShareName(renaming: Renaming, symbol: FortranSymbol, key: string, scope: Scope): boolean {
    const other = this.#bySymbol
      .get(symbol)
      ?.find((candidate) => candidate.key === key && (candidate.aliases.size === 0 || isSeenFrom(candidate, scope)));
    const newKey = renaming.newName.toLowerCase();
    if (!other) return key === newKey;
    const comesFirst = key === newKey || (this.#ranks.get(other) ?? 0) < (this.#ranks.get(renaming) ?? 0);
    return other.newName.toLowerCase() === newKey && comesFirst;
  }

  #findRival(renaming: Renaming, otherKey: string): Node | undefined {
    const findIn = (scope: Scope): Node | undefined => {
      const symbol = entitiesIn(otherKey, scope).find((other) => this.#willShareName(renaming, other, otherKey, scope));
      return symbol && placeOf(symbol, scope);
    };
    const homes = homesOf(renaming);
    for (const home of homes) {
      const rival =
        findIn(home) ??
        referencesReaching(otherKey, home).find(({ symbol, scope }) =>
          this.#willShareName(renaming, symbol, otherKey, scope),
        )?.node;
      if (rival) return rival;
    }
    // A variable without a declaration is the host's, where the host has one of that name.
    const isUndeclared = [...renaming.symbols].some((symbol) => !declaredSymbols(symbol.scope).has(symbol.key));
    for (const passed of passedScopesOf(renaming)) {
      const ownUse = isUndeclared
        ? referencesReaching(otherKey, passed).find(({ symbol }) => symbol.scope === passed)
        : undefined;
      const rival =
        findIn(passed) ??
        (ownUse && this.#willShareName(renaming, ownUse.symbol, otherKey, passed) ? ownUse.node : undefined);
      if (rival) return rival;
    }
    return undefined;
  }
}

const isSeenFrom = (renaming: Renaming, scope: Scope): boolean =>
  meaningsOf(renaming.key, scope).searched.some((passed) => homesOf(renaming).has(passed));

function describeClash({ newName, first }: Renaming, rival: Node, rivalKey: string): Obstacle {
  const line = positionOf(rival)?.line;
  const where = line === undefined ? '' : ` (line ${line})`;
  const taken =
    rivalKey === newName.toLowerCase()
      ? `\`${newName}\` already names something else${where}`
      : `\`${rivalKey}\`${where} becomes \`${newName}\` too`;
  return {
    reason: `${taken}, and \`${first.symbol.name}\` would be mixed up with it. Choose another name.`,
    related: [rival],
  };
}

/** A generic tells its specific procedures apart by keyword as well as by position. */
function findAmbiguity({ symbols, newName }: Renaming): Obstacle | undefined {
  for (const symbol of symbols) {
    const position = symbol.isDummy ? procedureOfScope(symbol.scope)?.dummies.indexOf(symbol) : undefined;
    if (position === undefined) continue;
    for (const sibling of kinOf(symbol.scope).generics.flat()) {
      const namesake = sibling.dummies.find(
        (dummy, index) => dummy?.key === newName.toLowerCase() && index !== position,
      );
      if (
        !namesake ||
        sibling.scope === symbol.scope ||
        acceptsType(typeOfSymbol(namesake), typeOfSymbol(symbol)) === 'no'
      )
        continue;
      const reason = `\`${sibling.name}\` is in the same generic and has an argument \`${newName}\` in another position, so a call by keyword might fit both. Choose another name.`;
      return { reason, related: [sibling.heading] };
    }
  }
  return undefined;
}
