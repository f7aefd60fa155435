// Writing down the types that IMPLICIT rules give.
import { isInside, lineOf } from '../../analysis/context.ts';
import { findCapturedName } from '../../analysis/effects.ts';
import { isBuiltWhenever } from '../../analysis/guards.ts';
import { implicitRuleFor, type ScopedTypeSpec } from '../../analysis/implicit.ts';
import { forEachExpanded } from '../../analysis/includes.ts';
import { append, memoise, obtain } from '../../analysis/memo.ts';
import type { Reference } from '../../analysis/references/reference.ts';
import { referencesTo } from '../../analysis/references/references.ts';
import { walkExpanded } from '../../analysis/references/walk-expanded.ts';
import { resolve } from '../../analysis/resolve.ts';
import type { Scope } from '../../analysis/scope.ts';
import { specificationOf } from '../../analysis/specification.ts';
import type { Declarer, FortranSymbol } from '../../analysis/symbol.ts';
import { findExports, isPublic } from '../../analysis/use-association.ts';
import * as build from '../../ir/build.ts';
import { sameNode, structureKey } from '../../ir/equality.ts';
import { unitType } from '../../ir/kinds.ts';
import type { Declaration, Item, Node, TypeSpec } from '../../ir/nodes.ts';
import { clone } from '../../ir/rewrite.ts';
import { findAll } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';
import { leaveConditionals } from '../support/declare.ts';
import type { Obstacle } from '../support/obstacles.ts';

/** `procedure() :: f` says no more than EXTERNAL does. */
const isUntypedProcedure = (statement: Node): boolean =>
  statement.kind === 'declaration' && statement.type.base === 'procedure' && !statement.type.of;

function givesType({ role, statement }: Declarer): boolean {
  if (isUntypedProcedure(statement)) return false;
  if (statement.kind === 'parameter') return statement.bare === true;
  if (statement.kind === 'procedure-heading' && role === 'result') {
    return statement.prefixes.some((prefix) => prefix.kind === 'type-spec' || prefix.macro);
  }
  return ['declaration', 'cray-pointer', 'interface-body', 'procedure', 'generic', 'type'].includes(role);
}

/** Whether it has a type, and only its first letter gives it one. Subroutines have none. */
export function isImplicitlyTyped(symbol: FortranSymbol): boolean {
  if (symbol.declarations.some(givesType)) return false;
  if (symbol.category !== 'procedure') return ['variable', 'constant', 'statement-function'].includes(symbol.category);
  const isTargetOfFunctionPointer = ({ parent, scope }: Reference): boolean =>
    parent.kind === 'pointer-assignment' && parent.target.kind === 'name' && isApplied(resolve(parent.target, scope));
  return isApplied(symbol) || referencesTo(symbol).some(isTargetOfFunctionPointer);
}

const isApplied = (symbol: FortranSymbol): boolean =>
  referencesTo(symbol).some(({ node, parent }) => parent.kind === 'apply' && parent.target === node);

export function ruleOf({ key, scope }: FortranSymbol): ScopedTypeSpec | undefined {
  const rule = implicitRuleFor(key, scope);
  return rule === 'none' ? undefined : rule;
}

export function findTypeObstacle(symbol: FortranSymbol): Obstacle | undefined {
  const rule = ruleOf(symbol);
  if (!rule) return { reason: `The type of \`${symbol.name}\` differs between builds, or it has none. Declare it.` };
  if (symbol.declarations.some(({ statement }) => isUntypedProcedure(statement))) {
    return {
      reason: `The function \`${symbol.name}\` takes its type from its first letter. Write the type between the brackets of its PROCEDURE statement.`,
    };
  }
  const { analysis } = rule.scope;
  const doubtful = specificationOf(rule.scope).implicits.find(
    (statement) => !isBuiltWhenever(analysis, statement, rule.scope.node),
  );
  if (doubtful) {
    return {
      reason: `Only some builds have ${quote(doubtful)}, so the type of \`${symbol.name}\` may differ between them.`,
      related: [doubtful],
    };
  }
  const captured = findCapturedName(rule.spec, rule.scope, symbol.scope);
  if (!captured) return undefined;
  const reason = `\`${symbol.name}\` is ${quote(rule.spec)} by its host's rule, but ${quote(captured)} means something else here. Declare it.`;
  return { reason, related: [captured] };
}

/** The first place in a specification part that every build has, after the statements of some kinds. */
export function findPlaceAfter(kinds: RegExp, specification: readonly Item[], scope: Scope): number {
  const last = specification.findLastIndex((item) => {
    let holds = false;
    forEachExpanded(scope.analysis, [item], ({ kind }) => (holds ||= kinds.test(kind)));
    return holds;
  });
  return leaveConditionals(specification, last + 1);
}

export interface Opening {
  /** Where type declarations can start. */
  readonly end: number;
  readonly nodes: ReadonlySet<Node>;
}

/** The start of a specification part, up to its last USE, IMPORT or IMPLICIT statement. */
export const openingOf = memoise((scope: Scope): Opening => {
  const specification = 'specification' in scope.node ? scope.node.specification : [];
  const end = findPlaceAfter(/^(use|import|implicit|implicit-none|procedure-heading)$/, specification, scope);
  const nodes = new Set<Node>();
  for (const item of specification.slice(0, end)) {
    walkExpanded(item, scope, (node) => node.kind !== 'procedure-heading' && nodes.add(node));
  }
  return { end, nodes };
});

/** One declaration for each type. Fixed form gets no `::`, as its authors would write none. */
function buildDeclarations(symbols: readonly FortranSymbol[]): Declaration[] {
  const byType = new Map<string, { spec: TypeSpec; symbol: FortranSymbol }[]>();
  for (const symbol of symbols) {
    const spec = ruleOf(symbol)?.spec;
    if (spec) append(byType, structureKey(spec), { spec, symbol });
  }
  return [...byType.values()].flatMap((members) => {
    const [first] = members;
    if (!first) return [];
    const entities = members.map(({ symbol }) => build.entity(symbol.name));
    // Without `::`, `real functions` would open a function.
    const doubleColon = first.symbol.scope.file.form === 'free' || first.symbol.key.startsWith('function');
    return { ...build.declaration(clone(first.spec), entities), doubleColon };
  });
}

export const isUsedInOpening = (symbol: FortranSymbol): boolean =>
  referencesTo(symbol).some(({ node }) => openingOf(symbol.scope).nodes.has(node));

/** An IMPLICIT rule may name a derived type that is defined after it. */
function findPlaceFor(spec: TypeSpec, scope: Scope, specification: readonly Item[]): number {
  const definitions = findAll(spec, 'name').flatMap((name) => resolve(name, scope).declarations);
  const own = definitions
    .filter((declarer) => declarer.scope === scope)
    .map(({ include, statement }) => include ?? statement);
  const last =
    own.length === 0
      ? -1
      : specification.findLastIndex((item) => own.some((node) => isInside(scope.analysis, node, item)));
  return Math.max(openingOf(scope).end, last < 0 ? 0 : leaveConditionals(specification, last + 1));
}

/** Items to add to a specification part, by the index that they go before. */
export type Insertions = Map<number, Item[]>;

/** The declarations of symbols of one scope. Those of its opening go to `earlyPlace`, where one is given. */
export function planDeclarations(symbols: readonly FortranSymbol[], scope: Scope, earlyPlace?: number): Insertions {
  const specification = 'specification' in scope.node ? scope.node.specification : [];
  const places = new Map<TypeSpec, number>();
  const byPlace = new Map<number, FortranSymbol[]>();
  for (const symbol of symbols) {
    const spec = ruleOf(symbol)?.spec;
    if (!spec) continue;
    const place = obtain(places, spec, () => findPlaceFor(spec, scope, specification));
    append(byPlace, earlyPlace !== undefined && isUsedInOpening(symbol) ? earlyPlace : place, symbol);
  }
  return new Map([...byPlace].map(([place, group]) => [place, buildDeclarations(group)]));
}

/** Indices count in the specification part as it was, so nothing else may change its length before the next commit. */
export function insertInto(context: StepContext, { node }: Scope, insertions: Insertions): void {
  if (node.kind !== 'unit' && node.kind !== 'block') return;
  context.update(node, (current) => {
    const { specification } = current;
    const items = specification.flatMap((item, index) => [...(insertions.get(index) ?? []), item]);
    return { ...current, specification: [...items, ...(insertions.get(specification.length) ?? [])] };
  });
}

/** Whether IMPLICIT rules give it a type, and would give another name another. */
export function changesRule(symbol: FortranSymbol, newName: string): boolean {
  if (symbol.cause?.kind === 'fragment' || newName.toLowerCase().startsWith(symbol.key.charAt(0))) return false;
  if (implicitRuleFor(symbol.key, symbol.scope) === 'none') return false;
  const rule = implicitRuleFor(newName.toLowerCase(), symbol.scope);
  return !rule || rule === 'none' || !sameNode(rule.spec, ruleOf(symbol)?.spec);
}

export const needsDeclaration = (symbol: FortranSymbol, newName: string): boolean =>
  changesRule(symbol, newName) && isImplicitlyTyped(symbol);

/** As `n` in `character(f(n)) function g(n)`, which gfortran takes only with an implicit type. */
export function findUseInHeading(symbol: FortranSymbol): Obstacle | undefined {
  const use = (symbol.isDummy ? referencesTo(symbol) : []).find(
    ({ node, parent, scope }) =>
      parent.kind === 'apply' && parent.target !== node && lineOf(scope.analysis, node)?.kind === 'procedure-heading',
  );
  const reason = `The function's type uses \`${symbol.name}\` before it can be declared. Move that type into a declaration of the result.`;
  return use && { reason, related: [use.node] };
}

/** Nothing for no symbols. */
export function buildAttributeStatement(attribute: string, symbols: readonly FortranSymbol[]): Item[] {
  const [first] = symbols;
  if (!first) return [];
  const names = symbols.map(({ name }) => name);
  return [build.attributeStatement(attribute, names, first.scope.file.form === 'free')];
}

/** A module does not give out the index of an implied DO, and must not start to once it declares it. */
export function keepUnexported(symbols: readonly FortranSymbol[]): Item[] {
  const isNewExport = ({ key, scope }: FortranSymbol): boolean =>
    scope.node.kind === 'unit' &&
    unitType(scope.node) === 'module' &&
    isPublic(key, scope) &&
    findExports(key, scope).length === 0;
  return buildAttributeStatement('private', symbols.filter(isNewExport));
}
