// From what a name means to the items that stand for it.
import type { Analysis } from '../analysis/analysis.ts';
import type { Invocation } from '../analysis/calls.ts';
import { lineageOf, derivedTypeOf } from '../analysis/derived-types.ts';
import { memberOf } from '../analysis/designators.ts';
import { findBoundSpecifics, findSpecifics } from '../analysis/generics.ts';
import { findExternalProcedures } from '../analysis/global-units.ts';
import { isIntrinsicModule } from '../analysis/intrinsic-modules.ts';
import { append, memoise } from '../analysis/memo.ts';
import {
  definitionsOf,
  isProcedurePointer,
  targetOfBinding,
  targetsOfBinding,
  type Procedure,
} from '../analysis/procedures.ts';
import { hasPrefix, lookUpAll } from '../analysis/resolve.ts';
import { isModuleScope, type Scope } from '../analysis/scope.ts';
import { declarersOf, hasRole, operatorKey, symbolKey, type FortranSymbol } from '../analysis/symbol.ts';
import { typeOf } from '../analysis/types.ts';
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import {
  externalItem,
  itemOfBinding,
  itemOfEntry,
  itemOfInterface,
  itemOfRoute,
  itemOfType,
  itemOfUnit,
  listItems,
  typeOfMember,
  type Item,
} from './items.ts';

const itemOfProcedure = ({ heading, scope }: Procedure): Item =>
  heading.kind === 'entry' ? itemOfEntry(heading, scope) : itemOfUnit(scope);

/** `module#name` for a name that a USE lists from a module that is missing. */
function findMissingId({ cause, key }: FortranSymbol): string | undefined {
  const use = cause?.kind === 'missing-module' && cause.node?.kind === 'use' ? cause.node : undefined;
  const isListed = use?.items.some(({ local, remote }) => symbolKey(remote ?? local) === key);
  return use && isListed ? `${keyOf(use.module)}#${key}` : undefined;
}

/** The workspace's bodies of a procedure, also where only a missing module could declare its interface. */
export function findDefinedProcedures(symbol: FortranSymbol): Item[] {
  const isOpen = symbol.category === 'unknown' && !findMissingId(symbol);
  const symbols = isOpen ? findExternalProcedures(symbol.key, symbol.scope) : [symbol];
  return symbols.flatMap((one) => definitionsOf(one) ?? []).map(itemOfProcedure);
}

/** What a call of a specific procedure runs. Nothing where only the running program knows. */
export function findProcedures(symbol: FortranSymbol): Item[] {
  if (symbol.alternatives) return symbol.alternatives.flatMap(findProcedures);
  const { category, scope, key } = symbol;
  if (category === 'binding') return findBinding(symbol);
  const isProcedure = ['procedure', 'generic', 'unknown'].includes(category);
  if (!isProcedure || symbol.isDummy || isProcedurePointer(symbol) || isIntrinsicModule(scope)) return [];
  const defined = findDefinedProcedures(symbol);
  if (defined.length > 0) return defined;
  const isSeparate =
    isModuleScope(scope) && symbol.declarations.some(({ statement }) => hasPrefix(statement, 'module'));
  const id = findMissingId(symbol) ?? `${isSeparate ? itemOfUnit(scope).id : ''}#${key}`;
  return [externalItem(id, scope.analysis)];
}

export function findTypes(symbol: FortranSymbol): Item[] {
  if (symbol.alternatives) return symbol.alternatives.flatMap(findTypes);
  if (isIntrinsicModule(symbol.scope)) return [];
  const missing = findMissingId(symbol);
  const item = missing ? externalItem(missing, symbol.scope.analysis) : itemOfType(symbol);
  return item ? [item] : [];
}

/** The binding itself, or for one of a procedure's local type what lies behind it. */
function findBinding(binding: FortranSymbol): Item[] {
  const item = itemOfBinding(binding);
  return item ? [item] : findBehindBinding(binding);
}

export function findBehindBinding(binding: FortranSymbol): Item[] {
  const type = typeOfMember(binding);
  if (!type) return [];
  const [declarer] = declarersOf(binding, 'generic');
  if (declarer) return findBoundSpecifics(type, symbolKey(declarer.name)).flatMap(findBinding);
  const targets = targetsOfBinding(binding);
  return targets.length > 0 ? targets.flatMap(findProcedures) : findOverrides(type, binding.key);
}

const extensionsIn = memoise((analysis: Analysis): ReadonlyMap<FortranSymbol, FortranSymbol[]> => {
  const extensions = new Map<FortranSymbol, FortranSymbol[]>();
  for (const { kind, symbol } of listItems(analysis)) {
    if (kind !== 'type' || !symbol) continue;
    for (const ancestor of lineageOf(symbol).slice(1)) append(extensions, ancestor, symbol);
  }
  return extensions;
});

function findOverrides(type: FortranSymbol, key: string): Item[] {
  return (extensionsIn(type.scope.analysis).get(type) ?? []).flatMap((extension) => {
    const member = derivedTypeOf(extension)?.members.get(key);
    return (member && itemOfBinding(member)) ?? [];
  });
}

/** The generic or binding that a call names, and each procedure that it may run without going through those. */
export function findInvoked(invocation: Invocation): Item[] {
  const { node, scope, name, callees, constructs } = invocation;
  const target = node.kind === 'call' ? node.callee : node.kind === 'apply' ? node.target : undefined;
  if (target?.kind === 'component') return findInvokedBinding(target, invocation);
  const key = target ? name.toLowerCase() : name === '=' ? 'assignment(=)' : operatorKey(name);
  const generics = lookUpAll(key, scope).filter((symbol) => hasRole(symbol, 'generic'));
  const invoked = callees.flatMap(({ symbol }) => {
    const generic = symbol.category === 'binding' ? findBoundGeneric(symbol, key) : findListing(generics, symbol);
    return generic ? [generic] : findProcedures(symbol);
  });
  // Where no specific procedure fits, the generic is still what the call names.
  const isUnsettled = callees.length === 0 && !constructs && !invocation.intrinsic && target !== undefined;
  const named = isUnsettled ? generics.flatMap((generic) => itemOfInterface(generic) ?? []) : [];
  return [...invoked, ...named, ...(constructs ? findTypes(constructs) : [])];
}

const specificsOfGeneric = memoise((generic: FortranSymbol) => new Set(findSpecifics([generic])));

function findListing(generics: readonly FortranSymbol[], specific: FortranSymbol): Item | undefined {
  const generic = generics.find((one) => specificsOfGeneric(one).has(specific));
  return generic && !isIntrinsicModule(generic.scope) ? itemOfInterface(generic) : undefined;
}

function findBoundGeneric(specific: FortranSymbol, key: string): Item | undefined {
  const type = typeOfMember(specific);
  const generic = type && derivedTypeOf(type)?.members.get(key);
  return generic && itemOfBinding(generic);
}

function findInvokedBinding(component: ir.Component, { scope, callees }: Invocation): Item[] {
  const type = typeOf(component.parent, scope)?.derived;
  if (!type) return [];
  const member = memberOf(component, scope);
  if (!member) {
    const missing = lineageOf(type).map(findMissingId).at(-1);
    return missing ? [externalItem(`${missing}%${keyOf(component.member)}`, scope.analysis)] : [];
  }
  if (member.category !== 'binding' && member.category !== 'generic') return [];
  const others = callees.flatMap(({ symbol, isIndirect }) => [
    // An extension can override a specific binding that its parent's generic lists.
    ...(symbol.scope === member.scope ? [] : findBinding(symbol)),
    // A deferred binding leads on to its overrides by itself.
    ...(isIndirect && targetOfBinding(symbol) ? findOverrides(type, symbol.key) : []),
  ]);
  return [...routeThroughComponents(component, findBinding(member), scope), ...others];
}

/** `call a%b%go` leads to `type_of_a%b%go`, and from there to `type_of_b%go`. */
function routeThroughComponents(binding: ir.Component, targets: Item[], scope: Scope): Item[] {
  let [path, next] = [keyOf(binding.member), targets];
  for (let part = findComponent(binding.parent); part; part = findComponent(part.parent)) {
    path = `${keyOf(part.member)}%${path}`;
    const type = typeOf(part.parent, scope)?.derived;
    const owner = type && itemOfType(type);
    if (owner) next = [itemOfRoute(owner, path, memberOf(part, scope), next)];
  }
  return next;
}

function findComponent(object: ir.Expression): ir.Component | undefined {
  if (object.kind === 'apply' || object.kind === 'coindex') return findComponent(object.target);
  return object.kind === 'component' ? object : undefined;
}
