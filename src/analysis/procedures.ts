// The interfaces and bodies behind a procedure's symbol.
import { sameNode } from '../ir/equality.ts';
import { keyOf, unitName } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { findInUnit } from '../ir/walk.ts';
import type { Answer } from './answer.ts';
import { hasAttribute } from './attributes.ts';
import { findExternalProcedures, findSubmodules } from './global-units.ts';
import { forEachExpanded } from './includes.ts';
import { memoise, memoiseCyclic } from './memo.ts';
import { hasPrefix, interfaceOfSeparate, resolve } from './resolve.ts';
import type { Scope } from './scope.ts';
import { scopeOfBody } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import { declarersOf, hasRole, type Declarer, type FortranSymbol } from './symbol.ts';

/** A subprogram, one of its entries, or an interface body. */
export interface Procedure {
  readonly name: string;
  readonly unit: ir.Unit;
  readonly heading: ir.ProcedureHeading | ir.Entry;
  /** The unit's own. */
  readonly scope: Scope;
  /** In order. An alternate return's star is undefined. */
  readonly dummies: readonly (FortranSymbol | undefined)[];
  /** Absent for a subroutine. */
  readonly result?: FortranSymbol;
  /** As declared: PURE, SIMPLE, or ELEMENTAL without IMPURE. */
  readonly isPure: boolean;
  readonly isElemental: boolean;
}

function describe(scope: Scope, entry?: ir.Entry): Procedure | undefined {
  const { node: unit } = scope;
  if (unit.kind !== 'unit' || unit.head?.kind !== 'procedure-heading') return undefined;
  const heading = entry ?? unit.head;
  const separate = interfaceOfSeparate(scope);
  const declared = separate && procedureOfScope(separate);
  if (declared) return { ...declared, unit, heading, scope };

  const prefixes = unit.head.prefixes.flatMap((prefix) => (prefix.kind === 'attribute' ? prefix.name : []));
  const isElemental = prefixes.includes('elemental');
  const find = (name: ir.Name): FortranSymbol | undefined => declaredSymbols(scope).get(keyOf(name));
  return {
    name: heading.name.name,
    unit,
    heading,
    scope,
    dummies: heading.dummies.map((dummy) => (dummy.kind === 'name' ? find(dummy) : undefined)),
    result: unit.head.opens === 'function' ? find(heading.result ?? heading.name) : undefined,
    isPure: prefixes.includes('pure') || prefixes.includes('simple') || (isElemental && !prefixes.includes('impure')),
    isElemental,
  };
}

/** The procedure whose scope this is. Undefined for any other scope. */
export const procedureOfScope: (scope: Scope) => Procedure | undefined = memoiseCyclic((scope: Scope) =>
  describe(scope),
);

const procedureOfDeclarer = memoise((declarer: Declarer): Procedure | undefined => {
  const scope = scopeOfBody(declarer);
  return scope && (declarer.group?.kind === 'entry' ? describe(scope, declarer.group) : procedureOfScope(scope));
});

const proceduresDeclared = (symbol: FortranSymbol, role: 'procedure' | 'interface-body'): Procedure[] =>
  declarersOf(symbol, role).flatMap((declarer) => procedureOfDeclarer(declarer) ?? []);

/** A procedure pointer, or a component that is one. */
export function isProcedurePointer(symbol: FortranSymbol): boolean {
  if (symbol.category === 'procedure') return hasAttribute(symbol, 'pointer') === 'yes';
  return (
    symbol.category === 'component' &&
    symbol.declarations.some(({ statement }) => statement.kind === 'declaration' && statement.type.base === 'procedure')
  );
}

/** The procedure that a binding names, or one for each `#if` branch that declares it. None for a deferred one. */
export function targetsOfBinding(binding: FortranSymbol): FortranSymbol[] {
  if (hasAttribute(binding, 'deferred') !== 'no') return [];
  const targets = declarersOf(binding, 'binding').map(({ entity, name, scope }) =>
    resolve(entity?.initial?.kind === 'name' ? entity.initial : name.name, scope),
  );
  return [...new Set(targets)];
}

/** The first of those. */
export const targetOfBinding = (binding: FortranSymbol): FortranSymbol | undefined => targetsOfBinding(binding)[0];

/** The interface that `procedure(name)` gives. */
function findNamedInterface(symbol: FortranSymbol): FortranSymbol | undefined {
  for (const { statement, scope } of symbol.declarations) {
    const type = statement.kind === 'declaration' || statement.kind === 'binding' ? statement.type : undefined;
    if (type?.base === 'procedure' && type.of?.kind === 'name') return resolve(type.of, scope);
  }
  return undefined;
}

/**
 * The bodies in the workspace that a call of the symbol runs: one, or one for each `#if` branch or rival file.
 * None for a dummy procedure, a pointer, or a procedure that the workspace lacks.
 */
export const definitionsOf: (symbol: FortranSymbol) => readonly Procedure[] | undefined = memoiseCyclic((symbol) => {
  if (symbol.category === 'binding') {
    const bodies = targetsOfBinding(symbol).map(definitionsOf);
    // The bodies of only some branches would pass for all that a call can run.
    return bodies.every((some) => some?.length) ? bodies.flatMap((some) => some ?? []) : [];
  }
  if (hasRole(symbol, 'procedure')) return proceduresDeclared(symbol, 'procedure');
  const [declared] = proceduresDeclared(symbol, 'interface-body');
  const isExternal = symbol.category === 'procedure' || declared !== undefined || mayBeExternal(symbol);
  if (!isExternal || symbol.isDummy || isProcedurePointer(symbol)) return [];
  if (declared && hasPrefix(declared.unit, 'module')) return findSeparateBodies(symbol);
  const bodies = findExternalProcedures(symbol.key, symbol.scope).flatMap((own) =>
    proceduresDeclared(own, 'procedure'),
  );
  // With BIND(C), the label picks the procedure, not the name.
  return bodies.filter(({ heading }) => !declared || sameNode(heading.bind, declared.heading.bind));
});

/** A name that a missing interface block or a fragment leaves undeclared can still be a procedure of the workspace. */
function mayBeExternal({ category, cause }: FortranSymbol): boolean {
  return (
    category === 'unknown' &&
    (cause?.kind === 'missing-include' || cause?.kind === 'fragment' || cause?.kind === 'undeclared')
  );
}

function findSeparateBodies(symbol: FortranSymbol): Procedure[] {
  const { node, analysis } = symbol.scope;
  if (node.kind !== 'unit' || node.head?.kind !== 'unit-heading') return [];
  const ancestor = node.head.ancestors?.[0];
  return findSubmodules(ancestor ? keyOf(ancestor) : unitName(node), analysis).flatMap((submodule) => {
    const own = declaredSymbols(submodule).get(symbol.key);
    return own ? proceduresDeclared(own, 'procedure') : [];
  });
}

/** What describes its arguments: its interface body, the interface it is declared with, or its definition. */
export const interfaceOf: (symbol: FortranSymbol) => Procedure | undefined = memoiseCyclic((symbol) => {
  const [declared] = proceduresDeclared(symbol, 'interface-body');
  if (declared) return declared;
  const other = findNamedInterface(symbol) ?? (symbol.category === 'binding' ? targetOfBinding(symbol) : undefined);
  return other ? interfaceOf(other) : definitionsOf(symbol)?.[0];
});

/** Whether callers see its interface, as keywords, purity and array results demand. A definition elsewhere is not enough. */
export function hasExplicitInterface(symbol: FortranSymbol): Answer {
  const isDescribed =
    hasRole(symbol, 'procedure') || hasRole(symbol, 'interface-body') || symbol.category === 'binding';
  if (isDescribed || findNamedInterface(symbol)) return 'yes';
  return symbol.cause ? 'unknown' : 'no';
}

/** The specific procedures or bindings that one generic's own statements list. */
export const specificsOf = memoise((generic: FortranSymbol): readonly (ir.Name | ir.Identifier)[] => {
  const names: (ir.Name | ir.Identifier)[] = [];
  for (const { statement, scope } of declarersOf(generic, 'generic')) {
    if (statement.kind === 'generic') for (const name of statement.procedures) names.push(name);
    if (statement.kind !== 'interface') continue;
    forEachExpanded(scope.analysis, statement.body, (item) => {
      if (item.kind === 'procedure-list') for (const name of item.names) names.push(name);
      else if (item.kind === 'unit' && item.head?.name) names.push(item.head.name);
    });
  }
  return names;
});

/** A procedure that is known by its global name, whether or not the workspace has its body. */
export const isExternal = (symbol: FortranSymbol): boolean =>
  symbol.category === 'procedure' && !symbol.isDummy && !hasRole(symbol, 'procedure') && !isProcedurePointer(symbol);

export const hasEntries = memoise(
  ({ node }: Scope): boolean => node.kind === 'unit' && findInUnit(node, 'entry').length > 0,
);
