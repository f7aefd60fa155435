// From a name to its symbol.
import { keyOf, unitName, unitType } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import type { Analysis } from './analysis.ts';
import type { Cause } from './answer.ts';
import { findMember } from './derived-types.ts';
import { findModules } from './global-units.ts';
import { implicitRuleFor } from './implicit.ts';
import { isIncluded } from './includes.ts';
import { findIntrinsic } from './intrinsics.ts';
import { visibleMacros } from './macros.ts';
import { memoise, obtain } from './memo.ts';
import type { Usage } from './mentions.ts';
import { unitScopeOf, type Scope } from './scope.ts';
import { findGap, scopeOfBody, specificationOf } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import { createSymbol, declarersOf, type Category, type FortranSymbol } from './symbol.ts';
import { findImports } from './use-association.ts';
import { usagesIn } from './usage.ts';

type SymbolsByName = Map<string, FortranSymbol>;
const implied = memoise<Scope, SymbolsByName>(() => new Map());
const merged = memoise<Analysis, SymbolsByName>(() => new Map());

/** What a name means in a scope. There is always a symbol: at worst one of category `unknown`, with its cause. */
export function resolve(name: ir.Name | string, scope: Scope): FortranSymbol {
  const spelling = typeof name === 'string' ? name : name.name;
  const resolved = scope.resolved as SymbolsByName;
  let symbol = resolved.get(spelling);
  if (!symbol) resolved.set(spelling, (symbol = resolveSpelling(spelling, scope)));
  return symbol;
}

function resolveSpelling(spelling: string, scope: Scope): FortranSymbol {
  const key = spelling.toLowerCase();
  const definitions = visibleMacros(scope).get(spelling);
  // Without brackets, the name of a function-like macro is left alone.
  if (!definitions || (definitions.every(({ parameters }) => parameters) && isPlainScalar(key, scope))) {
    return resolveKey(key, scope, spelling);
  }
  const fileScope = scope.analysis.scopeOf(scope.file);
  const cause: Cause = { kind: 'macro', name: spelling, node: definitions[0]?.line };
  return obtain(implied(fileScope), spelling, () => createSymbol(spelling, 'macro', fileScope, [], cause));
}

function isPlainScalar(key: string, scope: Scope): boolean {
  return lookUp(key, scope) !== undefined && usagesIn(unitScopeOf(scope)).get(key)?.argumentCount === undefined;
}

/** `resolve` for a key in lower case, macros aside. */
export const resolveKey = (key: string, scope: Scope, spelling = key): FortranSymbol =>
  lookUp(key, scope) ?? imply(key, spelling, scope);

/** The symbol of a name in the tree. In a FUNCTION or ENTRY statement that is the procedure, not its result. */
export function symbolOf(analysis: Analysis, name: ir.Name): FortranSymbol {
  const scope = analysis.scopeOf(name);
  const parent = analysis.parentOf(name);
  const namesProcedure = (parent?.kind === 'procedure-heading' || parent?.kind === 'entry') && parent.name === name;
  const procedure = namesProcedure && scope.outer ? declaredSymbols(scope.outer).get(keyOf(name)) : undefined;
  return procedure ?? resolve(name, scope);
}

/** The scope in which a name is looked for next: the outer one, or a submodule's parent. */
export function hostOf(scope: Scope, key: string): Scope | undefined {
  const { node, outer } = scope;
  if (node.kind === 'unit' && node.head?.opens === 'submodule') return parentOfSubmodule(scope);
  if (!outer || outer.node.kind === 'file') return undefined;
  if (node.kind !== 'unit' && node.kind !== 'block') return outer;
  const { imports } = specificationOf(scope);
  if (imports.length === 0) return !scope.isInterfaceBody || hasPrefix(node, 'module') ? outer : undefined;
  const admits = ({ mode, names }: ir.Import): boolean =>
    names.length > 0 ? names.some((name) => keyOf(name) === key) : mode !== 'none';
  const isLimited = imports.some(({ mode }) => mode === 'only' || mode === 'none');
  const isOpen = !isLimited && (!scope.isInterfaceBody || hasPrefix(node, 'module'));
  return isOpen || imports.some(admits) ? outer : undefined;
}

/** Whether a procedure's heading has a prefix such as `module`. */
export function hasPrefix(node: ir.Node, prefix: string): boolean {
  if (node.kind !== 'unit' || node.head?.kind !== 'procedure-heading') return false;
  return node.head.prefixes.some((part) => part.kind === 'attribute' && part.name === prefix);
}

function parentKeyOf({ node }: Scope): string | undefined {
  return node.kind === 'unit' && node.head?.opens === 'submodule'
    ? node.head.ancestors?.map(keyOf).join(':')
    : undefined;
}

const parentOfSubmodule = memoise((scope: Scope): Scope | undefined => {
  const findParent = (child: Scope): Scope | undefined => findModules(parentKeyOf(child) ?? '', child)[0];
  // Submodules that descend from each other have no host.
  const seen = new Set([scope]);
  for (let parent = findParent(scope); parent; parent = findParent(parent)) {
    if (seen.has(parent)) return undefined;
    seen.add(parent);
  }
  return findParent(scope);
});

/** For `module procedure p`, the scope of the interface body that declares its arguments. */
export function interfaceOfSeparate(scope: Scope): Scope | undefined {
  if (scope.node.kind !== 'unit' || scope.node.head?.opens !== 'procedure') return undefined;
  const key = unitName(scope.node);
  for (let host = scope.outer; host; host = hostOf(host, key)) {
    const symbol = declaredSymbols(host).get(key);
    const [declarer] = symbol ? declarersOf(symbol, 'interface-body') : [];
    if (declarer) return scopeOfBody(declarer);
  }
  return undefined;
}

/** What this very scope declares or imports under a key. */
function findInScope(key: string, scope: Scope): FortranSymbol[] {
  const own = declaredSymbols(scope).get(key) ?? findInherited(key, scope);
  const { found } = findImports(key, scope);
  if (found.length === 0) return own ? [own] : [];
  const imported = found.map(({ symbol }) => symbol);
  return [...new Set(own ? [own, ...imported] : imported)];
}

function findInherited(key: string, scope: Scope): FortranSymbol | undefined {
  const { node, outer } = scope;
  if (node.kind === 'type-definition' && outer) {
    const extension = node.head.attributes.find(({ name }) => name === 'extends')?.args?.[0];
    const member = extension?.kind === 'name' ? findMember(resolve(extension, outer), key) : undefined;
    return member?.category === 'type-parameter' ? member : undefined;
  }
  const separate = interfaceOfSeparate(scope);
  const declared = separate && declaredSymbols(separate).get(key);
  if (declared?.isDummy || declared?.isResult) return declared;
  return outer && specificationOf(scope).ownNames.has(key) ? declaredSymbols(outer).get(key) : undefined;
}

/** The declared or imported symbol of a key, if one is in sight. Implicit declarations don't count. */
export function lookUp(key: string, scope: Scope): FortranSymbol | undefined {
  for (let current: Scope | undefined = scope; current; current = hostOf(current, key)) {
    const found = findInScope(key, current);
    if (found.length > 0) return chooseAmong(found, current);
  }
  return undefined;
}

/** Every symbol in sight under a key, nearest first: generics of one name add up, and may share it with a type. */
export function lookUpAll(key: string, scope: Scope): FortranSymbol[] {
  const all = new Set<FortranSymbol>();
  for (let current: Scope | undefined = scope; current; current = hostOf(current, key)) {
    const found = findInScope(key, current);
    for (const symbol of found) all.add(symbol);
    if (found.some(({ category }) => category !== 'generic' && category !== 'type' && category !== 'unknown')) break;
  }
  return [...all];
}

function chooseAmong(found: readonly FortranSymbol[], scope: Scope): FortranSymbol | undefined {
  const [first] = found;
  if (found.length === 1 || !first) return first;
  const generic = found.find(({ category }) => category === 'generic');
  if (generic) return generic;
  if (first.scope === scope && first.category !== 'unknown') return first;
  return (
    found.find(({ category }) => category === 'unknown') ??
    obtain(merged(scope.analysis), found.map(({ id }) => id).join(), () => {
      const declarations = found.flatMap((symbol) => symbol.declarations);
      if (found.every(({ category }) => category === first.category)) {
        return { ...createSymbol(first.name, first.category, first.scope, declarations), alternatives: found };
      }
      const cause: Cause = { kind: 'conditional', name: first.name };
      return { ...createSymbol(first.name, 'unknown', first.scope, [], cause), alternatives: found };
    })
  );
}

/** What is missing or unreadable that may declare a name for a scope. */
export function findHiddenSource(key: string, scope: Scope): Cause | undefined {
  for (let current: Scope | undefined = scope; current; current = hostOf(current, key)) {
    const cause = findImports(key, current).gap ?? findGap(key, current) ?? findMissingHost(key, current);
    if (cause) return cause;
  }
  return undefined;
}

function findMissingHost(key: string, scope: Scope): Cause | undefined {
  const { node } = scope;
  if (node.kind !== 'unit') return undefined;
  // A procedure in an included file may have a host in the file that includes it.
  const mayHaveHost =
    node.head?.kind === 'procedure-heading' &&
    scope.outer?.node.kind === 'file' &&
    isIncluded(scope.analysis, scope.file);
  if (unitType(node) === 'fragment' || mayHaveHost) return { kind: 'fragment', name: key };
  const parent = parentKeyOf(scope);
  return parent && !parentOfSubmodule(scope) ? { kind: 'missing-module', name: parent, node: node.head } : undefined;
}

/** An undeclared name belongs to the outermost host that uses it as a variable, or else to its own unit. */
function imply(key: string, spelling: string, scope: Scope): FortranSymbol {
  const unit = unitScopeOf(scope);
  const cause = findHiddenSource(key, scope);
  let owner = unit;
  for (let host = hostOf(unit, key); host; host = hostOf(host, key)) {
    const usage = host.node.kind === 'unit' ? usagesIn(host).get(key) : undefined;
    if (usage?.bare || usage?.subscripted) owner = host;
  }
  return obtain(implied(owner), key, () => {
    const usage = owner.node.kind === 'unit' ? usagesIn(owner).get(key) : undefined;
    const name = usage?.first.name ?? spelling;
    const declarers = specificationOf(owner).declarers.get(key);
    const category = categoriseUndeclared(key, usage, owner, cause);
    const why: Cause = cause ?? { kind: 'undeclared', name, node: usage?.first };
    return createSymbol(name, category, owner, declarers, category === 'unknown' ? why : undefined);
  });
}

function categoriseUndeclared(key: string, usage: Usage | undefined, owner: Scope, cause?: Cause): Category {
  const isApplied = usage?.argumentCount !== undefined && !usage.subscripted;
  // A name that the unit doesn't use stands in a newly built expression.
  if ((!usage || isApplied) && findIntrinsic(key, 'function')) return 'intrinsic';
  if ((!usage || usage.called) && findIntrinsic(key, 'subroutine')) return 'intrinsic';
  if (cause) return 'unknown';
  // A variable would need the TARGET attribute, and so a declaration.
  if (usage?.pointedAt && findIntrinsic(key, 'function')) return 'intrinsic';
  if (usage?.called) return 'procedure';
  if (implicitRuleFor(key, owner) === 'none') return 'unknown';
  return isApplied ? 'procedure' : 'variable';
}

/**
 * The symbol outside a construct that must bear the same name: the variable that gives an index its type, or the
 * selector or associate name that a branch of SELECT TYPE refines.
 */
export function outerSymbolOf(symbol: FortranSymbol): FortranSymbol | undefined {
  const { node, outer } = symbol.scope;
  if (!outer) return undefined;
  if (node.kind === 'branch') return resolveKey(symbol.key, outer, symbol.name);
  const isTypedHere = (node.kind === 'concurrent-control' || node.kind === 'implied-do') && node.type;
  if (symbol.category !== 'index' || isTypedHere) return undefined;
  const declared = lookUp(symbol.key, outer);
  if (declared) return declared;
  const implicit = imply(symbol.key, symbol.name, outer);
  return implicit.category === 'intrinsic' ? undefined : implicit;
}

/** The symbols of a unit that only their use declares, intrinsics and unknown names included. */
export function impliedSymbols(scope: Scope): FortranSymbol[] {
  const keys = [...usagesIn(scope)].filter(([key]) => !key.includes('%'));
  const symbols = keys.map(([, usage]) => resolve(usage.first.name, scope));
  return symbols.filter((symbol) => implied(scope).get(symbol.key) === symbol);
}
