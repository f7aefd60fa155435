// Components, bindings and inheritance.
import type * as ir from '../ir/nodes.ts';
import { toAnswer, type Answer, type Cause } from './answer.ts';
import { hasAttribute } from './attributes.ts';
import { whyUnreadable } from './guards.ts';
import { forEachExpanded } from './includes.ts';
import { append, memoise, memoiseCyclic } from './memo.ts';
import { lookUpAll, resolve } from './resolve.ts';
import { scopeInside, type Scope } from './scope.ts';
import {
  attributesIn,
  createSymbol,
  declarersOf,
  hasRole,
  symbolKey,
  type Category,
  type Declarer,
  type FortranSymbol,
} from './symbol.ts';
import { typeOfSymbol } from './types.ts';

export interface DerivedType {
  /** Its own components, type parameters and bindings, by key and in order. Generic bindings are `generic`. */
  readonly members: ReadonlyMap<string, FortranSymbol>;
  /** The type that it extends. */
  readonly parent?: FortranSymbol;
  readonly finalizers: readonly FortranSymbol[];
  /** Why it may have more members than these. */
  readonly cause?: Cause;
}

/** The type of a name, also where a generic shares that name. */
export function resolveTypeName(name: ir.Name, scope: Scope): FortranSymbol {
  const symbol = resolve(name, scope);
  if (symbol.category !== 'generic' || hasRole(symbol, 'type')) return symbol;
  return lookUpAll(symbolKey(name), scope).find((other) => hasRole(other, 'type')) ?? symbol;
}

function categoriseMember(declarers: readonly Declarer[]): Category {
  if (declarers.some(({ role }) => role === 'generic')) return 'generic';
  if (declarers.some(({ role }) => role === 'binding')) return 'binding';
  const isParameter = declarers.flatMap(attributesIn).some(({ name }) => name === 'kind' || name === 'len');
  return isParameter ? 'type-parameter' : 'component';
}

/** Undefined for a symbol that is no type, or whose definition is missing. */
export const derivedTypeOf = memoiseCyclic((type: FortranSymbol): DerivedType | undefined => {
  const definitions = declarersOf(type, 'type');
  const declarers = new Map<string, Declarer[]>();
  const finalizers: FortranSymbol[] = [];
  let parent: FortranSymbol | undefined;
  let cause: Cause | undefined;

  const gather = (items: readonly ir.Item[], scope: Scope): void => {
    forEachExpanded(scope.analysis, items, (statement, include) => {
      cause ??= whyUnreadable(scope.analysis, statement);
      if (statement.kind === 'declaration' || statement.kind === 'binding') {
        for (const entity of statement.entities) {
          const { name } = entity;
          append(declarers, symbolKey(name), { role: statement.kind, statement, name, entity, scope, include });
        }
      } else if (statement.kind === 'generic') {
        append(declarers, symbolKey(statement.spec), {
          role: 'generic',
          statement,
          name: statement.spec,
          scope,
          include,
        });
      } else if (statement.kind === 'final') {
        for (const name of statement.names) finalizers.push(resolve(name, scope));
      } else if (statement.kind === 'structure') cause ??= { kind: 'aliasing', name: type.name, node: statement };
    });
  };
  for (const { statement, scope } of definitions) {
    if (statement.kind === 'structure') gather(statement.body, scope);
    if (statement.kind !== 'type-definition') continue;
    const extension = statement.head.attributes.find(({ name }) => name === 'extends')?.args?.[0];
    if (extension?.kind === 'name') parent = resolveTypeName(extension, scope);
    gather([...statement.body, ...statement.members], scopeInside(statement, scope));
  }
  if (definitions.length === 0) return undefined;

  const members = new Map<string, FortranSymbol>();
  for (const [key, list] of declarers) {
    const [first] = list;
    if (first) members.set(key, createSymbol(first.name.name, categoriseMember(list), first.scope, list));
  }
  return { members, parent, finalizers, cause };
});

/** The type, then the one that it extends, and so on. The last may be unknown. */
export function lineageOf(type: FortranSymbol): FortranSymbol[] {
  const lineage = new Set([type]);
  for (const current of lineage) {
    const parent = derivedTypeOf(current)?.parent;
    if (parent) lineage.add(parent);
  }
  return [...lineage];
}

/** A component, type parameter or binding, inherited ones too. The parent component is the parent type's symbol. */
export function findMember(type: FortranSymbol, key: string): FortranSymbol | undefined {
  for (const current of lineageOf(type)) {
    const member = derivedTypeOf(current)?.members.get(key);
    if (member) return member;
    if (current !== type && current.key === key) return current;
  }
  return undefined;
}

/** The components in the order of a structure constructor, inherited ones first. */
export function componentsOf(type: FortranSymbol): FortranSymbol[] {
  const members = lineageOf(type)
    .reverse()
    .flatMap((current) => [...(derivedTypeOf(current)?.members.values() ?? [])]);
  return members.filter(({ category }) => category === 'component');
}

/** Why some members of a type are out of sight. */
export function whyIncomplete(type: FortranSymbol): Cause | undefined {
  for (const current of lineageOf(type)) {
    const cause = current.cause ?? derivedTypeOf(current)?.cause;
    if (cause) return cause;
  }
  return undefined;
}

/** The type, its ancestors, and the types of its components at any depth, but not behind pointers. */
export const typesWithin = memoise((type: FortranSymbol): readonly FortranSymbol[] => {
  const types = new Set([type]);
  for (const current of types) {
    const definition = derivedTypeOf(current);
    if (definition?.parent) types.add(definition.parent);
    for (const member of definition?.members.values() ?? []) {
      const derived = member.category === 'component' ? typeOfSymbol(member)?.derived : undefined;
      if (derived && hasAttribute(member, 'pointer') !== 'yes') types.add(derived);
    }
  }
  return [...types];
});

/** Whether a FINAL procedure runs when an object of the type goes, its own or a component's. */
export function isFinalizable(type: FortranSymbol): Answer {
  const types = typesWithin(type);
  if (types.some((current) => derivedTypeOf(current)?.finalizers.length)) return 'yes';
  return types.some(whyIncomplete) ? 'unknown' : 'no';
}

/** Whether the type has a component with an attribute such as `pointer` or `allocatable`, at any depth. */
export function hasComponentWith(type: FortranSymbol, attribute: string): Answer {
  const types = typesWithin(type);
  const has = types.flatMap(componentsOf).some((component) => hasAttribute(component, attribute) !== 'no');
  return !has && types.some(whyIncomplete) ? 'unknown' : toAnswer(has);
}

/** Whether two symbols may be one type: SEQUENCE and BIND(C) types of one name are, wherever they are defined. */
export function maySameType(first: FortranSymbol, second: FortranSymbol): boolean {
  if (first === second || first.category === 'unknown' || second.category === 'unknown') return true;
  const isShareable = (type: FortranSymbol): boolean =>
    type.alternatives !== undefined ||
    hasAttribute(type, 'bind') !== 'no' ||
    declarersOf(type, 'type').some(
      ({ statement }) => statement.kind === 'type-definition' && statement.body.some(({ kind }) => kind === 'sequence'),
    );
  return first.key === second.key && (isShareable(first) || isShareable(second));
}

/** Whether only its type's module can see a component or binding. */
export function isPrivateMember(member: FortranSymbol): boolean {
  if (hasAttribute(member, 'private') === 'yes') return true;
  if (hasAttribute(member, 'public') === 'yes') return false;
  const { node } = member.scope;
  if (node.kind !== 'type-definition') return false;
  const items = member.category === 'component' ? node.body : node.members;
  return items.some((item) => item.kind === 'attribute-statement' && item.attribute.name === 'private');
}

/** What is missing of the type, or of a type within it. */
export const whyAnyIncomplete = (type: FortranSymbol): Cause | undefined =>
  typesWithin(type).map(whyIncomplete).find(Boolean);
