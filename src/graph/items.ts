// The things that a graph can show, and their ids.
import type { Analysis } from '../analysis/analysis.ts';
import { findEnclosing } from '../analysis/context.ts';
import { derivedTypeOf } from '../analysis/derived-types.ts';
import { forEachExpanded, includedFiles, isIncluded } from '../analysis/includes.ts';
import { memoise, obtain } from '../analysis/memo.ts';
import { hasPrefix, hostOf } from '../analysis/resolve.ts';
import { isModuleScope, scopeInside, unitScopeOf, type Scope } from '../analysis/scope.ts';
import { declaredSymbols } from '../analysis/symbol-table.ts';
import { declarersOf, hasRole, symbolKey, type FortranSymbol } from '../analysis/symbol.ts';
import { keyOf, unitName, unitType } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { flattenConditionals } from '../ir/walk.ts';
import type { ItemKind } from './options.ts';

/** One definition. Rival files and `#if` branches can give several items one id. */
export interface Item {
  readonly id: string;
  readonly kind: ItemKind;
  readonly module?: string;
  /** A unit's own scope; for a type, binding or interface, the one that declares it. Absent for what is external. */
  readonly scope?: Scope;
  readonly node?: ir.Node;
  /** Of a type, binding or interface. */
  readonly symbol?: FortranSymbol;
  /** The type of a binding, the procedure of an ENTRY, or the host of a procedure contained in another. */
  readonly owner?: Item;
  /** For a binding that is reached through a component, what it leads on to. */
  readonly route?: readonly Item[];
}

const isMainProgram = ({ node }: Scope): boolean =>
  node.kind === 'unit' && (unitType(node) === 'program' || unitType(node) === 'fragment');

/** The types and generics of a procedure count as part of it. */
export const holdsItems = (scope: Scope): boolean => isModuleScope(scope) || isMainProgram(scope);

function unitAt({ node }: Scope): ir.Unit {
  if (node.kind !== 'unit') throw new Error(`The graph took a ${node.kind} for a unit.`);
  return node;
}

/** `scope` is that of a unit. */
export const itemOfUnit: (scope: Scope) => Item = memoise((scope: Scope): Item => {
  const node = unitAt(scope);
  const name = unitName(node) || scope.file.name.toLowerCase();
  if (isModuleScope(scope)) return { id: name, kind: 'module', module: name, scope, node };
  if (node.head?.kind !== 'procedure-heading') return { id: `#${name}`, kind: 'program', scope, node };
  const hostScope = findDeclaringScope(scope);
  if (hostScope?.node.kind !== 'unit') return { id: `#${name}`, kind: 'procedure', scope, node };
  const host = itemOfUnit(hostScope);
  const owner = holdsItems(hostScope) ? undefined : host;
  return { id: `${host.id}#${name}`, kind: 'procedure', module: host.module, scope, node, owner };
});

/** A separate module procedure goes by the module that holds its interface, as its callers know it. */
function findDeclaringScope({ node, outer }: Scope): Scope | undefined {
  if (node.kind !== 'unit' || !outer) return undefined;
  const key = unitName(node);
  const isSeparate = unitType(node) === 'procedure' || hasPrefix(node, 'module');
  for (let host = isSeparate ? outer : undefined; host; host = hostOf(host, key)) {
    const symbol = declaredSymbols(host).get(key);
    if (symbol && hasRole(symbol, 'interface-body')) return host;
  }
  return unitScopeOf(outer);
}

const entryItems = memoise<Scope, Map<ir.Entry, Item>>(() => new Map());

export function itemOfEntry(node: ir.Entry, scope: Scope): Item {
  return obtain(entryItems(scope), node, () => {
    const owner = itemOfUnit(scope);
    const id = owner.id.slice(0, owner.id.lastIndexOf('#') + 1) + keyOf(node.name);
    return { id, kind: 'procedure', module: owner.module, scope, node, owner };
  });
}

function describeDeclared(symbol: FortranSymbol, kind: ItemKind, node: ir.Node | undefined): Item | undefined {
  const { scope, key } = symbol;
  if (!node || !holdsItems(scope)) return undefined;
  const { id, module } = itemOfUnit(scope);
  return { id: `${id}#${key}`, kind, module, scope, node, symbol };
}

export const itemOfType = memoise((symbol: FortranSymbol): Item | undefined =>
  describeDeclared(symbol, 'type', declarersOf(symbol, 'type')[0]?.statement),
);

/** A generic, or the interface that a module gives to an external procedure. */
export const itemOfInterface = memoise((symbol: FortranSymbol): Item | undefined => {
  const [generic] = declarersOf(symbol, 'generic');
  if (generic) return describeDeclared(symbol, 'interface', generic.statement);
  const [body] = declarersOf(symbol, 'interface-body');
  if (!body || !isModuleScope(symbol.scope) || !isExternalInterface(body.statement, symbol.scope)) return undefined;
  return describeDeclared(symbol, 'interface', body.statement);
});

function isExternalInterface(body: ir.Node, { analysis }: Scope): boolean {
  if (hasPrefix(body, 'module')) return false;
  const block = findEnclosing(analysis, body, 'interface');
  return block !== undefined && !block.head.abstract && !block.head.generic;
}

/** The type whose definition holds a binding. */
export function typeOfMember({ scope }: FortranSymbol): FortranSymbol | undefined {
  const { node, outer } = scope;
  return node.kind === 'type-definition' && outer ? declaredSymbols(outer).get(keyOf(node.head.name)) : undefined;
}

export const itemOfBinding = memoise((symbol: FortranSymbol): Item | undefined => {
  const type = typeOfMember(symbol);
  const owner = type && itemOfType(type);
  if (!owner || (symbol.category !== 'binding' && symbol.category !== 'generic')) return undefined;
  const { module, scope } = owner;
  const [declarer] = symbol.declarations;
  const id = `${owner.id}%${declarer ? symbolKey(declarer.name) : symbol.key}`;
  return { id, kind: 'binding', module, scope, node: declarer?.statement, symbol, owner };
});

const routeItems = memoise<Item, Map<string, Item>>(() => new Map());

/** A binding of a type's component, such as `grid%file%open`. Only the calls that go this way bring it about. */
export function itemOfRoute(owner: Item, path: string, component: FortranSymbol | undefined, route: Item[]): Item {
  return obtain(routeItems(owner), path, () => {
    const { id, module, scope } = owner;
    const declarer = component?.declarations.find((one) => one.scope.outer === scope);
    return {
      id: `${id}%${path}`,
      kind: 'binding',
      module,
      scope,
      node: declarer?.statement ?? owner.node,
      owner,
      route,
    };
  });
}

const externalItems = memoise<Analysis, Map<string, Item>>(() => new Map());

export function externalItem(id: string, analysis: Analysis): Item {
  return obtain(externalItems(analysis), id, () => ({ id, kind: 'external', module: id.split('#')[0] || undefined }));
}

/** Every item that the workspace defines, in the order of its text. */
export const listItems = memoise((analysis: Analysis): readonly Item[] => {
  const items: Item[] = [];
  const included = includedFiles(analysis);
  for (const file of analysis.program.files) {
    for (const unit of flattenConditionals(file.body)) {
      if (unit.kind !== 'unit') continue;
      // What an include brings in belongs to the unit that includes it.
      const isPart = unitType(unit) === 'fragment' ? isIncluded(analysis, file) : included.has(file);
      if (!isPart) gatherUnit(analysis.scopeOf(unit), items);
    }
    forEachExpanded(analysis, included.has(file) ? [] : file.body, (unit, include) => {
      if (include && unit.kind === 'unit') gatherUnit(scopeInside(unit, analysis.scopeOf(file)), items);
    });
  }
  return items;
});

function gatherUnit(scope: Scope, items: Item[]): void {
  const unit = unitAt(scope);
  items.push(itemOfUnit(scope));
  for (const line of flattenConditionals([...unit.specification, ...unit.body])) {
    if (line.kind === 'entry') items.push(itemOfEntry(line, scope));
  }
  for (const symbol of holdsItems(scope) ? declaredSymbols(scope).values() : []) {
    const members = hasRole(symbol, 'type') ? [...(derivedTypeOf(symbol)?.members.values() ?? [])] : [];
    for (const item of [itemOfType(symbol), itemOfInterface(symbol), ...members.map(itemOfBinding)]) {
      if (item) items.push(item);
    }
  }
  for (const member of listMembers(scope)) gatherUnit(member, items);
}

/** The procedures after a unit's CONTAINS. */
export function listMembers(scope: Scope): Scope[] {
  const members: Scope[] = [];
  forEachExpanded(scope.analysis, scope.node.kind === 'unit' ? scope.node.members : [], (member) => {
    if (member.kind === 'unit') members.push(scopeInside(member, scope));
  });
  return members;
}
